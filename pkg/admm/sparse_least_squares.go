package admm

import (
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/flat"
	"github.com/contraction-methods/contraction/pkg/internal/leastsquares"
	"github.com/contraction-methods/contraction/pkg/internal/linalg"
	"github.com/contraction-methods/contraction/pkg/linop"
)

// sparseSolver solves the subproblem of [LeastSquares] by a sparse factorization.
// It returns nil, and no error, if C and A are better left to the dense one.
func sparseSolver(c linop.Matrix, d []float64, a linop.Matrix) (subproblem, error) {
	top, bottom := flat.Sparse(c), flat.Sparse(a)
	if top == nil && bottom == nil {
		return nil, nil
	}
	if top == nil {
		top = nonzerosOf(c)
	} else if bottom == nil {
		bottom = nonzerosOf(a)
	}
	if top == nil || bottom == nil {
		return nil, nil
	}
	rows, n := top.Dims()
	constraints, _ := bottom.Dims()
	if !flat.PrefersSparse(rows+constraints, n, top.NNZ()+bottom.NNZ()) {
		return nil, nil
	}
	if bottom.NNZ() == 0 {
		return nil, errZeroA
	}
	solver, err := leastsquares.New(top, bottom)
	switch fits := flat.Fits(max(rows, constraints), n); {
	case !fits && err != nil:
		return nil, err
	case fits && (err != nil || !hasFullRank(solver, top, bottom)):
		return nil, nil //nolint:nilerr // the dense solver takes over
	default:
		solver.Strict = fits
	}
	d = slices.Clone(d)
	dense := sync.OnceValues(func() (subproblem, error) { return denseSolver(top, d, bottom) })
	return func(dst, target []float64, beta float64) {
		if solver.Solve(dst, d, target, nil, beta, 0) {
			return
		}
		if solve, err := dense(); err == nil {
			solve(dst, target, beta)
		} else {
			linalg.FillNaN(dst)
		}
	}, nil
}

// hasFullRank reports whether the solver recovers a random z from Cz and Az. Such a z has
// a part in the common null space, if there is one, and that part cannot be recovered.
func hasFullRank(solver *leastsquares.Solver, c, a *linop.Sparse) bool {
	rows, n := c.Dims()
	constraints, _ := a.Dims()
	z, x, cz, az := randomUnitVector(n), make([]float64, n), make([]float64, rows), make([]float64, constraints)
	c.Apply(cz, z)
	a.Apply(az, z)
	return solver.Solve(x, cz, az, nil, 1, 0) && floats.Distance(x, z, 2) <= 1e-8
}

// nonzerosOf returns a dense or matrix-free a in sparse form, or nil if it is too large.
func nonzerosOf(a linop.Matrix) *linop.Sparse {
	all, rows, cols, err := flat.Entries(a)
	if err != nil {
		return nil
	}
	var entries []linop.Entry
	for k, v := range all {
		if v != 0 {
			entries = append(entries, linop.Entry{Row: k / cols, Col: k % cols, Value: v})
		}
	}
	s, _ := linop.NewSparse(rows, cols, entries) // they have been checked
	return s
}
