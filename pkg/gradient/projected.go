package gradient

import (
	"cmp"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/stepsize"
)

// ProjectedGradient is He's self-adaptive projected gradient method (lecture 8).
// It never asks for a value of f, and an accepted step costs one gradient:
//
//	x⁺ = x̃ = P[x − βg(x)],  with β such that ρ = β‖g(x) − g(x̃)‖/‖e‖ ≤ ν.
//
// Rule S finds β: while ρ > ν, β ← 0.8β/ρ; after a step with ρ ≤ ½, β ← 1.5β
// (0.8 and ½ are for ν = 0.9, and scale with it). A Penalty's prox may stand
// for P. Although f is never seen, it falls:
//
//	ψ(x⁺) ≤ ψ(x) − (1−ν)‖e‖²/β
//	Δ ≥ (1−2ν)‖e‖² + 2β(ψ(x⁺) − ψ*).
//
// With a Fixed β, after k steps e₀, …, e_{k−1},
//
//	2kβ(ψ(xᵏ) − ψ*) ≤ ‖x⁰ − x*‖² − Σ (1 − 2ν + 2l(1−ν))‖e_l‖².
//
// On a quadratic over a set, the gain in the norm of I + βH is at least
// (1−ν)‖e‖². All this needs g to be a gradient: monotonicity is not enough.
type ProjectedGradient struct {
	// Beta is the first β. Zero means 1, or ν/L if it is Fixed.
	Beta float64

	// Nu is ν, in (0, 1). Zero means 0.9.
	Nu float64

	// Curvature tests ρ = βeᵀ(g(x) − g(x̃))/‖e‖² instead. That is all the
	// theorems need, and it allows longer steps.
	Curvature bool

	// Fixed keeps Beta, which must be at most ν/L.
	Fixed bool

	// Unchecked allows ν ≥ 1, and a Fixed β above ν/L.
	Unchecked bool
}

// defaultNu is the ν of rule S for a Nu of zero.
const defaultNu = 0.9

// Start implements [Method].
func (m ProjectedGradient) Start(p Problem, start []float64) (solve.Iterator, error) {
	m.Nu = cmp.Or(m.Nu, defaultNu)
	o, err := p.oracle("start", start)
	if err = cmp.Or(err, check.Below("Nu", m.Nu, 1, m.Unchecked)); err != nil {
		return nil, err
	}
	method := Custom{
		Name:        "projected gradient",
		Step:        stepsize.RuleS{Beta: m.Beta, Nu: m.Nu, Unchecked: m.Unchecked},
		Certificate: m.certificate,
	}
	if m.Curvature {
		method.Ratio = (*Iterator).Curvature
	}
	if m.Fixed {
		method.Step, method.Check, err = fixedStep{name: "Beta", beta: m.Beta, share: m.Nu, limit: m.Nu, unchecked: m.Unchecked}.rule(o)
		if err != nil {
			return nil, err
		}
	}
	return method.start(o, start)
}

func (m ProjectedGradient) certificate(w *Iterator, solution certify.Solution) certify.Certificate {
	p, nu := newProgress(w, solution), m.Nu
	var sum float64
	return func() (claims []certify.Inequality) {
		p.update()
		e2 := w.NormE * w.NormE
		if p.valued {
			claims = append(claims, p.descent((1-nu)*e2/w.Beta))
		}
		claims = append(claims, p.contraction((1-2*nu)*e2, 2*w.Beta))
		if m.Fixed && p.valued {
			sum += (1 - 2*nu + 2*(p.k-1)*(1-nu)) * e2
			claims = append(claims, p.rate((p.first-sum)/(2*p.k*w.Beta)))
		}
		if w.Quadratic() && w.values.Penalty == nil {
			claims = append(claims, p.contractionInG((1-nu)*e2))
		}
		return claims
	}
}
