package exercise

import (
	"math"
	"slices"

	"github.com/contraction-methods/contraction/pkg/ppa"
	"github.com/contraction-methods/contraction/pkg/solve"
)

func init() {
	expect("09-trips-response",
		attempt{"through the logarithm", func(p, price float64) float64 { return math.Exp(math.Log(p) + price) }, true, "[34.5 5 0.4; 34.5 50.2 5.3; 16 34.8 59.2]"},
		wrong("the starter", func(p, price float64) float64 { return p + price }, "least squares"),
		wrong("least squares, clipped", func(p, price float64) float64 { return max(p+price, 0) }, "least squares"),
		wrong("the other sign", func(p, price float64) float64 { return p * math.Exp(-price) }, "wrong sign"),
		wrong("without the term −x", func(p, price float64) float64 { return p * math.Exp(price-1) }, "second term"),
		wrong("base 2", func(p, price float64) float64 { return p * math.Exp2(price) }, "derivative"),
		wrong("to first order", func(p, price float64) float64 { return p * (1 + price) }, "derivative"),
		wrong("at least one trip", func(p, price float64) float64 { return max(p*math.Exp(price), 1) }, "the response"),
	)

	prices := func(change func([]float64) []float64) func(*solve.Result) ppa.Point {
		return func(today *solve.Result) ppa.Point { return ppa.Point{Multipliers: change(today.Multipliers)} }
	}
	constant := func(v float64) func(*solve.Result) ppa.Point {
		return prices(func(lambda []float64) []float64 { return slices.Repeat([]float64{v}, len(lambda)) })
	}
	expect("09-warm-start",
		right("a copy of the prices", prices(slices.Clone)),
		right("x as well", func(today *solve.Result) ppa.Point { return ppa.Point{X: today.X, Multipliers: today.Multipliers} }),
		wrong("the starter", func(*solve.Result) ppa.Point { return ppa.Point{} }, "no price other than zero"),
		wrong("x alone", func(today *solve.Result) ppa.Point { return ppa.Point{X: today.X} }, "no use of a starting X"),
		wrong("x as the prices", func(today *solve.Result) ppa.Point { return ppa.Point{Multipliers: today.X} }, "the solver says"),
		wrong("the other sign", prices(func(lambda []float64) []float64 { return scaled(-1, lambda) }), "yours may take"),
		wrong("half the prices", prices(func(lambda []float64) []float64 { return scaled(0.5, lambda) }), "yours may take"),
		wrong("a guess of −1", constant(-1), "yours may take"),
		wrong("a guess of −2", constant(-2), "yours may take"),
		wrong("NaN", constant(math.NaN()), "the solver says"),
	)

	// Invented from the statement alone, by a model that had not seen the grader.
	expect("09-trips-response",
		right("through the logarithm", func(old, price float64) float64 { return math.Exp(math.Log(old) + price) }),
		right("as a quotient", func(old, price float64) float64 { return old / math.Pow(math.E, -price) }),
		wrong("the other sign", func(old, price float64) float64 { return old / math.Exp(price) }, ""),
		wrong("without the term −x", func(old, price float64) float64 { return old * math.Exp(price-1) }, ""),
		wrong("to first order", func(old, price float64) float64 { return old * (1 + price) }, ""),
		wrong("least squares, clipped", func(old, price float64) float64 { return max(old+price, 0) }, ""),
		wrong("forgets the survey", func(_, price float64) float64 { return math.Exp(price) }, ""),
		wrong("in base 2", func(old, price float64) float64 { return old * math.Exp2(price) }, ""),
		wrong("whole trips", func(old, price float64) float64 { return math.Round(old * math.Exp(price)) }, ""),
	)

	// eachPrice returns a restart from a function of each of today's prices.
	eachPrice := func(change func(price float64, all []float64) float64) func(*solve.Result) ppa.Point {
		return func(today *solve.Result) (start ppa.Point) {
			for _, price := range today.Multipliers {
				start.Multipliers = append(start.Multipliers, change(price, today.Multipliers))
			}
			return start
		}
	}
	// Invented from the statement alone, by a model that had not seen the grader.
	expect("09-warm-start",
		right("to four decimals", eachPrice(func(price float64, _ []float64) float64 { return math.Round(1e4*price) / 1e4 })),
		right("with the matrix too", func(today *solve.Result) ppa.Point { return ppa.Point{X: today.X, Multipliers: today.Multipliers} }),
		wrong("the other sign", eachPrice(func(price float64, _ []float64) float64 { return -price }), ""),
		wrong("half of each price", eachPrice(func(price float64, _ []float64) float64 { return price / 2 }), ""),
		wrong("clipped at zero", eachPrice(func(price float64, _ []float64) float64 { return max(price, 0) }), ""),
		wrong("the first price for all", eachPrice(func(_ float64, all []float64) float64 { return all[0] }), ""),
		wrong("the matrix as prices", func(today *solve.Result) ppa.Point { return ppa.Point{Multipliers: today.X} }, ""),
		wrong("the fields exchanged", func(today *solve.Result) ppa.Point { return ppa.Point{X: today.Multipliers} }, ""),
		wrong("always 50 prices", func(today *solve.Result) ppa.Point {
			prices := make([]float64, 50)
			copy(prices, today.Multipliers)
			return ppa.Point{Multipliers: prices}
		}, ""),
	)
}
