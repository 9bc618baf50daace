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
		wrong("the other sign", step(0, free, relaxed(-1.5)), "away from the predictor"),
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

	// along returns a step to x − length·e, given ‖e‖², eᵀHe and β, with the entries kept above floor.
	along := func(floor float64, length func(ee, eHe, beta float64) float64) func(*mat.Dense, *mat.VecDense, *mat.VecDense, float64) {
		return func(H *mat.Dense, c, x *mat.VecDense, beta float64) {
			e := mat.NewVecDense(x.Len(), nil)
			for i := range x.Len() {
				e.SetVec(i, x.AtVec(i)-max(x.AtVec(i)-beta*(mat.Dot(H.ColView(i), x)+c.AtVec(i)), 0))
			}
			a := length(mat.Dot(e, e), mat.Inner(e, H, e), beta)
			for i := range x.Len() {
				x.SetVec(i, max(x.AtVec(i)-a*e.AtVec(i), floor))
			}
		}
	}
	byQuotient := func(ee, eHe, beta float64) float64 { return 3 / (2 + 2*beta*(eHe/ee)) }
	anywhere := math.Inf(-1)
	// Invented from the statement alone, by a model that had not seen the grader.
	expect("08-quadratic-step",
		right("by the Rayleigh quotient", along(anywhere, byQuotient)),
		wrong("projected once more", along(0, byQuotient), ""),
		wrong("no β in α", along(anywhere, func(ee, eHe, _ float64) float64 { return 1.5 * ee / (ee + eHe) }), ""),
		wrong("β² in α", along(anywhere, func(ee, eHe, beta float64) float64 { return 1.5 * ee / (ee + beta*beta*eHe) }), ""),
		wrong("no I in G", along(anywhere, func(ee, eHe, beta float64) float64 { return 1.5 * ee / (beta * eHe) }), ""),
		wrong("γ = 3/2 in whole numbers", along(anywhere, func(ee, eHe, beta float64) float64 { return ee / (ee + beta*eHe) }), ""),
		wrong("capped at the predictor", along(anywhere, func(ee, eHe, beta float64) float64 { return min(byQuotient(ee, eHe, beta), 1) }), ""),
		wrong("moves a copy", func(H *mat.Dense, c, x *mat.VecDense, beta float64) {
			along(anywhere, byQuotient)(H, c, mat.VecDenseCopyOf(x), beta)
		}, ""),
		wrong("builds G in H", func(H *mat.Dense, c, x *mat.VecDense, beta float64) {
			along(anywhere, byQuotient)(H, c, x, beta)
			H.Scale(beta, H)
		}, ""),
	)

	type oracle = func(dst, x []float64)
	// pushed returns (8.16) with another weight on xᵏ⁺¹ − xᵏ.
	pushed := func(weight func(k int, theta, next float64) float64) func(oracle, []float64, float64, int) []float64 {
		return func(g oracle, x []float64, beta float64, steps int) []float64 {
			y, gy, theta := slices.Clone(x), make([]float64, len(x)), 1.0
			for k := range steps {
				g(gy, y)
				next := 0.5 + math.Sqrt(0.25+theta*theta)
				for i, old := range x {
					x[i] = y[i] - beta*gy[i]
					y[i] = x[i] + weight(k, theta, next)*(x[i]-old)
				}
				theta = next
			}
			return x
		}
	}
	asPrinted := pushed(func(_ int, theta, next float64) float64 { return (theta - 1) / next })
	// Invented from the statement alone, by a model that had not seen the grader.
	expect("08-momentum",
		right("overwrites start", asPrinted),
		right("with three sequences", func(g oracle, start []float64, beta float64, steps int) []float64 {
			x, v, gy, theta := start, start, make([]float64, len(start)), 1.0
			for range steps {
				y := plus(scaled(1-1/theta, x), 1/theta, v)
				g(gy, y)
				x, v = plus(y, -beta, gy), plus(v, -theta*beta, gy)
				theta = (1 + math.Hypot(1, 2*theta)) / 2
			}
			return x
		}),
		wrong("the new θ twice", pushed(func(_ int, _, next float64) float64 { return (next - 1) / next }), ""),
		wrong("the old θ twice", pushed(func(_ int, theta, _ float64) float64 { return (theta - 1) / theta }), ""),
		wrong("k/(k + 3)", pushed(func(k int, _, _ float64) float64 { return float64(k) / float64(k+3) }), ""),
		wrong("backwards", pushed(func(_ int, theta, next float64) float64 { return (1 - theta) / next }), ""),
		wrong("a step too many", func(g oracle, x []float64, beta float64, steps int) []float64 { return asPrinted(g, x, beta, steps+1) }, ""),
		wrong("the chain's β", func(g oracle, x []float64, _ float64, steps int) []float64 { return asPrinted(g, x, 0.125, steps) }, ""),
	)
}
