package exercise

import "math"

func init() {
	// powers multiplies τ and β by powers of the unit.
	powers := func(ofTau, ofBeta float64) func(unit, tau, beta float64) (float64, float64) {
		return func(unit, tau, beta float64) (float64, float64) {
			return tau * math.Pow(unit, ofTau), beta * math.Pow(unit, ofBeta)
		}
	}
	expect("10-change-of-units",
		right("with powers", powers(-2, -1)),
		right("through the toll's step", func(unit, tau, beta float64) (float64, float64) {
			return (beta / unit) / (unit * beta / tau), beta / unit
		}),
		wrong("the starter", powers(0, 0), "only β matters"),
		wrong("β untouched", powers(-2, 0), "only β matters"),
		wrong("τ untouched", powers(0, -1), "Your β is right"),
		wrong("τ divided once", powers(-1, -1), "Your β is right"),
		wrong("τ multiplied", powers(2, -1), "Your β is right"),
		wrong("both multiplied", powers(2, 1), "only β matters"),
		wrong("for seconds only", func(_, tau, beta float64) (float64, float64) { return tau / 3600, beta / 60 }, "only β matters"),
		wrong("in the other order", func(unit, tau, beta float64) (float64, float64) { return beta / unit, tau / unit / unit }, "τ first"),
		wrong("zero, which the library reads as its own choice", func(_, _, _ float64) (float64, float64) { return 0, 0 }, "positive"),
		wrong("NaN", powers(math.NaN(), -1), "positive"),
	)
}
