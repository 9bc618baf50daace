package gradient

import (
	"context"
	"fmt"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/internal/foreign"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// Method is a gradient method, with its parameters.
type Method interface {
	// Start checks the problem, the starting point and the parameters, and
	// returns the method ready for its first step. It changes none of them.
	Start(p Problem, start []float64) (solve.Iterator, error)
}

// Solve runs a method from start, or from its projection or prox if h is
// infinite there. For a quadratic a nil start is the origin. Nil settings are
// the defaults. A nil method is [FISTA] with Restart if the problem has a
// Penalty. Otherwise it is [ProximalGradient] with Barzilai–Borwein steps if f has
// values, and [ProjectedGradient] if it has only a gradient.
//
// An error means bad input, or a fixed step size that proved too large. A run
// that merely ends unsolved says so in the result's Status.
func Solve(ctx context.Context, p Problem, start []float64, settings *solve.Settings, method Method) (*solve.Result, error) {
	it, err := p.Start(start, method)
	if err != nil {
		return nil, fmt.Errorf("gradient: %w", err)
	}
	return solve.Run(ctx, it, settings)
}

// Start is [Solve] without the loop: it returns the method ready for solve.Run.
//
// Whoever wrote the method, the residual in its reports is computed here, from the point
// that it reports. A method that is not built on [Custom] is given a start at which h is
// finite, and its calls are counted here too where that changes no type: those of Gradient,
// Value, a linop.Func, a set.Func and a prox.Func. For other parts its own count is taken.
func (p Problem) Start(start []float64, method solve.Method[Problem, []float64]) (solve.Measured, error) {
	if method == nil {
		method = p.defaultMethod()
	}
	return foreign.StartMeasured(method, p, start, p.startForeign)
}

func (p Problem) startForeign(start []float64, method solve.Method[Problem, []float64]) (solve.Measured, error) {
	o, err := p.oracle("start", start)
	if err != nil {
		return nil, err
	}
	counter := new(foreign.Counter)
	p.Gradient, p.Value, p.H = counter.Operator(p.Gradient, o.n), counter.Function(p.Value), counter.OperatorMatrix(p.H)
	p.Set, p.Penalty = counter.Set(p.Set), counter.Prox(p.Penalty)
	if o, err = p.oracle("start", start); err != nil {
		return nil, err
	}
	own, x := newEvaluator(o), make([]float64, o.n)
	copy(x, start)
	own.enterDomain(x)
	it, err := foreign.Start(method, p, x)
	if err != nil {
		return nil, err
	}
	// onProblem returns the Iterator inside it, if there is one that works on p unchanged.
	onProblem := func() (*Iterator, bool) {
		w, ok := solve.Find[*Iterator](it)
		return w, ok && foreign.Same(&w.values.given, &p)
	}
	switch it.(type) {
	case *Iterator, *cqIterator, *continuation:
		if w, ok := onProblem(); ok {
			w.values.calls, w.counter = w.values.calls.Plus(own.calls), counter
			return it.(solve.Measured), nil
		}
	}
	return solve.Checked(it, func(s *solve.State) error {
		if err := check.Length("X", s.X, o.n); err != nil {
			return err
		}
		if w, ok := onProblem(); ok && w.values.hasMeasured(s.X) {
			w.values.measure(s)
		} else {
			own.measure(s)
		}
		s.Calls = counter.Calls(s.Calls, own.calls)
		return nil
	}), nil
}

func (p Problem) defaultMethod() Method {
	switch {
	case p.Penalty != nil:
		return FISTA{Restart: true}
	case p.Value != nil || p.H != nil:
		return ProximalGradient{}
	}
	return ProjectedGradient{}
}
