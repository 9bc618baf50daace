package exercise

import (
	"math"

	"gonum.org/v1/gonum/mat"
)

func init() {
	expect("07-next-softness",
		right("a fifth each time", func(s float64) float64 { return math.Max(0.2*s, 0.0001) }),
		right("stops short of the limit", func(s float64) float64 { return min(s, max(s*0.1, 5e-4)) }),
		wrong("twentyfold", func(s float64) float64 { return max(s/20, 1e-4) }, "tenfold"),
		wrong("a table for the start s = 1", func(s float64) float64 {
			return max(map[float64]float64{1: 0.1, 0.1: 0.01, 0.01: 0.001}[s], 1e-4)
		}, "tenfold"),
		wrong("the starter", func(s float64) float64 { return s }, "after 8 steps"),
		wrong("halving is too slow", func(s float64) float64 { return max(s/2, 1e-4) }, "after 8 steps"),
		wrong("no floor", func(s float64) float64 { return s / 10 }, "at least 0.0001"),
		wrong("no floor, but done before it matters", func(s float64) float64 { return s / 4 }, "at least 0.0001"),
		wrong("min for max", func(s float64) float64 { return min(s/10, 1e-4) }, "tenfold"),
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

func init() {
	// Invented from the statement alone, by a model that had not seen the grader.
	expect("07-next-softness",
		right("a fifth, down to the floor", func(s float64) float64 { return math.Max(1e-4, 0.2*s) }),
		right("tenths, stopping short of the floor", func(s float64) float64 {
			if s > 2e-3 {
				return s / 10
			}
			return s
		}),
		right("nearing the floor from above", func(s float64) float64 { return 1e-4 + (s-1e-4)/10 }),
		wrong("no floor", func(s float64) float64 { return s / 10 }, ""),
		wrong("min for max", func(s float64) float64 { return min(s/10, 1e-4) }, ""),
		wrong("halving is too slow", func(s float64) float64 { return max(s/2, 1e-4) }, ""),
		wrong("the floor is tested before dividing", func(s float64) float64 {
			if s > 1e-4 {
				return s / 7
			}
			return s
		}, ""),
		wrong("bouncing off the floor", func(s float64) float64 {
			if s/10 < 1e-4 {
				return 2 * s
			}
			return s / 10
		}, ""),
		wrong("creeping through the floor", func(s float64) float64 { return max(s/10, min(0.999*s, 1e-3)) }, "at least 0.0001"),
		wrong("straight to the floor", func(float64) float64 { return 1e-4 }, "tenfold"),
	)

	// matrix hands in the entries row by row, and then the τ.
	matrix := func(entries func(a, r, s, tau float64) [5]float64) func(a, r, s, tau float64) (*mat.Dense, float64) {
		return func(a, r, s, tau float64) (*mat.Dense, float64) {
			q := entries(a, r, s, tau)
			return mat.NewDense(2, 2, q[:4]), q[4]
		}
	}
	// Invented from the statement alone, by a model that had not seen the grader.
	expect("07-multiplier-step",
		right("over one denominator", matrix(func(a, r, s, tau float64) [5]float64 {
			return [5]float64{(r*s - a*a) / s, a * (s - tau) / s, 0, tau, s}
		})),
		wrong("transposed", matrix(func(a, r, s, tau float64) [5]float64 { return [5]float64{r - a*a/s, 0, a * (1 - tau/s), tau, s} }), ""),
		wrong("the sign of the corner", matrix(func(a, r, s, tau float64) [5]float64 { return [5]float64{r - a*a/s, a * (tau/s - 1), 0, tau, s} }), ""),
		wrong("s/τ", matrix(func(a, r, s, tau float64) [5]float64 { return [5]float64{r - a*a/s, a * (1 - s/tau), 0, tau, s} }), ""),
		wrong("no a in the corner", matrix(func(a, r, s, tau float64) [5]float64 { return [5]float64{r - a*a/s, 1 - tau/s, 0, tau, s} }), ""),
		wrong("s stays below", matrix(func(a, r, s, tau float64) [5]float64 { return [5]float64{r - a*a/s, a * (1 - tau/s), 0, s, s} }), ""),
		wrong("τ for s throughout", matrix(func(a, r, _, tau float64) [5]float64 { return [5]float64{r - a*a/tau, 0, 0, tau, tau} }), ""),
		wrong("the given τ is returned", matrix(func(a, r, s, tau float64) [5]float64 { return [5]float64{r - a*a/s, a * (1 - tau/s), 0, tau, tau} }), ""),
	)

	// Invented from the statement and the solution's one line, by a model that had not seen the grader.
	expect("07-next-softness",
		right("through logarithms", func(s float64) float64 { return math.Pow(10, max(math.Log10(s)-1, -4)) }),
		right("through the stiffness", func(s float64) float64 { return 1 / min(10/s, 1e4) }),
		right("ninefold", func(s float64) float64 { return max(s/9, 1e-4) }),
		wrong("the floor tested on the old s", func(s float64) float64 {
			if s > 1e-4 {
				return s / 10
			}
			return s
		}, ""),
		wrong("the floor added", func(s float64) float64 { return s/10 + 1e-4 }, ""),
		wrong("min for max", func(s float64) float64 { return min(s/10, 1e-4) }, ""),
		wrong("elevenfold", func(s float64) float64 { return max(s/11, 1e-4) }, ""),
		wrong("a floor of 1e-3", func(s float64) float64 { return max(s/10, 1e-3) }, ""),
		wrong("a floor just too low", func(s float64) float64 { return max(s/10, 9e-5) }, ""),
		wrong("squared", func(s float64) float64 { return max(s*s, s/10, 1e-4) }, ""),
	)
}
