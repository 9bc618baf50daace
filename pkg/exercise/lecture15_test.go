package exercise

import (
	"math"

	"github.com/contraction-methods/contraction/pkg/prox"
	"github.com/contraction-methods/contraction/pkg/set"
)

func init() {
	always := func(alpha float64) func(m, k float64) float64 { return func(_, _ float64) float64 { return alpha } }
	expect("15-safe-alpha",
		right("under one root", func(_, k float64) float64 { return 1 - math.Sqrt(k/4) }),
		wrong("the starter", func(m, _ float64) float64 { return 1 - math.Sqrt(m/(m+1)) }, "could be larger"),
		wrong("0.4, which diverges with flat costs", always(0.4), "must be safe"),
		wrong("the printed 0.29", always(0.29), "rounded"),
		wrong("pairs only", always(1-math.Sqrt2/2), "must be safe"),
		wrong("the lemma as it stands", func(m, _ float64) float64 { return 1 - math.Sqrt(m)/2 }, "as it stands"),
		wrong("c′ with k", func(_, k float64) float64 { return 1 - math.Sqrt(k/(k+1)) }, "could be larger"),
		wrong("the heating's limit", func(_, k float64) float64 { return 1 - math.Sqrt((k-1)/k) }, "must be safe"),
		wrong("zero", always(0), "positive"),
		wrong("NaN", always(math.NaN()), "positive"),
		wrong("Inf", always(math.Inf(1)), "must be safe"),
	)

	between := func(low, high float64) prox.Function {
		return prox.Indicator{Set: set.Box{Lower: []float64{low}, Upper: []float64{high}}}
	}
	// station has the cost ½·factor·i·x² between low and high.
	station := func(factor, low, high float64) func(float64) prox.Function {
		return func(i float64) prox.Function { return prox.PlusQuadratic{F: between(low, high), Weight: factor * i} }
	}
	expect("15-power-station",
		right("a box", station(1, 0, 3)),
		right("a shifted box", func(i float64) prox.Function {
			return prox.PlusQuadratic{F: prox.Shifted{F: between(-1.5, 1.5), Shift: []float64{-1.5}}, Weight: i}
		}),
		wrong("the starter", func(i float64) prox.Function { return prox.SquaredL2{Weight: i} }, "more than it can"),
		wrong("no lower limit, which gives the right price", station(1, math.Inf(-1), 3), "negative"),
		wrong("a limit for the first only, which does too", func(i float64) prox.Function { return station(1, 0, 3*i)(i) }, "more than it can"),
		wrong("half the cost", station(0.5, 0, 3), "factor ½"),
		wrong("no cost", func(float64) prox.Function { return between(0, 3) }, "the prox"),
		wrong("an empty box", station(1, 3, 0), "refuses"),
		wrong("nil", func(float64) prox.Function { return nil }, "nil"),
	)

	// Invented from the statement alone, by a model that had not seen the grader.
	expect("15-safe-alpha",
		right("with a conjugate, and no more than m in an equation", func(m, k float64) float64 { return (4 - min(m, k)) / (4 + 2*math.Sqrt(min(m, k))) }),
		wrong("the ring's value always", func(_, _ float64) float64 { return 1 - 1/math.Sqrt2 }, ""),
		wrong("c′ with k", func(_, k float64) float64 { return 1 - math.Sqrt(k/(k+1)) }, ""),
		wrong("the 2 under the root", func(_, k float64) float64 { return 1 - math.Sqrt(k/2) }, ""),
		wrong("the others in an equation", func(_, k float64) float64 { return 1 - math.Sqrt(k-1)/2 }, ""),
		wrong("the bound on γα", func(_, k float64) float64 { return 2 - math.Sqrt(k) }, ""),
		wrong("m capped at 3", func(m, _ float64) float64 { return 1 - math.Sqrt(min(m, 3))/2 }, ""),
	)

	limited := func(low, high, weight float64) prox.Function {
		return prox.PlusQuadratic{F: prox.Indicator{Set: set.Box{Lower: []float64{low}, Upper: []float64{high}}}, Weight: weight}
	}
	// Invented from the statement alone, by a model that had not seen the grader.
	expect("15-power-station",
		right("a ball about 1.5", func(i float64) prox.Function {
			return prox.PlusQuadratic{F: prox.Shifted{F: prox.Indicator{Set: set.Ball{Radius: 1.5}}, Shift: []float64{-1.5}}, Weight: i}
		}),
		right("only a prox, by hand", func(i float64) prox.Function {
			return prox.Func{ProxFunc: func(dst, x []float64, t float64) { dst[0] = max(0, min(x[0]/(1+t*i), 3)) }}
		}),
		wrong("no lower limit, which the solution does not touch", func(i float64) prox.Function { return limited(math.Inf(-1), 3, i) }, ""),
		wrong("limits of ±3", func(i float64) prox.Function { return limited(-3, 3, i) }, ""),
		wrong("a limit on station 1 alone", func(i float64) prox.Function { return limited(0, 3*i, i) }, ""),
		wrong("the half taken twice", func(i float64) prox.Function { return limited(0, 3, i/2) }, ""),
		wrong("i counted from 0", func(i float64) prox.Function { return limited(0, 3, i+1) }, ""),
		wrong("clipped before it is shrunk", func(i float64) prox.Function {
			return prox.Func{ProxFunc: func(dst, x []float64, t float64) { dst[0] = max(0, min(x[0], 3)) / (1 + t*i) }}
		}, ""),
	)
}
