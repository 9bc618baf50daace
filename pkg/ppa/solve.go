package ppa

import (
	"cmp"
	"context"
	"fmt"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/internal/foreign"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// Method is a method for linearly constrained problems, with its parameters.
type Method interface {
	// Start checks the problem, the starting point and the parameters, and
	// returns the method ready for its first step. It changes none of them.
	Start(p Problem, start Point) (solve.Iterator, error)
}

// Point is where a run starts. A nil slice is zero, and the fields of the same
// names in an earlier result make a warm start.
type Point = solve.Point

// Solve runs a method from start. Nil settings are the defaults, and a nil
// method is [Relaxed].
//
// An error means bad input, or a fixed step size that proved too large. A run
// that merely ends unsolved says so in the result's Status.
func Solve(ctx context.Context, p Problem, start Point, settings *solve.Settings, method Method) (*solve.Result, error) {
	it, err := p.Start(start, method)
	if err != nil {
		return nil, fmt.Errorf("ppa: %w", err)
	}
	w, ok := it.(*Iterator)
	if !ok || settings != nil && (settings.Trace || len(settings.Observers) > 0) {
		return solve.Run(ctx, it, settings)
	}

	// The objective's value can cost as much as a step, and nobody will see
	// any but the last.
	w.skipValues = true
	res, err := solve.Run(ctx, it, settings)
	if res != nil && w.answered {
		w.Measure(&res.State)
	}
	return res, err
}

// Start is [Solve] without the loop: it returns the method ready for solve.Run.
//
// Whoever wrote the method, the residual in its reports is computed here, from the point
// and the multipliers that it reports. A method that is not built on [Custom] is given a
// start without nil slices, and its calls are counted here too where that changes no type:
// those of a Gradient, a linop.Func, a set.Func and a prox.Func. For other parts its own
// count is taken.
func (p Problem) Start(start Point, method solve.Method[Problem, Point]) (solve.Measured, error) {
	if method == nil {
		method = Relaxed{}
	}
	return foreign.StartMeasured(method, p, start, p.startForeign)
}

func (p Problem) startForeign(start Point, method solve.Method[Problem, Point]) (solve.Measured, error) {
	o, err := p.oracle(start)
	if err != nil {
		return nil, err
	}
	counter := new(foreign.Counter)
	p.A, p.Set, p.Objective = counter.Matrix(p.A), counter.Set(p.Set), counter.Prox(p.Objective)
	p.Gradient = counter.Operator(p.Gradient, o.n)
	if o, err = p.oracle(start); err != nil {
		return nil, err
	}
	from := o.zero()
	copy(from.X, start.X)
	copy(from.Multipliers, start.Multipliers)
	it, err := foreign.Start(method, p, from)
	if err != nil {
		return nil, err
	}
	if w, ok := it.(*Iterator); ok && foreign.Same(&w.oracle.problem, &p) {
		w.counter = counter
		return w, nil
	}
	reported := newCandidate(o)
	return solve.Checked(it, func(s *solve.State) error {
		if err := cmp.Or(check.Length("X", s.X, o.n), check.Length("Multipliers", s.Multipliers, o.m)); err != nil {
			return err
		}
		claimed := s.Calls
		if w, ok := solve.Find[*Iterator](it); ok && foreign.Same(&w.oracle.problem, &p) {
			// Use what w knows of the point, and count any further calls as the problem's.
			w.oracle.calls, o.calls = o.calls, w.oracle.calls
			w.Measure(s)
			w.oracle.calls, o.calls = o.calls, w.oracle.calls
		} else {
			reported.measure(s)
		}
		s.Calls = counter.Calls(claimed, o.calls)
		return nil
	}), nil
}
