package exercise

import (
	"math"
	"slices"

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

func init() {
	// Invented from the statement alone, by a model that had not seen the grader.
	rowByRow := func(f func(x1, x2, l1, l2 float64) [4]float64) func(dst, u []float64) {
		return func(dst, u []float64) {
			v := f(u[0], u[1], u[2], u[3])
			copy(dst, v[:])
		}
	}
	expect("01-linear-program",
		right("constants first, then a loop", func(dst, u []float64) {
			copy(dst, []float64{2, 3, -6, -4})
			for i, row := range [][]float64{{1, 3}, {1, 1}} {
				for j, a := range row {
					dst[j] -= a * u[2+i]
					dst[2+i] += a * u[j]
				}
			}
		}),
		wrong("A in place of its transpose", rowByRow(func(x1, x2, l1, l2 float64) [4]float64 {
			return [4]float64{2 - l1 - 3*l2, 3 - l1 - l2, x1 + 3*x2 - 6, x1 + x2 - 4}
		}), ""),
		wrong("the multipliers exchanged", rowByRow(func(x1, x2, l1, l2 float64) [4]float64 {
			return [4]float64{2 - l1 - l2, 3 - l1 - 3*l2, x1 + x2 - 4, x1 + 3*x2 - 6}
		}), ""),
		wrong("only the shortfall", rowByRow(func(x1, x2, l1, l2 float64) [4]float64 {
			return [4]float64{2 - l1 - l2, 3 - 3*l1 - l2, min(x1+3*x2-6, 0), min(x1+x2-4, 0)}
		}), ""),
		wrong("F is projected", rowByRow(func(x1, x2, l1, l2 float64) [4]float64 {
			return [4]float64{max(2-l1-l2, 0), max(3-3*l1-l2, 0), max(x1+3*x2-6, 0), max(x1+x2-4, 0)}
		}), ""),
		wrong("dst is taken to be zero", func(dst, u []float64) {
			floats.Add(dst, []float64{2 - u[2] - u[3], 3 - 3*u[2] - u[3], u[0] + 3*u[1] - 6, u[0] + u[1] - 4})
		}, ""),
	)

	// Invented from the statement alone, by a model that had not seen the grader.
	byNarrowRoad := func(cost func(flow float64) float64, wide float64) func(dst, u []float64) {
		return func(dst, u []float64) {
			first, last := cost(u[0]+u[2]), cost(u[1]+u[2])
			dst[0], dst[1], dst[2] = first+wide, last+wide, first+last
		}
	}
	totalTime := func(u []float64) float64 {
		first, last := u[0]+u[2], u[1]+u[2]
		return 10*first*first + 10*last*last + 45*(u[0]+u[1])
	}
	expect("01-traffic-planner",
		right("central differences, which are exact for a quadratic", func(dst, u []float64) {
			for i := range dst {
				up, down := slices.Clone(u), slices.Clone(u)
				up[i]++
				down[i]--
				dst[i] = (totalTime(up) - totalTime(down)) / 2
			}
		}),
		right("the flows add up to 4", func(dst, u []float64) {
			dst[0], dst[1], dst[2] = 125-20*u[1], 125-20*u[0], 80+20*u[2]
		}),
		wrong("every road doubled", byNarrowRoad(func(f float64) float64 { return 20 * f }, 90), ""),
		wrong("no wide roads", byNarrowRoad(func(f float64) float64 { return 20 * f }, 0), ""),
		wrong("not differentiated", byNarrowRoad(func(f float64) float64 { return 10 * f * f }, 45), ""),
		wrong("the mean time", byNarrowRoad(func(f float64) float64 { return 5 * f }, 45.0/4), ""),
		wrong("the best toll", func(dst, u []float64) {
			byNarrowRoad(func(f float64) float64 { return 10 * f }, 45)(dst, u)
			dst[2] += 22.5
		}, ""),
		wrong("only the route's own cars count twice", func(dst, u []float64) {
			byNarrowRoad(func(f float64) float64 { return 10 * f }, 45)(dst, u)
			floats.Add(dst, []float64{10 * u[0], 10 * u[1], 20 * u[2]})
		}, ""),
	)
}
