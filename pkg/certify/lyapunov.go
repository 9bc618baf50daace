package certify

import (
	"cmp"
	"math"
)

// Lyapunov is a theorem of the form V − V⁺ ≥ gain, for any function V of the run: a
// squared distance, or one with terms from earlier steps added.
type Lyapunov struct {
	// Name names the claim. Empty means "contraction".
	Name string

	// Value returns V as the run stands. It is called once before the first step and
	// once after each, so it can remember what it needs of earlier steps.
	Value func() float64

	// Gain returns the guaranteed fall of V in the latest step. It is called after each
	// step, before Value. Nil or a negative number claims only that V did not rise.
	Gain func() float64

	// From is the first step at which the theorem holds. The steps before it are
	// uncovered. Zero means 1.
	From int
}

// Certificate returns the theorem as a certificate for the run as it now stands. Without
// a Value it fails at the first step, so that it cannot go unnoticed beside other claims.
func (l Lyapunov) Certificate() Certificate {
	if l.Value == nil {
		return func() []Inequality { return []Inequality{{Name: "Lyapunov with a nil Value", Gain: math.NaN()}} }
	}
	step, now := 0, l.Value()
	return func() []Inequality {
		var gain float64
		if l.Gain != nil {
			gain = max(l.Gain(), 0)
		}
		before := now
		now = l.Value()
		if step++; step < l.From {
			return nil
		}
		return []Inequality{Contraction(cmp.Or(l.Name, "contraction"), before, now, gain)}
	}
}

// Join returns a certificate that makes the claims of all the given ones, in order. It
// skips those that are nil, and is nil if all are.
func Join(certificates ...Certificate) Certificate {
	var joined Certificate
	for _, next := range certificates {
		switch first := joined; {
		case first == nil:
			joined = next
		case next != nil:
			joined = func() []Inequality { return append(first(), next()...) }
		}
	}
	return joined
}
