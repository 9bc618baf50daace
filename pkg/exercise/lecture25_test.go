package exercise

import "math"

func init() {
	multiple := func(c float64) func(float64) int { return func(r float64) int { return int(c * r) } }
	expect("25-restart-period",
		right("a turn, rounded up", func(r float64) int { return int(math.Ceil(2 * math.Pi / math.Acos(1-2/(r*r)))) }),
		right("a turn, for small angles", multiple(math.Pi)),
		right("the first that is good enough", func(r float64) int {
			n := 1.0
			for math.Sqrt(r*r-1)*math.Abs(math.Sin(n*math.Asin(1/r)))/n > 1/(2*r) {
				n++
			}
			return int(n)
		}),
		wrong("the starter", func(float64) int { return 1 }, "never pulls"),
		wrong("half a turn", multiple(math.Pi/2), "of the distance"),
		wrong("two turns", multiple(2*math.Pi), "between 1 and 4r"),
		wrong("the figure's ratio", multiple(20.0/8), "of the distance"),
		wrong("three times r", multiple(3), "of the distance"),
		wrong("25 steps for r = 8, scaled", multiple(25.0/8), "of the distance"),
		wrong("the longest allowed", multiple(4), "of the distance"),
		wrong("never", func(float64) int { return math.MaxInt }, "between 1 and 4r"),
		wrong("a number", 25, "the function itself"),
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

func init() {
	always := func(period int) func(float64) int { return func(float64) int { return period } }
	// Invented from the statement alone, by a model that had not seen the grader.
	// The exercise then asked for one number, and 10, 20 and 50 passed.
	expect("25-restart-period",
		wrong("zero", always(0), ""),
		wrong("negative", always(-20), ""),
		wrong("a guess: 10", always(10), ""),
		wrong("a guess: the figure's 20", always(20), ""),
		wrong("a guess: 50", always(50), ""),
		wrong("a guess: 100", always(100), ""),
	)

	// rented adds up f over every seventh multiplier.
	rented := func(first, weeks int, f func(float64) float64) func([]float64) float64 {
		return func(multipliers []float64) (change float64) {
			for t := range min(weeks, len(multipliers)/7) {
				change += f(multipliers[7*t+first])
			}
			return change
		}
	}
	minute := func(v float64) float64 { return 60 * v }
	// Invented from the statement alone, by a model that had not seen the grader.
	expect("25-oven-rental",
		right("minus the sizes", rented(5, math.MaxInt, func(v float64) float64 { return -60 * math.Abs(v) })),
		wrong("a second", rented(5, math.MaxInt, func(v float64) float64 { return v }), ""),
		wrong("a sixtieth of an hour", rented(5, math.MaxInt, func(v float64) float64 { return v / 60 }), ""),
		wrong("the saving", rented(5, math.MaxInt, func(v float64) float64 { return -60 * v }), ""),
		wrong("the warehouse's row", rented(6, math.MaxInt, minute), ""),
		wrong("at most eight weeks", rented(5, 8, minute), ""),
		wrong("the first week only", rented(5, 1, minute), ""),
		wrong("without the first week", func(m []float64) float64 { return rented(5, math.MaxInt, minute)(m[7:]) }, ""),
		wrong("without the last week", func(m []float64) float64 { return rented(5, len(m)/7-1, minute)(m) }, ""),
	)

	// Invented from the statement and the solution's one line, by a model that had not seen the grader.
	expect("25-restart-period",
		right("πr, rounded down", func(r float64) int { return int(math.Pi * r) }),
		right("πr, rounded up", func(r float64) int { return int(math.Ceil(math.Pi * r)) }),
		right("a whole turn, by the cosine", func(r float64) int { return int(2 * math.Pi / math.Acos(1-2/(r*r))) }),
		wrong("three for π", func(r float64) int { return int(math.Round(3 * r)) }, ""),
		wrong("3.14 for π", func(r float64) int { return int(math.Round(3.14 * r)) }, ""),
		wrong("r made whole too early", func(r float64) int { return int(math.Pi * float64(int(r))) }, ""),
		wrong("two steps late", func(r float64) int { return int(math.Round(math.Pi*r)) + 2 }, ""),
		wrong("one step early, and rounded down", func(r float64) int { return int(math.Pi*r) - 1 }, ""),
		wrong("the tangent for the sine, and two more", func(r float64) int { return int(math.Pi/math.Atan(1/r)) + 2 }, ""),
		wrong("the longest allowed", func(r float64) int { return int(4 * r) }, ""),
		wrong("a turn backwards", func(r float64) int { return -int(math.Pi * r) }, ""),
	)
}
