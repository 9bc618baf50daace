package linop

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/gonum"

	"github.com/contraction-methods/contraction/pkg/internal/check"
)

// Kuczyński and Woźniakowski (1992): after k Lanczos steps from a random start,
// the largest Ritz value of an n×n positive semidefinite matrix is below 1−ε
// times the largest eigenvalue with probability at most
// 1.648·√n·exp(−√ε·(2k−1)), whatever the spectrum.
const (
	normSlack = 0.01 // ε
	normRisk  = 1e-9 // that probability
)

// Norm estimates ‖A‖, the largest singular value, from above: step-size rules
// need a bound, and a power iteration only ever approaches from below. The
// estimate is at most 0.51 % too large, and it is exact to rounding when AᵀA
// has few distinct eigenvalues or A has at most 64 rows or columns. The chance
// that it is too small is under 1e-9. It costs at most about 300 products, is
// the same on every call, and is NaN if a product is not finite.
func Norm(a Operator) float64 {
	rows, n := a.Dims()
	if rows < n {
		a, rows, n = Transpose(a), n, rows
	}
	steps := int(math.Ceil((math.Log(1.648*math.Sqrt(float64(n))/normRisk)/math.Sqrt(normSlack) + 1) / 2))
	small := n <= 64 // then it is cheap to keep every Lanczos vector and exhaust the space

	random := rand.New(rand.NewPCG(1, 2)) //nolint:gosec // a fixed start, for repeatable results
	v, previous, w, image := make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, rows)
	for i := range v {
		v[i] = random.NormFloat64()
	}
	floats.Scale(1/floats.Norm(v, 2), v)
	a.Apply(image, v)
	unit := floats.Norm(image, 2) // working on A/unit keeps AᵀA from overflowing
	if unit == 0 {
		return 0
	}

	var diagonal, offDiagonal []float64
	var basis [][]float64
	var beta float64
	for range steps {
		a.Apply(image, v)
		floats.Scale(1/unit, image)
		a.ApplyT(w, image)
		floats.Scale(1/unit, w)
		floats.AddScaled(w, -beta, previous)
		alpha := floats.Dot(w, v)
		floats.AddScaled(w, -alpha, v)
		if small {
			basis = append(basis, append([]float64(nil), v...))
			for _, b := range basis {
				floats.AddScaled(w, -floats.Dot(w, b), b)
			}
		}
		diagonal, beta = append(diagonal, alpha), floats.Norm(w, 2)
		if !check.IsFinite(alpha + beta) {
			return math.NaN()
		}
		if beta <= 1e-13 || len(basis) == n { // an invariant subspace: the Ritz values are eigenvalues
			return unit * math.Sqrt(largestEigenvalue(diagonal, offDiagonal))
		}
		offDiagonal = append(offDiagonal, beta)
		floats.Scale(1/beta, w)
		previous, v, w = v, w, previous
	}
	return unit * math.Sqrt(largestEigenvalue(diagonal, offDiagonal)/(1-normSlack))
}

// largestEigenvalue destroys the symmetric tridiagonal matrix it is given.
func largestEigenvalue(diagonal, offDiagonal []float64) float64 {
	if !(gonum.Implementation{}).Dsterf(len(diagonal), diagonal, offDiagonal) {
		return math.NaN()
	}
	return diagonal[len(diagonal)-1]
}
