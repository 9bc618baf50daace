package linop

import (
	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/linalg"
	"github.com/contraction-methods/contraction/pkg/internal/scratch"
)

// SVD is the thin singular value decomposition A = U·diag(σ)·Vᵀ. The zero value
// is ready for use. It keeps its storage from one call to the next, and is not
// for concurrent use.
//
// To apply a function to the singular values, call Factorize, change Values,
// and Compose.
type SVD struct {
	// Values holds the k = min(rows, cols) singular values in descending order.
	Values []float64
	// U is rows×k and VT is k×cols, both row-major.
	U, VT []float64

	rows, cols int
	a          []float64
	work       linalg.Work
}

// Factorize decomposes the row-major matrix a, which it leaves as it is. If an
// entry is not finite, or the iteration fails, it reports false and all the
// results are NaN.
func (s *SVD) Factorize(a []float64, rows, cols int) bool {
	mustBeMatrix(a, rows, cols)
	k := min(rows, cols)
	s.U, s.VT = scratch.Resize(s.U, rows*k), scratch.Resize(s.VT, k*cols)
	return s.factorize(a, rows, cols)
}

// FactorizeValues is a cheaper Factorize that leaves U and VT empty. It may make
// two small allocations, where gonum sorts the values.
func (s *SVD) FactorizeValues(a []float64, rows, cols int) bool {
	mustBeMatrix(a, rows, cols)
	s.U, s.VT = s.U[:0], s.VT[:0]
	return s.factorize(a, rows, cols)
}

func (s *SVD) factorize(a []float64, rows, cols int) bool {
	s.rows, s.cols = rows, cols
	s.Values, s.a = scratch.Resize(s.Values, min(rows, cols)), scratch.Resize(s.a, len(a))
	unit, ok := linalg.Normalize(s.a, a)
	if !ok || !singularValues(s.Values, s.U, s.VT, s.a, rows, cols, &s.work) {
		linalg.FillNaN(s.Values, s.U, s.VT)
		return false
	}
	floats.Scale(unit, s.Values)
	return true
}

// Compose sets dst = U·diag(σ)·Vᵀ from the present Values. A value of zero
// costs nothing.
func (s *SVD) Compose(dst []float64) {
	mustBeMatrix(dst, s.rows, s.cols)
	clear(dst)
	if k := len(s.Values); k >= linalg.Large {
		for first, last := range nonzeroRuns(s.Values) {
			u := linalg.Matrix{Rows: s.rows, Cols: last - first, Stride: k, Data: s.U[first:]}
			linalg.MulAdd(dst, 1, u, scaledRows(s.a, s.Values[first:last], s.VT[first*s.cols:], s.cols))
		}
		return
	}
	for i := range s.rows {
		for k, sigma := range s.Values {
			if sigma != 0 {
				floats.AddScaled(dst[i*s.cols:(i+1)*s.cols], sigma*s.U[i*len(s.Values)+k], s.VT[k*s.cols:(k+1)*s.cols])
			}
		}
	}
}
