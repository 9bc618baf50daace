package completion

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/application"
	"github.com/contraction-methods/contraction/pkg/linop"
	"github.com/contraction-methods/contraction/pkg/ppa"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// SolveExact minimizes ‖X‖_* over the matrices that match the known entries
// (Candès and Recht; lecture 4), starting from zero. It suits data without
// noise, and Mu must be zero. Nil settings are the defaults, and a nil method is
// ppa.Relaxed. A method that is given no r gets one that suits the data.
//
// The residuals are those of package ppa, with the primal one divided by the
// root mean square of the known entries, so neither depends on the data's units.
// Multipliers[k] belongs to Known[k], and Calls.Prox counts the decompositions.
// An error means bad input.
func SolveExact(ctx context.Context, p Problem, settings *solve.Settings, method ppa.Method) (*Result, error) {
	return SolveExactFrom(ctx, p, solve.Point{}, settings, method)
}

// SolveExactFrom is [SolveExact] from a given start: a matrix row by row, and a multiplier
// for each known entry. A nil slice is zero, and the X and Multipliers of an earlier result
// make a warm start.
func SolveExactFrom(ctx context.Context, p Problem, start solve.Point, settings *solve.Settings, method ppa.Method) (*Result, error) {
	s, err := p.samples()
	if err != nil {
		return nil, fmt.Errorf("completion: %w", err)
	}
	if p.Mu != 0 {
		return nil, fmt.Errorf("completion: Mu is %v; SolveExact matches the known entries and takes none", p.Mu)
	}
	h := newNuclear(s.rows, s.cols, 1, method == nil)
	unit := cmp.Or(floats.Norm(s.values, 2)/math.Sqrt(float64(len(s.values))), 1)
	it, err := ppa.Problem{
		Objective: h, A: s.selection(), B: s.values, Norm: 1,
		// For the highest rank k that the samples pin down comfortably, about
		// known/5(rows + cols), ‖λ*‖² is near k over the share of entries known.
		Weight: 0.63 / (unit * math.Sqrt(float64(s.rows+s.cols))),
	}.Start(start, method)
	if err != nil {
		return nil, fmt.Errorf("completion: %w", err)
	}
	res, err := application.Run(ctx, &unitless{solve.Wrap(it), unit, h, tolerance(settings)}, settings)
	if res != nil && len(res.X) != s.rows*s.cols { // the method reported no matrix
		res.X = make([]float64, s.rows*s.cols)
		copy(res.X, start.X)
	}
	return s.result(res, h), err
}

// selection returns the map that reads the known places. Its rows are orthonormal.
func (s *samples) selection() linop.Func {
	return linop.Func{
		Rows: len(s.places), Cols: s.rows * s.cols,
		Forward: func(dst, x []float64) {
			for k, place := range s.places {
				dst[k] = x[place]
			}
		},
		Adjoint: func(dst, lambda []float64) {
			clear(dst)
			for k, place := range s.places {
				dst[place] = lambda[k]
			}
		},
	}
}

// unitless is a method whose primal residual is measured in the given unit, and
// whose dual residual allows for an inexact prox.
type unitless struct {
	solve.Wrapper
	unit      float64
	h         *nuclear
	tolerance float64
}

func (u *unitless) Report(s *solve.State) {
	u.Wrapper.Report(s)
	if !math.IsInf(s.Residual, 1) {
		s.Primal /= u.unit
		if max(s.Primal, s.Dual) <= u.tolerance {
			s.Dual += u.h.subgradientError()
		}
		s.Residual = max(s.Primal, s.Dual)
	}
}
