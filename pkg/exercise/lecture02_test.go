package exercise

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func init() {
	// step goes length·α along d₁, and promises the gain of Theorem 2.3 for gamma.
	step := func(length, gamma float64) func(*mat.Dense, []float64) float64 {
		return func(M *mat.Dense, u []float64) float64 {
			e := times(M, u)
			d := plus(e, 1, times(M.T(), e))
			alpha := math.Pow(floats.Norm(e, 2)/floats.Norm(d, 2), 2)
			floats.AddScaled(u, -length*alpha, d)
			return gamma * (2 - gamma) * alpha * floats.Dot(e, e)
		}
	}
	expect("02-linear-step",
		right("with norms", step(1.5, 1.5)),
		wrong("no γ in the step", step(1, 1.5), "you go 1 times α"),
		wrong("0.6α", step(0.6, 1.5), "you go 0.6 times α"),
		wrong("1.2α", step(1.2, 1.5), "you go 1.2 times α"),
		wrong("γ = 1 throughout", step(1, 1), "γ = 1.5"),
		wrong("γ = 1.8 throughout", step(1.8, 1.8), "γ = 1.5"),
		wrong("no γ in the gain", step(1.5, 1), "the returned gain"),
	)
	expect("02-museum-beta",
		right("an eighth", 1.0/8),
		wrong("zero, which the library reads as its default", 0.0, "positive"),
		wrong("1/8, which is the whole number 0", 0, "1.0/3"),
		wrong("too small", 0.01, "at most"),
		wrong("the stretch, not its inverse", 8, "at most"),
	)
}
