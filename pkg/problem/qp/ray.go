package qp

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// A sum that a proof needs to vanish may be rayError times the size of its
// terms, so the ray is exact for matrices that agree with A and Q to eleven
// digits, entry by entry. A sum that must be positive needs rayMargin.
const (
	rayError  = 1e-11
	rayMargin = 1e-9
)

// findRay tries to make a proof of a direction in which the iterates drift.
// Entries that are tending to zero spoil the test of their own row or column,
// so it drops ever larger ones. unit returns an entry's unit.
func findRay(ray, drift []float64, unit func(int) float64, proves func([]float64) bool) bool {
	largest := floats.Norm(drift, math.Inf(1))
	for _, cut := range [...]float64{1e-15, 1e-11, 1e-7, 1e-3} {
		for i, v := range drift {
			ray[i] = 0
			if math.Abs(v) > cut*largest {
				ray[i] = v / largest * unit(i)
			}
		}
		if proves(ray) {
			floats.Scale(1/floats.Norm(ray, math.Inf(1)), ray)
			return true
		}
	}
	return false
}

// infeasible reports whether y is a certificate of Farkas: the row bounds force
// yᵀAx above the largest value that the bounds on x allow it. It first zeroes
// the entries that belong to no finite bound.
func (g *evaluator) infeasible(y []float64) bool {
	var margin, size float64
	for i := range y {
		if y[i] = g.rows.supported(i, y[i]); y[i] != 0 {
			term := y[i] * g.rows.side(i, y[i])
			margin, size = margin+term, size+math.Abs(term)
		}
	}
	g.multiplyT(y)
	for j, v := range g.z {
		switch bound := g.columns.side(j, -v); {
		case !math.IsInf(bound, 0):
			margin, size = margin-v*bound, size+math.Abs(v*bound)+rounding/rayMargin*g.columnSize[j]*math.Abs(bound)
		case math.Abs(v) > rayError*g.columnSize[j]:
			return false
		}
	}
	return margin > rayMargin*size
}

// descends reports whether the objective falls for ever along d, and no
// constraint is ever violated. It first zeroes the entries that would meet
// a bound.
func (g *evaluator) descends(d []float64) bool {
	var slope, size float64
	for j, c := range g.c {
		if !math.IsInf(g.columns.side(j, -d[j]), 0) {
			d[j] = 0
		}
		slope, size = slope+c*d[j], size+math.Abs(c*d[j])
	}
	if falls := slope < -rayMargin*size; !falls {
		return false
	}
	g.multiply(d)
	for i, v := range g.ax {
		if math.Abs(v) > rayError*g.rowSize[i] && !math.IsInf(g.rows.side(i, -v), 0) {
			return false
		}
	}
	for j, v := range g.qx {
		if math.Abs(v) > rayError*g.qxSize[j] {
			return false
		}
	}
	return true
}
