package prox

import (
	"errors"
	"fmt"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/internal/flat"
	"github.com/contraction-methods/contraction/pkg/internal/leastsquares"
	"github.com/contraction-methods/contraction/pkg/internal/scratch"
	"github.com/contraction-methods/contraction/pkg/linop"
	"github.com/contraction-methods/contraction/pkg/set"
)

// Quadratic is h(x) = ½xᵀAx + bᵀx with A positive semidefinite. Its prox is
//
//	u = (I + tA)⁻¹(x − tb).
//
// [NewQuadratic] diagonalizes A once, and that serves every t. A large sparse A gets
// a sparse factorization instead, which is renewed whenever t changes. If A is singular
// and t‖A‖ is above 10¹², rounding can defeat that. A is then diagonalized after all, or,
// if it has more than 2²⁶ entries, the prox may be NaN.
type Quadratic struct {
	b      []float64
	eigen  linop.Eigen
	sparse *sparseQuadratic // in place of eigen, if not nil
}

// A negative eigenvalue is put down to rounding up to this share of the largest.
const negligibleEigenvalue = 1e-12

// NewQuadratic factorizes the symmetric part of A, which is all that h depends on.
// It makes a dense copy, unless A is sparse and has more than 2²⁰ entries, zeros
// included. A nil b is zero. A negative eigenvalue is an error.
func NewQuadratic(a linop.Matrix, b []float64) (Quadratic, error) {
	f, err := newQuadratic(a, b)
	if err != nil {
		return Quadratic{}, fmt.Errorf("prox.NewQuadratic: %w", err)
	}
	return f, nil
}

func newQuadratic(a linop.Matrix, b []float64) (f Quadratic, err error) {
	op, err := linop.New(a)
	if err != nil {
		return f, err
	}
	rows, n := op.Dims()
	if rows != n {
		return f, fmt.Errorf("the matrix is %d×%d; it must be square", rows, n)
	}
	if err := optional("b", b, n); err != nil {
		return f, err
	}
	f.b = make([]float64, n)
	copy(f.b, b)
	if a := flat.LargeSparse(op); a != nil {
		if f.sparse, err = newSparseQuadratic(a); !errors.Is(err, leastsquares.ErrTooCostly) || !flat.Fits(n, n) {
			return f, err
		}
	}
	f.eigen, err = diagonalize(op)
	return f, err
}

// diagonalize returns the eigenvalues and eigenvectors of a positive semidefinite matrix.
func diagonalize(a linop.Matrix) (eigen linop.Eigen, err error) {
	entries, n, _, err := flat.Entries(a)
	if err != nil {
		return eigen, err
	}
	ok := eigen.Factorize(entries, n)
	lambda := eigen.Values
	if !ok || lambda[0] < -negligibleEigenvalue*lambda[n-1] {
		return eigen, fmt.Errorf("the matrix has the eigenvalue %v; it must be positive semidefinite", lambda[0])
	}
	set.Nonnegative{}.Project(lambda, lambda)
	return eigen, nil
}

// Value returns ½xᵀAx + bᵀx.
func (f Quadratic) Value(x []float64) float64 {
	n, sum := len(x), floats.Dot(f.b, x)
	if f.sparse != nil {
		return sum + f.sparse.value(x)
	}
	for k, lambda := range f.eigen.Values {
		along := floats.Dot(f.eigen.Vectors[k*n:(k+1)*n], x)
		sum += lambda * along * along / 2
	}
	return sum
}

// Prox costs two products with an n×n matrix, or one solve with the sparse factor.
func (f Quadratic) Prox(dst, x []float64, t float64) {
	if floats.AddScaledTo(dst, x, -t, f.b); f.sparse != nil {
		f.sparse.solve(dst, t)
	} else {
		solveDiagonalized(&f.eigen, dst, t)
	}
}

// solveDiagonalized overwrites y with (I + tA)⁻¹y.
func solveDiagonalized(a *linop.Eigen, y []float64, t float64) {
	n := len(y)
	given := scratch.Get(n)
	defer scratch.Put(given)
	copy(given, y)
	clear(y)
	for k, lambda := range a.Values {
		q := a.Vectors[k*n : (k+1)*n]
		floats.AddScaled(y, floats.Dot(q, given)/(1+t*lambda), q)
	}
}

// Validate rejects a matrix of the wrong size.
func (f Quadratic) Validate(n int) error { return check.Columns("Quadratic", len(f.b), n) }
