package vi

import (
	"context"
	"fmt"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/internal/foreign"
	"github.com/contraction-methods/contraction/pkg/internal/memo"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// Method is a method for variational inequalities, with its parameters.
type Method interface {
	// Start checks the problem, the starting point and the parameters, and
	// returns the method ready for its first step. It changes none of them.
	Start(p Problem, start []float64) (solve.Iterator, error)
}

// Solve runs a method from the projection of start onto the set. For a linear
// problem a nil start is the origin. Nil settings are the defaults, and a nil
// method is [ProjectionContraction].
//
// An error means bad input, or a fixed step size that proved too large. A run
// that merely ends unsolved says so in the result's Status.
func Solve(ctx context.Context, p Problem, start []float64, settings *solve.Settings, method Method) (*solve.Result, error) {
	it, err := p.Start(start, method)
	if err != nil {
		return nil, fmt.Errorf("vi: %w", err)
	}
	return solve.Run(ctx, it, settings)
}

// Start is [Solve] without the loop: it returns the method ready for solve.Run.
//
// Whoever wrote the method, the residual in its reports is computed here, from the point
// that it reports. A method that is not built on [Custom] is given a start in Ω, and its
// calls are counted here too where that changes no type: those of F, a linop.Func, a
// set.Func and a prox.Func. For other parts its own count is taken.
func (p Problem) Start(start []float64, method solve.Method[Problem, []float64]) (solve.Measured, error) {
	if method == nil {
		method = ProjectionContraction{}
	}
	return foreign.StartMeasured(method, p, start, p.startForeign)
}

func (p Problem) startForeign(start []float64, method solve.Method[Problem, []float64]) (solve.Measured, error) {
	o, err := p.oracle("start", start)
	if err != nil {
		return nil, err
	}
	uncounted, counter := o, new(foreign.Counter)
	p.F, p.M = counter.Operator(p.F, o.n), counter.OperatorMatrix(p.M)
	p.Set, p.Penalty = counter.Set(p.Set), counter.Prox(p.Penalty)
	if o, err = p.oracle("start", start); err != nil {
		return nil, err
	}
	own := newIterator(Custom{}, o)
	own.moveTo(start)
	it, err := foreign.Start(method, p, own.U)
	if err != nil {
		return nil, err
	}
	if w, ok := solve.Find[*Iterator](it); ok && foreign.Same(&w.problem, &p) {
		if w.uncounted = uncounted; it == solve.Iterator(w) {
			w.calls, w.counter = w.calls.Plus(own.calls), counter
			return w, nil
		}
	}
	return solve.Checked(it, func(s *solve.State) error {
		if err := check.Length("X", s.X, o.n); err != nil {
			return err
		}
		claimed := s.Calls
		if w, ok := solve.Find[*Iterator](it); ok && foreign.Same(&w.problem, &p) && w.knownResidual && memo.Equal(s.X, w.measured) {
			s.Residual, s.Calls = w.residual, own.counts()
		} else {
			own.Measure(s)
		}
		s.Calls = counter.Calls(claimed, s.Calls)
		return nil
	}), nil
}
