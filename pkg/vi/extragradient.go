package vi

import (
	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// Extragradient is Korpelevich's method (lecture 2):
//
//	ũ  = P[u − βF(u)]
//	u⁺ = P[u − βF(ũ)].
//
// For monotone F, with ρ = β‖F(u) − F(ũ)‖/‖e‖,
//
//	Δ ≥ (1 − ρ²)‖e‖².
//
// Unless it is Fixed, β adapts itself so that ρ ≤ ν: it shrinks until a
// prediction passes, and grows again when ρ is small.
type Extragradient struct {
	// Beta is the first β. Zero means 1.
	Beta float64

	// Nu is ν, in (0, 1). Zero means 0.9.
	Nu float64

	// Fixed keeps Beta, which must then be given. Any β < 1/L will do for an
	// L-Lipschitz F. The run ends with an error if it meets ρ ≥ 1.
	Fixed bool

	// Unchecked allows ν ≥ 1, and a Fixed β that gives ρ ≥ 1.
	Unchecked bool
}

// Start implements [Method].
func (m Extragradient) Start(p Problem, start []float64) (solve.Iterator, error) {
	step, check := ratioBelowOne(m.Beta, m.Nu, m.Fixed, m.Unchecked)
	return Custom{
		Name: "extragradient", Step: step, Check: check,
		Correct: func(w *Iterator) { w.Descend(w.U, w.U, w.Beta, w.FTilde()) },
		Weight:  func(w *Iterator) float64 { return w.Beta },
		Certificate: func(w *Iterator, solution certify.Solution) certify.Certificate {
			now := certify.SquaredDistance(w.U, solution.X)
			return func() []certify.Inequality {
				before, rho := now, w.Rho()
				now = certify.SquaredDistance(w.U, solution.X)
				return []certify.Inequality{
					certify.Contraction("contraction", before, now, (1-rho*rho)*w.NormE*w.NormE),
					certify.Bound("ρ ≤ 1", rho, 1),
				}
			}
		},
	}.Start(p, start)
}
