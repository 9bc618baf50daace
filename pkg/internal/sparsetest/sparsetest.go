// Package sparsetest makes sparse matrices and vectors, for tests.
package sparsetest

import (
	"math/rand/v2"

	"github.com/contraction-methods/contraction/pkg/linop"
)

// Random returns a matrix with so many normal entries in each row, at random places.
func Random(random *rand.Rand, rows, cols, perRow int) *linop.Sparse {
	entries := make([]linop.Entry, rows*perRow)
	for k := range entries {
		entries[k] = linop.Entry{Row: k / perRow, Col: random.IntN(cols), Value: random.NormFloat64()}
	}
	return Of(rows, cols, entries)
}

// Differences returns the (n − 1)×n matrix of xᵢ₊₁ − xᵢ.
func Differences(n int) *linop.Sparse {
	var entries []linop.Entry
	for i := range n - 1 {
		entries = append(entries, linop.Entry{Row: i, Col: i, Value: -1}, linop.Entry{Row: i, Col: i + 1, Value: 1})
	}
	return Of(n-1, n, entries)
}

// Of is linop.NewSparse for entries that are known to be valid.
func Of(rows, cols int, entries []linop.Entry) *linop.Sparse {
	a, err := linop.NewSparse(rows, cols, entries)
	if err != nil {
		panic(err)
	}
	return a
}

// Normals returns n standard normal numbers.
func Normals(random *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = random.NormFloat64()
	}
	return v
}

// Gradient returns that of ½‖Ax − b‖², and the residual Ax − b.
func Gradient(a linop.Matrix, x, b []float64) (gradient, residual []float64) {
	op, err := linop.New(a)
	if err != nil {
		panic(err)
	}
	gradient, residual = make([]float64, len(x)), make([]float64, len(b))
	op.Apply(residual, x)
	for i, v := range b {
		residual[i] -= v
	}
	op.ApplyT(gradient, residual)
	return gradient, residual
}
