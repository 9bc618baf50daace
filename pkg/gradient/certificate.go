package gradient

import (
	"slices"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// Certificate implements certify.Certifier. A step of [Continuation] before its last stage
// is one for another problem, and so is uncovered.
func (w *Iterator) Certificate(solution certify.Solution) certify.Certificate {
	solution.X = slices.Clone(solution.X)
	var main, further certify.Certificate
	defer w.certify()()
	if w.method.Gain != nil {
		main = certify.Lyapunov{
			Value: func() float64 { return certify.SquaredDistance(w.X, solution.X) },
			Gain:  func() float64 { return w.method.Gain(w) },
		}.Certificate()
	}
	if w.method.Certificate != nil {
		further = w.method.Certificate(w, solution)
	}
	claims := certify.Join(main, further)
	if claims == nil {
		return nil
	}
	return func() []certify.Inequality {
		if w.weight != 1 {
			return nil
		}
		defer w.certify()()
		if made := claims(); w.intact() == nil {
			return made
		}
		return nil // the method or its theorem misused w
	}
}

// certify returns a function to call when a certificate is done. It takes back the calls
// made in between, and any change to the answer, whose residual has been reported.
func (w *Iterator) certify() (done func()) {
	before, answer := w.counts(), slices.Clone(w.answer())
	w.certifying = true
	return func() {
		w.certifying, w.misuse = false, w.intact()
		copy(w.answer(), answer)
		after := w.counts()
		w.uncounted = w.uncounted.Plus(before).Plus(solve.Calls{
			Operator: -after.Operator, Function: -after.Function, Projection: -after.Projection, Prox: -after.Prox, Product: -after.Product,
		})
	}
}
