package foreign

import (
	"sync/atomic"

	"github.com/contraction-methods/contraction/pkg/internal/memo"
	"github.com/contraction-methods/contraction/pkg/linop"
	"github.com/contraction-methods/contraction/pkg/prox"
	"github.com/contraction-methods/contraction/pkg/set"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// Counter counts the calls that a foreign method makes to the parts of a problem.
//
// A method may test whether a matrix is a *mat.Dense, or a set the orthant, so no
// part may change its type. Only those that are made of functions can be counted.
// For the others the method's own count has to do.
type Counter struct {
	operator                      *memo.Operator
	forward, function, projection tally
	prox, product                 tally
}

type tally struct {
	counted bool
	calls   atomic.Int64
}

func (t *tally) or(claimed int) int {
	if t.counted {
		return int(t.calls.Load())
	}
	return claimed
}

// Operator returns f, counted as Calls.Operator and with a memory of its latest values.
func (c *Counter) Operator(f func(dst, x []float64), n int) func(dst, x []float64) {
	if f == nil {
		return nil
	}
	c.operator = memo.New(f, n)
	return c.operator.Apply
}

// Function returns f, counted as Calls.Function.
func (c *Counter) Function(f func(x []float64) float64) func(x []float64) float64 {
	if f == nil {
		return nil
	}
	c.function.counted = true
	return func(x []float64) float64 { c.function.calls.Add(1); return f(x) }
}

// Set returns s, counted as Calls.Projection if it is a set.Func.
func (c *Counter) Set(s set.Set) set.Set {
	f, ok := s.(set.Func)
	if !ok {
		return s
	}
	c.projection.counted = true
	return set.Func(counting(f, &c.projection))
}

// Prox returns h, counted as Calls.Prox if it is a prox.Func.
func (c *Counter) Prox(h prox.Function) prox.Function {
	f, ok := h.(prox.Func)
	if !ok {
		return h
	}
	c.prox.counted = true
	return prox.Func{ValueFunc: f.ValueFunc, ProxFunc: func(dst, x []float64, t float64) {
		c.prox.calls.Add(1)
		f.ProxFunc(dst, x, t)
	}}
}

// Matrix returns a, counted as Calls.Product if it is a linop.Func.
func (c *Counter) Matrix(a linop.Matrix) linop.Matrix { return c.matrix(a, &c.product) }

// OperatorMatrix is Matrix for the M of an operator Mu + q. A product with M counts
// as Calls.Operator.
func (c *Counter) OperatorMatrix(a linop.Matrix) linop.Matrix { return c.matrix(a, &c.forward) }

func (c *Counter) matrix(a linop.Matrix, forward *tally) linop.Matrix {
	f, ok := a.(linop.Func)
	if !ok {
		return a
	}
	forward.counted, c.product.counted = true, true
	f.Forward, f.Adjoint = counting(f.Forward, forward), counting(f.Adjoint, &c.product)
	return f
}

func counting(f func(dst, x []float64), t *tally) func(dst, x []float64) {
	if f == nil {
		return nil
	}
	return func(dst, x []float64) { t.calls.Add(1); f(dst, x) }
}

// Mark returns a function that takes back the calls made in between. A nil Counter has none.
func (c *Counter) Mark() (takeBack func()) {
	if c == nil {
		return func() {}
	}
	tallies := []*tally{&c.forward, &c.function, &c.projection, &c.prox, &c.product}
	calls, operator := make([]int64, len(tallies)), 0
	for i, t := range tallies {
		calls[i] = t.calls.Load()
	}
	if c.operator != nil {
		operator = c.operator.Calls
	}
	return func() {
		for i, t := range tallies {
			t.calls.Store(calls[i])
		}
		if c.operator != nil {
			c.operator.Calls = operator
		}
	}
}

// Calls returns the calls so far: as counted where they can be, and otherwise
// those that the method claims plus those that the problem has made itself.
func (c *Counter) Calls(claimed, own solve.Calls) solve.Calls {
	calls := solve.Calls{
		Operator:   c.forward.or(max(claimed.Operator, 0) + own.Operator),
		Function:   c.function.or(max(claimed.Function, 0) + own.Function),
		Projection: c.projection.or(max(claimed.Projection, 0) + own.Projection),
		Prox:       c.prox.or(max(claimed.Prox, 0) + own.Prox),
		Product:    c.product.or(max(claimed.Product, 0) + own.Product),
	}
	if c.operator != nil {
		calls.Operator = c.operator.Calls
	}
	return calls
}
