package admm

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// ProximalPoint is ADMM as a proximal point method, for two blocks (lecture
// 13). Updating λ between x and y makes the prediction matrix symmetric, so a
// constant step can be longer than 1:
//
//	x̃ = argmin θ₁(x) + (β/2)‖Ax + By − b − λ/β‖²
//	λ̃ = λ − β(Ax̃ + By − b)
//	ỹ = argmin θ₂(y) + (β/2)‖Ax̃ + By − b − λ̃/β‖²
//	v⁺ = v − γ·dv,  v = (y, λ).
//
// With D = β‖B·ey − eλ/β‖², which is only a seminorm,
//
//	Δ ≥ γ(2−γ)β‖ρ‖².
//
// Source: Cai, Gu, He and Yuan, "A proximal point algorithm revisit on the
// alternating direction method of multipliers".
type ProximalPoint struct {
	// Beta and Fixed choose β as they do for [Classical].
	Beta  float64
	Fixed bool

	// Gamma is the relaxation factor γ, in (0, 2). Zero means 1.5.
	Gamma float64

	// Unchecked allows γ ≥ 2.
	Unchecked bool
}

// Start implements [Method].
func (m ProximalPoint) Start(p Problem, start Point) (solve.Iterator, error) {
	gamma := cmp.Or(m.Gamma, defaultGamma)
	return scheme{
		name: "ADMM-PPA", blocks: 2, intermediate: 1, beta: m.Beta, fixed: m.Fixed,
		predict: func(w *Iterator) {
			w.Minimize(w.Lambda, blockX)      // x̃, given y and λ
			w.UpdateMultiplier()              // λ̃ = λ − β(Ax̃ + By − b)
			w.Minimize(w.LambdaTilde, blockY) // ỹ, given x̃ and λ̃
		},
		correction: relaxation{}, step: step{alpha: gamma}, // v⁺ = v − γ·dv
		balance: classicalResiduals, reset: removeOvershoot,
	}.start(p, start, check.Below("Gamma", gamma, 2, m.Unchecked))
}

// relaxation is the correction of a proximal point step, for which φ = N.
type relaxation struct{}

func (c relaxation) direction(w *Iterator) (phi, n float64) {
	n = c.distance(w, w.d)
	return n, n
}

func (relaxation) distance(w *Iterator, e *vector) float64 {
	floats.AddScaledTo(w.work, e.u[blockY], -1/w.Beta, e.lambda)
	return w.Beta * square(w.work)
}

// classicalResiduals returns ‖dλ‖/β and ‖(s₁, βAᵀB·dy)‖. The true residuals cannot
// balance β in this order: s₂ = −βBᵀρ, so for B = ±I their ratio is β itself.
func classicalResiduals(w *Iterator) (primal, dual float64) {
	x := w.blocks[blockX]
	x.applyT(x.work, w.d.u[blockY])
	return norm(w.d.lambda) / w.Beta, math.Hypot(w.duals[blockX], w.Beta*norm(x.work))
}

// removeOvershoot moves y to ỹ and keeps By − λ/β, which is all that D and the next
// prediction see. The rest is overshoot. Another β would expose it, and a run of
// changes can then amplify it until the method diverges. Steps with α > 2 amplify
// it too, until it drowns the difference in rounding error.
func removeOvershoot(w *Iterator) {
	floats.SubTo(w.work, w.vt.u[blockY], w.v.u[blockY])
	floats.AddScaled(w.v.lambda, w.Beta, w.work)
	copy(w.v.u[blockY], w.vt.u[blockY])
}
