package gradient

import (
	"cmp"
	"errors"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/set"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/stepsize"
)

// SteepestDescent takes r times the step that minimizes a quadratic along its
// gradient, without constraints (lecture 8):
//
//	x⁺ = x − βg,  β = r·gᵀg/gᵀHg.
//
// With r = 1 it is Cauchy's method, which zigzags. As He observed, a slightly
// shorter step can be tens of times faster. For 0 < r < 2,
//
//	f(x⁺) = f(x) − (1 − r/2)‖e‖²/β,
//
// and for r < 1 the gain in the norm of I + βH is at least (1−r)‖e‖². A step
// costs one gradient and one more product with H.
type SteepestDescent struct {
	// Scale is r, in (0, 2). Zero means 0.9.
	Scale float64

	// Unchecked allows r ≥ 2.
	Unchecked bool
}

// Start implements [Method].
func (m SteepestDescent) Start(p Problem, start []float64) (solve.Iterator, error) {
	o, err := p.oracle("start", start)
	r := cmp.Or(m.Scale, 0.9)
	if err = cmp.Or(err, check.Below("Scale", r, 2, m.Unchecked)); err != nil {
		return nil, err
	}
	if _, free := o.Set.(set.Whole); !free || o.hessian == nil {
		return nil, errors.New("SteepestDescent needs a problem given by H and C, with no Set or Penalty; use ProjectedGradient")
	}
	var noise float64 // a gradient this short may point anywhere
	return Custom{
		Name: "steepest descent",
		Step: stepsize.Fixed{Beta: r}, // it accepts whatever β Predict computes
		Init: func(w *Iterator) error {
			noise = 1e-8 * max(floats.Norm(w.GY(), 2), floats.Norm(o.C, 2))
			return nil
		},
		Predict: func(w *Iterator) error {
			g := w.GY()
			switch gHg := w.QuadraticForm(g); {
			case gHg > 0:
				w.Beta = r * floats.Dot(g, g) / gHg
				w.Descend(w.XTilde, w.X, w.Beta, g)
				return nil
			case !check.IsFinite(gHg):
				return solve.ErrDiverged
			case floats.Norm(g, 2) > max(noise, leastStep):
				return solve.ErrUnbounded // f falls along −g and never turns up
			}
			return solve.ErrStalled
		},
		Certificate: withProgress(func(w *Iterator, p *progress) []certify.Inequality {
			e2 := w.NormE * w.NormE
			claims := []certify.Inequality{p.descent(max(1-r/2, 0) * e2 / w.Beta)}
			if r < 1 {
				claims = append(claims, p.contractionInG((1-r)*e2))
			}
			return claims
		}),
	}.start(o, start)
}
