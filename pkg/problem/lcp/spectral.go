package lcp

import (
	"context"
	"math"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/stepsize"
)

// stepsToHalve is the number of steps in which the spectral method must halve
// ‖min(u, Mu + q)‖.
const stepsToHalve = 12

// spectral is plain projection, u⁺ = max(u − β(Mu + q), 0), with Barzilai and
// Borwein's short step. It costs one product a step, and is quick where M is
// nearly symmetric. No theorem covers it, so the run changes to a contraction
// method once it stagnates.
type spectral struct {
	*scaled
	search            *stepsize.Search
	u, w, next, nextW []float64 // w is Mu + q
	ss, sy, yy        float64   // with s = next − u and y = nextW − w, over the entries that moved
	steps             int

	// The latest point that halved the residual.
	best         []float64
	bestResidual float64
	bestStep     int
}

func newSpectral(s *scaled, start []float64) (m *spectral, err error) {
	m = &spectral{scaled: s, bestResidual: math.Inf(1)}
	for _, v := range []*[]float64{&m.u, &m.w, &m.next, &m.nextW, &m.best} {
		*v = make([]float64, len(s.q))
	}
	for i, v := range start {
		m.u[i] = max(v, 0)
	}
	m.evaluate(m.w, m.u)
	m.recordProgress()
	// The first β suits entries of at most 1. No step is retried, as that would cost a product.
	m.search, err = stepsize.BarzilaiBorwein{Beta: 0.5, Short: true}.Start(stepsize.Trial{
		Passes: func() bool { return true },
		Secant: func() (ss, sy, yy float64) { return m.ss, m.sy, m.yy },
	})
	return m, err
}

func (m *spectral) Predict(context.Context) error {
	beta := m.search.Beta
	for i, u := range m.u {
		m.next[i] = max(u-beta*m.w[i], 0)
	}
	m.evaluate(m.nextW, m.next)
	return nil
}

// Correct refuses a step that overflowed, or along which M has no curvature. The method
// then stagnates.
func (m *spectral) Correct() {
	m.ss, m.sy, m.yy = 0, 0, 0
	for i, u := range m.u {
		if s, y := m.next[i]-u, m.nextW[i]-m.w[i]; s != 0 {
			m.ss, m.sy, m.yy = m.ss+s*s, m.sy+s*y, m.yy+y*y
		}
	}
	if m.steps++; m.sy > 0 && m.yy < math.Inf(1) && m.search.Accept() {
		m.u, m.next, m.w, m.nextW = m.next, m.u, m.nextW, m.w
		m.recordProgress()
	}
}

func (m *spectral) recordProgress() {
	var sum float64
	for i, u := range m.u {
		sum += min(u, m.w[i]) * min(u, m.w[i])
	}
	if residual := math.Sqrt(sum); residual < m.bestResidual/2 {
		m.bestResidual, m.bestStep = residual, m.steps
		copy(m.best, m.u)
	}
}

func (m *spectral) stagnates() bool { return m.steps-m.bestStep >= stepsToHalve }

func (m *spectral) Report(s *solve.State) {
	s.Method, s.X, s.Calls = "spectral projection", m.u, solve.Calls{Operator: m.steps + 1, Projection: m.steps}
}

// Certificate leaves every step uncovered. A nil one would make a certify.Record refuse
// the run, although the method that follows has a theorem.
func (m *spectral) Certificate(certify.Solution) certify.Certificate {
	return func() []certify.Inequality { return nil }
}
