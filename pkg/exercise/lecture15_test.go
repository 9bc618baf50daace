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
}
