package exercise

import (
	"math"

	"gonum.org/v1/gonum/mat"
)

func init() {
	// banded repeats the stencil down the diagonal, in as many rows as fit, less some.
	banded := func(less int, stencil ...float64) func(int) *mat.Dense {
		return func(n int) *mat.Dense {
			A := mat.NewDense(n-len(stencil)+1-less, n, nil)
			for i := range n - len(stencil) + 1 - less {
				copy(A.RawRowView(i)[i:], stencil)
			}
			return A
		}
	}
	// pairs has a row xⱼ − xᵢ for each i < j that it keeps, and a row of zeros for every other pair.
	pairs := func(keep func(i, j int) bool) func(int) *mat.Dense {
		return func(n int) *mat.Dense {
			A := mat.NewDense(n*n, n, nil)
			for j := range n {
				for i := range j {
					if keep(i, j) {
						A.Set(n*i+j, i, -1)
						A.Set(n*i+j, j, 1)
					}
				}
			}
			return A
		}
	}
	expect("05-rising-constraints",
		right("differences", banded(0, -1, 1)),
		right("scaled differences", banded(0, -0.3, 0.3)),
		right("every pair", pairs(func(_, _ int) bool { return true })),
		wrong("the starter", banded(0, 0, 1), "must not change Ax"),
		wrong("nonincreasing", banded(0, 1, -1), "never falls"),
		wrong("sums", banded(0, 1, 1), "never falls"),
		wrong("the last row is missing", banded(1, -1, 1), "must fail"),
		wrong("each against the first", pairs(func(i, _ int) bool { return i == 0 }), "must fail"),
		wrong("every second entry", banded(0, -1, 0, 1), "must fail"),
		wrong("second differences", banded(0, 1, -2, 1), "never falls"),
		wrong("no constraint", banded(0, 0, 0), "must fail"),
		wrong("always eight columns", func(int) *mat.Dense { return banded(0, -1, 1)(8) }, "a column for each"),
		wrong("NaN", banded(0, math.NaN(), 1), "finite"),
		wrong("nil", func(int) *mat.Dense { return nil }, "nil"),
	)

	// step takes its length and its promise from φ and ‖d‖², with H and without.
	type measures struct{ phi, dd, plainPhi, plainDD float64 }
	step := func(choose func(m measures) (length, promise float64)) func([]float64, float64, float64) float64 {
		return func(u []float64, r, s float64) float64 {
			ex := -u[1] / r
			el := (u[0] - ex) / s
			dx := ex + el/r
			length, promise := choose(measures{r*ex*ex + ex*el + s*el*el, r*dx*dx + s*el*el, ex*dx + el*el, dx*dx + el*el})
			u[0], u[1] = u[0]-length*dx, u[1]-length*el
			return promise
		}
	}
	expect("05-scalar-step",
		right("keeps H, with φ from (5.7)", step(func(m measures) (float64, float64) { return m.phi / m.dd, m.phi * m.phi / m.dd })),
		wrong("the starter", step(func(measures) (float64, float64) { return 1, 0 }), "α = 1"),
		wrong("no H in the gain", step(func(m measures) (float64, float64) { return m.phi / m.dd, m.phi / m.dd * m.plainPhi }), "φ is measured without H"),
		wrong("no H in α", step(func(m measures) (float64, float64) { return m.plainPhi / m.plainDD, m.phi * m.phi / m.dd }), "α is measured without H"),
		wrong("H in φ alone", step(func(m measures) (float64, float64) { return m.phi / m.plainDD, m.phi * m.phi / m.plainDD }), "0.7 times α"),
		wrong("γ = 1.5", step(func(m measures) (float64, float64) { return 1.5 * m.phi / m.dd, 0.75 * m.phi * m.phi / m.dd }), "1.5 times α"),
		wrong("promises φ", step(func(m measures) (float64, float64) { return m.phi / m.dd, m.phi }), "the returned gain"),
		wrong("stands still", step(func(measures) (float64, float64) { return 0, 0 }), "has not moved"),
	)
}

