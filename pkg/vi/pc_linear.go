package vi

import (
	"cmp"
	"errors"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/stepsize"
)

// LinearProjectionContraction is He's projection and contraction method for
// F(u) = Mu + q with M + Mᵀ positive semidefinite (lectures 2 and 3):
//
//	ũ  = P[u − βF(u)]
//	d₁ = e + βMᵀe,  d₂ = β(F(u) + Mᵀe),  φ = ‖e‖²,  α = φ/‖d₁‖²
//	u⁺ = u − γαd₁   or   u⁺ = P[u − γαd₂].
//
// For every β > 0, so that no prediction is ever rejected,
//
//	Δ ≥ γ(2−γ)αφ.
//
// The speed does depend on β. Unless it is Fixed, β is rescaled after a step to
// make t = β‖Mᵀe‖/‖e‖ equal to 1, whenever t has left (½, 2). An iteration costs
// one call of F and one product with Mᵀ.
type LinearProjectionContraction struct {
	// Direction is D1 or D2. Zero means D2.
	Direction Direction

	// Gamma is the relaxation factor γ, in (0, 2). Zero means 1.8.
	Gamma float64

	// Beta is the first β. Zero means 1.
	Beta float64

	// Fixed keeps Beta.
	Fixed bool

	// Unchecked allows γ ≥ 2.
	Unchecked bool
}

// Start implements [Method].
func (m LinearProjectionContraction) Start(p Problem, start []float64) (solve.Iterator, error) {
	var mte []float64 // Mᵀe
	rule := &rescaling{first: cmp.Or(m.Beta, 1)}
	t := &twins{direction: m.Direction, gamma: cmp.Or(m.Gamma, 1.8), unchecked: m.Unchecked}
	method := t.method("linear PC-"+m.Direction.numeral(), func(w *Iterator) {
		f := w.FU()
		w.MT(mte, w.E)
		for i, e := range w.E {
			t.d1[i] = e + w.Beta*mte[i]
			t.d2[i] = w.Beta * (f[i] + mte[i])
		}
		if t.phi = w.NormE * w.NormE; !m.Fixed {
			rule.rescale(w.Beta * floats.Norm(mte, 2) / w.NormE)
		}
	})
	method.Step, method.Weight = rule, nil // lecture 19 does not cover these directions
	method.Init = func(w *Iterator) error {
		if !w.Linear() {
			return errors.New("LinearProjectionContraction needs a problem given by M and Q; for F use ProjectionContraction")
		}
		mte = make([]float64, len(w.U))
		return t.init(w)
	}
	return method.Start(p, start)
}

// rescaling is a step size that is never rejected, and is changed between steps.
type rescaling struct {
	first  float64
	search *stepsize.Search
}

func (r *rescaling) Start(t stepsize.Trial) (_ *stepsize.Search, err error) {
	r.search, err = stepsize.Fixed{Beta: r.first}.Start(t)
	return r.search, err
}

// rescale aims at t = 1, if t has left (½, 2). It is 0 when e is in the null space of Mᵀ,
// and the proof of convergence needs β bounded.
func (r *rescaling) rescale(t float64) {
	if t <= 0.5 || t >= 2 {
		r.search.Beta = min(r.search.Beta/max(t, 0.01), 1e12*r.first)
	}
}
