package gradient

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
)

// Gradient writes g(x) into dst. The gradients at the latest prediction's x, y and x̃, and
// at the latest two other points, are remembered, so asking again costs no call.
func (w *Iterator) Gradient(dst, x []float64) {
	switch {
	case !w.fits("Gradient", dst, x):
	case w.certifying: // it must not change what is remembered, and with that the counts
		p := newPoint(len(x))
		p.set(x)
		copy(dst, w.values.gradient(p))
	default:
		copy(dst, w.values.gradient(w.values.at(x)))
	}
}

// GY returns g(y), which is g(x) unless the method is Extrapolated. The next call of GY
// overwrites the slice. Each call passes over the vector, so make it outside a loop over
// the entries.
func (w *Iterator) GY() []float64 {
	w.Gradient(w.gY, w.Y)
	return w.gY
}

// GTilde returns g(x̃), in the same way as [Iterator.GY].
func (w *Iterator) GTilde() []float64 {
	w.Gradient(w.gTilde, w.XTilde)
	return w.gTilde
}

// Objective returns ψ(x), in which a Set counts as zero. It is remembered like a gradient.
// If the problem has neither Value nor H, it ends the run with an error.
func (w *Iterator) Objective(x []float64) float64 {
	switch {
	case !w.values.valued():
		w.misused("asks for the objective, and needs the problem's Value")
	case !w.fits("Objective", x):
	case w.certifying:
		return w.values.objective(x)
	default:
		return w.objectiveAt(w.values.at(x))
	}
	return math.NaN()
}

func (w *Iterator) objectiveAt(p *point) float64 {
	return w.values.smooth(p) + w.weight*w.values.penalty(p)
}

// Prox writes prox_{th}(x) into dst, which may be x. With a Set, that is P[x].
func (w *Iterator) Prox(dst, x []float64, t float64) {
	if w.fits("Prox", dst, x) {
		w.values.prox(dst, x, t*w.weight)
	}
}

// Descend writes prox_{th}(x − t·d) into dst, which may be x or d.
func (w *Iterator) Descend(dst, x []float64, t float64, d []float64) {
	if w.fits("Descend", dst, x, d) {
		w.Prox(dst, floats.AddScaledTo(dst, x, -t, d), t)
	}
}

// Extrapolate writes x̃ + a·(x̃ − x) into w.Y, for the x and x̃ of the latest prediction. The
// gradient of a quadratic is extrapolated in the same way, which saves the call at y. If the
// method is not Extrapolated, it ends the run with an error.
func (w *Iterator) Extrapolate(a float64) {
	v := w.values
	switch {
	case !w.method.Extrapolated:
		w.misused("calls Extrapolate, and must set Extrapolated")
	case !w.fits("Extrapolate", w.Y):
	case a == 0:
		copy(w.Y, v.predictor.x)
	default:
		extrapolate(w.Y, v.predictor.x, v.current.x, a)
		if v.hessian != nil && v.current.known.g {
			y := v.recycle()
			y.set(w.Y)
			extrapolate(y.g, v.gradient(v.predictor), v.current.g, a)
			y.known.g, y.known.derived = true, true
		}
	}
}

// extrapolate sets dst = x + a·(x − previous).
func extrapolate(dst, x, previous []float64, a float64) {
	dst, previous = dst[:len(x)], previous[:len(x)]
	for i, v := range x {
		dst[i] = v + a*(v-previous[i])
	}
}

// Quadratic reports whether the problem is given by H and C.
func (w *Iterator) Quadratic() bool { return w.values.hessian != nil }

// QuadraticForm returns vᵀHv, by one product. If the problem is not [Iterator.Quadratic],
// it ends the run with an error.
func (w *Iterator) QuadraticForm(v []float64) float64 {
	if !w.Quadratic() {
		w.misused("multiplies by H, and needs a problem given by H and C")
	}
	if !w.Quadratic() || !w.fits("QuadraticForm", v) {
		return math.NaN()
	}
	w.values.calls.Product++
	w.values.hessian.Apply(w.values.work, v)
	return floats.Dot(v, w.values.work)
}

// fits reports whether the vectors that an oracle is given have the problem's length, and
// ends the run with an error if not.
func (w *Iterator) fits(oracle string, vectors ...[]float64) bool {
	for _, v := range vectors {
		if len(v) != w.values.n {
			w.misused(fmt.Sprintf("gave %s a vector with %d entries; it must have %d", oracle, len(v), w.values.n))
			return false
		}
	}
	return true
}
