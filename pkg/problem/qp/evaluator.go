package qp

import (
	"math"

	"github.com/contraction-methods/contraction/pkg/linop"
)

const (
	// rounding, times the sum of the magnitudes of a sum's terms, is the error
	// that is put down to floating-point arithmetic: about twenty last places.
	rounding = 4e-15

	// A bound that is this many times a variable's size away from it is taken
	// for no bound, as its author meant. Its reduced cost must then vanish.
	ignoredBoundRatio = 1e4
)

// evaluator measures points and rays on the problem as it was given. Every row and
// every column is compared with its own size, so a large one hides no error in another.
type evaluator struct {
	*program
	offset     float64
	units      scaling // from equilibrate, whatever units the method works in
	absA, absQ *linop.Sparse

	ax, rowSize, absLambda          []float64
	z, columnSize, qx, qxSize, absX []float64
	products                        int
}

// evaluation is what the evaluator finds at a point. All but the objective are relative.
type evaluation struct{ primal, dual, gap, objective float64 }

func (v evaluation) residual() float64 { return max(v.primal, v.dual, v.gap) }

func newEvaluator(p *program, offset float64) *evaluator {
	j := &evaluator{program: p, offset: offset, units: equilibrate(p), absA: absolute(p.a), absQ: absolute(p.q)}
	allocate(p.m, &j.ax, &j.rowSize, &j.absLambda)
	allocate(p.n, &j.z, &j.columnSize, &j.qx, &j.qxSize, &j.absX)
	return j
}

// multiply finds Ax and Qx, and the sums of the magnitudes of their terms.
func (g *evaluator) multiply(x []float64) {
	for j, v := range x {
		g.absX[j] = math.Abs(v)
	}
	g.a.Apply(g.ax, x)
	g.absA.Apply(g.rowSize, g.absX)
	g.products += 2
	if g.q.NNZ() > 0 {
		g.q.Apply(g.qx, x)
		g.absQ.Apply(g.qxSize, g.absX)
		g.products += 2
	}
}

// multiplyT sets z = Aᵀλ, and finds the sums of the magnitudes of its terms.
func (g *evaluator) multiplyT(lambda []float64) {
	for i, v := range lambda {
		g.absLambda[i] = math.Abs(v)
	}
	g.a.ApplyT(g.z, lambda)
	g.absA.ApplyT(g.columnSize, g.absLambda)
	g.products += 2
}

// measure evaluates an x within its bounds and multipliers whose signs the rows
// allow. It leaves the reduced costs in z. The gap is summed from the magnitudes
// of its terms, so that errors of opposite signs cannot cancel.
func (g *evaluator) measure(x, lambda []float64) (v evaluation) {
	g.multiply(x)
	g.multiplyT(lambda)
	var gap float64
	for i, ax := range g.ax {
		if nearest := clamp(ax, g.rows.lower[i], g.rows.upper[i]); nearest != ax {
			v.primal = max(v.primal, relative(aboveRounding(ax-nearest, g.rowSize[i]), nearest, g.rowSize[i], g.units.row[i]))
		}
		if lambda[i] != 0 {
			gap += g.absLambda[i] * aboveRounding(ax-g.rows.side(i, lambda[i]), g.rowSize[i])
		}
	}
	for j, c := range g.c {
		v.objective += x[j] * (c + g.qx[j]/2)
		g.z[j] = g.qx[j] + c - g.z[j]
		size := g.columnSize[j] + g.qxSize[j]
		z, slack := aboveRounding(g.z[j], size), math.Abs(x[j]-g.columns.side(j, g.z[j]))
		if slack > ignoredBoundRatio*(g.absX[j]+g.units.column[j]) {
			v.dual = max(v.dual, relative(z, c, size, g.units.objective/g.units.column[j]))
			slack = g.absX[j]
		}
		gap += z * slack
	}
	// A constant that makes the objective large must not loosen the test.
	v.gap = gap / (gap + min(math.Abs(v.objective), math.Abs(v.objective+g.offset)) + min(1, g.units.objective))
	v.objective += g.offset
	return v
}

// aboveRounding returns what rounding cannot explain of a sum whose terms have the
// given total size.
func aboveRounding(sum, size float64) float64 { return max(math.Abs(sum)-rounding*size, 0) }

// relative is violation/(1 + |datum|), made stricter for small data and kept
// below 1. The 1 gives way to the row's or column's unit if that is smaller, and
// beside a datum that is not zero, to the size of the other terms.
func relative(violation, datum, size, unit float64) float64 {
	floor := min(1, unit)
	if datum != 0 {
		floor = clamp(size, 1e-6*floor, floor)
	}
	return violation / (violation + math.Abs(datum) + floor)
}
