package vi

import (
	"cmp"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/solve"
)

// ProjectionContraction is He's projection and contraction method for any
// monotone, continuous F (lectures 2 and 3). It predicts as [Extragradient]
// does, and then computes how far to go:
//
//	ũ  = P[u − βF(u)]
//	d₁ = e − β(F(u) − F(ũ)),  d₂ = βF(ũ),  φ = eᵀd₁,  α = φ/‖d₁‖²
//	u⁺ = u − γαd₁  (PC-I)   or   u⁺ = P[u − γαd₂]  (PC-II).
//
// While ρ = β‖F(u) − F(ũ)‖/‖e‖ < 1,
//
//	Δ ≥ γ(2−γ)αφ  and  α > ½.
type ProjectionContraction struct {
	// Direction is D1 or D2. Zero means D2.
	Direction Direction

	// Gamma is the relaxation factor γ, in (0, 2). Zero means 1.8.
	Gamma float64

	// Beta, Nu and Fixed choose β as they do for [Extragradient].
	Beta, Nu float64
	Fixed    bool

	// Unchecked allows γ ≥ 2, ν ≥ 1, and a Fixed β that gives ρ ≥ 1.
	Unchecked bool
}

// Start implements [Method].
func (m ProjectionContraction) Start(p Problem, start []float64) (solve.Iterator, error) {
	method, _ := m.custom()
	return method.Start(p, start)
}

func (m ProjectionContraction) custom() (Custom, *twins) {
	t := &twins{direction: m.Direction, gamma: cmp.Or(m.Gamma, 1.8), leastAlpha: 0.5, unchecked: m.Unchecked}
	method := t.method("PC-"+m.Direction.numeral(), func(w *Iterator) { nonlinearTwins(w, t) })
	method.Step, method.Check = ratioBelowOne(m.Beta, m.Nu, m.Fixed, m.Unchecked)
	return method, t
}

// nonlinearTwins fills in d₁, d₂ and φ for the latest prediction.
func nonlinearTwins(w *Iterator, t *twins) {
	f, ft := w.FU(), w.FTilde()
	for i, e := range w.E {
		t.d1[i] = e - w.Beta*(f[i]-ft[i])
		t.d2[i] = w.Beta * ft[i]
	}
	t.phi = floats.Dot(w.E, t.d1)
}

// inner returns the method for a problem that arises inside a computation. It stands at
// the origin, and the caller drives it.
func inner(o oracle) (*Iterator, *twins, error) {
	method, t := ProjectionContraction{}.custom()
	w, err := method.iterator(o)
	if err != nil {
		return nil, nil, err
	}
	return w, t, method.Init(w)
}
