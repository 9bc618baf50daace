// Package axis maps values to positions along an axis and chooses its ticks.
package axis

import (
	"math"

	"gonum.org/v1/plot"
)

// Kind is the way in which an axis spaces its values.
type Kind int

const (
	// Linear spaces equal differences equally.
	Linear Kind = iota
	// Log spaces equal ratios equally, and has no place for values ≤ 0.
	Log
	// SignedLog is logarithmic on both sides of a linear stretch round zero.
	SignedLog
)

// Limit bounds the ends of an axis, so that their difference is finite.
const Limit = 1e300

// far bounds a position: far enough to keep directions, near enough to clip accurately.
const far = 1e9

// Scale is an axis that runs from From to To.
type Scale struct {
	Kind     Kind
	From, To float64
	Unit     float64 // for SignedLog: the power of ten at which the linear stretch ends
	Whole    bool    // the values are counts, so ticks fall on whole numbers
}

// Of returns the scale that an axis of a plot has now.
func Of(a plot.Axis) Scale {
	var s Scale
	switch n := a.Scale.(type) {
	case Scale:
		s = n
	case plot.LogScale:
		s.Kind = Log
	case plot.InvertedScale:
		return Of(plot.Axis{Min: a.Max, Max: a.Min, Scale: n.Normalizer})
	}
	s.From, s.To = a.Min, a.Max
	return s
}

// Normalize makes s a plot.Normalizer. Where plot.LogScale panics, at v ≤ 0, it
// returns a place far below the axis, so that a bar from zero reaches the edge.
func (s Scale) Normalize(from, to, v float64) float64 {
	if s.Kind == Log && v <= 0 {
		return math.Copysign(far, from-to)
	}
	s.From, s.To = from, to
	return s.Fraction(v)
}

// Fit returns an axis that covers the values with a margin, a fraction of its
// length, at each end. It ignores the values that have no place on it, and is
// usable even if that leaves one value or none.
func Fit(kind Kind, values []float64, margin float64) Scale {
	s := Scale{Kind: kind, Whole: true}
	low, high, least := math.Inf(1), math.Inf(-1), math.Inf(1)
	for _, v := range values {
		if math.IsNaN(v) || math.IsInf(v, 0) || kind == Log && v <= 0 {
			continue
		}
		v = s.clamp(v)
		low, high = min(low, v), max(high, v)
		s.Whole = s.Whole && v == math.Round(v)
		if v != 0 {
			least = min(least, math.Abs(v))
		}
	}
	if low > high {
		low, high = 1, 1
	}
	if kind == SignedLog {
		const decades = 8 // on each side of zero, at most
		size := max(-low, high, 1/Limit)
		s.Unit = math.Pow10(int(math.Floor(math.Log10(max(min(least, size), size/math.Pow10(decades))))))
	}
	a, b := s.forward(low), s.forward(high)
	pad := margin * (b - a)
	if high-low <= 1e-12*math.Abs(high) || high-low < 1/Limit {
		pad = 1
		if kind == Linear && math.Abs(high) > 1/Limit && (!s.Whole || math.Abs(high) > 10) {
			pad = math.Abs(high) / 10
		}
	}
	s.From, s.To = s.clamp(s.inverse(a-pad)), s.clamp(s.inverse(b+pad))
	return s
}

func (s Scale) clamp(v float64) float64 {
	if s.Kind == Log {
		return min(max(v, 1/Limit), Limit)
	}
	return min(max(v, -Limit), Limit)
}

// Fraction returns the position of v: 0 at From and 1 at To. It is NaN for a
// value that has no place on the axis.
func (s Scale) Fraction(v float64) float64 {
	if math.IsInf(v, 0) || s.Kind == Log && v <= 0 {
		return math.NaN()
	}
	a, b := s.forward(s.From), s.forward(s.To)
	return min(max((s.forward(s.clamp(v))-a)/(b-a), -far), far)
}

// Value is the inverse of Fraction.
func (s Scale) Value(fraction float64) float64 {
	a, b := s.forward(s.From), s.forward(s.To)
	return s.inverse(a + fraction*(b-a))
}

func (s Scale) forward(v float64) float64 {
	switch {
	case s.Kind == Log:
		return math.Log10(v)
	case s.Kind == Linear:
		return v
	case math.Abs(v) <= s.Unit:
		return v / s.Unit
	}
	return math.Copysign(1+math.Log10(math.Abs(v))-math.Log10(s.Unit), v)
}

func (s Scale) inverse(t float64) float64 {
	switch {
	case s.Kind == Log:
		return math.Pow(10, t)
	case s.Kind == Linear:
		return t
	case math.Abs(t) <= 1:
		return t * s.Unit
	}
	return math.Copysign(s.Unit*math.Pow(10, math.Abs(t)-1), t)
}
