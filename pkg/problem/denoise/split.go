package denoise

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/linop"
	"github.com/contraction-methods/contraction/pkg/ppa"
	"github.com/contraction-methods/contraction/pkg/prox"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// splitWeight is the Weight of the split problem. It suits photographs.
const splitWeight = 3

// split runs a method of package ppa on the problem in (x, y) that [SolveFrom] states, in
// the grid's units. That problem has the same multipliers as the one in x alone.
type split struct {
	solve.Wrapper
	answer      *point
	differences linop.Operator
}

func newSplit(start *point, method ppa.Method) (*split, error) {
	n, d := len(start.f), Differences(start.rows, start.cols)
	m := &split{answer: start, differences: d}
	it, err := ppa.Problem{
		Objective: prox.Separable{
			{Size: n, F: prox.SquaredL2{Weight: 1, Center: start.f}},
			{Size: 2 * n, F: prox.GroupLasso{Weight: start.mu, Size: 2, Stacked: true}},
		},
		A: linop.Func{
			Rows: 2 * n, Cols: 3 * n,
			Forward: func(dst, xy []float64) { d.Apply(dst, xy[:n]); floats.Sub(dst, xy[n:]) },
			Adjoint: func(dst, lambda []float64) { d.ApplyT(dst[:n], lambda); floats.ScaleTo(dst[n:], -1, lambda) },
		},
		Norm: math.Sqrt(gram + 1), Weight: splitWeight,
	}.Start(solve.Point{X: m.withDifferences(start.x), Multipliers: start.lambda}, method)
	m.Wrapper = solve.Wrap(it)
	return m, err
}

// withDifferences returns (x, Ax).
func (m *split) withDifferences(x []float64) []float64 {
	xy := make([]float64, 3*len(x))
	m.differences.Apply(xy[copy(xy, x):], x)
	return xy
}

func (m *split) Report(s *solve.State) {
	m.Wrapper.Report(s)
	if n := len(m.answer.x); len(s.X) == 3*n && len(s.Multipliers) == 2*n { // otherwise the latest answer stands
		m.answer.moveTo(solve.Point{X: s.X[:n], Multipliers: s.Multipliers}, 1)
	}
	m.answer.report(s)
	s.Primal, s.Dual = math.NaN(), math.NaN()
}

// Convert implements certify.Converter.
func (m *split) Convert(solution certify.Solution) certify.Solution {
	g := &m.answer.grid
	return certify.Solution{
		X: m.withDifferences(g.divide(slices.Clone(solution.X))), Multipliers: g.divide(slices.Clone(solution.Multipliers)),
		Objective: solution.Objective / g.unit / g.unit,
	}
}
