package stepsize

import (
	"cmp"
	"errors"
	"math"

	"github.com/contraction-methods/contraction/pkg/internal/check"
)

// RuleS is He's self-adaptive rule (lecture 2). It keeps the ratio
//
//	ρ = β‖F(u) − F(ũ)‖ / ‖u − ũ‖
//
// at or below ν, and not far below. A prediction with ρ > ν is made again, with β
// times (8/9)ν/ρ. After one with ρ ≤ (5/9)ν, β grows by half.
type RuleS struct {
	// Beta is the first β. Zero means 1.
	Beta float64

	// Nu is ν, in (0, 1). Zero means 0.9.
	Nu float64

	// Unchecked allows ν ≥ 1.
	Unchecked bool
}

// Start implements [Rule].
func (r RuleS) Start(t Trial) (*Search, error) {
	if t.Ratio == nil {
		return nil, errors.New("rule S needs a Ratio, which this problem does not give")
	}
	s, nu := &Search{Beta: cmp.Or(r.Beta, 1)}, cmp.Or(r.Nu, 0.9)
	s.Accept = func() bool {
		rho := t.Ratio()
		switch {
		case rho <= nu*5/9:
			s.Beta = min(1.5*s.Beta, math.MaxFloat64)
		case rho <= nu:
		case check.IsFinite(rho):
			// The floor is for operators like exp, whose ratio far away says
			// nothing about the step that will do nearby.
			s.Beta *= max(nu*8/9/rho, 1e-6)
		default: // F overflowed or is undefined at the predictor
			s.Beta *= 0.1
		}
		return rho <= nu
	}
	return s, cmp.Or(check.Positive("Beta", s.Beta), check.Below("Nu", nu, 1, r.Unchecked))
}
