package exercise

import (
	"math"

	"github.com/contraction-methods/contraction/pkg/prox"
)

func init() {
	expect("14-least-tau",
		right("with the square completed", func(gamma float64) float64 { return 1 - (1-gamma/2)*(1-gamma/2) }),
		right("by bisection", func(gamma float64) float64 {
			low, high := 0.0, 1.0
			for range 30 {
				if kappa := 2 / (low + high); gamma*(kappa+math.Sqrt(kappa*kappa-kappa)) < 2 {
					high = 1 / kappa
				} else {
					low = 1 / kappa
				}
			}
			return high
		}),
		wrong("the starter", func(float64) float64 { return 0.75 }, "still diverges"),
		wrong("the theorem's condition", func(float64) float64 { return 1 }, "below yours"),
		wrong("κ", func(gamma float64) float64 { return 4 / (gamma * (4 - gamma)) }, "β/r"),
		wrong("a line through γ = 1 and 2", func(gamma float64) float64 { return (2 + gamma) / 4 }, "still diverges"),
		wrong("right above γ = 1 only", func(gamma float64) float64 { return max(0.75, gamma*(4-gamma)/4) }, "below yours"),
		wrong("NaN", func(float64) float64 { return math.NaN() }, "NaN"),
	)

	// ofError returns the misfit h(f − y).
	ofError := func(h prox.Function) func([]float64) prox.Function {
		return func(f []float64) prox.Function { return prox.Shifted{F: h, Scale: -1, Shift: f} }
	}
	expect("14-robust-misfit",
		right("Huber's function", ofError(prox.Huber{Weight: 1, Delta: 0.01})),
		right("absolute values", ofError(prox.L1{Weight: 0.01})),
		wrong("the starter", ofError(prox.SquaredL2{Weight: 1}), "below 25%"),
		wrong("a lighter square", ofError(prox.SquaredL2{Weight: 0.01}), "below 25%"),
		wrong("a corner far beyond the noise", ofError(prox.Huber{Weight: 1, Delta: 1}), "slope"),
		wrong("no readings", func([]float64) prox.Function { return prox.Huber{Weight: 1, Delta: 0.01} }, "black"),
		wrong("nil", func([]float64) prox.Function { return nil }, "nil"),
		wrong("a negative weight", ofError(prox.L1{Weight: -1}), "refuses"),
		wrong("detector 20 mended from its neighbours", func(f []float64) prox.Function {
			for row := 20; row < len(f); row += tomographyBins {
				f[row] = (f[row-1] + f[row+1]) / 2
			}
			return prox.SquaredL2{Weight: 1, Center: f}
		}, "too high"),
	)

	// Invented from the statement alone, by a model that had not seen the grader.
	expect("14-least-tau",
		right("multiplied out", func(g float64) float64 { return g - g*g/4 }),
		wrong("the chord through γ = 1 and 2", func(g float64) float64 { return (2 + g) / 4 }, ""),
		wrong("proportional to γ", func(g float64) float64 { return 0.75 * g }, ""),
		wrong("the theorem's bound", func(float64) float64 { return 1 }, ""),
		wrong("right only from γ = 1 on", func(g float64) float64 { return max(0.75, g-g*g/4) }, ""),
		wrong("a safety margin", func(g float64) float64 { return 1.001 * (g - g*g/4) }, ""),
		wrong("the determinant's condition", func(g float64) float64 { return g / 2 }, ""),
	)

	// lopsided is a square, but turns linear below low and above high.
	lopsided := func(low, high float64) prox.Function {
		return prox.Func{ProxFunc: func(dst, x []float64, t float64) {
			for j, v := range x {
				dst[j] = v - t*max(low, min(v/(1+t), high))
			}
		}}
	}
	// Invented from the statement alone, by a model that had not seen the grader.
	expect("14-robust-misfit",
		right("Huber's prox by hand, with no value", ofError(lopsided(-0.02, 0.02))),
		right("a light ℓ₁ norm", ofError(prox.L1{Weight: 0.02})),
		right("a Huber function of y − f", func(f []float64) prox.Function {
			return prox.Shifted{F: prox.Huber{Weight: 2, Delta: 0.01}, Shift: scaled(-1, f)}
		}),
		wrong("ℓ₁ of y itself", func([]float64) prox.Function { return prox.L1{Weight: 0.02} }, ""),
		wrong("ℓ₁ of y + f", func(f []float64) prox.Function { return prox.Shifted{F: prox.L1{Weight: 0.02}, Shift: f} }, "black"),
		wrong("the length, not squared", ofError(prox.L2{Weight: 0.1}), ""),
		wrong("forgives only low readings", ofError(lopsided(-0.02, math.Inf(1))), ""),
		wrong("forgives only high readings", ofError(lopsided(math.Inf(-1), 0.02)), ""),
		wrong("a weight left at zero", ofError(prox.L1{}), ""),
	)
}
