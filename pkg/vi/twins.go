package vi

import (
	"cmp"
	"fmt"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/internal/check"
)

// Direction chooses between the twin directions d₁ and d₂ (lecture 3). Both take
// the step length γα, where α = φ/‖d₁‖², and both guarantee Δ ≥ γ(2−γ)αφ. The
// zero value means D2.
type Direction int

const (
	// D1 corrects by u⁺ = u − γαd₁. It saves a projection, but leaves the set:
	// F must be defined and monotone outside it too, and the answer may lie
	// outside by as much as the tolerance.
	D1 Direction = 1

	// D2 corrects by u⁺ = P[u − γαd₂]. It stays in the set, and is usually faster.
	// With a Penalty, its prox has the step γαβ.
	D2 Direction = 2
)

// numeral is the direction's part of a method's name.
func (d Direction) numeral() string {
	if d == D1 {
		return "I"
	}
	return "II"
}

func (d Direction) check() error {
	if d != D1 && d != D2 {
		return fmt.Errorf("the Direction is %d; it must be D1 or D2", d)
	}
	return nil
}

// twins is the correction of the unified framework. A method built on it only
// has to fill in d₁, d₂ and φ.
type twins struct {
	direction  Direction
	gamma      float64
	leastAlpha float64 // that the method's theorem promises
	unchecked  bool

	d1, d2     []float64
	phi, alpha float64
}

// method returns the method that corrects along the twins which directions fills in.
func (t *twins) method(name string, directions func(w *Iterator)) Custom {
	return Custom{
		Name: name, Init: t.init,
		Correct: func(w *Iterator) {
			directions(w)
			t.alpha = t.phi / floats.Dot(t.d1, t.d1)
			if a := t.gamma * t.alpha; t.direction == D1 {
				floats.AddScaled(w.U, -a, t.d1)
			} else {
				floats.AddScaled(w.U, -a, t.d2)
				w.Prox(w.U, w.U, a*w.Beta) // d₂ holds a factor β
			}
		},
		Gain:   func(*Iterator) float64 { return t.gamma * (2 - t.gamma) * t.alpha * t.phi },
		Weight: func(w *Iterator) float64 { return t.gamma * t.alpha * w.Beta },
		Certificate: func(*Iterator, certify.Solution) certify.Certificate {
			return func() []certify.Inequality {
				return []certify.Inequality{certify.Bound("least step", t.leastAlpha, t.alpha)}
			}
		},
	}
}

func (t *twins) init(w *Iterator) error {
	t.direction, t.d1, t.d2 = cmp.Or(t.direction, D2), make([]float64, len(w.U)), make([]float64, len(w.U))
	return cmp.Or(t.direction.check(), check.Below("Gamma", t.gamma, 2, t.unchecked))
}
