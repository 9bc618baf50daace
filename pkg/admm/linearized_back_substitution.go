package admm

import (
	"cmp"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/solve"
)

// LinearizedBackSubstitution is [BackSubstitution] for any number of blocks
// known only by their proxes (lecture 18):
//
//	qᵢ = β(Σⱼ<ᵢũⱼ + Σⱼ≥ᵢuⱼ − b) − λ,  x̃ᵢ = prox_{θᵢ/rᵢ}(xᵢ − Aᵢᵀqᵢ/rᵢ),  λ̃ = λ − βρ
//	gᵢ = dxᵢ − (β/rᵢ)AᵢᵀΣⱼ>ᵢAⱼgⱼ for i = m…1,  xᵢ⁺ = xᵢ − αgᵢ,  λ⁺ = λ − α·dλ.
//
// It needs tᵢ = β‖duᵢ‖²/(rᵢ‖dxᵢ‖²) ≤ 1. With N = Σrᵢ‖dxᵢ‖² + ‖dλ‖²/β,
// q = β‖Σuᵢ − b‖², φ = ½[N + q + Σ(rᵢ‖dxᵢ‖² − β‖duᵢ‖²)], α = γφ/N and
// D = Σ‖rᵢexᵢ + βAᵢᵀΣⱼ>ᵢeuⱼ‖²/rᵢ + ‖eλ‖²/β,
//
//	Δ ≥ γ(2−γ)φ²/N ≥ γ(2−γ)(N + q)/4.
//
// Source: He and Yuan, "Linearized alternating direction method of multipliers
// with Gaussian back substitution for separable convex programming".
type LinearizedBackSubstitution struct {
	// Beta and Fixed choose β as they do for [Classical].
	Beta  float64
	Fixed bool

	// Tau sets rᵢ = τβ‖AᵢᵀAᵢ‖, with τ ≥ 1. Zero means 1. With Adaptive any
	// positive τ sets the first rᵢ, and zero starts from rᵢ = β.
	Tau float64

	// Adaptive chooses each rᵢ by the rule of [Linearized], accepting tᵢ ≤ 1.
	// It is for a few blocks. An rᵢ below β‖AᵢᵀAᵢ‖/2 can amplify the back
	// substitution, and over dozens of blocks that ruins the run (lecture 18).
	Adaptive bool

	// Gamma is the relaxation factor γ, in (0, 2). Zero means 1.5.
	Gamma float64

	// Unchecked allows τ < 1 and γ ≥ 2.
	Unchecked bool
}

// Start implements [Method].
func (m LinearizedBackSubstitution) Start(p Problem, start Point) (solve.Iterator, error) {
	name := "adaptive linearized back substitution"
	if !m.Adaptive {
		name, m.Tau = "linearized back substitution", cmp.Or(m.Tau, 1)
	}
	rule, errTau := newLinearization(m.Tau, m.Adaptive, m.Unchecked)
	rule.curvature = true
	rule.nu = 1 + 1e-12 // for A = I and r = β, t is 1 up to rounding
	every := map[int]linearization{}
	for i := range p.Blocks {
		every[i] = rule
	}
	length, errGamma := computed(cmp.Or(m.Gamma, defaultGamma), m.Unchecked)
	return scheme{
		name: name, linearized: every, beta: m.Beta, fixed: m.Fixed,
		predict: func(w *Iterator) {
			for i := range w.U {
				w.Minimize(w.Lambda, i) // x̃ᵢ = prox_{θᵢ/rᵢ}(xᵢ − Aᵢᵀqᵢ/rᵢ)
			}
			w.UpdateMultiplier() // λ̃ = λ − βρ
		},
		correction: linearSubstitution{}, step: length, recomputeImages: true,
		claims: quarterBound,
	}.start(p, start, errTau, errGamma)
}

// linearSubstitution is the correction of a sweep of prox steps.
type linearSubstitution struct{}

func (linearSubstitution) direction(w *Iterator) (phi, n float64) {
	w.separateDirection()
	n = square(w.d.lambda) / w.Beta
	var sumR float64
	later := w.work // Σⱼ>ᵢAⱼgⱼ
	clear(later)
	for i := len(w.blocks) - 1; i >= 0; i-- {
		n += w.R(i) * square(w.d.x[i])
		sumR += w.formR(w.d, i)
		if b := w.blocks[i]; i+1 < len(w.blocks) {
			b.applyT(b.work, later)
			floats.AddScaled(w.g.x[i], -1/b.linear.ratio, b.work)
			if i > 0 {
				b.apply(w.g.u[i], w.g.x[i])
			}
		}
		floats.Add(later, w.g.u[i])
	}
	sumTo(w.work, w.v.u)
	floats.Sub(w.work, w.b)
	q := w.Beta * square(w.work)
	return (n + q + sumR) / 2, n
}

func (linearSubstitution) distance(w *Iterator, e *vector) float64 {
	sum := square(e.lambda) / w.Beta
	later := w.work // Σⱼ>ᵢeuⱼ
	clear(later)
	for i := len(w.blocks) - 1; i >= 0; i-- {
		b := w.blocks[i]
		b.a.ApplyT(b.work, later)
		floats.AddScaledTo(b.work, e.x[i], 1/b.linear.ratio, b.work)
		sum += w.R(i) * square(b.work)
		floats.Add(later, e.u[i])
	}
	return sum
}
