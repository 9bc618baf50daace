package denoise

import (
	"context"
	"slices"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/internal/linalg"
	"github.com/contraction-methods/contraction/pkg/solve"
)

const (
	// gram is the product rs, a bound above ‖AᵀA‖.
	gram = 8

	// firstR and growth must keep (r + growth)² ≤ r² + 2r. A growth between 0.25
	// and 0.5 suits photographs, and the first r hardly matters.
	firstR, growth = 1, 0.4

	// stepsPerIteration spreads the cost of the gap and of the loop's own
	// checks, which together is that of about two steps.
	stepsPerIteration = 10

	// Threads share the picture in bands of a fixed height, so that the answer does
	// not depend on their number. A pixel costs about ten multiplications.
	bandRows, workPerPixel = 32, 10
)

// accelerated is Algorithm 2 of Chambolle and Pock, "A first-order primal-dual
// algorithm for convex problems with applications to imaging" (lecture 6). With P
// the projection of each pixel's two multipliers onto the disc of radius μ,
//
//	λ⁺ = P[λ − Ax̄/s],  s = 8/r
//	x⁺ = x + (f + Aᵀλ⁺ − x)/(1 + r)
//	r⁺ = r + 0.4,  x̄⁺ = x⁺ + (r/r⁺)(x⁺ − x).
//
// From any start, r²‖x − x*‖² ≤ r₀²‖x⁰ − x*‖² + 8‖λ⁰ − λ*‖².
type accelerated struct {
	*point
	xBar  []float64
	r     float64
	calls solve.Calls
	steps linalg.Tasks
}

func newAccelerated(start *point) *accelerated {
	m := &accelerated{point: start, xBar: slices.Clone(start.x), r: firstR}
	m.steps.Do = m.stepBand
	return m
}

// Predict takes the steps. The predictor is the next point.
func (m *accelerated) Predict(context.Context) error {
	for range stepsPerIteration {
		m.step()
	}
	m.calls.Prox += stepsPerIteration
	m.calls.Projection += stepsPerIteration
	m.calls.Product += 2 * stepsPerIteration
	return nil
}

func (m *accelerated) Correct() {}

// step passes over the picture once, in place. Row i of λ⁺ needs the old x̄ in rows
// i and i+1 only, and row i of x⁺ needs λ⁺ in rows i−1 and i only. So once λ⁺ is
// known in the last row of each band, the bands are independent.
func (m *accelerated) step() {
	for band := range m.sums {
		_, last := m.band(band)
		m.dual(last)
	}
	m.steps.Run(len(m.sums), workPerPixel*len(m.x))
	m.r += growth
}

func (m *accelerated) stepBand(band int) {
	first, last := m.band(band)
	for i := first; i <= last; i++ {
		if i < last {
			m.dual(i)
		}
		primalRow(m.row(m.x, i), m.row(m.xBar, i), m.row(m.f, i), m.row(m.across, i), m.row(m.down, i), m.row(m.down, i-1),
			1/(1+m.r), m.r/(m.r+growth))
	}
}

func (m *accelerated) dual(i int) {
	dualRow(m.row(m.across, i), m.row(m.down, i), m.row(m.xBar, i), m.below(m.xBar, i), m.r/gram, m.mu)
}

func (m *accelerated) Report(s *solve.State) {
	s.Method, s.Calls = "accelerated PPA", m.calls
	m.report(s)
}

// Certificate claims the rate, and that the gap bounds the error.
func (m *accelerated) Certificate(solution certify.Solution) certify.Certificate {
	x, lambda := m.divide(slices.Clone(solution.X)), m.divide(slices.Clone(solution.Multipliers))
	energy := m.r*m.r*certify.SquaredDistance(m.x, x) + gram*certify.SquaredDistance(m.lambda, lambda)
	return func() []certify.Inequality {
		_, gap := m.measure()
		squared := certify.SquaredDistance(m.x, x)
		return []certify.Inequality{certify.Bound("rate", squared, energy/(m.r*m.r)), certify.Bound("gap", squared, 2*gap)}
	}
}
