package gradient

import (
	"math"

	"github.com/contraction-methods/contraction/pkg/certify"
)

// certificate states the theorem of [FISTA] and [Accelerated]: the energy never rises, and
// so ψ − ψ* falls like 1/k². A step with θ = 1 begins a new run as far as it goes.
func (m *momentum) certificate(w *Iterator, solution certify.Solution) certify.Certificate {
	if !w.values.valued() {
		return nil
	}
	p, u := newProgress(w, solution), make([]float64, len(w.X))
	var theta, energy float64 // before the coming step
	begin := func() {
		// This is the same energy, written with the coming step's y and θ. In that form it
		// can be taken up in the middle of a run, after a step that was uncovered.
		extrapolate(u, w.Y, w.X, m.theta-1)
		if energy = certify.SquaredDistance(u, p.star); m.theta != 1 {
			energy += 2 * w.Beta * m.theta * (m.theta - 1) * (p.is - p.best)
		}
		theta, p.k, p.first = m.theta, 0, energy
	}
	begin()
	return func() []certify.Inequality {
		p.update()
		extrapolate(u, p.x, p.previous, theta-1)
		before, weight := energy, 2*w.Beta*theta*theta
		energy = weight*(p.is-p.best) + certify.SquaredDistance(u, p.star)
		falls := certify.Contraction("energy", before, energy, 0)
		falls.Scale = math.Abs(before) + p.rounding(weight)
		claims := []certify.Inequality{p.rate(2 * p.first / (w.Beta * (p.k + 1) * (p.k + 1))), falls}
		if theta = m.theta; theta == 1 {
			begin()
		}
		return claims
	}
}
