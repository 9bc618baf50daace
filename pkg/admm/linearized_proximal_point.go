package admm

import (
	"cmp"
	"errors"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// LinearizedProximalPoint is [ProximalPoint] with the x̃ of [Linearized]
// (lecture 14). The y-step uses λ̃. With V(y, λ) = β‖By − λ/β‖², a fixed
// r ≥ β‖AᵀA‖ and D = R(ex) + V(ey, eλ),
//
//	(x, y, λ)⁺ = (x, y, λ) − γ(dx, dy, dλ),  Δ ≥ γ(2−γ)(R(dx) + β‖ρ‖²).
//
// The adaptive form is that of [Linearized] with this V, and φ = R(dx) + β‖ρ‖².
type LinearizedProximalPoint struct {
	// Beta and Fixed choose β as they do for [Classical].
	Beta  float64
	Fixed bool

	// Tau, Adaptive and Nu choose r as they do for [Linearized].
	Tau      float64
	Adaptive bool
	Nu       float64

	// Gamma is the relaxation factor γ, in (0, 2). Zero means 1.5.
	Gamma float64

	// Alpha, in (0, 1], is a constant step for the adaptive form to take in
	// place of the computed one.
	Alpha float64

	// Unchecked allows τ < 1, ν ≥ 1, γ ≥ 2 and α > 1.
	Unchecked bool
}

// Start implements [Method].
func (m LinearizedProximalPoint) Start(p Problem, start Point) (solve.Iterator, error) {
	gamma := cmp.Or(m.Gamma, defaultGamma)
	s := scheme{
		name: "linearized ADMM-PPA", blocks: 2, beta: m.Beta, fixed: m.Fixed,
		predict: func(w *Iterator) {
			w.Minimize(w.Lambda, blockX)      // x̃ = prox_{θ₁/r}(x − Aᵀ[β(Ax + By − b) − λ]/r)
			w.UpdateMultiplier()              // λ̃ = λ − β(Ax̃ + By − b)
			w.Minimize(w.LambdaTilde, blockY) // ỹ, given x̃ and λ̃
		},
		correction: relaxation{}, step: step{alpha: gamma}, // (x, y, λ)⁺ = (x, y, λ) − γ(dx, dy, dλ)
		balance: classicalResiduals, reset: removeOvershoot,
	}
	errStep := check.Below("Gamma", gamma, 2, m.Unchecked)
	switch {
	case m.Adaptive:
		s.step, errStep = constantOrComputed(m.Alpha, m.Gamma, m.Unchecked)
	case m.Alpha != 0:
		errStep = errors.New("with a fixed r the step is Gamma; Alpha needs Adaptive")
	}
	err := s.linearizeX(m.Tau, m.Nu, m.Adaptive, m.Unchecked)
	return s.start(p, start, err, errStep)
}
