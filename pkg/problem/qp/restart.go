package qp

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// restartIfDue restarts by the three rules of Applegate and others, with their
// constants: much progress, some progress that has stopped, or a long wait.
func (h *halpern) restartIfDue() bool {
	if h.NoRestarts || h.k != 1 && (h.k == 0 || h.steps%evaluateEvery != 0) {
		return false
	}
	before := h.last
	h.last = math.Sqrt(max(h.squared(h.e), 0))
	h.calls.Product += 1 + min(h.q.NNZ(), 1)
	switch {
	case h.k == 1:
		h.first = h.last
	case h.last <= 0.2*h.first || h.last <= 0.8*h.first && h.last > before || float64(h.k) >= 0.36*float64(h.steps):
		if h.Weight == 0 {
			h.updateWeight(h.work.sub(h.ut, h.anchor))
		}
		h.moveTo(h.ut)
		return true
	}
	return false
}

// moveTo restarts at u, which becomes the anchor.
func (h *halpern) moveTo(u pair) {
	h.u.set(u)
	h.anchor.set(u)
	h.k = 0
}

// updateWeight balances ω for the displacement from the anchor. Once D makes up
// nearly all of R along it, a smaller ω would slow λ down and not speed x up.
func (h *halpern) updateWeight(displacement pair) {
	primal, floor := floats.Norm(displacement.x, 2), 0.0
	for j, v := range displacement.x {
		if v != 0 {
			floor += h.d[j] * (v / primal) * (v / primal)
		}
	}
	floor = min(0.1*floor/h.normA, h.omega)
	h.setWeight(max(rebalance(h.omega, primal, floats.Norm(displacement.lambda, 2)), floor))
}

// rebalance moves ω halfway, in the logarithm, to the ratio of the distances
// that λ and x have covered. If one of them is zero, only the direction is known,
// so one move is at most tenfold.
func rebalance(omega, primal, dual float64) float64 {
	if primal == 0 && dual == 0 {
		return omega
	}
	return clamp(clamp(math.Sqrt(omega*dual/primal), omega/10, omega*10), 1e-8, 1e8)
}
