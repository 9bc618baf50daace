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
}
