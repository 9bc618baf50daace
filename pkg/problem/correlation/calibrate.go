package correlation

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/contraction-methods/contraction/pkg/admm"
	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/prox"
	"github.com/contraction-methods/contraction/pkg/set"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// Calibrate solves the same problem as [Solve], with the same promises, by a
// splitting method (lectures 11 and 13). A nil method is admm.YeYuan.
//
// The method runs on [Problem.SplitModel] from the origin, and the result's
// Multipliers are that model's. Each step costs one eigendecomposition, and
// counts two in Calls.Prox.
func Calibrate(ctx context.Context, p Problem, settings *solve.Settings, method admm.Method) (*Result, error) {
	return CalibrateFrom(ctx, p, solve.Point{}, settings, method)
}

// CalibrateFrom is [Calibrate] from a given start, such as the X and Multipliers of an
// earlier result of Calibrate. Each is an n×n matrix, row by row, and a nil slice is zero.
func CalibrateFrom(ctx context.Context, p Problem, start solve.Point, settings *solve.Settings, method admm.Method) (*Result, error) {
	m, err := p.model()
	if err != nil {
		return nil, fmt.Errorf("correlation: %w", err)
	}
	if method == nil {
		method = admm.YeYuan{Beta: 2 * m.weight()}
	}
	if start.X != nil {
		if err := check.Vector("start.X", start.X, len(m.c)); err != nil {
			return nil, fmt.Errorf("correlation: %w", err)
		}
		start.X = slices.Concat(start.X, start.X)
	}
	it, err := m.split().Start(start, method)
	if err != nil {
		return nil, fmt.Errorf("correlation: %w", err)
	}
	return m.run(ctx, &twoCopies{solve.Wrap(it)}, settings)
}

// SplitModel returns the problem as package admm sees it, with one copy of the
// matrix for the eigenvalues and one for the entries:
//
//	min ½‖X − C‖² + ½‖Y − C‖²  subject to  X − Y = 0,  X ⪰ εI,  Y within its limits.
//
// X, Y and the multipliers are n×n, row by row. The blocks hold workspace, so one
// model serves one run at a time, and their Values take the sets for granted.
func (p Problem) SplitModel() (admm.Problem, error) {
	m, err := p.model()
	if err != nil {
		return admm.Problem{}, fmt.Errorf("correlation: %w", err)
	}
	return m.split(), nil
}

func (m *model) split() admm.Problem {
	c := make([]float64, len(m.c)) // exactly symmetric, so that Y is
	for k, v := range m.c {
		c[k] = (v + m.c[k%m.n*m.n+k/m.n]) / 2
	}
	nearC := func(s set.Set) prox.Function {
		return prox.PlusQuadratic{Weight: 1, Center: c, F: prox.Func{
			ValueFunc: func([]float64) float64 { return 0 },
			ProxFunc:  func(dst, x []float64, _ float64) { s.Project(dst, x) },
		}}
	}
	return admm.Problem{Blocks: []admm.Block{
		admm.Identity(nearC(m.cone()), len(c)),
		admm.Negated(nearC(m.box()), len(c)),
	}}
}

// box returns the matrices that have a unit diagonal and meet the limits.
func (m *model) box() set.Box {
	n := m.n
	lower, upper := slices.Repeat([]float64{math.Inf(-1)}, n*n), slices.Repeat([]float64{math.Inf(1)}, n*n)
	for i := range n {
		lower[i*n+i], upper[i*n+i] = 1, 1
	}
	for _, l := range m.limits {
		lower[l.i*n+l.j], upper[l.i*n+l.j] = l.lower, l.upper
		lower[l.j*n+l.i], upper[l.j*n+l.i] = l.lower, l.upper
	}
	return set.Box{Lower: lower, Upper: upper}
}

// twoCopies is a method on the split model, certified against a single matrix.
type twoCopies struct{ solve.Wrapper }

// Convert implements certify.Converter.
func (*twoCopies) Convert(solution certify.Solution) certify.Solution {
	solution.X = slices.Concat(solution.X, solution.X)
	return solution
}
