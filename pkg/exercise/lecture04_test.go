package exercise

import "math"

func init() {
	type step = func(x1, x2, lambda float64) (float64, float64, float64)
	// primalFirst lets λ answer x̃ + beyond·(x̃ − x), with a factor for each entry.
	primalFirst := func(beyond1, beyond2 float64) step {
		return func(x1, x2, lambda float64) (float64, float64, float64) {
			xt1, xt2 := math.Max(0, x1-0.5+lambda/2), math.Max(0, x2-1+lambda/2)
			return xt1, xt2, lambda + 0.5*(1-xt1-beyond1*(xt1-x1)-xt2-beyond2*(xt2-x2))
		}
	}
	dualFirst := func(beyond, floor float64) step {
		return func(x1, x2, lambda float64) (float64, float64, float64) {
			lt := lambda - (x1+x2-1)/2
			ahead := lt + beyond*(lt-lambda)
			return max(x1+(ahead-1)/2, floor), max(x2+(ahead-2)/2, floor), lt
		}
	}
	expect("04-program-step",
		right("primal first", primalFirst(1, 1)),
		right("dual first", dualFirst(1, 0)),
		wrong("the starter", primalFirst(0, 0), "the plain step"),
		wrong("by 0.5", primalFirst(0.5, 0.5), "x is right"),
		wrong("by 1.5", primalFirst(1.5, 1.5), "x is right"),
		wrong("by 2", primalFirst(2, 2), "x is right"),
		wrong("by 2.5", primalFirst(2.5, 2.5), "x is right"),
		wrong("x₁ alone", primalFirst(1, 0), "both entries"),
		wrong("x₂ alone", primalFirst(0, 1), "both entries"),
		wrong("both answer the old point", primalFirst(-1, -1), "look ahead"),
		wrong("dual first, plain", dualFirst(0, 0), "look ahead"),
		wrong("dual first, not clipped", dualFirst(1, math.Inf(-1)), "nonnegative"),
		wrong("λ clipped", func(x1, x2, lambda float64) (float64, float64, float64) {
			x1, x2, lambda = primalFirst(1, 1)(x1, x2, lambda)
			return x1, x2, max(lambda, 0)
		}, "may be negative"),
		wrong("the solution", func(_, _, _ float64) (float64, float64, float64) { return 1, 0, 1 }, "x moves just as"),
	)

	power := func(p float64) func(r, factor float64) float64 {
		return func(r, factor float64) float64 { return r * math.Pow(factor, p) }
	}
	expect("04-change-of-units",
		right("as a power", power(-1)),
		wrong("the starter", power(0), "has not changed"),
		wrong("multiplied", power(1), "wrong way"),
		wrong("the square", power(-2), "the new r"),
		wrong("the root", power(-0.5), "the new r"),
		wrong("millimetres only", func(r, _ float64) float64 { return r / 1000 }, "the new r"),
		wrong("one r only", func(_, factor float64) float64 { return 0.08 / factor }, "the new r"),
		wrong("zero, the library's default", func(_, _ float64) float64 { return 0 }, "the new r"),
	)
}

func init() {
	// primal is a primal-first step whose multiplier answers x̃ + beyond·(x̃ − x), kept above floor.
	primal := func(beyond1, beyond2, floor float64) func(x1, x2, l float64) (float64, float64, float64) {
		return func(x1, x2, l float64) (float64, float64, float64) {
			y1, y2 := max(x1+(l-1)/2, 0), max(x2+(l-2)/2, 0)
			return y1, y2, max(l-(y1+beyond1*(y1-x1)+y2+beyond2*(y2-x2)-1)/2, floor)
		}
	}
	free := math.Inf(-1)
	// Invented from the statement alone, by a model that had not seen the grader.
	expect("04-program-step",
		right("with the sums gathered", func(x1, x2, l float64) (float64, float64, float64) {
			y1, y2 := math.Max(0, x1+0.5*l-0.5), math.Max(0, x2+0.5*l-1)
			return y1, y2, l + 0.5 - y1 - y2 + 0.5*(x1+x2)
		}),
		right("dual first, with 2λ̃ − λ multiplied out", func(x1, x2, l float64) (float64, float64, float64) {
			miss := x1 + x2 - 1
			return max(x1+(l-miss-1)/2, 0), max(x2+(l-miss-2)/2, 0), l - miss/2
		}),
		wrong("x₂ is not extrapolated", primal(1, 0, free), ""),
		wrong("2x − x̃", primal(-2, -2, free), ""),
		wrong("the old x", primal(-1, -1, free), ""),
		wrong("λ is kept positive, as for an inequality", primal(1, 1, 0), ""),
		wrong("the extrapolated point is projected", func(x1, x2, l float64) (float64, float64, float64) {
			y1, y2 := max(x1+(l-1)/2, 0), max(x2+(l-2)/2, 0)
			return y1, y2, l - (max(2*y1-x1, 0)+max(2*y2-x2, 0)-1)/2
		}, ""),
		wrong("the extrapolated point is returned", func(x1, x2, l float64) (float64, float64, float64) {
			y1, y2 := 2*max(x1+(l-1)/2, 0)-x1, 2*max(x2+(l-2)/2, 0)-x2
			return y1, y2, l - (y1+y2-1)/2
		}, ""),
		wrong("dual first, without looking ahead", func(x1, x2, l float64) (float64, float64, float64) {
			l -= (x1 + x2 - 1) / 2
			return max(x1+(l-1)/2, 0), max(x2+(l-2)/2, 0), l
		}, ""),
		wrong("the solution itself", func(_, _, _ float64) (float64, float64, float64) { return 1, 0, 1 }, ""),
	)
	// Invented from the statement alone, by a model that had not seen the grader.
	expect("04-change-of-units",
		right("through logarithms", func(r, factor float64) float64 { return math.Exp(math.Log(r) - math.Log(factor)) }),
		wrong("the wrong way", func(r, factor float64) float64 { return r * factor }, ""),
		wrong("the square", func(r, factor float64) float64 { return r / factor / factor }, ""),
		wrong("the root", func(r, factor float64) float64 { return r / math.Sqrt(factor) }, ""),
		wrong("millimetres only", func(r, _ float64) float64 { return r / 1000 }, ""),
		wrong("the example's r only", func(_, factor float64) float64 { return 0.08 / factor }, ""),
		wrong("always a smaller r", func(r, factor float64) float64 { return r / max(factor, 1/factor) }, ""),
	)
}
