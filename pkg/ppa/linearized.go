package ppa

import (
	"cmp"
	"errors"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// Linearized is the linearized augmented Lagrangian method for Ax = b, in He's
// proximal point form (lecture 7). It takes one proximal gradient step on the
// subproblem of [AugmentedLagrangian] instead of solving it:
//
//	x̃ = prox(x + Aᵀ[λ − (Ax − b)/s]/r),  λ̃ = λ − (Ax̃ − b)/s,  u⁺ = u − γe.
//
// If rs > ‖AᵀA‖, then G = diag(rI − AᵀA/s, sI) is positive definite and
//
//	Δ_G ≥ γ(2−γ)‖e‖²_G.
//
// Its x are those of [Customized], dual first, started from the multipliers
// λ + (Ax − b)/s. A step costs one prox and three products.
type Linearized struct {
	// R, S, Gamma and Unchecked are those of [Customized].
	R, S, Gamma float64
	Unchecked   bool
}

// Start implements [Method].
func (m Linearized) Start(p Problem, start Point) (solve.Iterator, error) {
	gamma, ax := cmp.Or(m.Gamma, defaultGamma), []float64(nil)
	return Custom{
		Name: "linearized ALM", R: m.R, S: m.S, Gamma: gamma,
		Init: func(w *Iterator) error {
			if p.Set != nil {
				return errors.New("the problem has a Set, and Linearized solves only Ax = B; Customized is the same step for any set")
			}
			ax = make([]float64, len(w.Lambda))
			w.AX() // from here on, each correction carries this product along
			return cmp.Or(w.refuseGradient(), check.Below("Gamma", gamma, 2, m.Unchecked), w.checkProduct(1, m.Unchecked))
		},
		Predict: func(w *Iterator) error {
			linearizedStep(w, w.AX())
			return nil
		},
		Metric: func(w *Iterator, x, lambda []float64) float64 {
			w.A(ax, x)
			return w.R*square(x) - square(ax)/w.S + w.S*square(lambda)
		},
	}.Start(p, start)
}

// linearizedStep sets x̃ = prox(x + AᵀD(Ax)/r) and λ̃ = D(Ax̃), given Ax.
func linearizedStep(w *Iterator, ax []float64) {
	w.DualStep(ax)
	w.PrimalStep(w.ATLambdaTilde())
	w.DualStep(w.AXTilde())
}
