package vi

import (
	"fmt"

	"gonum.org/v1/gonum/floats"
)

// F writes F(x) into dst. The latest three values are remembered, so asking again
// costs no call.
func (w *Iterator) F(dst, x []float64) {
	if w.fits("F", dst, x) {
		copy(dst, w.valueAt(x))
	}
}

// valueAt returns F(x). A certificate must not change what is remembered, and with that
// the counts.
func (w *Iterator) valueAt(x []float64) []float64 {
	if !w.certifying {
		return w.values.At(x)
	}
	value := w.values.Peek(x)
	if value == nil {
		value = make([]float64, len(x))
		w.uncounted.f(value, x)
	}
	return value
}

// FU returns F(u). The next call of FU overwrites the slice. Each call passes over the
// vector, so make it outside a loop over the entries.
func (w *Iterator) FU() []float64 {
	w.F(w.fu, w.U)
	return w.fu
}

// FTilde returns F(ũ), in the same way as [Iterator.FU].
func (w *Iterator) FTilde() []float64 {
	w.F(w.fTilde, w.UTilde)
	return w.fTilde
}

// Prox writes P[x] into dst, which may be x. With a Penalty θ, that is prox_{tθ}(x).
func (w *Iterator) Prox(dst, x []float64, t float64) {
	switch {
	case !w.fits("Prox", dst, x):
	case w.certifying:
		w.uncounted.prox(dst, x, t)
	default:
		w.countProx()
		w.oracle.prox(dst, x, t)
	}
}

func (w *Iterator) countProx() {
	if w.oracle.theta != nil {
		w.calls.Prox++
	} else {
		w.calls.Projection++
	}
}

// Descend writes P[x − t·d] into dst, which may be x or d. With a Penalty, the prox has
// the step t.
func (w *Iterator) Descend(dst, x []float64, t float64, d []float64) {
	if w.fits("Descend", dst, x, d) {
		w.Prox(dst, floats.AddScaledTo(dst, x, -t, d), t)
	}
}

// Linear reports whether the problem is given by M and Q.
func (w *Iterator) Linear() bool { return w.oracle.m != nil }

// MT writes Mᵀx into dst. If the problem is not [Iterator.Linear], it ends the run with
// an error.
func (w *Iterator) MT(dst, x []float64) {
	switch {
	case !w.Linear():
		w.misused("multiplies by Mᵀ, and needs a problem given by M and Q")
	case !w.fits("MT", dst, x):
	case w.certifying:
		w.uncounted.m.ApplyT(dst, x)
	default:
		w.calls.Product++
		w.oracle.m.ApplyT(dst, x)
	}
}

// Rho returns ρ = β‖F(u) − F(ũ)‖/‖e‖ for the latest prediction, also after Correct has
// moved u. It is zero if e is.
func (w *Iterator) Rho() float64 {
	if !w.knownRho {
		w.rho, w.knownRho = 0, true
		if w.NormE != 0 {
			w.rho = w.Beta * floats.Distance(w.valueAt(w.from), w.valueAt(w.UTilde), 2) / w.NormE
		}
	}
	return w.rho
}

// secant is the Secant of a stepsize.Trial.
func (w *Iterator) secant() (ss, sy, yy float64) {
	y := floats.SubTo(w.work, w.values.At(w.from), w.values.At(w.UTilde))
	return w.NormE * w.NormE, floats.Dot(w.E, y), floats.Dot(y, y)
}

// fits reports whether the vectors that an oracle is given have the problem's length, and
// ends the run with an error if not.
func (w *Iterator) fits(oracle string, vectors ...[]float64) bool {
	for _, v := range vectors {
		if len(v) != w.oracle.n {
			w.misused(fmt.Sprintf("gave %s a vector with %d entries; it must have %d", oracle, len(v), w.oracle.n))
			return false
		}
	}
	return true
}
