package admm

import (
	"cmp"
	"errors"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// Linearized is [Classical] for a first block known only by its prox (lecture
// 12). The penalty is replaced by its tangent at x plus (r/2)‖· − x‖²:
//
//	x̃ = prox_{θ₁/r}(x − Aᵀ[β(Ax + By − b) − λ]/r).
//
// Write V(y, λ) = β‖By‖² + ‖λ‖²/β, R(x) = r‖x‖² − β‖Ax‖², q = β‖Ax̃ + By − b‖².
// With a fixed r ≥ β‖AᵀA‖ the predictor is accepted, D = R(ex) + V(ey, eλ), and
//
//	Δ ≥ R(dx) + q,  and from the second step on  Δ ≥ R(dx) + V(dy, dλ).
//
// The adaptive form needs no ‖AᵀA‖. It repeats x̃ with r ← 1.5·t·r until
// t = β‖AᵀA·dx‖/(r‖dx‖) ≤ ν, divides r by 1.5 after a step with 0 < t < 0.4, at
// most 50 times, and corrects:
//
//	g = dx − (β/r)AᵀA·dx,  (x, y, λ)⁺ = (x, y, λ) − α(g, dy, dλ),  α = γφ/N,
//	N = r‖g‖² + V(dy, dλ),  φ = R(dx) + V(dy, dλ) + dλᵀB·dy ≥ N/2.
//
// Then Δ ≥ γ(2−γ)φ²/N for D = r‖ex‖² + V(ey, eλ), with that step's r. The
// constant step α = 1 gives Δ ≥ (1 − t²)r‖dx‖² + q.
type Linearized struct {
	// Beta and Fixed choose β as they do for [Classical]. When β changes, r
	// changes in proportion.
	Beta  float64
	Fixed bool

	// Tau sets r = τβ‖AᵀA‖, with τ ≥ 1. Zero means 1.01. With Adaptive any
	// positive τ sets the first r, and zero starts from r = β.
	Tau float64

	// Adaptive chooses r at each step. Nu, Gamma and Alpha need it.
	Adaptive bool

	// Nu is the largest t accepted, in (0, 1). Zero means 0.9. Below that,
	// r grows and shrinks by 0.9·t/ν in place of t.
	Nu float64

	// Gamma is the relaxation factor γ, in (0, 2). Zero means 1.5.
	Gamma float64

	// Alpha, in (0, 1], is a constant step to take in place of the computed one.
	Alpha float64

	// Unchecked allows τ < 1, ν ≥ 1, γ ≥ 2 and α > 1.
	Unchecked bool
}

// Start implements [Method].
func (m Linearized) Start(p Problem, start Point) (solve.Iterator, error) {
	s := scheme{
		name: "linearized ADMM", blocks: 2, beta: m.Beta, fixed: m.Fixed,
		predict: func(w *Iterator) {
			w.Minimize(w.Lambda, blockX) // x̃ = prox_{θ₁/r}(x − Aᵀ[β(Ax + By − b) − λ]/r)
			w.Minimize(w.Lambda, blockY) // ỹ, given x̃ and λ
			w.UpdateMultiplier()         // λ̃ = λ − β(Ax̃ + Bỹ − b)
		},
		correction: twoBlockCorrection{}, step: step{alpha: 1},
	}
	var errStep error
	switch {
	case m.Adaptive:
		s.step, errStep = constantOrComputed(m.Alpha, m.Gamma, m.Unchecked)
	case m.Gamma != 0 || m.Alpha != 0:
		errStep = errors.New("with a fixed r the predictor is accepted as it is; Gamma and Alpha need Adaptive")
	default:
		s.claims = wholeStep
	}
	err := s.linearizeX(m.Tau, m.Nu, m.Adaptive, m.Unchecked)
	return s.start(p, start, err, errStep)
}

// linearizeX makes x take a prox step in a two-block scheme, and adds x to its correction.
func (s *scheme) linearizeX(tau, nu float64, adaptive, unchecked bool) error {
	rule, err := newLinearization(tau, adaptive, unchecked)
	switch {
	case adaptive:
		rule.nu = cmp.Or(nu, defaultNu)
		s.name, s.correction, s.recomputeImages = "adaptive "+s.name, adaptiveTerm{s.correction}, true
		err = cmp.Or(err, check.Below("Nu", rule.nu, 1, unchecked))
	case nu != 0:
		err = errors.New("with a fixed r no step is rejected; Nu needs Adaptive")
	default:
		s.correction = fixedTerm{s.correction}
	}
	s.linearized = map[int]linearization{blockX: rule}
	return err
}

// fixedTerm adds x to a correction, in the norm R.
type fixedTerm struct{ rest correction }

func (c fixedTerm) direction(w *Iterator) (phi, n float64) {
	phi, n = c.rest.direction(w)
	r := w.formR(w.d, blockX)
	return phi + r, n + r
}

func (c fixedTerm) distance(w *Iterator, e *vector) float64 {
	return w.formR(e, blockX) + c.rest.distance(w, e)
}

// adaptiveTerm adds x to a correction when R need not be a norm. The matrix of
// R goes into the direction instead, and the norm is r‖x‖².
type adaptiveTerm struct{ rest correction }

func (c adaptiveTerm) direction(w *Iterator) (phi, n float64) {
	phi, n = c.rest.direction(w)
	l := w.blocks[blockX].linear
	w.separateDirection()
	floats.AddScaled(w.g.x[blockX], -1/l.ratio, l.gram)
	return phi + w.formR(w.d, blockX), n + w.R(blockX)*square(w.g.x[blockX])
}

func (c adaptiveTerm) distance(w *Iterator, e *vector) float64 {
	return w.R(blockX)*square(e.x[blockX]) + c.rest.distance(w, e)
}
