package ppa

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/certify"
)

// Certificate implements certify.Certifier.
func (w *Iterator) Certificate(solution certify.Solution) certify.Certificate {
	solution.X, solution.Multipliers = slices.Clone(solution.X), slices.Clone(solution.Multipliers)
	saved := w.oracle.zero()
	defer w.onlyObserve(saved)()
	var main, further certify.Certificate
	if w.method.Metric != nil || w.method.Gain != nil {
		main = w.contraction(solution)
	}
	if w.method.Certificate != nil {
		further = w.method.Certificate(w, solution)
	}
	claims := certify.Join(main, further)
	if claims == nil {
		return nil
	}
	return func() []certify.Inequality {
		defer w.onlyObserve(saved)()
		if made := claims(); w.intact() == nil {
			return made
		}
		return nil // the method or its theorem misused w
	}
}

// onlyObserve returns a function that takes back the calls made in between, and any change
// to the predictor. A certificate runs after the predictor's residual has been reported.
func (w *Iterator) onlyObserve(saved Point) func() {
	calls, takeBack := w.oracle.calls, w.counter.Mark()
	copy(saved.X, w.tilde.X)
	copy(saved.Multipliers, w.tilde.Multipliers)
	return func() {
		w.oracle.calls = calls
		takeBack()
		copy(w.tilde.X, saved.X)
		copy(w.tilde.Multipliers, saved.Multipliers)
		_ = w.intact() // the next Predict returns a misuse
	}
}

// contraction claims Δ_G ≥ Gain, or Δ_G ≥ 0 where the gain is negative. Both distances of a
// step are in the norm of that step, which may differ from the last one's.
//
// Such an inequality can be true of any symmetric G, and means nothing unless G is
// positive. So that is claimed too, of the vectors that the run meets.
func (w *Iterator) contraction(solution certify.Solution) certify.Certificate {
	m, metric, offset := w.method, w.method.Metric, w.oracle.zero()
	if metric == nil {
		metric = diagonalMetric
	}
	locate := func() {
		floats.SubTo(offset.X, w.u.X, solution.X)
		floats.SubTo(offset.Multipliers, w.u.Multipliers, solution.Multipliers)
	}
	locate()
	return func() []certify.Inequality {
		before := metric(w, offset.X, offset.Multipliers)
		locate()
		after, step := metric(w, offset.X, offset.Multipliers), metric(w, w.e.X, w.e.Multipliers)
		gain := m.Gamma * (2 - m.Gamma) * step
		if m.Gain != nil {
			gain = m.Gain(w)
		}
		claims := []certify.Inequality{certify.Contraction("contraction", before, after, max(gain, 0))}
		if m.Metric != nil {
			claims = append(claims, certify.Bound("positive norm", 0, min(step, after)))
		}
		return claims
	}
}

// diagonalMetric returns r‖x‖² + s‖λ‖².
func diagonalMetric(w *Iterator, x, lambda []float64) float64 {
	return w.R*square(x) + w.S*square(lambda)
}

// square returns ‖v‖².
func square(v []float64) float64 { return floats.Dot(v, v) }
