// Package ruiz scales the rows and columns of a matrix to about the same size
// (Ruiz, "A scaling algorithm to equilibrate both rows and columns norms in matrices").
package ruiz

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/linop"
)

// Scaling turns the entry aᵢⱼ into aᵢⱼ·Column[j]/Row[i]. The functions here improve the
// positive factors that it holds.
//
// With a nil Row, a square matrix is scaled alike on both sides, to
// Column[i]·aᵢⱼ·Column[j]. Row i and column i then count as one line.
type Scaling struct{ Row, Column []float64 }

// Matrix is the matrices that can be scaled.
type Matrix interface{ *linop.Sparse | *mat.Dense }

// Equilibrate divides each row and column by the root of its largest entry, at most
// so many times. Each pass halves the logarithm of the imbalance. It stops early
// once all these entries are nearer to 1 than the tolerance. A line of zeros keeps its factor.
func Equilibrate[M Matrix](s Scaling, a M, passes int, tolerance float64) {
	row, column := s.newSizes()
	for range passes {
		clear(row)
		clear(column)
		switch a := any(a).(type) {
		case *linop.Sparse:
			a.DoNonZero(func(i, j int, v float64) {
				v = s.size(i, j, v)
				row[i], column[j] = max(row[i], v), max(column[j], v)
			})
		case *mat.Dense:
			s.largestOfDense(row, column, a)
		}
		if nearOne(row, tolerance) && nearOne(column, tolerance) {
			return
		}
		s.divide(row, column)
	}
}

// BoundNorm makes one pass with sums in place of largest entries, after which
// ‖A‖ ≤ 1 (Pock and Chambolle). It returns the sums that the columns had.
func BoundNorm(s Scaling, a *linop.Sparse) []float64 {
	row, column := s.newSizes()
	a.DoNonZero(func(i, j int, v float64) {
		v = s.size(i, j, v)
		row[i] += v
		column[j] += v
	})
	s.divide(row, column)
	return column
}

// newSizes returns a number for each row and each column. A line has only one.
func (s Scaling) newSizes() (row, column []float64) {
	column = make([]float64, len(s.Column))
	if s.Row == nil {
		return column, column
	}
	return make([]float64, len(s.Row)), column
}

// size returns the magnitude of an entry after scaling.
func (s Scaling) size(i, j int, v float64) float64 {
	if s.Row == nil {
		return math.Abs(s.Column[i] * v * s.Column[j])
	}
	return math.Abs(v) * s.Column[j] / s.Row[i]
}

func (s Scaling) largestOfDense(row, column []float64, a *mat.Dense) {
	for i := range row {
		largest := row[i]
		for j, v := range a.RawRowView(i) { // comparisons are quicker than max
			if v = s.size(i, j, v); v > column[j] {
				column[j] = v
			}
			if v > largest {
				largest = v
			}
		}
		row[i] = largest
	}
}

// divide divides each row and column by the root of its size, unless that is zero.
func (s Scaling) divide(row, column []float64) {
	for i := range s.Row {
		s.Row[i] *= math.Sqrt(cmp.Or(row[i], 1))
	}
	for j := range s.Column {
		s.Column[j] /= math.Sqrt(cmp.Or(column[j], 1))
	}
}

func nearOne(sizes []float64, tolerance float64) bool {
	for _, v := range sizes {
		if v != 0 && !(math.Abs(v-1) < tolerance) {
			return false
		}
	}
	return true
}
