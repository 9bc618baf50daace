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

	// Invented from the statement alone, by a model that had not seen the grader.
	expect("16-trace-power",
		right("the first trace above 5", 41),
		wrong("the last within the bound", 40, ""),
		wrong("the first peak above 5", 43, ""),
		wrong("the first above 6", 42, ""),
		wrong("the first below −5", 51, ""),
		wrong("the first above 9", 62, ""),
		wrong("the first above 1", 1, ""),
		wrong("a huge power", 1_000_000_000, ""),
	)

	// byEntry relaxes every entry, and then adds a term to those of one part of the state.
	byEntry := func(part int, term func(u3, u3t, alpha float64) float64) func(v, vt []float64, alpha float64) []float64 {
		return func(v, vt []float64, alpha float64) []float64 {
			n, next := len(v)/3, plus(scaled(1-alpha, v), alpha, vt)
			for j := range n {
				next[part*n+j] += term(v[n+j], vt[n+j], alpha)
			}
			return next
		}
	}
	absorbed := func(u3, u3t, alpha float64) float64 { return alpha * (u3 - u3t) }
	// Invented from the statement alone, by a model that had not seen the grader.
	expect("16-correction",
		right("relaxed, then absorbed", byEntry(0, absorbed)),
		right("v overwritten, first to last", func(v, vt []float64, alpha float64) []float64 {
			for j := range v {
				if n := len(v) / 3; j < n {
					vt[j] += v[n+j] - vt[n+j]
				}
				v[j] += alpha * (vt[j] - v[j])
			}
			return v
		}),
		wrong("the absorbed move without α", byEntry(0, func(u3, u3t, _ float64) float64 { return u3 - u3t }), ""),
		wrong("the move added", byEntry(0, func(u3, u3t, a float64) float64 { return a * (u3t - u3) }), ""),
		wrong("the new u₃ for the old", byEntry(0, func(u3, u3t, a float64) float64 { return a * (1 - a) * (u3 - u3t) }), ""),
		wrong("block 3 absorbs its own move", byEntry(1, absorbed), ""),
		wrong("α = 0.9 always", func(v, vt []float64, _ float64) []float64 { return byEntry(0, absorbed)(v, vt, 0.9) }, ""),
		wrong("α capped at 1", func(v, vt []float64, a float64) []float64 { return byEntry(0, absorbed)(v, vt, min(a, 1)) }, ""),
		wrong("λ takes the full step", func(v, vt []float64, a float64) []float64 {
			return append(byEntry(0, absorbed)(v, vt, a)[:len(v)/3*2], vt[len(v)/3*2:]...)
		}, ""),
		wrong("v returned as it is", func(v, _ []float64, _ float64) []float64 { return v }, ""),
	)
}
