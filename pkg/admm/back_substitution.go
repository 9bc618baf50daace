package admm

import (
	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// BackSubstitution is ADMM with Gaussian back substitution, for any number of
// blocks (lecture 17). It predicts with a sweep, each block seeing the new
// values of those before it, and corrects from the last block to the second:
//
//	x̃ᵢ = argmin θᵢ(x) + (β/2)‖Σⱼ<ᵢũⱼ + Aᵢx + Σⱼ>ᵢuⱼ − b − λ/β‖²,  λ̃ = λ − βρ
//	uᵢ⁺ = uᵢ − α(duᵢ − duᵢ₊₁),  λ⁺ = λ − α·dλ.
//
// With sums over i ≥ 2, N = βΣ‖duᵢ‖² + ‖dλ‖²/β, q = β‖Σduᵢ + dλ/β‖²,
// φ = (N + q)/2, α = γφ/N and D = βΣ‖Σⱼ≥ᵢeuⱼ‖² + ‖eλ‖²/β,
//
//	Δ ≥ γ(2−γ)φ²/N ≥ γ(2−γ)(N + q)/4  and  ½ ≤ φ/N ≤ (m+1)/2.
//
// A constant α gives Δ ≥ α(1−α)N + αq. Source: He, Tao and Yuan, "Alternating
// direction method with Gaussian back substitution for separable convex
// programming".
type BackSubstitution struct {
	// Beta and Fixed choose β as they do for [Classical].
	Beta  float64
	Fixed bool

	// Gamma is the relaxation factor γ, in (0, 2). Zero means 1.5.
	Gamma float64

	// Alpha, in (0, 1], is a constant step to take in place of the computed
	// one. At 1 the iterates of three or more blocks can cycle.
	Alpha float64

	// Unchecked allows γ ≥ 2 and α > 1.
	Unchecked bool
}

// Start implements [Method].
func (m BackSubstitution) Start(p Problem, start Point) (solve.Iterator, error) {
	length, err := constantOrComputed(m.Alpha, m.Gamma, m.Unchecked)
	length.most = float64(len(p.Blocks)+1) / 2
	return scheme{
		name: "back substitution", intermediate: 1, beta: m.Beta, fixed: m.Fixed,
		predict: func(w *Iterator) {
			for i := range w.U {
				w.Minimize(w.Lambda, i) // x̃ᵢ, given x̃ⱼ for j < i, xⱼ for j > i, and λ
			}
			w.UpdateMultiplier() // λ̃ = λ − βρ
		},
		correction: substitution{}, step: length,
		claims: quarterBound,
	}.start(p, start, err)
}

// substitution is the correction of a sweep, in which the blocks are predicted in turn.
type substitution struct{}

func (substitution) direction(w *Iterator) (phi, n float64) {
	d := w.d
	for i := 1; i+1 < len(d.u); i++ {
		w.separateDirection()
		floats.Sub(w.g.u[i], d.u[i+1]) // gᵢ = duᵢ − duᵢ₊₁
	}
	sumTo(w.work, d.u[1:])
	floats.AddScaled(w.work, 1/w.Beta, d.lambda)
	n, q := w.diagonal(d.u[1:], d.lambda), w.Beta*square(w.work)
	return (n + q) / 2, n
}

func (substitution) distance(w *Iterator, e *vector) float64 {
	sum := square(e.lambda) / w.Beta
	clear(w.work)
	for i := len(e.u) - 1; i >= 1; i-- {
		floats.Add(w.work, e.u[i])
		sum += w.Beta * square(w.work)
	}
	return sum
}

// diagonal returns βΣ‖uᵢ‖² + ‖λ‖²/β.
func (w *Iterator) diagonal(u [][]float64, lambda []float64) float64 {
	return w.Beta*squares(u) + square(lambda)/w.Beta
}

// quarterBound claims the bound in which lectures 17 and 18 state their theorems.
// For linearized blocks 2φ is at least N + q, so the claim implies theirs.
func quarterBound(w *Iterator, a *distances) certify.Certificate {
	return func() []certify.Inequality {
		gamma := w.scheme.step.gamma
		if gamma == 0 {
			return nil
		}
		return []certify.Inequality{a.claim("quarter bound", gamma*(2-gamma)*w.phi/2)}
	}
}
