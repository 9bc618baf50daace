package exercise

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/exercise/internal/mark"
	"github.com/contraction-methods/contraction/pkg/set"
	"github.com/contraction-methods/contraction/pkg/vi"
)

// The graders write their formulas with these. Each returns a new value.

// plus returns y + a·x.
func plus(y []float64, a float64, x []float64) []float64 {
	return floats.AddScaledTo(make([]float64, len(y)), y, a, x)
}

// scaled returns a·x.
func scaled(a float64, x []float64) []float64 { return floats.ScaleTo(make([]float64, len(x)), a, x) }

// times returns Mx.
func times(M mat.Matrix, x []float64) []float64 {
	var y mat.VecDense
	y.MulVec(M, mat.NewVecDense(len(x), x))
	return y.RawVector().Data
}

// projected returns the projection of x onto a set.
func projected(s interface{ Project(dst, x []float64) }, x []float64) []float64 {
	dst := make([]float64, len(x))
	s.Project(dst, x)
	return dst
}

// softThreshold moves each entry of x towards zero by at most threshold.
func softThreshold(x []float64, threshold float64) []float64 {
	y := make([]float64, len(x))
	for i, v := range x {
		y[i] = math.Copysign(max(math.Abs(v)-threshold, 0), v)
	}
	return y
}

// withMomentum returns x and y after some steps with momentum, as in (8.16) and (22.10).
// weight gives the share of x⁺ − x in y, from θ and its successor.
func withMomentum(step func(y []float64) []float64, start []float64, steps int, weight func(theta, next float64) float64) (x, y []float64) {
	x, y = start, start
	theta := 1.0
	for range steps {
		moved, next := step(y), (1+math.Sqrt(1+4*theta*theta))/2
		x, y, theta = moved, plus(moved, weight(theta, next), plus(moved, -1, x)), next
	}
	return x, y
}

func nesterovWeight(theta, next float64) float64 { return (theta - 1) / next }

func zeroWeight(_, _ float64) float64 { return 0 }

// matrixGame returns the game in which one player has m plans, and pays loss(i, j) to the other, who has n.
func matrixGame(m, n int, loss func(i, j int) float64) vi.Problem {
	M := mat.NewDense(m+n, m+n, nil)
	for i := range m {
		for j := range n {
			v := loss(i, j)
			M.Set(i, m+j, v)
			M.Set(m+j, i, -v)
		}
	}
	return vi.Problem{M: M, Set: set.Product{{Size: m, Set: set.Simplex{Sum: 1}}, {Size: n, Set: set.Simplex{Sum: 1}}}}
}

// mirroredMatrix draws the diagonal from one range, and the sizes of the entries
// below it from another. The entries above are those below, multiplied by mirror.
func mirroredMatrix(t *mark.Trial, n int, diagonal, below [2]float64, mirror float64) *mat.Dense {
	M := mat.NewDense(n, n, nil)
	for i := range n {
		M.Set(i, i, t.Number(diagonal[0], diagonal[1]))
		for j := range i {
			v := math.Copysign(t.Number(below[0], below[1]), t.Rand.NormFloat64())
			M.Set(i, j, v)
			M.Set(j, i, mirror*v)
		}
	}
	return M
}

// monotoneMatrix draws a positive diagonal matrix plus a skew one with no zero off its diagonal.
func monotoneMatrix(t *mark.Trial, n int) *mat.Dense {
	return mirroredMatrix(t, n, [2]float64{0.2, 2}, [2]float64{0.5, 2}, -1)
}