func init() {
	// rows builds m rows for n numbers; entries gives two columns of row i, each with its value.
	rows := func(m func(n int) int, entries func(i, n int) (int, float64, int, float64)) func(int) *mat.Dense {
		return func(n int) *mat.Dense {
			A := mat.NewDense(m(n), n, nil)
			for i := range m(n) {
				j, a, k, b := entries(i, n)
				A.Set(i, j, a)
				A.Set(i, k, A.At(i, k)+b)
			}
			return A
		}
	}
	gaps, all := func(n int) int { return n - 1 }, func(n int) int { return n }
	// Invented from the statement alone, by a model that had not seen the grader.
	expect("05-rising-constraints",
		right("last row first, and scaled", rows(gaps, func(i, n int) (int, float64, int, float64) {
			return n - 2 - i, -float64(i + 1), n - 1 - i, float64(i + 1)
		})),
		right("square, with a row of zeros", rows(all, func(i, _ int) (int, float64, int, float64) { return max(i-1, 0), -1, i, 1 })),
		right("with a needless row for the two ends", rows(all, func(i, n int) (int, float64, int, float64) { return i % (n - 1), -1, min(i+1, n-1), 1 })),
		wrong("falling", rows(gaps, func(i, _ int) (int, float64, int, float64) { return i, 1, i + 1, -1 }), ""),
		wrong("all above the first", rows(gaps, func(i, _ int) (int, float64, int, float64) { return 0, -1, i + 1, 1 }), ""),
		wrong("round in a circle", rows(all, func(i, n int) (int, float64, int, float64) { return i, -1, (i + 1) % n, 1 }), ""),
		wrong("square, which also asks x₁ ≥ 0", rows(all, func(i, _ int) (int, float64, int, float64) { return max(i-1, 0), -float64(min(i, 1)), i, 1 }), ""),
		wrong("the last pair is left out", rows(gaps, func(i, n int) (int, float64, int, float64) { return i, -1, min(i+1, n-2), 1 }), ""),
		wrong("rising by a thousandth", rows(gaps, func(i, _ int) (int, float64, int, float64) { return i, -1.001, i + 1, 1 }), ""),
		wrong("seven rows, whatever n", rows(func(n int) int { return min(n-1, 7) }, func(i, _ int) (int, float64, int, float64) { return i, -1, i + 1, 1 }), ""),
	)

	// step gets φ, ‖d‖² in H, and both in the plain norm. It returns the step length and the gain.
	step := func(rule func(phi, dd, plainPhi, plainDD float64) (float64, float64)) func([]float64, float64, float64) float64 {
		return func(u []float64, r, s float64) float64 {
			ex, el := -u[1]/r, (u[0]+u[1]/r)/s
			dx := ex + el/r
			alpha, gain := rule(r*ex*ex+ex*el+s*el*el, r*dx*dx+s*el*el, ex*dx+el*el, dx*dx+el*el)
			u[0], u[1] = u[0]-alpha*dx, u[1]-alpha*el
			return gain
		}
	}
	// Invented from the statement alone, by a model that had not seen the grader.
	expect("05-scalar-step",
		right("by (5.7), with the gain φ²/‖d‖²", step(func(p, d, _, _ float64) (float64, float64) { return p / d, p * p / d })),
		wrong("no H at all", step(func(_, _, p, d float64) (float64, float64) { return p / d, p * p / d }), ""),
		wrong("no H below the line", step(func(p, _, _, d float64) (float64, float64) { return p / d, p * p / d }), ""),
		wrong("no H in the gain", step(func(p, d, q, _ float64) (float64, float64) { return p / d, p / d * q }), ""),
		wrong("φ as the gain", step(func(p, d, _, _ float64) (float64, float64) { return p / d, p }), ""),
		wrong("the norm is not squared", step(func(p, d, _, _ float64) (float64, float64) { return p / math.Sqrt(d), p * p / math.Sqrt(d) }), ""),
		wrong("α is capped at 1", step(func(p, d, _, _ float64) (float64, float64) { return min(p/d, 1), min(p/d, 1) * p }), ""),
		wrong("γ = 1.5", step(func(p, d, _, _ float64) (float64, float64) { return 1.5 * p / d, 0.75 * p * p / d }), ""),
		wrong("u is not moved", step(func(p, d, _, _ float64) (float64, float64) { return 0, p * p / d }), ""),
	)
}
