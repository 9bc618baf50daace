package admm

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/certify"
)

// audit is what a certificate remembers, and what it found at the latest step.
type audit struct {
	solution      Point
	star, e       *vector
	steps         int     // since the certificate began: at the start, or after a jump
	before, after float64 // D and D⁺
}

// distance returns D at the vector with the given entries.
func (a *audit) distance(w *Iterator, entries []float64) float64 {
	floats.SubTo(a.e.all, entries, a.star.all)
	return w.scheme.correction.distance(w, a.e)
}

// claim says that the latest step gained so much. A guarantee that is negative
// promises no contraction, and then the claim is that D did not grow.
func (a *audit) claim(name string, guaranteed float64) certify.Inequality {
	return certify.Contraction(name, a.before, a.after, max(guaranteed, 0))
}

// Certificate implements certify.Certifier. The main claim is "contraction".
func (w *Iterator) Certificate(solution certify.Solution) certify.Certificate {
	a := &audit{
		solution: Point{X: slices.Clone(solution.X), Multipliers: slices.Clone(solution.Multipliers)},
		star:     newVector(w.blocks), e: newVector(w.blocks),
	}
	w.load(a.star, a.solution)
	previous := make([]float64, len(w.v.all))
	further := func() []certify.Inequality { return nil }
	if w.scheme.claims != nil {
		further = w.scheme.claims(w, a)
	}
	return func() []certify.Inequality {
		a.steps++
		floats.AddTo(previous, w.vt.all, w.d.all)
		a.before, a.after = a.distance(w, previous), a.distance(w, w.v.all)
		guaranteed := w.Alpha * (2*w.phi - w.Alpha*w.n)
		if w.scheme.guarantee != nil {
			guaranteed = w.scheme.guarantee(w)
		}
		return slices.Concat([]certify.Inequality{a.claim("contraction", guaranteed)}, w.bounds(), further())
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
	if w.scheme.linearized > 0 {
		var worst certify.Inequality
		for i := range w.scheme.linearized {
			q := certify.Bound("r large enough", w.Beta*square(w.d.u[i]), w.r(i)*square(w.d.x[i]))
			if i == 0 || q.Gain-q.Guaranteed < worst.Gain-worst.Guaranteed {
				worst = q
			}
		}
		claims = append(claims, worst)
	}
	return claims
}

// unproved is the guarantee of a method without a theorem. Its certificate
// tests the mere hope that D does not grow.
func unproved(*Iterator) float64 { return 0 }

// wholeStep claims Δ ≥ N for a two-block sweep accepted as it is. That needs
// the y and λ of an earlier sweep, so the first step is exempt.
func wholeStep(w *Iterator, a *audit) certify.Certificate {
	return func() []certify.Inequality {
		if a.steps == 1 {
			return nil
		}
		return []certify.Inequality{a.claim("whole step", w.n)}
	}
}
