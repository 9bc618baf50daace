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
