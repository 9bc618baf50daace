// Package pursuit recovers a sparse vector from few linear measurements, by
// basis pursuit:
//
//	min ‖x‖₁  subject to  ‖Ax − b‖ ≤ δ,
//
// which for δ = 0 is Ax = b (Chen, Donoho and Saunders, "Atomic decomposition by
// basis pursuit"). Lecture 6 derives the method. For a price on the misfit instead
// of a bound, see package lasso.
package pursuit

import (
	"cmp"
	"context"
	"fmt"

	"github.com/contraction-methods/contraction/pkg/internal/application"
	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/linop"
	"github.com/contraction-methods/contraction/pkg/ppa"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// Problem is a set of measurements.
type Problem struct {
	// A has a row for each measurement. It may be dense, sparse or matrix-free.
	A linop.Matrix

	// B holds the measurements.
	B []float64

	// Delta is δ, a bound on the Euclidean length of the noise in B. For m
	// errors of standard deviation σ, that length is about σ√m.
	Delta float64
}

// Solve solves a basis pursuit problem. Nil settings are the defaults. A nil
// method is ppa.Relaxed, restarted now and then with an r that suits the run so
// far; a certificate reports the step after a restart as uncovered. Any other method
// runs without restarts.
//
// The residuals are those of package ppa, with the primal one divided by the root
// mean square of B, so neither depends on the data's units. If δ ≥ ‖b‖ the answer
// is zero, and the start is ignored.
//
// The run ends as solve.Infeasible once it has proved that every x with
// ‖x‖₁ < 1e10·‖b‖/‖A‖ misses the constraint by more than the tolerance.
// An error means bad input.
func Solve(ctx context.Context, p Problem, start ppa.Point, settings *solve.Settings, method ppa.Method) (*solve.Result, error) {
	tolerance := solve.DefaultTolerance
	if settings != nil {
		tolerance = cmp.Or(settings.Tolerance, tolerance)
	}
	it, err := p.start(start, method, tolerance)
	if err != nil {
		return nil, fmt.Errorf("pursuit: %w", err)
	}
	return application.Run(ctx, it, settings)
}

// operator checks the problem and the start, and returns A.
func (p Problem) operator(start ppa.Point) (linop.Operator, error) {
	a, err := linop.New(p.A)
	if err != nil {
		return nil, fmt.Errorf("in A: %w", err)
	}
	m, n := a.Dims()
	if err := check.Vector("start.X", start.X, n); err != nil && start.X != nil {
		return nil, err
	}
	if err := check.Vector("start.Multipliers", start.Multipliers, m); err != nil && start.Multipliers != nil {
		return nil, err
	}
	return a, cmp.Or(check.Vector("B", p.B, m), check.Nonnegative("Delta", p.Delta))
}
