package exercise

import (
	"context"
	"math"

	"github.com/contraction-methods/contraction/pkg/set"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/vi"
)

func init() {
	entrywise := func(f func(float64) float64) func(dst, x []float64) {
		return func(dst, x []float64) {
			for i, v := range x {
				dst[i] = f(v)
			}
		}
	}
	positivePart := entrywise(func(v float64) float64 { return (v + math.Abs(v)) / 2 })
	expect("00-orthant-projection",
		right("with the absolute value", positivePart),
		wrong("the starter", entrywise(func(v float64) float64 { return v }), "one entry at a time"),
		wrong("min for max", entrywise(func(v float64) float64 { return min(v, 0) }), "dst is not right"),
		wrong("reflected", entrywise(math.Abs), "dst is not right"),
		wrong("clipped at 1 too", entrywise(func(v float64) float64 { return min(max(v, 0), 1) }), "dst is not right"),
		wrong("negative entries skipped", func(dst, x []float64) {
			for i, v := range x {
				if v > 0 {
					dst[i] = v
				}
			}
		}, "old number"),
		wrong("into x", func(_, x []float64) { positivePart(x, x) }, "dst has not changed"),
		wrong("into x, then copied", func(dst, x []float64) { positivePart(x, x); copy(dst, x) }, "must stay as it is"),
		wrong("three entries only", func(dst, x []float64) { positivePart(dst, x[:3]) }, "old number"),
	)

	zeroOf := func(f func(u, c float64) float64) func(float64) float64 {
		return func(c float64) float64 {
			p := vi.Problem{F: func(dst, u []float64) { dst[0] = f(u[0], c) }}
			res, err := vi.Solve(context.Background(), p, []float64{0}, nil, nil)
			if err != nil {
				panic(err)
			}
			return res.X[0]
		}
	}
	expect("00-exponential-root",
		right("with vi.Solve", zeroOf(func(u, c float64) float64 { return math.Exp(u) - (c - u) })),
		right("by Newton's method", func(c float64) (u float64) {
			for range 50 {
				u -= (u + math.Exp(u) - c) / (1 + math.Exp(u))
			}
			return u
		}),
		wrong("the starter", zeroOf(func(u, c float64) float64 { return u - c }), "solves u = c"),
		wrong("always 3", zeroOf(func(u, _ float64) float64 { return u + math.Exp(u) - 3 }), "Use the argument c"),
		wrong("no u", zeroOf(func(u, c float64) float64 { return math.Exp(u) - c }), "must be"),
		wrong("the sign of c", zeroOf(func(u, c float64) float64 { return u + math.Exp(u) + c }), "must be"),
		wrong("NaN", func(float64) float64 { return math.NaN() }, "NaN"),
		wrong("the number for c = 3", 0.7921, "the function itself"),
	)
}

func init() {
	// Invented from the statement alone, by a model that had not seen the grader.
	entrywise := func(f func(old, x float64) float64) func(dst, x []float64) {
		return func(dst, x []float64) {
			for i := range x {
				dst[i] = f(dst[i], x[i])
			}
		}
	}
	expect("00-orthant-projection",
		right("half of x + |x|", entrywise(func(_, x float64) float64 { return (x + math.Abs(x)) / 2 })),
		right("clear, then fill", func(dst, x []float64) {
			clear(dst)
			for i, v := range x {
				if v > 0 {
					dst[i] = v
				}
			}
		}),
		wrong("clipped to [0, 1]", entrywise(func(_, x float64) float64 { return min(max(x, 0), 1) }), ""),
		wrong("the larger of x and the old dst", entrywise(func(old, x float64) float64 { return max(old, x, 0) }), ""),
		wrong("added to dst", entrywise(func(old, x float64) float64 { return old + max(x, 0) }), ""),
		wrong("kept just above zero", entrywise(func(_, x float64) float64 { return max(x, 1e-6) }), ""),
		wrong("zero is forgotten", entrywise(func(old, x float64) float64 {
			if x > 0 {
				return x
			} else if x < 0 {
				return 0
			}
			return old
		}), ""),
		wrong("two entries only", func(dst, x []float64) { dst[0], dst[1] = max(x[0], 0), max(x[1], 0) }, ""),
		wrong("x is clipped, then copied", func(dst, x []float64) {
			for i := range x {
				x[i] = max(x[i], 0)
			}
			copy(dst, x)
		}, ""),
	)

	// Invented from the statement alone, by a model that had not seen the grader.
	zeroOf := func(f func(u, c float64) float64, omega set.Set, settings *solve.Settings) func(float64) float64 {
		return func(c float64) float64 {
			p := vi.Problem{F: func(dst, u []float64) { dst[0] = f(u[0], c) }, Set: omega}
			res, err := vi.Solve(context.Background(), p, []float64{0}, settings, nil)
			if err != nil {
				panic(err)
			}
			return res.X[0]
		}
	}
	gap := func(u, c float64) float64 { return u + math.Exp(u) - c }
	expect("00-exponential-root",
		right("half the equation", zeroOf(func(u, c float64) float64 { return gap(u, c) / 2 }, nil, nil)),
		right("the loosest tolerance", zeroOf(gap, nil, &solve.Settings{Tolerance: 1e-5})),
		wrong("on the orthant", zeroOf(gap, set.Nonnegative{}, nil), ""),
		wrong("the sides exchanged", zeroOf(func(u, c float64) float64 { return -gap(u, c) }, nil, nil), ""),
		wrong("e to the c", zeroOf(func(u, c float64) float64 { return u + math.Exp(c) - c }, nil, nil), ""),
		wrong("e is 2.718", zeroOf(func(u, c float64) float64 { return u + math.Pow(2.718, u) - c }, nil, nil), ""),
		wrong("a loose tolerance", zeroOf(gap, nil, &solve.Settings{Tolerance: 1e-3}), ""),
	)
}
