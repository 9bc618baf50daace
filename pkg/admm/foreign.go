package admm

import (
	"cmp"
	"sync"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/internal/foreign"
	"github.com/contraction-methods/contraction/pkg/linop"
	"github.com/contraction-methods/contraction/pkg/prox"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// startForeign starts a method that was written outside the package.
func (p Problem) startForeign(start Point, method solve.Method[Problem, Point]) (solve.Measured, error) {
	if _, err := p.oracles(); err != nil { // before the counters hide a nil part
		return nil, err
	}
	p, counter := p.counted()
	own, err := p.oracles()
	if err != nil {
		return nil, err
	}
	if err := own.checkPoint("start", start); err != nil {
		return nil, err
	}
	it, err := foreign.Start(method, p, own.filled(start))
	if err != nil {
		return nil, err
	}
	if w, ok := it.(*Iterator); ok && own.sameProblem(w.oracles) {
		w.counter = counter
		return w, nil
	}
	probe := sync.OnceValue(own.probe) // only if needed, as it costs products
	return solve.Checked(it, func(s *solve.State) error {
		if err := cmp.Or(check.Length("X", s.X, own.size), check.Length("Multipliers", s.Multipliers, len(own.b))); err != nil {
			return err
		}
		if w, ok := solve.Find[*Iterator](it); ok && own.sameProblem(w.oracles) && w.isAnswer(s) {
			w.reportResiduals(s)
		} else if err := probe(); err != nil {
			return err
		} else {
			own.measureNatural(s)
		}
		s.Calls = counter.calls(s.Calls, own.calls())
		return nil
	}), nil
}

// callCounter counts a foreign method's calls in all blocks together.
type callCounter struct {
	foreign.Counter
	missesProx, missesProduct bool // some block has a part that cannot be counted
}

// counted returns a copy of the problem in which each part that is a function is counted.
func (p Problem) counted() (Problem, *callCounter) {
	p, c := p.clone(), new(callCounter)
	for i := range p.Blocks {
		b := &p.Blocks[i]
		if _, ok := b.Theta.(prox.Func); !ok && b.function() != nil {
			c.missesProx = true
		}
		switch b.A.(type) {
		case linop.Func, linop.Identity, negation:
		default:
			c.missesProduct = true
		}
		b.Theta, b.A = c.Prox(b.Theta), c.Matrix(b.A)
		if b.Solve != nil { // it has the form of a prox, and counts as one
			b.Solve = c.Prox(prox.Func{ProxFunc: b.Solve}).(prox.Func).ProxFunc
		}
	}
	return p, c
}

// calls returns the counts so far, given those that the method claims and those that the
// problem has made itself. A count that misses some block is only a lower bound.
func (c *callCounter) calls(claimed, own solve.Calls) solve.Calls {
	calls := c.Calls(claimed, own)
	if c.missesProx {
		calls.Prox = max(calls.Prox, max(claimed.Prox, 0)+own.Prox)
	}
	if c.missesProduct {
		calls.Product = max(calls.Product, max(claimed.Product, 0)+own.Product)
	}
	return calls
}
