package exercise

import "math"

func init() {
	twoSided := func(z, t float64) float64 { return math.Copysign(max(math.Abs(z)-t, 0), z) }
	expect("11-nonnegative-shrink",
		right("shrink, then project", func(z, t float64) float64 { return max(twoSided(z, t), 0) }),
		right("z less what is cut off", func(z, t float64) float64 { return z - min(z, t) }),
		wrong("the starter", twoSided, "negative"),
		wrong("no constraint", func(z, t float64) float64 { return z - t }, "negative"),
		wrong("project, then subtract", func(z, t float64) float64 { return max(z, 0) - t }, "negative"),
		wrong("no charge", func(z, _ float64) float64 { return max(z, 0) }, "z itself"),
		wrong("the magnitude", func(z, t float64) float64 { return max(math.Abs(z)-t, 0) }, "Expected: 0"),
		wrong("the other sign", func(z, t float64) float64 { return max(z+t, 0) }, "derivative"),
		wrong("half the threshold", func(z, t float64) float64 { return max(z-t/2, 0) }, "derivative"),
		wrong("0/0 at zero", func(z, t float64) float64 { return z * max(1-t/math.Abs(z), 0) * max(z/math.Abs(z), 0) }, "NaN"),
	)

	// Invented from the statement alone, by a model that had not seen the grader.
	expect("11-nonnegative-shrink",
		right("z less what it can spare", func(z, t float64) float64 { return z - min(z, t) }),
		right("without a comparison", func(z, t float64) float64 { return (z - t + math.Abs(z-t)) / 2 }),
		wrong("drops the sign", func(z, t float64) float64 { return max(math.Abs(z)-t, 0) }, ""),
		wrong("keeps the sign", func(z, t float64) float64 { return math.Copysign(max(z-t, 0), t-z) }, ""),
		wrong("projects first", func(z, t float64) float64 { return max(z, 0) - t }, ""),
		wrong("half the threshold", func(z, t float64) float64 { return max(z-t/2, 0) }, ""),
		wrong("a threshold of 1", func(z, _ float64) float64 { return max(z-1, 0) }, ""),
		wrong("tests z, not z − t", func(z, t float64) float64 {
			if z < 0 {
				return 0
			}
			return z - t
		}, ""),
		wrong("a hard threshold", func(z, t float64) float64 {
			if z < t {
				return 0
			}
			return z
		}, ""),
	)
}
