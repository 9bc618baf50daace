package exercise

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/exercise/internal/mark"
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

// monotoneMatrix draws a positive diagonal matrix plus a skew one with no zero off its diagonal.
func monotoneMatrix(t *mark.Trial, n int) *mat.Dense {
	M := mat.NewDense(n, n, nil)
	for i := range n {
		M.Set(i, i, t.Number(0.2, 2))
		for j := range i {
			v := math.Copysign(t.Number(0.5, 2), t.Rand.NormFloat64())
			M.Set(i, j, v)
			M.Set(j, i, -v)
		}
	}
	return M
}
