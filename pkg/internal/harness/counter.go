package harness

import (
	"fmt"
	"reflect"
	"slices"
	"sync/atomic"

	"github.com/contraction-methods/contraction/pkg/admm"
	"github.com/contraction-methods/contraction/pkg/gradient"
	"github.com/contraction-methods/contraction/pkg/linop"
	"github.com/contraction-methods/contraction/pkg/ppa"
	"github.com/contraction-methods/contraction/pkg/prox"
	"github.com/contraction-methods/contraction/pkg/set"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/vi"
)

// The kinds of call, as in solve.Calls.
const (
	operator = iota
	function
	projection
	proximal
	product
	kinds
)

// Counter counts the calls of the parts of one problem.
type Counter struct {
	// OnCall, if not nil, is called at each of them, perhaps on several goroutines.
	OnCall func()

	calls   [kinds]atomic.Int64
	counted [kinds]bool
}

// Calls returns the counts so far.
func (c *Counter) Calls() solve.Calls {
	n := func(kind int) int { return int(c.calls[kind].Load()) }
	return solve.Calls{Operator: n(operator), Function: n(function), Projection: n(projection), Prox: n(proximal), Product: n(product)}
}

// Comparable returns calls without what the counter cannot see. It cannot count a part
// that the problem lacks, as the projection onto a nil Set. Nor can it tell why a matrix
// was applied, so Product is added to Operator.
func (c *Counter) Comparable(calls solve.Calls) solve.Calls {
	calls.Operator, calls.Product = calls.Operator+calls.Product, 0
	for kind, n := range map[int]*int{function: &calls.Function, projection: &calls.Projection, proximal: &calls.Prox} {
		if !c.counted[kind] {
			*n = 0
		}
	}
	return calls
}

// Countable returns an error unless [Count] knows problems of type P.
func Countable[P any]() error {
	switch p := any(*new(P)); p.(type) {
	case vi.Problem, gradient.Problem, ppa.Problem, admm.Problem:
		return nil
	}
	return fmt.Errorf("the calls of a %v cannot be counted; the problem must be of package vi, gradient, ppa or admm", reflect.TypeFor[P]())
}

// Count returns the problem with each of its parts behind c. A part that is nil or
// ill-formed stays as it is, for the solver to complain about.
func Count[P any](c *Counter, problem P) P {
	switch p := any(&problem).(type) {
	case *vi.Problem:
		p.F, p.M = c.vectorMap(p.F), c.matrix(p.M, operator)
		p.Set, p.Penalty = c.set(p.Set), c.prox(p.Penalty, false)
	case *gradient.Problem:
		p.Gradient, p.H = c.vectorMap(p.Gradient), c.matrix(p.H, operator)
		p.Set, p.Penalty = c.set(p.Set), c.prox(p.Penalty, false)
		if value := p.Value; value != nil {
			count := c.of(function)
			p.Value = func(x []float64) float64 { count(); return value(x) }
		}
	case *ppa.Problem:
		p.Objective, p.A, p.Set = c.objective(p.Objective), c.matrix(p.A, product), c.set(p.Set)
	case *admm.Problem:
		p.Blocks = slices.Clone(p.Blocks)
		for i, b := range p.Blocks {
			p.Blocks[i] = c.block(b, i == 0)
		}
	}
	return problem
}

// of returns a function that counts one call. It is no pointer, which package admm would
// take for workspace that its blocks share.
func (c *Counter) of(kind int) func() {
	c.counted[kind] = true
	return func() {
		if c.calls[kind].Add(1); c.OnCall != nil {
			c.OnCall()
		}
	}
}

func (c *Counter) vectorMap(f func(dst, x []float64)) func(dst, x []float64) {
	if f == nil {
		return nil
	}
	count := c.of(operator)
	return func(dst, x []float64) { count(); f(dst, x) }
}

func (c *Counter) matrix(a linop.Matrix, forward int) linop.Matrix {
	op, err := linop.New(a)
	if err != nil {
		return a
	}
	return countedMatrix{op, c.of(forward), c.of(product)}
}

func (c *Counter) set(s set.Set) set.Set {
	if _, whole := s.(set.Whole); whole || s == nil {
		return s
	}
	return countedSet{s, c.of(projection)}
}

func (c *Counter) prox(f prox.Function, values bool) prox.Function {
	if f == nil {
		return nil
	}
	counted := countedProx{f, func() {}, c.of(proximal)}
	if values {
		counted.countValue = c.of(function)
	}
	return counted
}

// objective keeps the types by which ppa.DualAscent knows strong convexity.
func (c *Counter) objective(theta prox.Function) prox.Function {
	switch f := theta.(type) {
	case nil:
		return c.prox(prox.Zero{}, true)
	case ppa.StronglyConvex:
		return countedArgmin{countedProx{f, c.of(function), c.of(proximal)}, f}
	case prox.SquaredL2:
		return c.objective(prox.PlusQuadratic{F: prox.Zero{}, Weight: f.Weight, Center: f.Center})
	case prox.PlusQuadratic:
		f.F = c.prox(f.F, true)
		return f
	}
	return c.prox(theta, true)
}

// block counts the values of the first block only, so that one value of the whole
// objective is one call. A product with ±I is a copy, and is not counted.
func (c *Counter) block(b admm.Block, first bool) admm.Block {
	if b.Theta == nil && b.Solve == nil {
		b.Theta = prox.Zero{}
	}
	b.Theta = c.prox(b.Theta, first)
	if t := reflect.TypeOf(b.A); t != reflect.TypeFor[linop.Identity]() && t != reflect.TypeOf(admm.Negated(nil, 1).A) {
		b.A = c.matrix(b.A, product)
	}
	if minimize := b.Solve; minimize != nil {
		count := c.of(proximal)
		b.Solve = func(dst, target []float64, beta float64) { count(); minimize(dst, target, beta) }
	}
	return b
}
