package exercise

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

func init() {
	expect("19-average-residual",
		right("in place", func(first, last []float64, W float64) float64 {
			floats.Sub(last, first)
			floats.Scale(1/W, last)
			return math.Sqrt(floats.Dot(last, last))
		}),
		wrong("the starter", func(_, last []float64, W float64) float64 { return floats.Norm(last, 2) / W }, "add up the steps"),
		wrong("the limit on the wheels", func(first, _ []float64, W float64) float64 { return floats.Norm(first, 2) / W }, "add up the steps"),
		wrong("a difference of norms", func(first, last []float64, W float64) float64 {
			return math.Abs(floats.Norm(first, 2)-floats.Norm(last, 2)) / W
		}, "add up the steps"),
		wrong("2W", func(first, last []float64, W float64) float64 { return floats.Distance(first, last, 2) / (2 * W) }, "identity"),
		wrong("no W", func(first, last []float64, _ float64) float64 { return floats.Distance(first, last, 2) }, "weighted sum"),
		wrong("the 1-norm", func(first, last []float64, W float64) float64 { return floats.Distance(first, last, 1) / W }, "is not right"),
	)
	expect("19-restart-rounds",
		right("not the solution's number", 16),
		wrong("the starter", 1, "must fall below"),
		wrong("rounds too short to average", 400, "must fall below"),
		wrong("zero", 0, "from 1 to 2000"),
		wrong("negative", -20, "from 1 to 2000"),
		wrong("rounds of no steps, which the library reads as its default", 2001, "from 1 to 2000"),
		wrong("a fraction", 20.5, "whole number"),
		wrong("NaN", math.NaN(), "whole number"),
	)
}

func init() {
	// Invented from the statement alone, by a model that had not seen the grader.
	expect("19-average-residual",
		right("in place, divided first", func(first, last []float64, W float64) float64 {
			floats.Sub(last, first)
			floats.Scale(1/W, last)
			return math.Sqrt(floats.Dot(last, last))
		}),
		wrong("the 2W of (19.5)", func(first, last []float64, W float64) float64 { return floats.Distance(first, last, 2) / (2 * W) }, ""),
		wrong("a difference of norms", func(first, last []float64, W float64) float64 {
			return math.Abs(floats.Norm(first, 2)-floats.Norm(last, 2)) / W
		}, ""),
		wrong("the 1-norm", func(first, last []float64, W float64) float64 { return floats.Distance(first, last, 1) / W }, ""),
		wrong("two entries only", func(first, last []float64, W float64) float64 {
			return math.Hypot(first[0]-last[0], first[1]-last[1]) / W
		}, ""),
	)
	// Invented from the statement alone, by a model that had not seen the grader.
	expect("19-restart-rounds",
		right("seven, which leaves steps over", 7),
		wrong("a round for every step", 2000, ""),
		wrong("rounds of no steps", 2001, ""),
		wrong("the length of a round, not their number", 500, ""),
		wrong("negative", -10, ""),
	)
}
