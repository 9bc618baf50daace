package exercise

import (
	"math"

	"gonum.org/v1/gonum/mat"
)

func init() {
	expect("07-next-softness",
		right("a fifth each time", func(s float64) float64 { return math.Max(0.2*s, 0.0001) }),
		right("stops short of the limit", func(s float64) float64 { return max(s/30, 5e-4) }),
		right("at once", func(float64) float64 { return 1e-4 }),
		wrong("the starter", func(s float64) float64 { return s }, "after 8 steps"),
		wrong("halving is too slow", func(s float64) float64 { return max(s/2, 1e-4) }, "after 8 steps"),
		wrong("no floor", func(s float64) float64 { return s / 10 }, "at least 0.0001"),
		wrong("no floor, but done before it matters", func(s float64) float64 { return s / 4 }, "at least 0.0001"),
		wrong("min for max", func(s float64) float64 { return min(s/10, 1e-4) }, "at least 0.0001"),
		wrong("softer", func(s float64) float64 { return 10 * s }, "must not rise"),
		wrong("zero", func(float64) float64 { return 0 }, "at least"),
		wrong("NaN", func(float64) float64 { return math.NaN() }, "NaN"),
	)

	type answer = func(a, r, s, tau float64) (*mat.Dense, float64)
	// changed spoils the entries of the right Q, and returns the given τ.
	changed := func(spoil func(q []float64, s float64), at func(r, s, tau float64) float64) answer {
		return func(a, r, s, tau float64) (*mat.Dense, float64) {
			q := []float64{(r*s - a*a) / s, a * (s - tau) / s, 0, tau}
			spoil(q, s)
			return mat.NewDense(2, 2, q), at(r, s, tau)
		}
	}
	intact := func([]float64, float64) {}
	timesS := func(k float64) func(_, _, _ float64) float64 { return func(_, s, _ float64) float64 { return k * s } }
	expect("07-multiplier-step",
		right("over a common denominator", changed(intact, timesS(1))),
		wrong("the starter", changed(func(q []float64, s float64) { q[1], q[3] = 0, s }, timesS(0.5)), "The second row writes"),
		wrong("only the diagonal", changed(func(q []float64, _ float64) { q[1] = 0 }, timesS(1)), "The second row is right"),
		wrong("the corner's sign", changed(func(q []float64, _ float64) { q[1] = -q[1] }, timesS(1)), "The second row is right"),
		wrong("s left in the lower block", changed(func(q []float64, s float64) { q[3] = s }, timesS(1)), "The second row writes"),
		wrong("transposed", changed(func(q []float64, _ float64) { q[1], q[2] = q[2], q[1] }, timesS(1)), "transpose"),
		wrong("τ = 5.5s", changed(intact, timesS(5.5)), "symmetric"),
		wrong("τ = 8s", changed(intact, timesS(8)), "symmetric"),
		wrong("τ = 100s", changed(intact, timesS(100)), "symmetric"),
		wrong("τ = 1", changed(intact, func(_, _, _ float64) float64 { return 1 }), "symmetric"),
		wrong("τ = r", changed(intact, func(r, _, _ float64) float64 { return r }), "symmetric"),
		wrong("the given τ", changed(intact, func(_, _, tau float64) float64 { return tau }), "symmetric"),
		wrong("nil", func(_, _, s, _ float64) (*mat.Dense, float64) { return nil, s }, "nil"),
	)
}
