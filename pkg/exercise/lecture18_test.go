package exercise

import (
	"math"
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

func init() {
	// Invented from the statement alone, by a model that had not seen the grader.
	expect("18-best-purchase",
		right("prices, in place", func(lambda []float64, amount float64) (int, float64) {
			floats.Scale(-amount, lambda)
			return floats.MaxIdx(lambda), floats.Max(lambda)
		}),
		right("the largest in size, and the last of equals", func(lambda []float64, amount float64) (best int, saving float64) {
			for i, v := range lambda {
				if s := math.Abs(v) * amount; s >= saving {
					best, saving = i, s
				}
			}
			return best, saving
		}),
		wrong("the last supply with a price", func(lambda []float64, amount float64) (best int, saving float64) {
			for i, v := range lambda {
				if v < 0 {
					best, saving = i, -v*amount
				}
			}
			return best, saving
		}, ""),
		wrong("a loop that stops one short", func(lambda []float64, amount float64) (int, float64) {
			i := floats.MinIdx(lambda[:len(lambda)-1])
			return i, -lambda[i] * amount
		}, ""),
		wrong("a loop that skips supply 0", func(lambda []float64, amount float64) (int, float64) {
			i := 1 + floats.MinIdx(lambda[1:])
			return i, -lambda[i] * amount
		}, ""),
		wrong("the index after sorting", func(lambda []float64, amount float64) (int, float64) {
			slices.Sort(lambda)
			return 0, -lambda[0] * amount
		}, ""),
		wrong("half, as for a quadratic", func(lambda []float64, amount float64) (int, float64) {
			return floats.MinIdx(lambda), -floats.Min(lambda) * amount / 2
		}, ""),
	)
}
