package ppa

import (
	"cmp"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// Customized is the customized proximal point algorithm of He, Yuan and Zhang
// (lectures 4 and 6). It predicts in either order,
//
//	dual first:    λ̃ = D(Ax),  x̃ = prox(x + Aᵀ(2λ̃ − λ)/r),  G = [rI, −Aᵀ; −A, sI]
//	primal first:  x̃ = prox(x + Aᵀλ/r),  λ̃ = D(A(2x̃ − x)),  G = [rI, Aᵀ; A, sI]
//
// and corrects by u⁺ = u − γe. With γ = 1 it is the method of Chambolle and
// Pock. If rs > ‖AᵀA‖, then G is positive definite and
//
//	Δ_G ≥ γ(2−γ)‖e‖²_G.
//
// A step costs one prox and two products.
type Customized struct {
	// R and S are r and s. One that is zero is chosen so that rs = 1.01‖AᵀA‖;
	// if both are, r = ‖A‖ times the problem's Weight.
	R, S float64

	// Gamma is the relaxation factor γ, in (0, 2). Zero means 1.5.
	Gamma float64

	// PrimalFirst predicts x before λ.
	PrimalFirst bool

	// Unchecked allows γ ≥ 2 and rs ≤ ‖AᵀA‖.
	Unchecked bool
}

// Start implements [Method].
func (m Customized) Start(p Problem, start Point) (solve.Iterator, error) {
	gamma, ax, sign := cmp.Or(m.Gamma, defaultGamma), []float64(nil), -1.0
	if m.PrimalFirst {
		sign = 1
	}
	return Custom{
		Name: "customized PPA", R: m.R, S: m.S, Gamma: gamma,
		Init: func(w *Iterator) error {
			ax = make([]float64, len(w.Lambda))
			w.AX()
			w.ATLambda() // from here on, each correction carries both products along
			return cmp.Or(w.refuseGradient(), check.Below("Gamma", gamma, 2, m.Unchecked), w.checkProduct(1, m.Unchecked))
		},
		Predict: func(w *Iterator) error {
			if m.PrimalFirst {
				w.PrimalStep(w.ATLambda())
				w.DualStep(w.Extrapolate(w.AX(), w.AXTilde()))
			} else {
				w.DualStep(w.AX())
				w.PrimalStep(w.Extrapolate(w.ATLambda(), w.ATLambdaTilde()))
			}
			return nil
		},
		Metric: func(w *Iterator, x, lambda []float64) float64 {
			w.A(ax, x)
			return w.R*square(x) + 2*sign*floats.Dot(lambda, ax) + w.S*square(lambda)
		},
	}.Start(p, start)
}
