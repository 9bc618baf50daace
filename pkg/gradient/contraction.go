package gradient

import (
	"cmp"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/stepsize"
)

// Contraction is He's projection and contraction method for a smooth convex
// function over a set (lecture 8). Because g is a gradient, e itself is a
// direction of descent for the distance to the solutions:
//
//	x̃  = P[x − βg(x)],  with β by rule S, as in [ProjectedGradient]
//	φ  = ‖e‖² − βeᵀ(g(x) − g(x̃)),  α = φ/‖e‖²
//	x⁺ = x − γαe.
//
// Then
//
//	Δ ≥ γ(2−γ)αφ  and  α ≥ 1 − ν.
//
// If γα > 1, x⁺ may leave the set: f must be convex there too, and the answer is
// feasible only to within the tolerance. A step costs two gradients.
type Contraction struct {
	// Gamma is the relaxation factor γ, in (0, 2). Zero means 1.8.
	Gamma float64

	// Beta is the first β. Zero means 1.
	Beta float64

	// Nu is ν, in (0, 1). Zero means 0.9.
	Nu float64

	// Unchecked allows γ ≥ 2 and ν ≥ 1.
	Unchecked bool
}

// Start implements [Method].
func (m Contraction) Start(p Problem, start []float64) (solve.Iterator, error) {
	gamma, nu := cmp.Or(m.Gamma, 1.8), cmp.Or(m.Nu, defaultNu)
	var alpha float64
	return Custom{
		Name: "gradient contraction",
		Step: stepsize.RuleS{Beta: m.Beta, Nu: nu, Unchecked: m.Unchecked},
		Init: func(*Iterator) error {
			return cmp.Or(p.needSet("Contraction"), check.Below("Gamma", gamma, 2, m.Unchecked))
		},
		Correct: func(w *Iterator) {
			alpha = 1 - w.Curvature()
			floats.AddScaledTo(w.X, w.X, -gamma*alpha, w.E)
		},
		Gain: func(w *Iterator) float64 {
			phi := alpha * w.NormE * w.NormE
			return gamma * (2 - gamma) * alpha * phi
		},
		Certificate: func(*Iterator, certify.Solution) certify.Certificate {
			return func() []certify.Inequality { return []certify.Inequality{certify.Bound("step length", 1-nu, alpha)} }
		},
	}.Start(p, start)
}
