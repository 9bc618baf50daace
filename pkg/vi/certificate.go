package vi

import (
	"slices"

	"github.com/contraction-methods/contraction/pkg/certify"
)

// Certificate implements certify.Certifier.
func (w *Iterator) Certificate(solution certify.Solution) certify.Certificate {
	solution.X = slices.Clone(solution.X)
	var main, further certify.Certificate
	defer w.certify()()
	if w.method.Gain != nil {
		main = certify.Lyapunov{
			Value: func() float64 { return certify.SquaredDistance(w.U, solution.X) },
			Gain:  func() float64 { return w.method.Gain(w) },
		}.Certificate()
	}
	if w.method.Certificate != nil {
		further = w.method.Certificate(w, solution)
	}
	return w.guarded(certify.Join(main, further))
}

// guarded returns claims that leave the counts and the answer alone. A step in which the
// method or its theorem misused w is uncovered.
func (w *Iterator) guarded(claims certify.Certificate) certify.Certificate {
	if claims == nil {
		return nil
	}
	return func() []certify.Inequality {
		defer w.certify()()
		if made := claims(); w.intact() == nil {
			return made
		}
		return nil
	}
}

// certify returns a function to call when a certificate is done. It takes back the calls
// made in between, and any change to the answer, whose residual has been reported.
func (w *Iterator) certify() (done func()) {
	calls, operator, answer := w.calls, w.values.Calls, slices.Clone(w.answer())
	w.certifying = true
	return func() {
		w.certifying, w.misuse = false, w.intact()
		w.calls, w.values.Calls = calls, operator
		copy(w.answer(), answer)
	}
}
