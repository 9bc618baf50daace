package set

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/internal/flat"
	"github.com/contraction-methods/contraction/pkg/linop"
)

// Affine is {x : Ax = b}. When the rows of A are independent its projection is
//
//	x + Aᵀ(AAᵀ)⁻¹(b − Ax).
//
// [NewAffine] replaces the equations by orthonormal ones, so that AAᵀ = I. A large
// sparse A gets a sparse factorization instead.
type Affine struct {
	n      int
	planes []Hyperplane
	sparse *sparseAffine // in place of planes, if not nil
}

// NewAffine factorizes A, once. It makes a dense copy, unless A is sparse and has
// more than 2²⁰ entries, zeros included. Redundant equations are fine;
// contradictory ones are an error.
func NewAffine(a linop.Matrix, b []float64) (Affine, error) {
	if a := flat.LargeSparse(a); a != nil {
		rows, n := a.Dims()
		if err := check.Vector("b", b, rows); err != nil {
			return Affine{}, fmt.Errorf("set.NewAffine: %w", err)
		}
		if sparse, err := newSparseAffine(a, b); err == nil {
			return Affine{n: n, sparse: sparse}, nil
		} else if !flat.Fits(rows, n) { // otherwise the more accurate decomposition decides
			return Affine{}, fmt.Errorf("set.NewAffine: %w", err)
		}
	}
	return newDenseAffine(a, b)
}

func newDenseAffine(a linop.Matrix, b []float64) (Affine, error) {
	entries, rows, n, err := flat.Entries(a)
	if err = cmp.Or(err, check.Vector("b", b, rows)); err != nil {
		return Affine{}, fmt.Errorf("set.NewAffine: %w", err)
	}
	b = slices.Clone(b)
	for i := range rows { // so that the rank does not depend on each equation's units
		row := entries[i*n : (i+1)*n]
		if length := floats.Norm(row, 2); length > 0 {
			floats.Scale(1/length, row)
			b[i] /= length
		} else if b[i] != 0 {
			return Affine{}, fmt.Errorf("set.NewAffine: Ax = b has no solution: equation %d reads 0 = %v", i, b[i])
		}
	}
	var svd linop.SVD
	if !svd.Factorize(entries, rows, n) {
		return Affine{}, errors.New("set.NewAffine: the matrix could not be factorized")
	}
	s, size := Affine{n: n}, floats.Norm(b, 2)
	u, column := mat.NewDense(rows, len(svd.Values), svd.U), make([]float64, rows)
	for k, sigma := range svd.Values {
		if sigma > 0x1p-50*float64(max(rows, n))*svd.Values[0] { // above the rounding of the entries
			along := floats.Dot(mat.Col(column, k, u), b)
			floats.AddScaled(b, -along, column)
			s.planes = append(s.planes, Hyperplane{svd.VT[k*n : (k+1)*n], along / sigma})
		}
	}
	if floats.Norm(b, 2) > rounding*size { // what is left of b is outside the range of A
		return Affine{}, errors.New("set.NewAffine: Ax = b has no solution")
	}
	return s, nil
}

// Project meets one equation after another; being orthogonal, none undoes an earlier one.
func (s Affine) Project(dst, x []float64) {
	if s.sparse != nil {
		s.sparse.project(dst, x)
		return
	}
	copy(dst, x)
	for _, h := range s.planes {
		floats.AddScaled(dst, h.Offset-floats.Dot(h.Normal, dst), h.Normal)
	}
}

// Validate rejects a matrix with the wrong number of columns.
func (s Affine) Validate(n int) error { return check.Columns("Affine", s.n, n) }
