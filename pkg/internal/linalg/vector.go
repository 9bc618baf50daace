package linalg

import "github.com/contraction-methods/contraction/pkg/internal/parallel"

// MulVec sets dst = Ax.
func MulVec(dst []float64, a Matrix, x []float64) {
	dst, x = dst[:a.Rows], x[:a.Cols]
	clear(dst) // some kernels scale dst by zero, which keeps a NaN
	if len(dst) == 0 || len(x) == 0 {
		return
	}
	if native := Active(); native != nil {
		native.MulVec(dst, a, x)
		return
	}
	mulVecGo(dst, a, x)
}

// Combine sets dst = Aᵀx, for an A that is not transposed. It stays in Go on both
// back ends, because unlike BLAS it never reads a row whose weight is zero.
func Combine(dst []float64, a Matrix, x []float64) {
	dst = dst[:a.Cols]
	clear(dst)
	mulVecGo(dst, a.T(), x[:a.Rows])
}

// mulVecGo adds Ax to dst.
func mulVecGo(dst []float64, a Matrix, x []float64) {
	p := vectorProducts.Get()
	p.dst, p.a, p.x, p.perTask = dst, a, x, 64
	if a.Transposed { // few long runs through each stored row
		p.perTask = 8 * pieces(a.Rows, 8*max(2, min(8, a.Rows/2048*2)))
	}
	run(&p.team, p, pieces(a.Rows, p.perTask), a.Rows*a.Cols)
	p.dst, p.a, p.x = nil, Matrix{}, nil
	vectorProducts.Put(p)
}

type vectorProduct struct {
	team    parallel.Team
	dst, x  []float64
	a       Matrix
	perTask int // a task's entries of dst
}

var vectorProducts = make(FreeList[vectorProduct], 16)

func (p *vectorProduct) Do(task int) {
	first := task * p.perTask
	dst, a := p.dst[first:min(first+p.perTask, len(p.dst))], p.a
	down, _ := a.steps()
	a.Rows, a.Data = len(dst), a.Data[first*down:]
	if a.Transposed {
		addRows(dst, a.T(), p.x)
	} else {
		addRowProducts(dst, 1, a, p.x)
	}
}

// fourRows returns where rows i to i+3 start. The last row stands for any beyond it.
func (m Matrix) fourRows(i int) (starts [4]int) {
	for r := range starts {
		starts[r] = min(i+r, m.Rows-1) * m.Stride
	}
	return starts
}

// addRowProducts adds alpha·Ax to dst, for an A that is not transposed.
func addRowProducts(dst []float64, alpha float64, a Matrix, x []float64) {
	for i := 0; i < a.Rows; i += 4 {
		starts := a.fourRows(i)
		sums := dotFour(a.Data, &starts, x)
		for r := range min(4, a.Rows-i) {
			dst[i+r] += alpha * sums[r]
		}
	}
}

// addRows adds Aᵀx to dst, for an A that is not transposed. A zero in x costs
// nothing.
func addRows(dst []float64, a Matrix, x []float64) {
	var starts [4]int
	var weights [4]float64
	count := 0
	for i, v := range x {
		if v == 0 {
			continue
		}
		starts[count], weights[count] = i*a.Stride, v
		if count++; count == 4 {
			addFour(dst, a.Data, &starts, &weights)
			count = 0
		}
	}
	if count > 0 {
		clear(weights[count:])
		addFour(dst, a.Data, &starts, &weights)
	}
}
