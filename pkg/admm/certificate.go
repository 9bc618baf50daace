package admm

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// distances holds a solution, and D before and after the latest step.
type distances struct {
	solution      Point
	star, e       *vector
	steps         int     // since the certificate began: at the start, or after a jump
	before, after float64 // D and D⁺
}

// at returns D at the vector with the given entries.
func (a *distances) at(w *Iterator, entries []float64) float64 {
	floats.SubTo(a.e.all, entries, a.star.all)
	return w.scheme.correction.distance(w, a.e)
}

// claim says that the latest step gained so much. A guarantee that is negative
// promises no contraction, and then the claim is that D did not grow.
func (a *distances) claim(name string, guaranteed float64) certify.Inequality {
	return certify.Contraction(name, a.before, a.after, max(guaranteed, 0))
}

func (w *Iterator) newDistances(solution certify.Solution) *distances {
	a := &distances{
		solution: Point{X: slices.Clone(solution.X), Multipliers: slices.Clone(solution.Multipliers)},
		star:     newVector(w.blocks), e: newVector(w.blocks),
	}
	w.load(a.star, a.solution)
	return a
}

// Distance returns a function that gives D, the method's squared distance from its
// current point to the solution. For a [Custom] method that is ‖v − v*‖²_H, with the
// terms of the linearized blocks. It gives NaN if the solution does not fit the problem.
func (w *Iterator) Distance(solution certify.Solution) func() float64 {
	if w.checkPoint("solution", Point{X: solution.X, Multipliers: solution.Multipliers}) != nil {
		return math.NaN
	}
	a := w.newDistances(solution)
	return func() float64 { return a.at(w, w.v.all) }
}

// Certificate implements certify.Certifier. The main claim is "contraction".
func (w *Iterator) Certificate(solution certify.Solution) certify.Certificate {
	defer w.uncounted()()
	a := w.newDistances(solution)
	main := certify.Certificate(func() []certify.Inequality {
		guaranteed := w.Alpha * (2*w.phi - w.Alpha*w.n)
		if w.scheme.guarantee != nil {
			guaranteed = w.scheme.guarantee(w)
		}
		return append([]certify.Inequality{a.claim("contraction", guaranteed)}, w.bounds()...)
	})
	if w.scheme.certificate != nil {
		if main = w.scheme.certificate(w, certify.Solution{
			X: slices.Clone(solution.X), Multipliers: slices.Clone(solution.Multipliers), Objective: solution.Objective,
		}); main == nil {
			return nil
		}
	}
	further := func() []certify.Inequality { return nil }
	if w.scheme.claims != nil {
		further = w.scheme.claims(w, a)
	}
	previous := make([]float64, len(w.v.all))
	return func() []certify.Inequality {
		defer w.uncounted()()
		a.steps++
		floats.AddTo(previous, w.vt.all, w.d.all)
		a.before, a.after = a.at(w, previous), a.at(w, w.v.all)
		if claims := main(); len(claims) > 0 && w.misuse == nil {
			return slices.Concat(claims, further())
		}
		return nil // a step that the main theorem does not cover
	}
}

// uncounted returns a function that takes back the calls made in between.
func (w *Iterator) uncounted() func() {
	calls, evaluations := make([]solve.Calls, len(w.blocks)), w.evaluations
	for i, b := range w.blocks {
		calls[i] = b.calls
	}
	takeBack := func() {}
	if w.counter != nil {
		takeBack = w.counter.Mark()
	}
	return func() {
		takeBack()
		for i, b := range w.blocks {
			b.calls = calls[i]
		}
		w.evaluations = evaluations
	}
}

// bounds claims what keeps the guarantee from vanishing: the range of the
// computed step φ/N, and that each r is large enough.
func (w *Iterator) bounds() (claims []certify.Inequality) {
	if least := w.scheme.step.least; least != 0 {
		claims = append(claims, certify.Bound("step not too short", least*w.n, w.phi))
	}
	if most := w.scheme.step.most; most != 0 {
		claims = append(claims, certify.Bound("step not too long", w.phi, most*w.n))
	}
	var worst certify.Inequality
	for i, b := range w.blocks {
		if b.linear == nil {
			continue
		}
		q := certify.Bound("r large enough", w.penalty(i)*square(w.d.u[i]), w.R(i)*square(w.d.x[i]))
		if worst.Name == "" || q.Gain-q.Guaranteed < worst.Gain-worst.Guaranteed {
			worst = q
		}
	}
	if worst.Name != "" {
		claims = append(claims, worst)
	}
	return claims
}

// unproved is the guarantee of a method without a theorem. Its certificate
// tests the mere hope that D does not grow.
func unproved(*Iterator) float64 { return 0 }
