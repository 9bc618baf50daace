// Package qp solves linear and convex quadratic programs,
//
//	min ½xᵀQx + cᵀx  subject to  l ≤ Ax ≤ u  and  bounds on x,
//
// by two proximal point methods (lecture 25). [Halpern] takes many cheap steps
// and [Newton] a few exact ones. Package format/mps reads problems from files.
//
// The methods work on a rescaled copy, but every status is about the problem
// as given. Solved means that the primal residual, the dual residual and the
// duality gap at the returned point are within tolerance; see [Result].
// With these methods, Infeasible and Unbounded come with a ray that has been checked.
package qp

import (
	"context"
	"fmt"
	"slices"

	"github.com/contraction-methods/contraction/pkg/internal/finitejson"
	"github.com/contraction-methods/contraction/pkg/internal/foreign"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// Method is a method for linear and quadratic programs, with its parameters.
type Method interface {
	// Start checks the problem, the starting point and the parameters, and
	// returns the method ready for its first step. It changes none of them.
	Start(p Problem, start Point) (solve.Iterator, error)
}

// Point is where a run starts. A nil slice is zero, and the fields of the same
// names in an earlier result make a warm start.
type Point = solve.Point

// Result is the outcome of a run. X is within its bounds exactly. Multipliers
// has an entry for each row: the rate at which the optimal value grows with that
// row's binding bound.
//
// Primal is the largest violation of a row, relative to 1 + |its bound|. Dual
// is the largest reduced cost that no bound accounts for, relative to
// 1 + |its cost|. Gap is relative to 1 + |objective|. Each 1 shrinks with the
// data if that is small. Residual is the largest of the three, and at most 1.
type Result struct {
	*solve.Result

	// Gap is the duality gap, with no cancellation among its terms.
	Gap float64

	// ReducedCosts is Qx + C − Aᵀλ, the multipliers of the bounds on x.
	ReducedCosts []float64

	// Ray proves the status, and is nil unless that is one of these two, and a
	// method of this package found it for this problem.
	//
	// Infeasible: a weight y for each row, positive on lower bounds and negative
	// on upper ones. The weighted bounds add up to more than yᵀAx can be for any
	// x within its own bounds.
	//
	// Unbounded: a direction d with Qd = 0. X is feasible, so is X + td for all
	// t > 0, and the objective improves in proportion to t.
	//
	// Its largest entry is ±1.
	Ray []float64
}

// MarshalJSON writes all the fields, in the way of solve.Result.
func (r Result) MarshalJSON() ([]byte, error) { return finitejson.Marshal(r) }

// Solve runs a method from start. Nil settings are the defaults. A nil method is
// [Halpern] for about the work of 20 factorizations, and then [Newton] from the point
// reached, unless the factor would be too large. A certificate reports that change of
// method as uncovered.
//
// An error means bad input, which includes integer variables and a nonconvex
// objective. A run that merely ends unsolved says so in the result's Status.
func Solve(ctx context.Context, p Problem, start Point, settings *solve.Settings, method Method) (*Result, error) {
	it, err := p.Start(start, method)
	if err != nil {
		return nil, fmt.Errorf("qp: %w", err)
	}
	res, err := solve.Run(ctx, it, settings)
	if res == nil {
		return nil, err
	}
	if w, ok := solve.Find[*iterator](it); ok && foreign.Same(&w.problem, &p) {
		return w.resultWithRay(res), err
	}
	a, failure := newAnswer(p, Point{})
	if failure != nil { // the method has changed the problem's data
		return nil, fmt.Errorf("qp: after the run: %w", failure)
	}
	return a.result(res), err
}

// Start is [Solve] without the loop: it returns the method ready for solve.Run.
//
// Whoever wrote the method, the residuals in its reports are computed here. If the method
// is not of this package, the point that it reports is first moved into the bounds on x,
// and a multiplier whose sign its row does not allow becomes zero. Such a method gets a
// start without nil slices, except for the multipliers of a problem without rows. Its own
// counts are taken, and the products for the residuals are added.
func (p Problem) Start(start Point, method solve.Method[Problem, Point]) (solve.Measured, error) {
	if method == nil {
		method = halpernThenNewton{}
	}
	return foreign.StartMeasured(method, p, start, p.startForeign)
}

func (p Problem) startForeign(start Point, method solve.Method[Problem, Point]) (solve.Measured, error) {
	a, err := newAnswer(p, start)
	if err != nil {
		return nil, err
	}
	if start.X == nil {
		start.X = make([]float64, len(p.C))
	}
	if err := a.moveTo(start.X, start.Multipliers); err != nil {
		return nil, err
	}
	first := a.point()
	it, err := foreign.Start(method, p, Point{X: slices.Clone(first.X), Multipliers: slices.Clone(first.Multipliers)})
	if err != nil {
		return nil, err
	}
	if w, ok := it.(*iterator); ok && foreign.Same(&w.problem, &p) {
		return w, nil
	}
	return solve.Checked(it, func(s *solve.State) error {
		if err := a.moveTo(s.X, s.Multipliers); err != nil {
			return err
		}
		a.report(s)
		s.Calls = new(foreign.Counter).Calls(s.Calls, solve.Calls{Product: a.evaluator.products})
		return nil
	}), nil
}

// resultWithRay completes the result of a run of w, or of a wrapper around it.
func (w *iterator) resultWithRay(res *solve.Result) *Result {
	var ray []float64
	switch {
	case res.Status != w.proved:
	case res.Status == solve.Infeasible:
		ray = w.ray.lambda
	case res.Status == solve.Unbounded: // the ray starts at the method's own point, not at an average
		ray = w.ray.x
		w.report(&res.State)
		res.Residual, res.Dual = 1, 1
	}
	r := w.measured.result(res)
	r.Ray = ray
	return r
}
