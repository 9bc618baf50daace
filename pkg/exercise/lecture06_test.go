package exercise

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/set"
)

func init() {
	// sweeping fits the kept entries one at a time, which in the end is least squares.
	sweeping := func(sweeps int, keep func(v float64) bool) func(mat.Matrix, []float64, []float64) []float64 {
		return func(A mat.Matrix, b, x []float64) []float64 {
			places, _ := floats.Find(nil, keep, x, -1)
			fit, columns := make([]float64, len(x)), map[int][]float64{}
			for _, j := range places {
				fit[j], columns[j] = x[j], mat.Col(nil, j, A)
			}
			floats.Sub(b, times(A, fit))
			for range sweeps {
				for _, j := range places {
					move := floats.Dot(columns[j], b) / floats.Dot(columns[j], columns[j])
					fit[j] += move
					floats.AddScaled(b, -move, columns[j])
				}
			}
			return fit
		}
	}
	above := func(level float64) func(float64) bool { return func(v float64) bool { return math.Abs(v) > level } }
	expect("06-refit-spikes",
		right("by coordinate descent, spoiling b", sweeping(20000, above(0.1))),
		wrong("the starter", sweeping(0, above(0.1)), "the old values"),
		wrong("each spike fitted once", sweeping(1, above(0.1)), "all at once"),
		wrong("no negative spikes", sweeping(20000, func(v float64) bool { return v > 0.1 }), "not at the places"),
		wrong("every nonzero", sweeping(20000, above(0)), "not at the places"),
		wrong("a higher threshold", sweeping(20000, above(0.2)), "not at the places"),
		wrong("the values alone", func(A mat.Matrix, b, x []float64) []float64 {
			return slices.DeleteFunc(sweeping(20000, above(0.1))(A, b, x), func(v float64) bool { return v == 0 })
		}, "as long as x"),
	)

	box := func(low, high float64) func(float64, int) set.Set {
		return func(unit float64, m int) set.Set {
			return set.Box{Lower: slices.Repeat([]float64{low * unit}, m), Upper: slices.Repeat([]float64{high * unit}, m)}
		}
	}
	expect("06-rounding-set",
		right("a box", box(-0.5, 0.5)),
		right("a projection of one's own", func(unit float64, _ int) set.Set {
			return set.Func(func(dst, y []float64) {
				for i, v := range y {
					dst[i] = math.Copysign(min(math.Abs(v), unit/2), v)
				}
			})
		}),
		wrong("the starter", func(unit float64, m int) set.Set { return set.Ball{Radius: unit / 2 * math.Sqrt(float64(m))} }, "cannot cause"),
		wrong("the inner ball", func(unit float64, _ int) set.Set { return set.Ball{Radius: unit / 2} }, "leaves them out"),
		wrong("the ℓ₁ ball", func(unit float64, m int) set.Set { return set.L1Ball{Radius: unit / 2 * float64(m)} }, "cannot cause"),
		wrong("a whole unit", box(-1, 1), "cannot cause"),
		wrong("rounding down", box(0, 1), "leaves them out"),
		wrong("no lower bound", box(math.Inf(-1), 0.5), "cannot cause"),
		wrong("always 0.05", func(float64, int) set.Set { return set.LInfBall{Radius: 0.05} }, "leaves them out"),
		wrong("always sixty entries", func(unit float64, _ int) set.Set { return box(-0.5, 0.5)(unit, 60) }, "refuses"),
		wrong("scales, and does not clip", func(unit float64, _ int) set.Set {
			return set.Func(func(dst, y []float64) { floats.ScaleTo(dst, min(1, unit/2/floats.Norm(y, math.Inf(1))), y) })
		}, "the projection of"),
		wrong("nil", func(float64, int) set.Set { return nil }, "nil"),
	)
}

