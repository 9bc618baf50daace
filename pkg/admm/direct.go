package admm

import "github.com/contraction-methods/contraction/pkg/solve"

// Direct is the direct extension of [Classical] to any number of blocks: a
// sweep, accepted as it is (lecture 16). With three or more blocks it can
// diverge, for every β, as Chen, He, Ye and Yuan show in "The direct extension
// of ADMM for multi-block convex minimization problems is not necessarily
// convergent". [BackSubstitution] costs the same and always converges.
//
// There is no theorem. The certificate tests whether βΣ‖euᵢ‖² + ‖eλ‖²/β, summed
// over i ≥ 2, happens not to grow.
type Direct struct {
	// Beta and Fixed choose β as they do for [Classical].
	Beta  float64
	Fixed bool
}

// Start implements [Method].
func (m Direct) Start(p Problem, start Point) (solve.Iterator, error) {
	return scheme{
		name: "direct extension", intermediate: 1, beta: m.Beta, fixed: m.Fixed,
		predict: func(w *Iterator) {
			for i := range w.U {
				w.Minimize(w.Lambda, i) // x̃ᵢ, given x̃ⱼ for j < i, xⱼ for j > i, and λ
			}
			w.UpdateMultiplier() // λ̃ = λ − βρ
		},
		correction: noCorrection{}, step: step{alpha: 1}, // (u, λ)⁺ = (ũ, λ̃)
		guarantee: unproved,
	}.start(p, start)
}

// noCorrection leaves the direction v − ṽ as it is, and has no φ to offer.
type noCorrection struct{}

func (c noCorrection) direction(w *Iterator) (phi, n float64) { return 0, c.distance(w, w.d) }

func (noCorrection) distance(w *Iterator, e *vector) float64 { return w.diagonal(e.u[1:], e.lambda) }
