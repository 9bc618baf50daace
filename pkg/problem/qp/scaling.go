package qp

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/ruiz"
	"github.com/contraction-methods/contraction/pkg/linop"
)

// scaling is a choice of units: x̂ⱼ = xⱼ/column[j], row i is counted in units of
// row[i], and the objective in units of objective.
type scaling struct {
	row, column []float64
	objective   float64
}

// multiplier returns the unit of λᵢ.
func (s scaling) multiplier(i int) float64 { return s.objective / s.row[i] }

func noScaling(p *program) scaling {
	return scaling{slices.Repeat([]float64{1}, p.m), slices.Repeat([]float64{1}, p.n), 1}
}

// equilibrate chooses units in which the rows and columns of A have about the
// same size, and a typical bound and a typical cost are 1.
func equilibrate(p *program) scaling {
	s := noScaling(p)
	s.balanceLogarithms(p.a)
	factors := ruiz.Scaling{Row: s.row, Column: s.column}
	ruiz.Equilibrate(factors, p.a, 10, 0)
	columnSums := ruiz.BoundNorm(factors, p.a)

	diagonal := diagonalOf(p.q)
	costs, curvatures := make([]float64, p.n), make([]float64, p.n)
	for j, unit := range s.column {
		costs[j], curvatures[j] = p.c[j]*unit, diagonal[j]*unit*unit
	}
	cost, curvature := typical(costs), typical(curvatures)
	rows, columns := p.rows.in(s.row), p.columns.in(s.column)
	// Bounds on variables come second, because they are often huge for "none".
	length := cmp.Or(typical(rows.lower, rows.upper), typical(columns.lower, columns.upper), typical([]float64{cost / curvature}), 1)
	cost = cmp.Or(cost, curvature*length, 1)
	floats.Scale(length, s.row)
	floats.Scale(length, s.column)
	s.objective = length * cost
	for j, q := range curvatures {
		if q *= length / cost; q > 0 && columnSums[j] == 0 { // this column of A is zero
			s.column[j] /= math.Sqrt(q)
		}
	}
	return s
}

// balanceLogarithms brings the logarithms of the entries near zero by least
// squares (Curtis and Reid). Its limit is the same whatever units the data came
// in, which is not true of the passes that follow.
func (s scaling) balanceLogarithms(a *linop.Sparse) {
	rowMax, columnMax := make([]float64, len(s.row)), make([]float64, len(s.column))
	a.DoNonZero(func(i, j int, v float64) {
		rowMax[i], columnMax[j] = max(rowMax[i], math.Abs(v)), max(columnMax[j], math.Abs(v))
	})
	logs := make([]linop.Entry, 0, a.NNZ())
	rowCount, columnCount := make([]float64, len(s.row)), make([]float64, len(s.column))
	a.DoNonZero(func(i, j int, v float64) {
		if v = math.Abs(v); v > 1e-10*min(rowMax[i], columnMax[j]) { // rounding noise would have the largest effect
			logs = append(logs, linop.Entry{Row: i, Col: j, Value: math.Log(v)})
			rowCount[i]++
			columnCount[j]++
		}
	})
	row, column := make([]float64, len(s.row)), make([]float64, len(s.column))
	for _, counts := range [][]float64{rowCount, columnCount} {
		for i, count := range counts {
			counts[i] = max(count, 1)
		}
	}
	for range 30 {
		clear(row)
		for _, e := range logs {
			row[e.Row] += e.Value + column[e.Col]
		}
		floats.Div(row, rowCount)
		clear(column)
		for _, e := range logs {
			column[e.Col] += row[e.Row] - e.Value
		}
		floats.Div(column, columnCount)
	}
	for i, v := range row {
		s.row[i] = math.Exp(v)
	}
	for j, v := range column {
		s.column[j] = math.Exp(v)
	}
}

// typical returns the median magnitude of the finite nonzero entries, or 0.
func typical(vectors ...[]float64) float64 {
	var sizes []float64
	for _, v := range slices.Concat(vectors...) {
		if v = math.Abs(v); v > 0 && !math.IsInf(v, 0) {
			sizes = append(sizes, v)
		}
	}
	if len(sizes) == 0 {
		return 0
	}
	slices.Sort(sizes)
	return sizes[(len(sizes)-1)/2]
}

// in returns the box in other units.
func (b box) in(units []float64) box {
	n := len(units)
	return box{floats.DivTo(make([]float64, n), b.lower, units), floats.DivTo(make([]float64, n), b.upper, units)}
}

// in returns the program in other units.
func (p *program) in(s scaling) *program {
	c := floats.MulTo(make([]float64, p.n), p.c, s.column)
	floats.Scale(1/s.objective, c)
	return &program{
		m: p.m, n: p.n, c: c, rows: p.rows.in(s.row), columns: p.columns.in(s.column),
		a: mapped(p.a, func(i, j int, v float64) float64 { return v * s.column[j] / s.row[i] }),
		q: mapped(p.q, func(i, j int, v float64) float64 { return v * s.column[i] / s.objective * s.column[j] }),
	}
}
