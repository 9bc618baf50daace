package mark

import (
	"math"

	"gonum.org/v1/gonum/mat"
)

// Number draws a number between low and high. It has two decimals, so that the
// input shown to a learner is exactly the input used.
func (t *Trial) Number(low, high float64) float64 {
	return math.Round(100*(low+(high-low)*t.Rand.Float64()))/100 + 0 // adding 0 turns −0 into 0
}

// Vector draws n numbers as Number does.
func (t *Trial) Vector(n int, low, high float64) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = t.Number(low, high)
	}
	return v
}

// Matrix draws a matrix of numbers as Number does.
func (t *Trial) Matrix(rows, columns int, low, high float64) *mat.Dense {
	return mat.NewDense(rows, columns, t.Vector(rows*columns, low, high))
}
