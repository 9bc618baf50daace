package linop

import (
	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/linalg"
	"github.com/contraction-methods/contraction/pkg/internal/scratch"
)

// Eigen is the decomposition A = Σ λₖ qₖqₖᵀ of a symmetric matrix. The zero
// value is ready for use. It keeps its storage from one call to the next, and
// is not for concurrent use.
//
// To apply a function to a matrix, call Factorize, change Values, and Compose.
type Eigen struct {
	// Values holds the eigenvalues λₖ in ascending order.
	Values []float64
	// Vectors is n×n and row-major. Its row k is the unit eigenvector qₖ.
	Vectors []float64

	work  []float64
	large linalg.Symmetric
}

// Factorize decomposes the symmetric part (A + Aᵀ)/2 of the row-major n×n
// matrix a, which it leaves as it is. If an entry is not finite, or the
// iteration fails, it reports false and all the results are NaN.
func (e *Eigen) Factorize(a []float64, n int) bool { return e.factorize(a, n, true) }

// FactorizeValues is a cheaper Factorize that leaves Vectors empty.
func (e *Eigen) FactorizeValues(a []float64, n int) bool {
	ok := e.factorize(a, n, false)
	e.Vectors = e.Vectors[:0]
	return ok
}

func (e *Eigen) factorize(a []float64, n int, vectors bool) bool {
	mustBeMatrix(a, n, n)
	e.Values, e.Vectors = scratch.Resize(e.Values, n), scratch.Resize(e.Vectors, n*n)
	linalg.Symmetrize(e.Vectors, a, n)
	unit, ok := linalg.Normalize(e.Vectors, e.Vectors)
	if !ok || !e.decompose(n, vectors) {
		linalg.FillNaN(e.Values, e.Vectors)
		return false
	}
	floats.Scale(unit, e.Values)
	return true
}

// decompose replaces the matrix in Vectors.
func (e *Eigen) decompose(n int, vectors bool) bool {
	if n < linalg.Large {
		return symmetricEigen(e.Values, e.Vectors, vectors, &e.work)
	}
	e.work = append(e.work[:0], e.Vectors...)
	if !e.large.Reduce(e.work, n, vectors) {
		return false
	}
	if copy(e.Values, e.large.Values); vectors {
		e.large.Vectors(e.Vectors, 0, n)
	}
	return true
}

// Compose sets dst = Σ λₖ qₖqₖᵀ, exactly symmetric, from the present Values.
// A value of zero costs nothing.
func (e *Eigen) Compose(dst []float64) {
	n := len(e.Values)
	mustBeMatrix(dst, n, n)
	clear(dst)
	if n >= linalg.Large {
		e.work = scratch.Resize(e.work, n*n)
		for first, last := range nonzeroRuns(e.Values) {
			q := linalg.Of(e.Vectors[first*n:], last-first, n)
			linalg.MulAdd(dst, 1, q.T(), scaledRows(e.work, e.Values[first:last], q.Data, n))
		}
		linalg.Mirror(dst, n)
		return
	}
	for i := range n {
		row := dst[i*n : i*n+i+1]
		for k, lambda := range e.Values {
			if lambda != 0 {
				floats.AddScaled(row, lambda*e.Vectors[k*n+i], e.Vectors[k*n:k*n+i+1])
			}
		}
		for j, v := range row {
			dst[j*n+i] = v
		}
	}
}
