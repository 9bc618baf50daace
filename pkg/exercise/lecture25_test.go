package exercise

import "math"

func init() {
	expect("25-restart-period",
		right("a dozen", 12),
		right("thirty-eight, as a float64", 38.0),
		wrong("the starter", 1000, "none of the 200 steps"),
		wrong("every step", 1, "never pulls"),
		wrong("too short", 2, "below 0.001 kg"),
		wrong("too long", 100, "below 0.001 kg"),
		wrong("zero", 0, "positive"),
		wrong("negative", -12, "positive"),
		wrong("a fraction", 12.5, "whole"),
		wrong("never", math.Inf(1), "whole"),
		wrong("not a number", math.NaN(), "positive"),
	)

	// sum adds the multipliers of one row of each week, times a factor.
	sum := func(row int, factor float64) func([]float64) float64 {
		return func(multipliers []float64) (change float64) {
			for i, y := range multipliers {
				if i%7 == row {
					change += y
				}
			}
			return factor * change
		}
	}
	expect("25-oven-rental",
		right("by remainders", sum(5, 60)),
		right("as a saving", func(y []float64) float64 { return -math.Abs(sum(5, 60)(y)) }),
		wrong("the starter", func([]float64) float64 { return 0 }, "which unit"),
		wrong("the printed number", func([]float64) float64 { return -1.27 }, "not right"),
		wrong("a second", sum(5, 1), "one more second"),
		wrong("an hour", sum(5, 3600), "which unit"),
		wrong("a minute in hours", sum(5, 1.0/60), "which unit"),
		wrong("the saving, not the change", sum(5, -60), "sign"),
		wrong("the warehouse", sum(6, 60), "not right"),
		wrong("the first week", func(y []float64) float64 { return 60 * y[5] }, "first week alone"),
		wrong("always eight weeks", func(y []float64) (change float64) {
			for t := range 8 {
				change += 60 * y[7*t+5]
			}
			return change
		}, "2 × 7 rows"),
	)
}