func init() {
	// fit solves the normal equations on the kept places, with a ridge added to their diagonal.
	fit := func(keep func(float64) bool, ridge float64) func(mat.Matrix, []float64, []float64) []float64 {
		return func(A mat.Matrix, b, x []float64) []float64 {
			var places []int
			for j, v := range x {
				if keep(v) {
					places = append(places, j)
				}
			}
			N, y := mat.NewDense(len(places), len(places), nil), mat.NewVecDense(len(places), nil)
			for i, p := range places {
				y.SetVec(i, floats.Dot(mat.Col(nil, p, A), b))
				for j, q := range places {
					N.Set(i, j, floats.Dot(mat.Col(nil, p, A), mat.Col(nil, q, A)))
				}
				N.Set(i, i, N.At(i, i)+ridge)
			}
			if err := y.SolveVec(N, y); err != nil {
				panic(err)
			}
			clear(x)
			for i, p := range places {
				x[p] = y.AtVec(i)
			}
			return x
		}
	}
	tall := func(v float64) bool { return v*v > 0.01 }
	// Invented from the statement alone, by a model that had not seen the grader.
	expect("06-refit-spikes",
		right("normal equations, written into x", fit(tall, 0)),
		wrong("positive spikes only", fit(func(v float64) bool { return v > 0.1 }, 0), ""),
		wrong("every nonzero", fit(func(v float64) bool { return v != 0 }, 0), ""),
		wrong("a threshold of 0.05", fit(func(v float64) bool { return math.Abs(v) > 0.05 }, 0), ""),
		wrong("a threshold of 0.2", fit(func(v float64) bool { return math.Abs(v) > 0.2 }, 0), ""),
		wrong("with a ridge", fit(tall, 1e-3), ""),
		wrong("the small entries stay", func(A mat.Matrix, b, x []float64) []float64 {
			for j, v := range fit(tall, 0)(A, b, slices.Clone(x)) {
				if v != 0 {
					x[j] = v
				}
			}
			return x
		}, ""),
		wrong("one column at a time", func(A mat.Matrix, b, x []float64) []float64 {
			better := make([]float64, len(x))
			for j, v := range x {
				if a := mat.Col(nil, j, A); tall(v) {
					better[j] = floats.Dot(a, b) / floats.Dot(a, a)
				}
			}
			return better
		}, ""),
	)

	// each applies one rule to every entry.
	each := func(rule func(v, unit, m float64) float64) func(float64, int) set.Set {
		return func(unit float64, m int) set.Set {
			return set.Func(func(dst, y []float64) {
				for i, v := range y {
					dst[i] = rule(v, unit, float64(m))
				}
			})
		}
	}
	clip := func(v, bound float64) float64 { return math.Copysign(min(math.Abs(v), bound), v) }
	// Invented from the statement alone, by a model that had not seen the grader.
	expect("06-rounding-set",
		right("a projection of one's own", each(func(v, unit, _ float64) float64 { return clip(v, unit/2) })),
		wrong("a whole unit", each(func(v, unit, _ float64) float64 { return clip(v, unit) }), ""),
		wrong("always 0.05", each(func(v, _, _ float64) float64 { return clip(v, 0.05) }), ""),
		wrong("√m is left in", each(func(v, unit, m float64) float64 { return clip(v, unit/2*math.Sqrt(m)) }), ""),
		wrong("no lower bound", each(func(v, unit, _ float64) float64 { return min(v, unit/2) }), ""),
		wrong("rounding down", each(func(v, unit, _ float64) float64 { return max(0, min(v, unit)) }), ""),
		wrong("the rounding error, which is no projection", each(func(v, unit, _ float64) float64 { return math.Remainder(v, unit) }), ""),
		wrong("a small ball", func(unit float64, _ int) set.Set { return set.Ball{Radius: unit / 2} }, ""),
		wrong("the right set, reached by scaling", func(unit float64, _ int) set.Set {
			return set.Func(func(dst, y []float64) { floats.ScaleTo(dst, min(1, unit/2/floats.Norm(y, math.Inf(1))), y) })
		}, ""),
		wrong("entries inside are not copied", func(unit float64, _ int) set.Set {
			return set.Func(func(dst, y []float64) {
				for i, v := range y {
					if math.Abs(v) > unit/2 {
						dst[i] = math.Copysign(unit/2, v)
					}
				}
			})
		}, ""),
	)
}
