package exercise

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

func init() {
	// program returns the operator with the given four entries.
	program := func(f func(x1, x2, l1, l2 float64) []float64) func(dst, u []float64) {
		return func(dst, u []float64) { copy(dst, f(u[0], u[1], u[2], u[3])) }
	}
	expect("01-linear-program",
		right("regrouped", program(func(x1, x2, l1, l2 float64) []float64 {
			return []float64{2 - (l1 + l2), 3*(1-l1) - l2, x1 + 3*(x2-2), x2 - 4 + x1}
		})),
		wrong("the starter", program(func(_, _, _, _ float64) []float64 { return []float64{2, 3, 0, 0} }), "costs alone"),
		wrong("no transpose", program(func(x1, x2, l1, l2 float64) []float64 {
			return []float64{2 - l1 - 3*l2, 3 - l1 - l2, x1 + 3*x2 - 6, x1 + x2 - 4}
		}), "transpose"),
		wrong("the sign of λ", program(func(x1, x2, l1, l2 float64) []float64 {
			return []float64{2 + l1 + l2, 3 + 3*l1 + l2, x1 + 3*x2 - 6, x1 + x2 - 4}
		}), "sign of λ"),
		wrong("b − Ax", program(func(x1, x2, l1, l2 float64) []float64 {
			return []float64{2 - l1 - l2, 3 - 3*l1 - l2, 6 - x1 - 3*x2, 4 - x1 - x2}
		}), "reversed"),
		wrong("constraints exchanged", program(func(x1, x2, l1, l2 float64) []float64 {
			return []float64{2 - l1 - l2, 3 - 3*l1 - l2, x1 + x2 - 4, x1 + 3*x2 - 6}
		}), "order"),
		wrong("only the shortfall", program(func(x1, x2, l1, l2 float64) []float64 {
			return []float64{2 - l1 - l2, 3 - 3*l1 - l2, min(x1+3*x2-6, 0), min(x1+x2-4, 0)}
		}), "for λ"),
		wrong("pulls to the known solution", program(func(x1, x2, l1, l2 float64) []float64 {
			return []float64{x1 - 3, x2 - 1, l1 - 0.5, l2 - 1.5}
		}), "for x"),
		wrong("writes nothing", func(_, _ []float64) {}, "dst has not changed"),
	)

	// planner charges slope times the flow on a narrow road, wide on a wide one, and a toll.
	planner := func(slope, wide, toll float64) func(dst, u []float64) {
		return func(dst, u []float64) {
			dst[0], dst[1], dst[2] = slope*(u[0]+u[2])+wide, slope*(u[1]+u[2])+wide, slope*(u[0]+u[1]+2*u[2])+toll
		}
	}
	total := func(u []float64) float64 {
		minutes := make([]float64, 3)
		planner(10, 45, 0)(minutes, u)
		return floats.Dot(u, minutes)
	}
	expect("01-traffic-planner",
		right("expanded", planner(20, 45, 0)),
		right("with u₃ eliminated", func(dst, u []float64) { dst[0], dst[1], dst[2] = 20*u[0]-35, 20*u[1]-35, 0 }),
		right("by differences", func(dst, u []float64) {
			for i := range dst {
				e := make([]float64, 3)
				e[i] = 1e-5
				dst[i] = (total(plus(u, 1, e)) - total(plus(u, -1, e))) / 2e-5
			}
		}),
		wrong("the starter", planner(10, 45, 0), "drivers' own times"),
		wrong("the best toll", planner(10, 45, 22.5), "operator is not right"),
		wrong("everything doubled", planner(20, 90, 0), "operator is not right"),
		wrong("no wide roads", planner(20, 0, 0), "operator is not right"),
		wrong("the mean time", planner(5, 11.25, 0), "mean time"),
		wrong("NaN", planner(math.NaN(), 45, 0), "NaN"),
		wrong("changes u", func(dst, u []float64) { floats.Scale(2, u); planner(10, 45, 0)(dst, u) }, "must stay as it is"),
	)
}
