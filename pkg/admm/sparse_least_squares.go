package admm

import (
	"slices"

	"github.com/contraction-methods/contraction/pkg/internal/flat"
	"github.com/contraction-methods/contraction/pkg/internal/leastsquares"
	"github.com/contraction-methods/contraction/pkg/linop"
)

// sparseSolver solves the subproblem of [LeastSquares] by a sparse factorization.
// It returns nil, and no error, if C and A are better left to the dense one.
func sparseSolver(c linop.Matrix, d []float64, a linop.Matrix) (func(dst, target []float64, beta float64), error) {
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
	if err != nil {
		if flat.Fits(max(rows, constraints), n) {
			err = nil
		}
		return nil, err
	}
	d = slices.Clone(d)
	return func(dst, target []float64, beta float64) { solver.Solve(dst, d, target, nil, beta, 0) }, nil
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
