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
