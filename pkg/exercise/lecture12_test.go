package exercise

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/linop"
)

func init() {
	// fromSums makes an answer from a function of the row sums and the column sums.
	fromSums := func(combine func(rows, columns []float64) float64) func(*linop.Sparse) float64 {
		return func(A *linop.Sparse) float64 {
			m, n := A.Dims()
			rows, columns := make([]float64, m), make([]float64, n)
			A.DoNonZero(func(i, j int, v float64) { rows[i], columns[j] = rows[i]+v, columns[j]+v })
			return combine(rows, columns)
		}
	}
	expect("12-norm-bound",
		right("entry by entry", fromSums(func(r, c []float64) float64 { return slices.Max(r) * slices.Max(c) })),
		right("with gonum's norms", func(A *linop.Sparse) float64 { return mat.Norm(A, 1) * mat.Norm(A, math.Inf(1)) }),
		wrong("the starter", func(A *linop.Sparse) float64 { return math.Pow(mat.Norm(A, 2), 2) }, "sum of the squares"),
		wrong("no column factor", fromSums(func(r, _ []float64) float64 { return slices.Max(r) }), "row sums alone"),
		wrong("the row factor twice", fromSums(func(r, _ []float64) float64 { return slices.Max(r) * slices.Max(r) }), "row sums alone"),
		wrong("no row factor", fromSums(func(_, c []float64) float64 { return slices.Max(c) }), "column sums alone"),
		wrong("the root", fromSums(func(r, c []float64) float64 { return math.Sqrt(slices.Max(r) * slices.Max(c)) }), "bounds ‖A‖"),
		wrong("the first column", fromSums(func(r, c []float64) float64 { return slices.Max(r) * c[0] }), "the bound"),
		wrong("not the last row", fromSums(func(r, c []float64) float64 { return slices.Max(r[:len(r)-1]) * slices.Max(c) }), "the bound"),
		wrong("the mean column sum", fromSums(func(r, c []float64) float64 { return slices.Max(r) * floats.Sum(c) / float64(len(c)) }), "not safe"),
		wrong("a maximum that starts at 1", fromSums(func(r, c []float64) float64 { return slices.Max(r) * max(1, slices.Max(c)) }), "the bound"),
		wrong("the norm itself", func(A *linop.Sparse) float64 { return math.Pow(linop.Norm(A), 2) }, "itself"),
		wrong("the sizes of the pools", func(A *linop.Sparse) float64 {
			rows := make([]float64, 200)
			A.Apply(rows, slices.Repeat([]float64{1}, 1000))
			return slices.Max(rows)
		}, "A.Dims()"),
	)

	// Invented from the statement alone, by a model that had not seen the grader.
	expect("12-norm-bound",
		right("over all pairs", fromSums(func(rows, columns []float64) (largest float64) {
			for _, r := range rows {
				largest = max(largest, floats.Max(scaled(r, columns)))
			}
			return largest
		})),
		wrong("the root", fromSums(func(r, c []float64) float64 { return math.Sqrt(slices.Max(r) * slices.Max(c)) }), ""),
		wrong("the larger, squared", fromSums(func(r, c []float64) float64 { return math.Pow(max(slices.Max(r), slices.Max(c)), 2) }), ""),
		wrong("the first column", fromSums(func(r, c []float64) float64 { return slices.Max(r) * c[0] }), ""),
		wrong("skips the last row", fromSums(func(r, c []float64) float64 { return slices.Max(r[:max(1, len(r)-1)]) * slices.Max(c) }), ""),
		wrong("skips the first column", fromSums(func(r, c []float64) float64 { return slices.Max(r) * slices.Max(c[min(1, len(c)-1):]) }), ""),
		wrong("one loop over the rows for both", fromSums(func(r, c []float64) float64 { return slices.Max(r) * slices.Max(c[:min(len(r), len(c))]) }), ""),
		wrong("maxima that start at 1", fromSums(func(r, c []float64) float64 { return max(slices.Max(r), 1) * max(slices.Max(c), 1) }), ""),
		wrong("one product after the other", func(A *linop.Sparse) float64 {
			_, n := A.Dims()
			return slices.Max(times(A.T(), times(A, slices.Repeat([]float64{1}, n))))
		}, ""),
		wrong("the pools' size", func(A *linop.Sparse) float64 {
			rows, columns := make([]float64, 200), make([]float64, 1000)
			A.Apply(rows, slices.Repeat([]float64{1}, 1000))
			A.ApplyT(columns, slices.Repeat([]float64{1}, 200))
			return slices.Max(rows) * slices.Max(columns)
		}, ""),
	)
}
