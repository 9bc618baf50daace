package linop

import (
	"fmt"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/internal/linalg"
)

// dense multiplies by a gonum matrix through BLAS. It is a mat.Matrix still,
// so that code which can use the entries may ask for them.
type dense struct{ *mat.Dense }

func newDense(a mat.Matrix) (Operator, error) {
	d, ok := a.(*mat.Dense)
	if !ok {
		d = mat.DenseCopyOf(a)
	}
	rows, _ := d.Dims()
	for i := range rows {
		if check.IsFinite(floats.Sum(d.RawRowView(i))) { // far quicker than a test of each
			continue
		}
		for j, v := range d.RawRowView(i) {
			if !check.IsFinite(v) {
				return nil, notFinite(i, j, v)
			}
		}
	}
	return dense{d}, nil
}

func notFinite(i, j int, v float64) error {
	return fmt.Errorf("entry (%d, %d) is %v; it must be finite", i, j, v)
}

func (d dense) Apply(dst, x []float64) {
	a := d.RawMatrix()
	gemv(blas.NoTrans, a, dst, input(dst, a.Rows, x, a.Cols))
}

func (d dense) ApplyT(dst, y []float64) {
	a := d.RawMatrix()
	gemv(blas.Trans, a, dst, input(dst, a.Cols, y, a.Rows))
}

// largeProduct is the number of entries from which a product is shared among
// threads, or goes to OpenBLAS. Smaller ones round alike on both back ends.
const largeProduct = 1 << 20

func gemv(t blas.Transpose, a blas64.General, dst, x []float64) {
	if a.Rows*a.Cols >= largeProduct {
		m := linalg.Matrix{Rows: a.Rows, Cols: a.Cols, Stride: a.Stride, Data: a.Data}
		if t == blas.Trans {
			m = m.T()
		}
		linalg.MulVec(dst, m, x)
		return
	}
	clear(dst) // some kernels scale dst by zero, which keeps a NaN
	blas64.Gemv(t, 1, a, blas64.Vector{N: len(x), Inc: 1, Data: x}, 0, blas64.Vector{N: len(dst), Inc: 1, Data: dst})
}
