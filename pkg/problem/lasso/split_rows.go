package lasso

import (
	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/linalg"
	"github.com/contraction-methods/contraction/pkg/linop"
)

// splitRows is a sparse matrix whose passes go over its upper and lower rows side by
// side. The split is fixed, so no result depends on the number of threads.
type splitRows struct {
	*linop.Sparse
	bands [2]band

	y                 []float64 // the factor of the product under way
	products, squares linalg.Tasks
}

type band struct {
	from, to int       // its rows
	sums     []float64 // its share of a sum for each column
	counts   []int32   // of its entries in each column, after columnSquares
	exact    bool      // no square was tiny
}

func newSplitRows(a *linop.Sparse) *splitRows {
	m, n := a.Dims()
	b := &splitRows{Sparse: a, bands: [2]band{
		{to: m / 2, counts: make([]int32, n)}, // it adds straight into the result
		{from: m / 2, to: m, counts: make([]int32, n), sums: make([]float64, n)},
	}}
	b.products.Do, b.squares.Do = b.multiplyBand, b.sumSquaresOfBand
	return b
}

// pass runs a task for each band. An entry takes as long as several of a dense matrix.
func (b *splitRows) pass(tasks *linalg.Tasks) { tasks.Run(len(b.bands), 8*b.NNZ()) }

// sum sets dst to the total of what the tasks leave in the bands' sums.
func (b *splitRows) sum(dst []float64, tasks *linalg.Tasks) {
	b.bands[0].sums = dst
	b.pass(tasks)
	floats.Add(dst, b.bands[1].sums)
}

// ApplyT sets dst = Aᵀy. They must not overlap.
func (b *splitRows) ApplyT(dst, y []float64) {
	b.y = y
	b.sum(dst, &b.products)
}

func (b *splitRows) multiplyBand(k int) {
	band := &b.bands[k]
	sums := band.sums
	clear(sums)
	for i := band.from; i < band.to; i++ {
		if y := b.y[i]; y != 0 {
			b.DoRowNonZero(i, func(_, j int, v float64) { sums[j] += v * y })
		}
	}
}

// columnSquares counts each column's entries and adds up their squares. It reports false
// if a square may have vanished. It is called once.
func (b *splitRows) columnSquares(squares []float64) bool {
	b.sum(squares, &b.squares)
	return b.bands[0].exact && b.bands[1].exact
}

func (b *splitRows) sumSquaresOfBand(k int) {
	band := &b.bands[k]
	sums, counts, exact := band.sums, band.counts, true
	clear(sums)
	for i := band.from; i < band.to; i++ {
		b.DoRowNonZero(i, func(_, j int, v float64) {
			counts[j]++
			if sums[j] += v * v; v*v < tiny {
				exact = false
			}
		})
	}
	band.exact = exact
}
