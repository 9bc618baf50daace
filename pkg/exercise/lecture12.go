package exercise

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/exercise/internal/mark"
	"github.com/contraction-methods/contraction/pkg/linop"
)

func init() { define("12-norm-bound", gradeRowColumnBound) }

func gradeRowColumnBound(t *mark.Trial, bound func(A *linop.Sparse) float64) {
	// Wide, tall and square, with sums above and below 1. The largest sums move
	// from case to case, so that no row or column can be left out. The first
	// matrix is a band, on which the bound beats the sum of squares, as on the pools.
	for k, c := range []struct {
		rows, columns int
		low, high     float64
	}{{4, 5, 1.5, 2.5}, {2, 3, 1.1, 3}, {4, 3, 1.1, 3}, {3, 3, 0.02, 0.1}, {3, 5, 1.1, 9}, {5, 4, 0.2, 0.9}} {
		dense := t.Matrix(c.rows, c.columns, c.low, c.high)
		if k == 0 {
			dense = mat.DenseCopyOf(mat.NewBandDense(c.rows, c.columns, 0, 1, t.Vector(2*c.rows, c.low, c.high)))
		} else {
			dense.Set((k-1)%c.rows, (k-1)%c.columns, t.Number(5*c.high, 6*c.high))
			dense.Set(k%c.rows, k%c.columns, 0)
		}
		var entries []linop.Entry
		rowSums, columnSums := make([]float64, c.rows), make([]float64, c.columns)
		for i := range c.rows {
			for j, v := range dense.RawRowView(i) {
				entries = append(entries, linop.Entry{Row: i, Col: j, Value: v})
				rowSums[i], columnSums[j] = rowSums[i]+v, columnSums[j]+v
			}
		}
		A, err := linop.NewSparse(c.rows, c.columns, entries)
		t.Require(err == nil, "the library says: %v", err)
		row, column, norm := slices.Max(rowSums), slices.Max(columnSums), math.Pow(linop.Norm(A), 2)

		t.Given("A = %v", dense)
		t.Advise(true, "This A has %d rows and %d columns. A.Dims() gives both numbers.", c.rows, c.columns) // for a panic
		got := bound(A)

		t.Given("A = %v", dense)
		t.Advise(mark.SameNumber(got, math.Pow(mat.Norm(dense, 2), 2)), "That is the sum of the squares. Which vector does A turn into its row sums?")
		t.Advise(mark.SameNumber(got, row) || mark.SameNumber(got, row*row), "Your number comes from the row sums alone. Unlike in the pools, the columns need not sum to 1.")
		t.Advise(mark.SameNumber(got, column) || mark.SameNumber(got, column*column), "Your number comes from the column sums alone.")
		t.Advise(mark.SameNumber(got*got, row*column), "That bounds ‖A‖. The exercise asks for a bound on ‖AᵀA‖.")
		t.Advise(mark.SameNumber(got, norm), "That is ‖AᵀA‖ itself, which may take hundreds of products. The exercise asks for the bound that takes two.")
		t.Advise(got < norm, "Your number is below ‖AᵀA‖, so it is not safe.")
		t.Equal("the bound", got, row*column)
	}
}
