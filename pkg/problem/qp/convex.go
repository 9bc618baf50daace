package qp

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/ldl"
	"github.com/contraction-methods/contraction/pkg/linop"
)

// roundedData is how far Q, scaled to a unit diagonal, may be from symmetric and
// from semidefinite. A singular Q that was written to a file is seldom either.
const roundedData = 1e-7

// convex returns the symmetric Q of the minimization, or says why there is none.
func (p Problem) convex(q *linop.Sparse) (*linop.Sparse, error) {
	var err error
	diagonal := diagonalOf(q)
	root := func(j int) float64 { return math.Sqrt(math.Abs(diagonal[j])) }
	asGiven := !p.Maximize
	q.DoNonZero(func(i, j int, v float64) {
		w := q.At(j, i)
		if v == w {
			return
		}
		if asGiven = false; err == nil && math.Abs(v-w) > roundedData*max(math.Abs(v), root(i)*root(j)) {
			err = fmt.Errorf("the matrix Q is not symmetric: entry (%d, %d) is %v and entry (%[2]d, %[1]d) is %[4]v; fill in both triangles", i, j, v, w)
		}
	})
	if err == nil && !asGiven {
		halves := make([]linop.Entry, 0, 2*q.NNZ())
		q.DoNonZero(func(i, j int, v float64) {
			half := p.sign() * v / 2
			halves = append(halves, linop.Entry{Row: i, Col: j, Value: half}, linop.Entry{Row: j, Col: i, Value: half})
		})
		q, err = linop.NewSparse(len(diagonal), len(diagonal), halves)
	}
	if err != nil {
		return nil, err
	}
	switch j := indefiniteAt(q); {
	case j >= 0 && p.Maximize:
		return nil, fmt.Errorf("the problem is nonconvex: it maximizes, but Q is not negative semidefinite (it curves upward in a direction that moves %s)", p.variable(j))
	case j >= 0:
		return nil, fmt.Errorf("the problem is nonconvex: Q is not positive semidefinite (it curves downward in a direction that moves %s)", p.variable(j))
	}
	return q, nil
}

// indefiniteAt returns a variable that takes part in a direction of negative
// curvature, or −1. The test is the same in any units.
func indefiniteAt(q *linop.Sparse) int {
	diagonal, below := split(q)
	if j := slices.IndexFunc(diagonal, func(v float64) bool { return v < 0 }); j >= 0 {
		return j
	}
	unit := func(i, j int, v float64) float64 { return v / math.Sqrt(diagonal[i]) / math.Sqrt(diagonal[j]) }
	sums := make([]float64, len(diagonal))
	for k, e := range below {
		v := unit(e.Row, e.Col, e.Value)
		if math.Abs(v) > 1+roundedData {
			return e.Row
		}
		below[k].Value, sums[e.Row], sums[e.Col] = v, sums[e.Row]+math.Abs(v), sums[e.Col]+math.Abs(v)
	}
	if floats.Max(sums) <= 1+roundedData { // diagonally dominant
		return -1
	}
	if f := ldl.Analyze(len(sums), 0, below, mostWork); f != nil {
		return f.Factorize(slices.Repeat([]float64{1 + roundedData}, len(sums)), below)
	}
	return searchCurvature(mapped(q, unit))
}

// searchCurvature stands in for a factorization that would cost too much.
// Conjugate gradients on a random right-hand side cannot converge without
// meeting the negative curvature, but may run out of steps first.
func searchCurvature(q *linop.Sparse) int {
	n, _ := q.Dims()
	random := rand.New(rand.NewPCG(1, 2)) //nolint:gosec // the same answer on every call
	residual, qd := make([]float64, n), make([]float64, n)
	for j := range residual {
		residual[j] = random.NormFloat64()
	}
	d, size := slices.Clone(residual), floats.Dot(residual, residual)
	for k := 0; k < 1000 && size > 1e-24; k++ {
		q.Apply(qd, d)
		floats.AddScaled(qd, roundedData, d)
		curvature := floats.Dot(d, qd)
		if curvature <= 0 {
			floats.Mul(d, d)
			return floats.MaxIdx(d)
		}
		floats.AddScaled(residual, -size/curvature, qd)
		next := floats.Dot(residual, residual)
		floats.AddScaledTo(d, residual, next/size, d)
		size = next
	}
	return -1
}
