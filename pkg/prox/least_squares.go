package prox

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/internal/flat"
	"github.com/contraction-methods/contraction/pkg/internal/leastsquares"
	"github.com/contraction-methods/contraction/pkg/internal/linalg"
	"github.com/contraction-methods/contraction/pkg/linop"
)

// LeastSquares is h(x) = ½‖Ax − b‖². With the thin decomposition A = UΣVᵀ,
//
//	u = (I + tAᵀA)⁻¹(x + tAᵀb) = x + V·tΣ(I + tΣ²)⁻¹·(Uᵀb − ΣVᵀx).
//
// [NewLeastSquares] computes it once, and that serves every t. A large sparse A gets
// a sparse factorization instead, which is renewed whenever t changes. If A is nearly
// singular and t‖A‖² is above 10¹², rounding can defeat that. The dense decomposition is then
// computed after all. If A has more than 2²⁶ entries it cannot be, and the prox may be
// NaN, or inaccurate along the directions that A nearly annihilates.
type LeastSquares struct {
	n             int
	sigma, vt, ub []float64 // Σ, Vᵀ and Uᵀb
	floor         float64   // the part of h that no x can remove

	// For a large sparse A, these take the place of the decomposition.
	a      *linop.Sparse
	b      []float64
	solver *leastsquares.Solver
	dense  func() (LeastSquares, error) // computed once, if the solver fails
}

// NewLeastSquares takes an A of any shape and rank. It factorizes a dense copy,
// unless A is sparse and has more than 2²⁰ entries, zeros included. For another
// weight than ½, wrap the result in a [Weighted].
func NewLeastSquares(a linop.Matrix, b []float64) (LeastSquares, error) {
	if a := flat.LargeSparse(a); a != nil {
		if f, err := newSparseLeastSquares(a, b); err == nil || !flat.Fits(a.Dims()) {
			return f, err
		}
	}
	return newDenseLeastSquares(a, b)
}

func newDenseLeastSquares(a linop.Matrix, b []float64) (LeastSquares, error) {
	entries, rows, n, err := flat.Entries(a)
	if err = cmp.Or(err, check.Vector("b", b, rows)); err != nil {
		return LeastSquares{}, fmt.Errorf("prox.NewLeastSquares: %w", err)
	}
	var svd linop.SVD
	if !svd.Factorize(entries, rows, n) {
		return LeastSquares{}, errors.New("prox.NewLeastSquares: the matrix could not be factorized")
	}
	f := LeastSquares{n: n, sigma: svd.Values, vt: svd.VT, ub: make([]float64, len(svd.Values))}
	u, column, rest := mat.NewDense(rows, len(f.sigma), svd.U), make([]float64, rows), slices.Clone(b)
	for k := range f.ub {
		f.ub[k] = floats.Dot(mat.Col(column, k, u), rest)
		floats.AddScaled(rest, -f.ub[k], column)
	}
	f.floor = floats.Dot(rest, rest) / 2
	return f, nil
}

func newSparseLeastSquares(a *linop.Sparse, b []float64) (LeastSquares, error) {
	rows, n := a.Dims()
	if err := check.Vector("b", b, rows); err != nil {
		return LeastSquares{}, fmt.Errorf("prox.NewLeastSquares: %w", err)
	}
	solver, err := leastsquares.New(a, nil)
	if err != nil {
		return LeastSquares{}, fmt.Errorf("prox.NewLeastSquares: %w", err)
	}
	b, solver.Strict = slices.Clone(b), flat.Fits(rows, n)
	dense := sync.OnceValues(func() (LeastSquares, error) { return newDenseLeastSquares(a, b) })
	return LeastSquares{n: n, a: a, b: b, solver: solver, dense: dense}, nil
}

// Value returns ½‖Ax − b‖².
func (f LeastSquares) Value(x []float64) float64 {
	if f.solver != nil {
		var sum float64
		for i, r := range f.b {
			f.a.DoRowNonZero(i, func(_, j int, v float64) { r -= v * x[j] })
			sum += r * r / 2
		}
		return sum
	}
	sum := f.floor
	for k, sigma := range f.sigma {
		r := f.ub[k] - sigma*floats.Dot(f.vt[k*f.n:(k+1)*f.n], x)
		sum += r * r / 2
	}
	return sum
}

// Prox costs two products with a matrix no larger than A, or a few solves with the
// sparse factor.
func (f LeastSquares) Prox(dst, x []float64, t float64) {
	if f.solver != nil {
		if f.solver.Solve(dst, f.b, nil, x, 1, 1/t) {
			return
		}
		var err error
		if f, err = f.dense(); err != nil {
			linalg.FillNaN(dst)
			return
		}
	}
	copy(dst, x)
	for k, sigma := range f.sigma { // the directions are orthogonal, so dst can stand in for x
		v := f.vt[k*f.n : (k+1)*f.n]
		floats.AddScaled(dst, t*sigma/(1+t*sigma*sigma)*(f.ub[k]-sigma*floats.Dot(v, dst)), v)
	}
}

// Validate rejects a matrix with the wrong number of columns.
func (f LeastSquares) Validate(n int) error { return check.Columns("LeastSquares", f.n, n) }
