package gradient

import (
	"cmp"
	"errors"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// QuadraticContraction is He's projection and contraction method for a quadratic
// over a set (lecture 8). It measures distance in the norm of G = I + βH:
//
//	x̃  = P[x − βg(x)]
//	x⁺ = x − γαe,  α = ‖e‖²/eᵀGe.
//
// For every β > 0, so that no prediction is ever rejected, the gain in that norm
// is at least γ(2−γ)α‖e‖². The speed does depend on β. If γα > 1, x⁺ may leave
// the set, and the answer is then feasible only to within the tolerance. A step
// costs one gradient and one more product with H.
//
// The self-adaptive form, which picks β so that x⁺ = x̃ will do, is
// [ProjectedGradient] with Curvature.
type QuadraticContraction struct {
	// Beta is β. Zero means 2/L.
	Beta float64

	// Gamma is the relaxation factor γ, in (0, 2). Zero means 1.8.
	Gamma float64

	// Unchecked allows γ ≥ 2.
	Unchecked bool
}

// Start implements [Method].
func (m QuadraticContraction) Start(p Problem, start []float64) (solve.Iterator, error) {
	o, err := p.oracle("start", start)
	if err != nil {
		return nil, err
	}
	if o.hessian == nil {
		return nil, errors.New("QuadraticContraction needs a problem given by H and C; for a Gradient use Contraction")
	}
	gamma := cmp.Or(m.Gamma, 1.8)
	step, _, err := fixedStep{name: "Beta", beta: m.Beta, share: 2, unchecked: true}.rule(o)
	if err = cmp.Or(p.needSet("QuadraticContraction"), err, check.Below("Gamma", gamma, 2, m.Unchecked)); err != nil {
		return nil, err
	}
	var alpha float64
	return Custom{
		Name: "quadratic contraction", Step: step,
		Correct: func(w *Iterator) {
			e2 := w.NormE * w.NormE
			alpha = e2 / (e2 + w.Beta*w.QuadraticForm(w.E))
			floats.AddScaledTo(w.X, w.X, -gamma*alpha, w.E)
		},
		Certificate: withProgress(func(w *Iterator, p *progress) []certify.Inequality {
			return []certify.Inequality{p.contractionInG(max(gamma*(2-gamma), 0) * alpha * w.NormE * w.NormE)}
		}),
	}.start(o, start)
}
