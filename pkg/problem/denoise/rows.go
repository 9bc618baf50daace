package denoise

import "math"

// The loops in this file are nearly all of the running time. Each works on one
// row, and cuts its slices to one length first so that no bounds are checked.

// dualRow sets λ = P[λ − t·Ax̄], given a row of x̄ and the one below it.
func dualRow(across, down, xBar, below []float64, t, mu float64) {
	last := len(xBar) - 1
	down[last] = min(max(down[last]-t*(below[last]-xBar[last]), -mu), mu)

	here, right := xBar[0], xBar[1:]
	across, down, below = across[:len(right)], down[:len(right)], below[:len(right)]
	for j, next := range right {
		a, d := across[j]-t*(next-here), down[j]-t*(below[j]-here)
		shrink := mu / atLeast(math.Sqrt(a*a+d*d), mu)
		across[j], down[j], here = shrink*a, shrink*d, next
	}
}

// atLeast is max for numbers that are not negative, whose bits are in the same
// order as their values. It needs no branch, which noise would make unpredictable,
// and none of the built-in's care for signed zeros.
func atLeast(v, floor float64) float64 {
	return math.Float64frombits(max(math.Float64bits(v), math.Float64bits(floor)))
}

// primalRow moves x the given share of the way to f + Aᵀλ, and sets x̄ beyond it.
func primalRow(x, xBar, f, across, down, above []float64, share, beyond float64) {
	xBar, f, across, down, above = xBar[:len(x)], f[:len(x)], across[:len(x)], down[:len(x)], above[:len(x)]
	var left float64
	for j, v := range x {
		move := share * ((f[j] - v) + (left - across[j]) + (above[j] - down[j]))
		v += move
		x[j], xBar[j], left = v, v+beyond*move, across[j]
	}
}

// measure returns ψ(x) and the duality gap. It adds the gap up from terms that
// are not negative, rather than subtract two objectives that nearly agree:
//
//	gap = ½‖x − f − Aᵀλ‖² + Σ (μ‖(Ax)ᵢ‖ + λᵢᵀ(Ax)ᵢ).
func (m *point) measure() (objective, gap float64) {
	m.measures.Run(len(m.sums), workPerPixel*len(m.x))
	for _, s := range m.sums {
		objective, gap = objective+s.objective, gap+s.gap
	}
	return objective, gap
}

// sums is a band's share of what measure returns.
type sums struct{ objective, gap float64 }

func (m *point) measureBand(band int) {
	var objective, gap float64
	mu := m.mu
	for i, last := m.band(band); i <= last; i++ {
		x := m.row(m.x, i)
		f, below := m.row(m.f, i)[:len(x)], m.below(m.x, i)[:len(x)]
		across, down, above := m.row(m.across, i)[:len(x)], m.row(m.down, i)[:len(x)], m.row(m.down, i-1)[:len(x)]
		var left float64
		for j, v := range x {
			a, d := x[min(j+1, len(x)-1)]-v, below[j]-v
			misfit, variation := v-f[j], mu*math.Sqrt(a*a+d*d)
			off := misfit - (left - across[j]) - (above[j] - down[j])
			objective += misfit*misfit/2 + variation
			gap += off*off/2 + math.Abs(variation+a*across[j]+d*down[j]) // Abs undoes rounding only
			left = across[j]
		}
	}
	m.sums[band] = sums{objective, gap}
}
