package testset

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/solve"
)

// term is a convex function h that acts on each entry alone.
type term struct {
	// plant draws an entry x of a solution, and a g for which −g is a subgradient of h at x.
	plant func(r source) (x, g float64)

	// residual returns x − prox_h(x − g), in a form in which a huge x cannot hide g.
	residual func(x, g float64) float64
}

var (
	// free is h = 0.
	free = term{
		func(r source) (x, g float64) { return r.uniform(1), 0 },
		func(_, g float64) float64 { return g },
	}

	// orthant is the constraint x ≥ 0. About half of the planted entries are zero.
	orthant = term{
		func(r source) (x, g float64) { v := r.uniform(1); return max(v, 0), max(-v, 0) },
		func(x, g float64) float64 { return min(x, g) },
	}

	// box is the constraint −1 ≤ x ≤ 1. About half of the planted entries are at a bound.
	box = term{
		func(r source) (x, g float64) { v := r.uniform(2); return clamp(v, -1, 1), clamp(v, -1, 1) - v },
		func(x, g float64) float64 { return clamp(g, x-1, x+1) },
	}

	// l1 is h = |x|. About a fifth of the planted entries are not zero.
	l1 = term{
		func(r source) (x, g float64) {
			v := r.uniform(1)
			if r.IntN(5) > 0 {
				return 0, 0.9 * v
			}
			return v + math.Copysign(0.5, v), -math.Copysign(1, v)
		},
		func(x, g float64) float64 { return clamp(x, g-1, g+1) },
	}
)

func clamp(v, low, high float64) float64 { return min(max(v, low), high) }

// solution plants n entries.
func (h term) solution(r source, n int) (x, g []float64) {
	x, g = make([]float64, n), make([]float64, n)
	for i := range x {
		x[i], g[i] = h.plant(r)
	}
	return x, g
}

// worst returns ‖x − prox_h(x − g)‖∞.
func (h term) worst(x, g []float64) (largest float64) {
	for i := range x {
		largest = max(largest, math.Abs(h.residual(x[i], g[i])))
	}
	return largest
}

// natural returns the residual ‖x − prox_h(x − f(x))‖∞ for points of n entries.
func (h term) natural(n int, f func(dst, x []float64)) func(solve.Point) float64 {
	return sized(n, 0, func(x, _ []float64) float64 {
		g := make([]float64, n)
		f(g, x)
		return h.worst(x, g)
	})
}

// sized guards a residual against points without n entries and m multipliers.
func sized(n, m int, residual func(x, lambda []float64) float64) func(solve.Point) float64 {
	return func(at solve.Point) float64 {
		if len(at.X) != n || len(at.Multipliers) != m {
			return math.NaN()
		}
		return residual(at.X, at.Multipliers)
	}
}

// affine returns the map x ↦ Mx + q.
func affine(m *mat.Dense, q []float64) func(dst, x []float64) {
	return func(dst, x []float64) {
		for i := range dst {
			dst[i] = q[i] + dot(m.RawRowView(i), x)
		}
	}
}

func dot(x, y []float64) (sum float64) {
	for i, v := range x {
		sum += v * y[i]
	}
	return sum
}

// times returns Ax.
func times(a *mat.Dense, x []float64) []float64 {
	y := make([]float64, a.RawMatrix().Rows)
	for i := range y {
		y[i] = dot(a.RawRowView(i), x)
	}
	return y
}

// transposeTimes returns Aᵀy.
func transposeTimes(a *mat.Dense, y []float64) []float64 {
	x := make([]float64, a.RawMatrix().Cols)
	for i, weight := range y {
		for j, v := range a.RawRowView(i) {
			x[j] += weight * v
		}
	}
	return x
}

func minus(x, y []float64) []float64 {
	d := make([]float64, len(x))
	for i := range d {
		d[i] = x[i] - y[i]
	}
	return d
}

func negated(x []float64) []float64 { return minus(make([]float64, len(x)), x) }

func sumAbs(x []float64) (sum float64) {
	for _, v := range x {
		sum += math.Abs(v)
	}
	return sum
}
