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

	// Invented from the statement alone, by a model that had not seen the grader.
	expect("10-change-of-units",
		right("from the step of λ", func(unit, tau, beta float64) (float64, float64) {
			return (beta / unit) / (unit * beta / tau), 1 / unit * beta
		}),
		wrong("both divided once", func(unit, tau, beta float64) (float64, float64) { return tau / unit, beta / unit }, ""),
		wrong("in the other order", func(unit, tau, beta float64) (float64, float64) { return beta / unit, tau / unit / unit }, ""),
		wrong("the other way round", func(unit, tau, beta float64) (float64, float64) { return tau * unit * unit, beta * unit }, ""),
		wrong("both divided twice", func(unit, tau, beta float64) (float64, float64) { return tau / unit / unit, beta / unit / unit }, ""),
		wrong("seconds only", func(_, tau, beta float64) (float64, float64) { return tau / 3600, beta / 60 }, ""),
		wrong("the lecture's τ", func(unit, _, beta float64) (float64, float64) { return 0.5 / unit / unit, beta / unit }, ""),
		wrong("the lecture's β", func(unit, tau, _ float64) (float64, float64) { return tau / unit / unit, 1 / unit }, ""),
		wrong("a β that moves nothing", func(unit, tau, _ float64) (float64, float64) { return tau / unit / unit, 0 }, ""),
	)
}
