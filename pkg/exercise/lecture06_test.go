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
