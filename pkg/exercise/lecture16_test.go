package exercise

import "math"

func init() {
	expect("16-trace-power",
		right("the least", 41),
		wrong("the starter", 10, "is possible"),
		wrong("one period", 21, "is possible"),
		wrong("one too few", 40, "is possible"),
		wrong("two periods", 42, "smaller"),
		wrong("a huge guess", math.MaxInt, "smaller"),
		wrong("zero", 0, "positive"),
		wrong("negative", -41, "positive"),
	)

	// step changes v in place. It goes the fraction length(α) of the way, and adds share·e₃ to u₂'s target.
	step := func(share float64, length func(alpha float64) float64) any {
		return func(v, vt []float64, alpha float64) []float64 {
			n := len(v) / 3
			for j := range n {
				vt[j] += share * (v[n+j] - vt[n+j])
			}
			for j := range v {
				v[j] += length(alpha) * (vt[j] - v[j])
			}
			return v
		}
	}
	given := func(alpha float64) float64 { return alpha }
	always := func(alpha float64) func(float64) float64 { return func(float64) float64 { return alpha } }
	expect("16-correction",
		right("towards (16.7), in place", step(1, given)),
		wrong("the starter", step(0, given), "yet to absorb"),
		wrong("a step that does nothing", step(1, always(0)), "does nothing"),
		wrong("the direct extension", step(0, always(1)), "direct extension"),
		wrong("the wrong sign", step(-1, given), "repeats"),
		wrong("no α", step(1, always(1)), "full step"),
		wrong("α = 0.9 always", step(1, always(0.9)), "v⁺ is not right"),
		wrong("half of the move", step(0.5, given), "u₂ is not"),
		wrong("straight to the origin", func(v, _ []float64, _ float64) []float64 { return make([]float64, len(v)) }, "v⁺ is not right"),
		wrong("nil", func(_, _ []float64, _ float64) []float64 { return nil }, "entries"),
	)
}
