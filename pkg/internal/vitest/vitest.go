// Package vitest builds monotone complementarity problems whose solutions are
// known. Package testset makes its LCPs and NCPs of them. Tests that need the matrix
// of a nonlinear problem, which testset does not give out, use this package directly.
package vitest

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"
)

// NCP is u ≥ 0, F(u) ≥ 0, uᵀF(u) = 0 with F(u) = d∘arctan(a∘u) + Mu + Q.
type NCP struct {
	M        *mat.Dense
	Q        []float64
	Solution []float64
	a, d     []float64 // zero for a linear problem
}

// Planted returns a problem of order n with M = AᵀA + B, B skew, the entries of
// A and B uniform in (−5, 5). The solution is the positive part of a random p
// in (−10, 10), and Q is chosen to make F there the positive part of −p.
func Planted(seed uint64, n int, linear bool) *NCP {
	random := rand.New(rand.NewPCG(seed, 0)) //nolint:gosec // tests must be repeatable
	uniform := func(r float64) float64 { return r * (2*random.Float64() - 1) }
	p := &NCP{M: mat.NewDense(n, n, nil), Q: make([]float64, n), Solution: make([]float64, n), a: make([]float64, n), d: make([]float64, n)}
	a := mat.NewDense(n, n, nil)
	a.Apply(func(int, int, float64) float64 { return uniform(5) }, a)
	p.M.Mul(a.T(), a)
	slack := make([]float64, n)
	for i := range n {
		for j := range i {
			b := uniform(5)
			p.M.Set(i, j, p.M.At(i, j)+b)
			p.M.Set(j, i, p.M.At(j, i)-b)
		}
		v := uniform(10)
		p.Solution[i], slack[i] = max(v, 0), max(-v, 0)
		if !linear {
			p.a[i], p.d[i] = random.Float64(), random.Float64()
		}
	}
	f := make([]float64, n)
	p.F(f, p.Solution)
	for i := range n {
		p.Q[i] = slack[i] - f[i]
	}
	return p
}

// F evaluates the operator with plain loops, independently of package linop.
func (p *NCP) F(dst, u []float64) {
	for i := range dst {
		sum := p.Q[i] + p.d[i]*math.Atan(p.a[i]*u[i])
		for j, m := range p.M.RawRowView(i) {
			sum += m * u[j]
		}
		dst[i] = sum
	}
}

// Residual returns ‖min(u, F(u))‖∞.
func Residual(f func(dst, u []float64), u []float64) float64 {
	w := make([]float64, len(u))
	f(w, u)
	var worst float64
	for i, v := range u {
		worst = max(worst, math.Abs(min(v, w[i])))
	}
	return worst
}
