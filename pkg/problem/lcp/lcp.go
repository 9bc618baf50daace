// Package lcp solves the linear complementarity problem
//
//	z ≥ 0,  w = Mz + q ≥ 0,  zᵀw = 0,
//
// equally well in any units, by the methods of package vi (lectures 2 and 3).
// They converge if the problem is monotone, that is, if M + Mᵀ is positive
// semidefinite. The result says when it is not.
package lcp

import (
	"context"
	"fmt"

	"github.com/contraction-methods/contraction/pkg/internal/application"
	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/internal/finitejson"
	"github.com/contraction-methods/contraction/pkg/linop"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/vi"
)

// Problem is a linear complementarity problem.
type Problem struct {
	// M is square. The entries of a matrix-free M are found with one product a
	// column.
	M linop.Matrix
	Q []float64
}

// Result is the outcome of a run. Its X is z, and its Objective is zᵀw.
//
// The Residual is max |min(zᵢ/dᵢ, dᵢwᵢ)| / max(−dᵢqᵢ), where the units d give
// diag(d)·M·diag(d) an entry near 1 in row i or column i, and none larger. It
// does not change when M or q is multiplied by a positive number.
type Result struct {
	*solve.Result

	// NonMonotone is set if M + Mᵀ was found to have a negative eigenvalue.
	// A solved run has still found a solution, but there may be others apart
	// from it, and an unsolved run does not show that there is none. Above
	// order 1000 the test may be by Lanczos's method, which can miss an
	// eigenvalue that is barely negative.
	NonMonotone bool
}

// MarshalJSON writes all the fields, in the way of solve.Result.
func (r Result) MarshalJSON() ([]byte, error) { return finitejson.Marshal(r) }

// Solve runs a method on a rescaled copy of the problem. A nil start is zero,
// nil settings are the defaults, and a nil method is vi.ProjectionContraction. On
// a monotone *mat.Dense of order 200 or more, a nil method begins with cheaper
// spectral projection steps, for as long as they make progress.
//
// A run that is not solved early looks for any z ≥ 0 with Mz + q ≥ 0, by linear
// programming, and ends as solve.Infeasible if it proves that there is none. A
// monotone problem that has such a z has a solution. With a nil method the run
// then jumps ahead by solving an equivalent convex quadratic program, which suits
// an ill-conditioned M.
//
// A certificate reports the spectral steps, the change of method and the jump as
// uncovered. It checks every other step.
//
// An error means bad input, or a method that reports a point of the wrong length or
// a verdict that is shown to be wrong.
func Solve(ctx context.Context, p Problem, start []float64, settings *solve.Settings, method vi.Method) (*Result, error) {
	s, err := p.scaled()
	if err == nil && start != nil {
		err = check.Vector("start", start, len(p.Q))
	}
	if err != nil {
		return nil, fmt.Errorf("lcp: %w", err)
	}
	r, err := newIterator(s, s.scale(start), method)
	if err != nil {
		return nil, fmt.Errorf("lcp: %w", err)
	}
	res, err := application.Run(ctx, r, settings)
	if res == nil {
		return nil, err
	}
	if res.Status == solve.Diverged && r.infeasible(ctx) {
		res.Status = solve.Infeasible
	}
	return &Result{Result: res, NonMonotone: !r.isMonotone}, err
}
