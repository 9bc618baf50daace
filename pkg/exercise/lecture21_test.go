package exercise

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/prox"
	"github.com/contraction-methods/contraction/pkg/set"
)

func init() {
	ball := func(x []float64, radius float64) []float64 { return projected(set.L1Ball{Radius: radius}, x) }
	// clip cuts the peaks to a common level, found by bisection and at least lowest.
	clip := func(lowest float64) func([]float64, float64) []float64 {
		return func(x []float64, t float64) []float64 {
			low, high := lowest, floats.Norm(x, math.Inf(1))
			for range 100 {
				if level := (low + high) / 2; floats.Norm(softThreshold(x, level), 1) > t {
					low = level
				} else {
					high = level
				}
			}
			return plus(x, -1, softThreshold(x, low))
		}
	}
	expect("21-peak-shaving",
		right("by bisection", clip(0)),
		right("the first form of (21.13)", func(x []float64, t float64) []float64 { return plus(x, -t, ball(scaled(1/t, x), 1)) }),
		right("in place", func(x []float64, t float64) []float64 { floats.Sub(x, ball(x, t)); return x }),
		right("the library's", func(x []float64, t float64) []float64 {
			u := make([]float64, len(x))
			prox.LInf{Weight: 1}.Prox(u, x, t)
			return u
		}),
		wrong("the starter", func(x []float64, t float64) []float64 {
			u := slices.Clone(x)
			u[floats.MaxIdx(u)] -= t
			return u
		}, "second largest"),
		wrong("the projection", ball, "what is left"),
		wrong("the unit ball", func(x []float64, _ float64) []float64 { return plus(x, -1, ball(x, 1)) }, "t = 1"),
		wrong("x not divided by t", func(x []float64, t float64) []float64 { return plus(x, -t, ball(x, 1)) }, "the prox"),
		wrong("the wrong ball", softThreshold, "dual"),
		wrong("the largest entry, not magnitude", func(x []float64, t float64) []float64 { return plus(x, -1, projected(set.Simplex{Sum: t}, x)) }, "the prox"),
		wrong("a level below zero", clip(-100), "at least ‖x‖₁"),
		wrong("no signs", func(x []float64, t float64) []float64 {
			u := clip(0)(x, t)
			for i, v := range u {
				u[i] = math.Abs(v)
			}
			return u
		}, "signs"),
		wrong("nothing", func([]float64, float64) []float64 { return nil }, "entries"),
	)

	naive := func(x, t float64) float64 { return (x + math.Sqrt(x*x+4*t)) / 2 }
	divided := func(x, t float64) float64 { return 2 * t / (math.Hypot(x, 2*math.Sqrt(t)) - x) }
	below := func(edge float64, other func(x, t float64) float64) func(x, t float64) float64 {
		return func(x, t float64) float64 {
			if x < edge {
				return other(x, t)
			}
			return naive(x, t)
		}
	}
	expect("21-barrier-prox",
		right("dividing below −1", below(-1, divided)),
		right("with hyperbolic functions", func(x, t float64) float64 { return math.Sqrt(t) * math.Exp(math.Asinh(x/(2*math.Sqrt(t)))) }),
		wrong("the starter", naive, "product of the two roots"),
		wrong("always dividing", divided, "large positive x"),
		wrong("a floor", func(x, t float64) float64 { return max(naive(x, t), 1e-12) }, "relative error"),
		wrong("the asymptote, far out", below(-1e6, func(x, t float64) float64 { return -t / x }), "relative error"),
		wrong("the asymptote, too early", below(0, func(x, t float64) float64 { return -t / x }), "relative error"),
		wrong("no factor 2", below(0, func(x, t float64) float64 { return divided(x, t) / 2 }), "relative error"),
		wrong("the other root", below(0, func(x, t float64) float64 { return (x - math.Sqrt(x*x+4*t)) / 2 }), "negative root"),
		wrong("NaN", func(_, _ float64) float64 { return math.NaN() }, "got NaN"),
	)
}

func init() {
	// cut returns the height above which the magnitudes of x add up to t. It is negative if they fall short.
	cut := func(x []float64, t float64) float64 {
		low, high := -t, floats.Norm(x, math.Inf(1))
		for range 100 {
			middle, above := (low+high)/2, 0.0
			for _, v := range x {
				above += max(math.Abs(v)-middle, 0)
			}
			if above > t {
				low = middle
			} else {
				high = middle
			}
		}
		return low
	}
	each := func(entry func(v, tau float64) float64) any {
		return func(x []float64, t float64) []float64 {
			tau := cut(x, t)
			for i, v := range x {
				x[i] = entry(v, tau)
			}
			return x
		}
	}
	rest := func(x []float64, radius float64) []float64 {
		return plus(x, -1, projected(set.L1Ball{Radius: radius}, x))
	}
	// Invented from the statement alone, by a model that had not seen the grader.
	expect("21-peak-shaving",
		right("clipped in place, at a level found by halving", each(func(v, tau float64) float64 { return math.Copysign(min(math.Abs(v), max(tau, 0)), v) })),
		wrong("a negative level inside the ball", each(func(v, tau float64) float64 { return min(max(v, -tau), tau) }), ""),
		wrong("positive peaks only", each(func(v, tau float64) float64 { return min(v, max(tau, 0)) }), ""),
		wrong("the factor t dropped outside", func(x []float64, t float64) []float64 {
			return plus(x, -1, projected(set.L1Ball{Radius: 1}, scaled(1/t, x)))
		}, ""),
		wrong("a radius of at least 1", func(x []float64, t float64) []float64 { return rest(x, max(t, 1)) }, ""),
		wrong("x kept inside the ball", func(x []float64, t float64) []float64 {
			if floats.Norm(x, 1) <= t {
				return x
			}
			return rest(x, t)
		}, ""),
		wrong("zero as soon as the peak is below t", func(x []float64, t float64) []float64 {
			if floats.Norm(x, math.Inf(1)) <= t {
				return make([]float64, len(x))
			}
			return rest(x, t)
		}, ""),
	)

	// switched uses the formula as printed from x = at on, and another below.
	switched := func(at float64, below func(x, t float64) float64) any {
		return func(x, t float64) float64 {
			if x < at {
				return below(x, t)
			}
			return (x + math.Sqrt(x*x+4*t)) / 2
		}
	}
	quotient := func(x, t float64) float64 { return 2 * t / (math.Sqrt(x*x+4*t) - x) }
	// Invented from the statement alone, by a model that had not seen the grader.
	expect("21-barrier-prox",
		right("by the inverse hyperbolic sine", func(x, t float64) float64 { return math.Sqrt(t) * math.Exp(math.Asinh(x/(2*math.Sqrt(t)))) }),
		right("switched at −1", switched(-1, quotient)),
		wrong("switched at −1e6", switched(-1e6, quotient), ""),
		wrong("switched at −1e5", switched(-1e5, quotient), ""),
		wrong("switched at −2e4", switched(-2e4, quotient), ""),
		wrong("the asymptote below −1000", switched(-1000, func(x, t float64) float64 { return -t / x }), ""),
		wrong("the asymptote below −5000", switched(-5000, func(x, t float64) float64 { return -t / x }), ""),
		wrong("t = 1 in the quotient", switched(0, func(x, _ float64) float64 { return quotient(x, 1) }), ""),
		wrong("the quotient up to 1e5", switched(1e5, quotient), ""),
		wrong("the sign of zero", func(x, t float64) float64 {
			switch {
			case x > 0:
				return (x + math.Sqrt(x*x+4*t)) / 2
			case x < 0:
				return quotient(x, t)
			}
			return 0
		}, ""),
	)
}
