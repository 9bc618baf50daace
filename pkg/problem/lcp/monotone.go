package lcp

import (
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/gonum"

	"github.com/contraction-methods/contraction/pkg/internal/ldl"
)

const (
	// The scaled matrix has entries up to 1. Eigenvalues of its symmetric part
	// down to −eigenvalueTolerance are put down to the rounding of the data.
	eigenvalueTolerance = 1e-8

	// mostWork is what a factorization may cost: that of a dense matrix of order 1000.
	mostWork = 1.7e8

	lanczosSteps = 500
)

// monotone reports whether no eigenvalue of (M + Mᵀ)/2 is found below −eigenvalueTolerance.
func (s *scaled) monotone() bool {
	if full, ok := s.m.(*dense); ok {
		return full.monotone()
	}
	n := len(s.q)
	diagonal, below := ldl.SymmetricPart(n, s.m)
	if floats.AddConst(eigenvalueTolerance, diagonal); floats.Min(diagonal) <= 0 {
		return false
	}
	if f := ldl.Analyze(n, 0, below, mostWork); f != nil {
		return f.Factorize(diagonal, below) < 0
	}
	return s.leastRitzValue() >= -eigenvalueTolerance
}

// leastRitzValue bounds the least eigenvalue of (M + Mᵀ)/2 from above, by
// Lanczos's method. Lost orthogonality repeats Ritz values, but moves none
// outside the spectrum.
func (s *scaled) leastRitzValue() float64 {
	n := len(s.q)
	v, last, next, work := make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n)
	random := rand.New(rand.NewPCG(1, 1)) //nolint:gosec // equal inputs must give equal results
	for i := range v {
		v[i] = random.NormFloat64()
	}
	floats.Scale(1/floats.Norm(v, 2), v)
	var diagonal, beside []float64
	for beta := 0.0; len(diagonal) < lanczosSteps; {
		s.m.Apply(next, v)
		s.m.ApplyT(work, v)
		for i := range next {
			next[i] = (next[i]+work[i])/2 - beta*last[i]
		}
		alpha := floats.Dot(next, v)
		floats.AddScaled(next, -alpha, v)
		beta = floats.Norm(next, 2)
		diagonal, beside = append(diagonal, alpha), append(beside, beta)
		if beta < eigenvalueTolerance {
			break
		}
		floats.Scale(1/beta, next)
		last, v, next = v, next, last
	}
	if !(gonum.Implementation{}).Dsterf(len(diagonal), diagonal, beside) {
		return 0
	}
	return diagonal[0]
}
