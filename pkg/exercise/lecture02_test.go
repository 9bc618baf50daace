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
		wrong("uphill", step(-1.5, 1.5), "the wrong way"),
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

func init() {
	// Invented from the statement alone, by a model that had not seen the grader.
	type parts struct {
		e, d       []float64
		phi, alpha float64
	}
	stepBy := func(finish func(u []float64, p parts) float64) func(*mat.Dense, []float64) float64 {
		return func(M *mat.Dense, u []float64) float64 {
			e := times(M, u)
			d := plus(e, 1, times(M.T(), e))
			return finish(u, parts{e, d, floats.Dot(e, e), floats.Dot(e, e) / floats.Dot(d, d)})
		}
	}
	expect("02-linear-step",
		right("the gain as a parabola", stepBy(func(u []float64, p parts) float64 {
			a := 3 * p.alpha / 2
			floats.AddScaled(u, -a, p.d)
			return 2*a*p.phi - a*a*floats.Dot(p.d, p.d)
		})),
		wrong("M is overwritten by I + M", func(M *mat.Dense, u []float64) float64 {
			e := times(M, u)
			for i := range u {
				M.Set(i, i, M.At(i, i)+1)
			}
			d := times(M.T(), e)
			r := floats.Norm(e, 2) / floats.Norm(d, 2)
			floats.AddScaled(u, -1.5*r*r, d)
			return 0.75 * r * r * floats.Dot(e, e)
		}, "leave as it is"),
		wrong("the nonlinear φ", stepBy(func(u []float64, p parts) float64 {
			phi := floats.Dot(p.e, p.d)
			alpha := phi / floats.Dot(p.d, p.d)
			floats.AddScaled(u, -1.5*alpha, p.d)
			return 0.75 * alpha * phi
		}), ""),
		wrong("the starter's step is left in", stepBy(func(u []float64, p parts) float64 {
			floats.Sub(u, p.e)
			floats.AddScaled(u, -1.5*p.alpha, p.d)
			return 0.75 * p.alpha * p.phi
		}), ""),
		wrong("the actual gain", stepBy(func(u []float64, p parts) float64 {
			before := floats.Dot(u, u)
			floats.AddScaled(u, -1.5*p.alpha, p.d)
			return before - floats.Dot(u, u)
		}), ""),
		wrong("γ twice in the gain", stepBy(func(u []float64, p parts) float64 {
			floats.AddScaled(u, -1.5*p.alpha, p.d)
			return 0.75 * 1.5 * p.alpha * p.phi
		}), ""),
		wrong("u is not moved", stepBy(func(_ []float64, p parts) float64 { return 0.75 * p.alpha * p.phi }), ""),
	)

	// Invented from the statement alone, by a model that had not seen the grader.
	expect("02-museum-beta",
		right("one over a middling worth", 1/6.5),
		right("the library's first β, a guess that does meet the target", 1.0),
		right("a whole number", 1),
		wrong("the step of plain projection", 0.02, ""),
		wrong("the norm, not its inverse", 8.0, ""),
		wrong("so small that nothing moves", 1e-300, ""),
		wrong("so large that it overflows", 1e300, ""),
	)
}
