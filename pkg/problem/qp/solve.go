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
// Infeasible and Unbounded come with a ray that has been checked.
package qp

import (
	"context"
	"fmt"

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
type Point struct {
	X, Multipliers []float64
}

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

	// Ray proves the status, and is nil unless that is one of these two.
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

// Solve runs a method from start. Nil settings are the defaults. A nil method is
// [Halpern] for about as much work as [Newton] is expected to need, and then
// Newton from the point reached, unless the factor would be too large.
//
// An error means bad input, which includes integer variables and a nonconvex
// objective. A run that merely ends unsolved says so in the result's Status.
func Solve(ctx context.Context, p Problem, start Point, settings *solve.Settings, method Method) (*Result, error) {
	if method == nil {
		method = halpernThenNewton{}
	}
	it, err := method.Start(p, start)
	if err != nil {
		return nil, fmt.Errorf("qp: %w", err)
	}
	res, err := solve.Run(ctx, it, settings)
	if res == nil {
		return nil, err
	}
	if w, ok := it.(*iterator); ok {
		return w.result(res), err
	}
	// A method from elsewhere gets its gap and reduced costs from our evaluator.
	w, failure := newIterator(p, Point{res.X, res.Multipliers}, false)
	if failure != nil {
		return &Result{Result: res, Gap: 1}, err
	}
	return w.result(res), err
}
