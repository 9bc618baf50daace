package exercise

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func init() {
	// step goes along −e by a length found from ‖e‖², eᵀHe and β. The predictor
	// and the new point are kept above their floors.
	step := func(predictorFloor, floor float64, length func(ee, eHe, beta float64) float64) func(*mat.Dense, *mat.VecDense, *mat.VecDense, float64) {
		return func(H *mat.Dense, c, x *mat.VecDense, beta float64) {
			e := times(H, x.RawVector().Data)
			for i := range e {
				e[i] = min(x.AtVec(i)-predictorFloor, beta*(e[i]+c.AtVec(i)))
			}
			a := length(floats.Dot(e, e), floats.Dot(e, times(H, e)), beta)
			for i := range e {
				x.SetVec(i, max(x.AtVec(i)-a*e[i], floor))
			}
		}
	}
	free := math.Inf(-1)
	relaxed := func(gamma float64) func(_, _, _ float64) float64 {
		return func(ee, eHe, beta float64) float64 { return gamma / (1 + beta*eHe/ee) }
	}
	constant := func(a float64) func(_, _, _ float64) float64 { return func(_, _, _ float64) float64 { return a } }
	expect("08-quadratic-step",
		right("with a Rayleigh quotient", step(0, free, relaxed(1.5))),
		wrong("the starter", step(0, free, constant(1)), "the plain step"),
		wrong("a constant step of 0.05", step(0, free, constant(0.05)), "The direction is right"),
		wrong("γ = 1", step(0, free, relaxed(1)), "you go 1 times"),
		wrong("γ = 1.8", step(0, free, relaxed(1.8)), "γ = 1.5"),
		wrong("no β in α", step(0, free, func(ee, eHe, _ float64) float64 { return 1.5 * ee / (ee + eHe) }), "The direction is right"),
		wrong("always β = 10", step(0, free, func(ee, eHe, _ float64) float64 { return 1.5 * ee / (ee + 10*eHe) }), "The direction is right"),
		wrong("no projection", step(free, free, relaxed(1.5)), "not along e"),
		wrong("projects again", step(0, 0, relaxed(1.5)), "may leave the set"),
		wrong("stands still", step(0, free, constant(0)), "has not moved"),
	)

	// momentum gives the push of step k, counted from 0, a weight found from the list of θ.
	momentum := func(returnY bool, weight func(theta []float64, k int) float64) func(func(dst, x []float64), []float64, float64, int) []float64 {
		return func(g func(dst, x []float64), x []float64, beta float64, steps int) []float64 {
			theta := []float64{1}
			for k := range steps + 1 {
				theta = append(theta, 0.5+math.Hypot(0.5, theta[k]))
			}
			y, gy := slices.Clone(x), make([]float64, len(x))
			for k := range steps {
				g(gy, y)
				next, w := plus(y, -beta, gy), weight(theta, k)
				y = plus(scaled(1+w, next), -w, x)
				copy(x, next)
			}
			if returnY {
				return y
			}
			return x
		}
	}
	nesterov := func(theta []float64, k int) float64 { return (theta[k] - 1) / theta[k+1] }
	expect("08-momentum",
		right("θ in advance, and x in place", momentum(false, nesterov)),
		wrong("the starter", momentum(false, func([]float64, int) float64 { return 0 }), "no momentum"),
		wrong("returns y", momentum(true, nesterov), "This is y"),
		wrong("the new θ twice", momentum(false, func(theta []float64, k int) float64 { return 1 - 1/theta[k+1] }), "both the old θ"),
		wrong("the old θ twice", momentum(false, func(theta []float64, k int) float64 { return 1 - 1/theta[k] }), "line by line"),
		wrong("θ a step ahead", momentum(false, func(theta []float64, k int) float64 { return nesterov(theta, k+1) }), "line by line"),
		wrong("k/(k+3)", momentum(false, func(_ []float64, k int) float64 { return float64(k) / float64(k+3) }), "line by line"),
		wrong("pushes backwards", momentum(false, func(theta []float64, k int) float64 { return -nesterov(theta, k) }), "line by line"),
	)
}
