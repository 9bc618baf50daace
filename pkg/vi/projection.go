package vi

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/stepsize"
)

// Projection is the plain projection method of Goldstein, Levitin and Polyak
// (lecture 2):
//
//	u⁺ = P[u − βF(u)].
//
// Monotonicity is not enough for it: on a rotation it spirals out for every β.
// If F is strongly monotone with modulus μ and L-Lipschitz, and 0 < β < 2μ/L²,
//
//	Δ ≥ (2βμ − β²L²)‖u − u*‖².
//
// Without μ and L its certificate claims only Δ ≥ 0.
type Projection struct {
	// Beta is β. Zero means μ/L², which gives the best guarantee.
	Beta float64

	// Modulus and Lipschitz are μ and L. Give both or neither.
	Modulus, Lipschitz float64

	// Unchecked allows β ≥ 2μ/L².
	Unchecked bool
}

// Start implements [Method].
func (m Projection) Start(p Problem, start []float64) (solve.Iterator, error) {
	if err := m.resolve(); err != nil {
		return nil, err
	}
	share := m.Beta * (2*m.Modulus - m.Beta*m.Lipschitz*m.Lipschitz)
	return Custom{
		Name: "projection", Step: stepsize.Fixed{Beta: m.Beta},
		Certificate: func(w *Iterator, solution certify.Solution) certify.Certificate {
			var distance float64
			return certify.Lyapunov{
				Value: func() float64 { distance = certify.SquaredDistance(w.U, solution.X); return distance },
				Gain:  func() float64 { return share * distance },
			}.Certificate()
		},
	}.Start(p, start)
}

func (m *Projection) resolve() error {
	mu, l := m.Modulus, m.Lipschitz
	if mu == 0 && l == 0 {
		if m.Beta == 0 {
			return errors.New("plain projection needs a Beta, or a Modulus and a Lipschitz constant to derive one from")
		}
		return check.Positive("Beta", m.Beta)
	}
	if err := cmp.Or(check.Positive("Modulus", mu), check.Positive("Lipschitz", l)); err != nil {
		return err
	}
	if mu > l {
		return fmt.Errorf("the Modulus %v exceeds the Lipschitz constant %v; no operator has both", mu, l)
	}
	m.Beta = cmp.Or(m.Beta, mu/(l*l))
	return check.Below("Beta", m.Beta, 2*mu/(l*l), m.Unchecked)
}
