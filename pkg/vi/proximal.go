package vi

import (
	"cmp"
	"errors"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/prox"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/stepsize"
)

// ProximalPoint is the proximal point method of Martinet and Rockafellar
// (lecture 3). Its predictor is implicit,
//
//	ũ = P[u − βF(ũ)],
//
// and with d₁ = e, d₂ = βF(ũ), φ = ‖e‖² and α = 1 it gains Δ ≥ γ(2−γ)‖e‖², for
// every β > 0. With γ = 1 both directions give u⁺ = ũ.
//
// Finding ũ is a strongly monotone problem of its own, with the operator
// βF(v) + v − u, which an inner run of [ProjectionContraction] solves
// approximately. Each inner predictor solves it exactly but for a known error
// ξ in the operator, and is taken for ũ as soon as ‖ξ‖ ≤ η‖e‖. The correction
// uses d₁ = e + ξ and φ = eᵀd₁, so Δ ≥ γ(2−γ)αφ holds whatever the error.
//
// The answer is ũ, and the counts of calls include the inner runs.
type ProximalPoint struct {
	// Beta is β. Zero means 1. A larger β takes fewer, harder steps.
	Beta float64

	// Gamma is the relaxation factor γ, in (0, 2). Zero means 1.
	Gamma float64

	// Direction is D1 or D2. Zero means D2.
	Direction Direction

	// Accuracy is η, in (0, 1). Zero means 0.01. If rounding or 10,000 inner
	// steps keep the inner run from reaching it, any η up to 0.9 is accepted.
	Accuracy float64

	// Unchecked allows γ ≥ 2 and η ≥ 1.
	Unchecked bool
}

const maxInnerSteps = 10_000

// Start implements [Method].
func (m ProximalPoint) Start(p Problem, start []float64) (solve.Iterator, error) {
	r := &resolvent{
		eta:   cmp.Or(m.Accuracy, 0.01),
		twins: twins{direction: m.Direction, gamma: cmp.Or(m.Gamma, 1), leastAlpha: 0.5, unchecked: m.Unchecked},
	}
	method := r.method("proximal point", func(*Iterator) {}) // the prediction has filled them in
	method.Step, method.AnswerPredictor = stepsize.Fixed{Beta: cmp.Or(m.Beta, 1)}, true
	correct := method.Correct
	method.Init, method.Predict = r.init, r.predict
	method.Correct = func(w *Iterator) { correct(w); w.FU() } // the next inner run starts from F(u⁺)
	return method.Start(p, start)
}

// resolvent solves the implicit prediction by an inner run.
type resolvent struct {
	twins
	eta        float64
	inner      *Iterator
	innerTwins *twins
}

// init sets up the inner problem, whose calls count on w.
func (r *resolvent) init(w *Iterator) (err error) {
	r.inner, r.innerTwins, err = inner(oracle{
		n: len(w.U),
		f: func(dst, v []float64) {
			w.F(dst, v)
			for i, f := range dst {
				dst[i] = w.Beta*f + (v[i] - w.U[i])
			}
		},
		theta: prox.Func{ProxFunc: func(dst, x []float64, t float64) { w.Prox(dst, x, t*w.Beta) }},
	})
	return cmp.Or(err, r.twins.init(w), check.Below("Accuracy", r.eta, 1, r.unchecked))
}

func (r *resolvent) predict(w *Iterator) error {
	in := r.inner
	copy(in.U, w.U)
	in.values.Forget() // the inner operator depends on u
	var xi, normE float64
	for range maxInnerSteps {
		// A stall means that the inner problem is solved to the last digit.
		if err := in.Predict(w.Context()); err != nil && !errors.Is(err, solve.ErrStalled) {
			return err
		}
		if xi, normE = r.takeInnerPredictor(w); xi/normE <= r.eta || in.NormE <= leastStep {
			break
		}
		in.Correct()
	}
	if xi/normE <= max(r.eta, 0.9) && normE > leastStep {
		return nil
	}
	return solve.ErrStalled
}

// takeInnerPredictor makes the inner predictor ũ, fills in the twins, and
// returns ‖ξ‖ and ‖e‖. The error ξ is the inner d₁ over the inner β.
func (r *resolvent) takeInnerPredictor(w *Iterator) (xi, normE float64) {
	in := r.inner
	nonlinearTwins(in, r.innerTwins)
	copy(w.UTilde, in.UTilde)
	e := floats.SubTo(r.d2, w.U, w.UTilde)
	floats.AddScaledTo(r.d1, e, 1/in.Beta, r.innerTwins.d1)
	normE, r.phi = floats.Norm(e, 2), floats.Dot(e, r.d1)
	floats.ScaleTo(r.d2, w.Beta, w.FTilde())
	return floats.Norm(r.innerTwins.d1, 2) / in.Beta, normE
}
