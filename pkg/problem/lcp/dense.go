package lcp

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/internal/linalg"
	"github.com/contraction-methods/contraction/pkg/internal/ruiz"
)

// leastDense is the order from which a full matrix is worth keeping dense.
const leastDense = 200

// dense is DMD, stored by columns. A product then skips the zeros of z, which are
// commonly half of its entries. It holds workspace.
type dense struct {
	n        int
	columns  []float64
	last, mz []float64 // the latest product, which the residual asks for again
	products int       // those really computed
}

// newDense returns DMD and d, for the same units as [units] finds. It returns nil
// unless M is large and mostly filled, with no zero on its diagonal.
func newDense(m *mat.Dense) (*dense, []float64) {
	n, _ := m.Dims()
	if n < leastDense {
		return nil, nil
	}
	d, zeros := make([]float64, n), 0
	for i := range d {
		row := m.RawRowView(i)
		for _, v := range row {
			if v == 0 {
				zeros++
			}
		}
		if row[i] == 0 || zeros > n*n/2 {
			return nil, nil
		}
		d[i] = 1 / math.Sqrt(math.Abs(row[i]))
	}
	ruiz.Equilibrate(ruiz.Scaling{Column: d}, m, ruizPasses, 1e-6)

	a := &dense{n: n, columns: make([]float64, n*n), last: make([]float64, n), mz: make([]float64, n)}
	raw := m.RawMatrix()
	transpose := linalg.Tasks{Do: func(task int) {
		first, last := task*tile, min((task+1)*tile, n)
		for top := 0; top < n; top += tile {
			for j := first; j < last; j++ {
				column := a.columns[j*n : (j+1)*n]
				for i := top; i < min(top+tile, n); i++ {
					column[i] = raw.Data[i*raw.Stride+j] * (d[i] * d[j])
				}
			}
		}
	}}
	transpose.Run((n+tile-1)/tile, n*n)
	return a, d
}

// tile is the side of a square that is transposed within the cache.
const tile = 32

func (a *dense) Dims() (rows, cols int) { return a.n, a.n }
func (a *dense) At(i, j int) float64    { return a.columns[j*a.n+i] }
func (a *dense) T() mat.Matrix          { return mat.Transpose{Matrix: a} }

func (a *dense) DoNonZero(visit func(i, j int, v float64)) {
	for k, v := range a.columns {
		if v != 0 {
			visit(k%a.n, k/a.n, v)
		}
	}
}

func (a *dense) Apply(dst, z []float64) {
	if !slices.Equal(z, a.last) {
		copy(a.last, z)
		a.products++
		linalg.Combine(a.mz, linalg.Of(a.columns, a.n, a.n), z)
	}
	copy(dst, a.mz)
}

func (a *dense) ApplyT(dst, y []float64) {
	a.products++
	linalg.MulVec(dst, linalg.Of(a.columns, a.n, a.n), y)
}

// monotone tries to factorize (M + Mᵀ)/2 + eigenvalueTolerance·I as UᵀU, a panel
// of rows at a time, so that nearly all the work is in matrix products.
func (a *dense) monotone() bool {
	const height = 48
	n := a.n
	u, work := make([]float64, n*n), make([]float64, height*n)
	for first := 0; first < n; first += height {
		rows, cols := min(height, n-first), n-first
		panel := work[:rows*cols]
		for j := range cols {
			for i := range rows {
				panel[i*cols+j] = (a.At(first+i, first+j) + a.At(first+j, first+i)) / 2
			}
		}
		if above := (linalg.Matrix{Rows: first, Cols: cols, Stride: n, Data: u[first:]}); first > 0 {
			left := above
			left.Cols = rows
			linalg.MulAdd(panel, -1, left.T(), above)
		}
		for i := range rows {
			row := panel[i*cols+i : (i+1)*cols]
			for k := range i {
				done := u[(first+k)*n+first+i : (first+k+1)*n]
				floats.AddScaled(row, -done[0], done)
			}
			if row[0] += eigenvalueTolerance; !(row[0] > 0) {
				return false
			}
			floats.ScaleTo(u[(first+i)*(n+1):][:len(row)], 1/math.Sqrt(row[0]), row)
		}
	}
	return true
}
