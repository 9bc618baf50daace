// Package fake holds methods that never move and claim to have solved, for the tests
// of the solvers that must not believe them.
package fake

import (
	"context"

	"github.com/contraction-methods/contraction/pkg/admm"
	"github.com/contraction-methods/contraction/pkg/gradient"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// Gradient reports the point that its function makes of the start, with a zero residual.
type Gradient func(start []float64) []float64

// Start implements gradient.Method.
func (m Gradient) Start(_ gradient.Problem, start []float64) (solve.Iterator, error) {
	x := m(start)
	return reporter(func(s *solve.State) { s.X, s.Residual = x, 0 }), nil
}

// Splitting reports the start with a zero residual, after its function has changed that report.
type Splitting func(s *solve.State)

// Start implements admm.Method.
func (m Splitting) Start(_ admm.Problem, start admm.Point) (solve.Iterator, error) {
	return reporter(func(s *solve.State) {
		*s = solve.State{X: start.X, Multipliers: start.Multipliers}
		m(s)
	}), nil
}

type reporter func(s *solve.State)

func (reporter) Predict(context.Context) error { return nil }
func (reporter) Correct()                      {}
func (r reporter) Report(s *solve.State)       { r(s) }
