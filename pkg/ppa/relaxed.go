package ppa

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// Relaxed is He's contraction method on a relaxed proximal point predictor
// (lectures 5 and 6). It predicts by the plain primal–dual step and computes how
// far to go, in the norm of H = diag(rI, sI):
//
//	x̃ = prox(x + Aᵀλ/r),  λ̃ = D(Ax̃)
//	d = (e_x + Aᵀe_λ/r, e_λ),  φ = eᵀHd,  α = φ/‖d‖²_H,  u⁺ = u − γαd.
//
// While t = ‖Aᵀe_λ‖²/(rs‖e_λ‖²) < 4, as it is whenever rs > ‖AᵀA‖/4,
//
//	Δ_H ≥ γ(2−γ)αφ  and  φ ≥ (1 − √t/2)‖e‖²_H.
//
// Unless it is Fixed, s adapts: it grows until t ≤ ν, which repeats no prox, and
// is halved after a step with 0 < t < ν/4, at most 20 times in a run. A step
// costs one prox and three products, and one more product each time s grows.
type Relaxed struct {
	// R is r, and S the first s. One that is zero is chosen so that
	// rs = 0.65‖AᵀA‖; if both are, r = ‖A‖ times the problem's Weight. With
	// both given and s adapting, ‖A‖ is never needed.
	R, S float64

	// Gamma is the relaxation factor γ, in (0, 2). Zero means 1.5.
	Gamma float64

	// Nu is the largest t that is accepted, in (0, 4). Zero means 1.9.
	Nu float64

	// Fixed keeps s as it is.
	Fixed bool

	// Unchecked allows γ ≥ 2, ν ≥ 4, and a Fixed s with rs ≤ ‖AᵀA‖/4.
	Unchecked bool
}

// maxHalvings makes s, and with it the norm, settle: the proof needs that.
const maxHalvings = 20

// Start implements [Method].
func (m Relaxed) Start(p Problem, start Point) (solve.Iterator, error) {
	m.Gamma, m.Nu = cmp.Or(m.Gamma, defaultGamma), cmp.Or(m.Nu, 1.9)
	it := &relaxed{Relaxed: m}
	return Custom{
		Name: "relaxed PPA", R: m.R, S: m.S, Product: 0.65,
		Init: it.init, Predict: it.predict, Correct: it.correct,
		Gain:        func(*Iterator) float64 { return m.Gamma * (2 - m.Gamma) * it.alpha * it.phi },
		Certificate: it.leastPhi,
	}.Start(p, start)
}

// relaxed is one run of [Relaxed].
type relaxed struct {
	Relaxed
	halvings      int
	atE, dx       []float64 // Aᵀe_λ, and the x part of d
	t, phi, alpha float64
}

func (m *relaxed) init(w *Iterator) error {
	m.dx = make([]float64, len(w.X))
	return cmp.Or(
		w.refuseGradient(), check.Below("Gamma", m.Gamma, 2, m.Unchecked), check.Below("Nu", m.Nu, 4, m.Unchecked),
		w.checkProduct(0.25, m.Unchecked || !m.Fixed),
	)
}

func (m *relaxed) predict(w *Iterator) error {
	if !m.Fixed && 0 < m.t && m.t < m.Nu/4 && m.halvings < maxHalvings {
		w.S /= 2
		m.halvings++
	}
	w.PrimalStep(w.ATLambda())
	for m.tryDual(w); !m.Fixed && m.t > m.Nu && check.IsFinite(w.S); m.tryDual(w) {
		w.S *= m.t / (0.8 * m.Nu)
	}
	return nil
}

// tryDual sets λ̃, Aᵀe_λ and t for the present s.
func (m *relaxed) tryDual(w *Iterator) {
	w.DualStep(w.AXTilde())
	m.atE, m.t = w.ATE(), 0
	if length := floats.Norm(w.ELambda, 2); length > 0 {
		stretch := floats.Norm(m.atE, 2) / length
		m.t = (stretch / w.R) * (stretch / w.S)
	}
}

func (m *relaxed) correct(w *Iterator) {
	floats.AddScaledTo(m.dx, w.EX, 1/w.R, m.atE)
	m.phi, m.alpha = w.R*floats.Dot(w.EX, m.dx)+w.S*square(w.ELambda), 0
	if length := diagonalMetric(w, m.dx, w.ELambda); length > 0 {
		m.alpha = m.phi / length
	}
	floats.AddScaled(w.X, -m.Gamma*m.alpha, m.dx)
	floats.AddScaled(w.Lambda, -m.Gamma*m.alpha, w.ELambda)
}

// leastPhi claims no less than φ ≥ 0, so that a run outside the theorem's range
// cannot pass on a negative bound.
func (m *relaxed) leastPhi(w *Iterator, _ certify.Solution) certify.Certificate {
	return func() []certify.Inequality {
		least := max(1-math.Sqrt(m.t)/2, 0) * diagonalMetric(w, w.EX, w.ELambda)
		return []certify.Inequality{certify.Bound("least φ", least, m.phi)}
	}
}
