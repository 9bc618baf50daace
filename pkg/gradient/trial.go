package gradient

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/stepsize"
)

// trial returns what the step rule may ask about a prediction.
func (w *Iterator) trial() stepsize.Trial {
	t := stepsize.Trial{Ratio: w.Rho, Passes: w.majorized, Secant: w.secant}
	switch w.method.Step.(type) {
	case stepsize.BarzilaiBorwein, *stepsize.BarzilaiBorwein:
		if w.values.valued() {
			t.Passes = w.belowReference
		}
	}
	// A method that has replaced its vectors gets them back, and its step is let through
	// so that the search ends with that error.
	if ratio := w.method.Ratio; ratio != nil {
		t.Ratio = func() float64 {
			if rho := ratio(w); w.intact() == nil {
				return rho
			}
			return 0
		}
	}
	if passes := w.method.Passes; passes != nil {
		t.Passes = func() bool { ok := passes(w); return w.intact() != nil || ok }
	}
	return t
}

// Rho returns ρ = β‖g(y) − g(x̃)‖/‖e‖ for the latest prediction, also after Correct has
// moved x. It is zero if e is.
func (w *Iterator) Rho() float64 {
	if v := w.values; w.NormE > leastStep {
		return w.Beta * floats.Distance(v.gradient(w.from), v.gradient(v.predictor), 2) / w.NormE
	}
	return 0
}

// Curvature returns βeᵀ(g(y) − g(x̃))/‖e‖², in the same way as [Iterator.Rho], and is at
// most that. It is NaN if g(x̃) is not finite.
func (w *Iterator) Curvature() float64 {
	if w.NormE <= leastStep || !w.fits("Curvature", w.E) {
		return 0
	}
	if rho := w.Beta * (floats.Dot(w.E, w.gradientChange()) / w.NormE / w.NormE); check.IsFinite(rho) {
		return rho
	}
	return math.NaN()
}

// gradientChange returns g(y) − g(x̃), in the workspace.
func (w *Iterator) gradientChange() []float64 {
	v := w.values
	return floats.SubTo(v.work, v.gradient(w.from), v.gradient(v.predictor))
}

// secant is the Secant of a stepsize.Trial.
func (w *Iterator) secant() (ss, sy, yy float64) {
	y := w.gradientChange()
	return w.NormE * w.NormE, floats.Dot(w.E, y), floats.Dot(y, y)
}

// majorized reports whether f(x̃) ≤ f(y) − g(y)ᵀe + ‖e‖²/(2β).
//
// Near a solution the two values of f agree to the last digit, and comparing
// them would shrink β to nothing. Gradients still tell: by convexity a curvature
// of ½ is enough, and for a quadratic, as f is over so short a step, the
// condition is exactly a curvature of 1.
func (w *Iterator) majorized() bool {
	v := w.values
	switch {
	case w.Quadratic() || w.NormE <= leastStep:
		return w.Curvature() <= 1
	case v.Value == nil:
		return w.Curvature() <= 0.5
	}
	f, room := v.smooth(w.from), w.NormE*w.NormE/(2*w.Beta)
	switch {
	case !check.IsFinite(v.smooth(v.predictor)):
		return false
	case room <= 1e-12*math.Abs(f):
		return w.Curvature() <= 1
	}
	return v.smooth(v.predictor) <= f-floats.Dot(v.gradient(w.from), w.E)+room || w.Curvature() <= 0.5
}

const (
	sufficientDecrease = 1e-4 // the share of ‖e‖²/(2β) by which ψ must be below the reference
	referenceDecay     = 0.85 // Zhang and Hager's η
)

// reference is Zhang and Hager's weighted average C of the values of ψ so far.
type reference struct {
	before, after float64 // C around the latest step
	weights       float64 // their sum; zero before the first value
}

// belowReference is the nonmonotone test, and adds a value that passes to the reference.
// Where rounding hides the decrease, a curvature ρ proves it: ψ falls by at least
// (1−ρ)‖e‖²/β.
func (w *Iterator) belowReference() bool {
	c := &w.reference
	if c.weights == 0 {
		c.after, c.weights = w.objectiveAt(w.values.current), 1
	}
	psi := w.objectiveAt(w.values.predictor)
	excess := psi - c.after + sufficientDecrease*w.NormE*w.NormE/(2*w.Beta)
	passes := check.IsFinite(psi) && (excess <= 1e-14*math.Abs(c.after) || w.Curvature() <= 1-sufficientDecrease/2)
	if passes {
		c.weights = referenceDecay*c.weights + 1
		c.before, c.after = c.after, c.after+(psi-c.after)/c.weights
	}
	return passes
}

// probeFirstStep is the Init of a method whose search can only shrink β. It starts from 1,
// or from more if a trial shows f to be flatter than that.
func probeFirstStep(w *Iterator) error {
	if w.try(1) == nil {
		if beta := 1 / w.Rho(); beta > 1 && check.IsFinite(beta) {
			w.Beta = beta
		}
	}
	return nil
}
