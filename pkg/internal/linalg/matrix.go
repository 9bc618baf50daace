// Package linalg is the dense arithmetic under the spectral routines: products
// and the symmetric eigenproblem, in Go or through a native library.
//
// The Go routines split their work by size alone, so their results do not depend
// on the number of threads. Nothing allocates once it has run at a given size.
package linalg

import "math"

// Large is the order from which these routines take over from gonum's.
const Large = 32

// Matrix is a view of row-major storage, or of its transpose.
type Matrix struct {
	Rows, Cols int // of the view
	Stride     int // between the rows of the storage
	Transposed bool
	Data       []float64
}

// Of views data as a rows×cols matrix.
func Of(data []float64, rows, cols int) Matrix {
	return Matrix{Rows: rows, Cols: cols, Stride: cols, Data: data[:rows*cols]}
}

// T returns the transposed view.
func (m Matrix) T() Matrix {
	m.Rows, m.Cols, m.Transposed = m.Cols, m.Rows, !m.Transposed
	return m
}

// steps returns the distances in Data to the next row and to the next column.
func (m Matrix) steps() (down, across int) {
	if m.Transposed {
		return 1, m.Stride
	}
	return m.Stride, 1
}

// block is the side of the squares in which a matrix is read across its rows.
const block = 32

// Mirror copies the lower triangle of an n×n matrix to the upper one.
func Mirror(a []float64, n int) {
	for first := 0; first < n; first += block {
		for i := first; i < n; i++ {
			for j := first; j < min(first+block, i); j++ {
				a[j*n+i] = a[i*n+j]
			}
		}
	}
}

// Symmetrize sets dst = (A + Aᵀ)/2.
func Symmetrize(dst, a []float64, n int) {
	for first := 0; first < n; first += block {
		for i := first; i < n; i++ {
			for j := first; j < min(first+block, i+1); j++ {
				mean := a[i*n+j]/2 + a[j*n+i]/2
				dst[i*n+j], dst[j*n+i] = mean, mean
			}
		}
	}
}

// Normalize sets dst to a divided by a power of two, which it returns, so that
// the largest entry is from 1 to 2 in size. LAPACK's own rescaling is then never
// needed. It reports false if an entry is not finite: LAPACK may fail on one.
func Normalize(dst, a []float64) (unit float64, ok bool) {
	var largest uint64 // sizes are ordered as their bits are, with NaN last
	for _, v := range a {
		largest = max(largest, math.Float64bits(v)&^(1<<63))
	}
	if largest >= math.Float64bits(math.Inf(1)) {
		return 0, false
	}
	_, exponent := math.Frexp(math.Float64frombits(largest))
	unit = math.Ldexp(1, exponent-1)
	for i, v := range a {
		dst[i] = v / unit
	}
	return unit, true
}

// FillNaN fills vectors with NaN.
func FillNaN(vectors ...[]float64) {
	for _, v := range vectors {
		for i := range v {
			v[i] = math.NaN()
		}
	}
}

// Definite reports whether Cholesky's method succeeds on the symmetric n×n matrix
// a, which it destroys.
func Definite(a []float64, n int) bool {
	for j := range n {
		// Column j is still to be found in row j, to the right of the diagonal.
		column, below := a[j*n+j:(j+1)*n], Matrix{Rows: n - j, Cols: j, Stride: n, Data: a[j*n:]}
		addRowProducts(column, -1, below, a[j*n:j*n+j])
		if !(column[0] > 0) {
			return false
		}
		pivot := math.Sqrt(column[0])
		for i, v := range column {
			a[(j+i)*n+j] = v / pivot
		}
	}
	return true
}
