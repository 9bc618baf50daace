package admm

import (
	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// Classical is the alternating direction method of multipliers of Glowinski
// and Marrocco, and Gabay and Mercier, for two blocks (x, A) and (y, B)
// (lecture 11). It accepts the predictor as it is:
//
//	x̃ = argmin θ₁(x) + (β/2)‖Ax + By − b − λ/β‖²
//	ỹ = argmin θ₂(y) + (β/2)‖Ax̃ + By − b − λ/β‖²
//	λ̃ = λ − β(Ax̃ + Bỹ − b).
//
// With D = β‖B·ey‖² + ‖eλ‖²/β and N = β‖B·dy‖² + ‖dλ‖²/β, for every β > 0,
//
//	Δ ≥ β‖Ax̃ + By − b‖²,  and from the second step on  Δ ≥ N.
//
// With Fixed, the certificate also claims the rates of lecture 20: N never
// grows, N ≤ D₀/k at step k+1, and the bound of [Average].
type Classical struct {
	// Beta is the penalty β, or its first value. Zero means 1.
	Beta float64

	// Fixed turns off the balancing of β.
	Fixed bool
}

// Start implements [Method].
func (m Classical) Start(p Problem, start Point) (solve.Iterator, error) {
	s := scheme{
		name: "ADMM", blocks: 2, intermediate: 1, beta: m.Beta, fixed: m.Fixed,
		predict: func(w *Iterator) {
			w.Minimize(w.Lambda, blockX) // x̃, given y and λ
			w.Minimize(w.Lambda, blockY) // ỹ, given x̃ and λ
			w.UpdateMultiplier()         // λ̃ = λ − β(Ax̃ + Bỹ − b)
		},
		correction: twoBlockCorrection{}, step: step{alpha: 1}, // (y, λ)⁺ = (ỹ, λ̃)
		claims: wholeStep,
	}
	if m.Fixed {
		s.claims, s.ergodic = rates, true
	}
	return s.start(p, start)
}

// The blocks of a problem that has two.
const blockX, blockY = 0, 1

// twoBlockCorrection moves v = (y, λ) along v − ṽ, in the norm β‖By‖² + ‖λ‖²/β.
type twoBlockCorrection struct{}

func (c twoBlockCorrection) direction(w *Iterator) (phi, n float64) {
	n = c.distance(w, w.d)
	floats.AddScaledTo(w.work, w.d.u[blockY], 1/w.Beta, w.d.lambda) // Ax̃ + By − b
	return (n + w.Beta*square(w.work)) / 2, n                       // φ = N + dλᵀB·dy
}

func (twoBlockCorrection) distance(w *Iterator, e *vector) float64 {
	return w.Beta*square(e.u[blockY]) + square(e.lambda)/w.Beta
}

// wholeStep claims Δ ≥ N for a two-block prediction accepted as it is. That needs
// the y and λ of an earlier prediction, so the first step is exempt.
func wholeStep(w *Iterator, a *distances) certify.Certificate {
	return func() []certify.Inequality {
		if a.steps == 1 {
			return nil
		}
		return []certify.Inequality{a.claim("whole step", w.n)}
	}
}
