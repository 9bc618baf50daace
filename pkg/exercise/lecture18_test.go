package exercise

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

func init() {
	// buy chooses a supply, and predicts from its multiplier and the amount.
	buy := func(choose func([]float64) int, predict func(lambda, amount float64) float64) func([]float64, float64) (int, float64) {
		return func(lambda []float64, amount float64) (int, float64) {
			i := choose(lambda)
			return i, predict(lambda[i], amount)
		}
	}
	firstOrder := func(lambda, amount float64) float64 { return -lambda * amount }
	expect("18-best-purchase",
		right("savings in place", func(lambda []float64, amount float64) (int, float64) {
			floats.Scale(-amount, lambda)
			return floats.MaxIdx(lambda), slices.Max(lambda)
		}),
		wrong("the starter", func([]float64, float64) (int, float64) { return 0, 1 }, "saves most"),
		wrong("the largest multiplier", buy(floats.MaxIdx, firstOrder), "is free"),
		wrong("counting from 1", buy(func(l []float64) int { return floats.MinIdx(l) + 1 }, firstOrder), "count from 0"),
		wrong("the last supply overlooked", buy(func(l []float64) int { return floats.MinIdx(l[:len(l)-1]) }, firstOrder), "saves most"),
		wrong("the company's supply", func([]float64, float64) (int, float64) { return 29, 0.0484 }, "from 0 to 4"),
		wrong("a negative saving", buy(floats.MinIdx, func(l, amount float64) float64 { return l * amount }), "it is positive"),
		wrong("no amount", buy(floats.MinIdx, func(l, _ float64) float64 { return -l }), "one whole unit"),
		wrong("always 0.1 units", buy(floats.MinIdx, func(l, _ float64) float64 { return -0.1 * l }), "the predicted saving"),
	)
}
