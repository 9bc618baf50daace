package testset

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/linop"
)

const (
	maxSize      = 2000
	maxEntries   = 100_000_000
	maxCondition = 1e12
)

// family checks the arguments, and draws and names the cases.
func family[P, S any](name string, n, count int, seed uint64, draw func(r source) Case[P, S]) []Case[P, S] {
	switch {
	case n < 1 || n > maxSize:
		return invalid[P, S](name, fmt.Errorf("n is %d; it must be from 1 to %d", n, maxSize))
	case count < 1 || count > min(maxEntries/(n*n), 100_000):
		return invalid[P, S](name, fmt.Errorf("count is %d; for n = %d it must be from 1 to %d", count, n, min(maxEntries/(n*n), 100_000)))
	}
	cases := make([]Case[P, S], count)
	for i := range cases {
		cases[i] = draw(source{rand.New(rand.NewPCG(seed, 0)), seed})
		cases[i].Name = fmt.Sprintf("%s n=%d seed=%d", name, n, seed)
		seed++
	}
	return cases
}

// conditionedFamily is family for cases that have a condition number.
func conditionedFamily[P, S any](name string, n, count int, seed uint64, condition float64, draw func(r source) Case[P, S]) []Case[P, S] {
	if !(condition >= 1 && condition <= maxCondition) {
		return invalid[P, S](name, fmt.Errorf("the condition is %v; it must be from 1 to %v", condition, maxCondition))
	}
	return family(fmt.Sprintf("%s κ=%g", name, condition), n, count, seed, draw)
}

func invalid[P, S any](name string, err error) []Case[P, S] {
	return []Case[P, S]{{Name: name, Problem: func() (p P) { return p }, err: err}}
}

// startFor returns the origin, or all ones if the origin is the solution, as it can be
// for a small n.
func startFor(solution []float64) []float64 {
	if sumAbs(solution) == 0 {
		return slices.Repeat([]float64{1}, len(solution))
	}
	return make([]float64, len(solution))
}

// source draws the data of one case.
type source struct {
	*rand.Rand
	seed uint64
}

// uniform returns a number in (−radius, radius).
func (r source) uniform(radius float64) float64 { return radius * (2*r.Float64() - 1) }

func (r source) vector(n int, radius float64) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = r.uniform(radius)
	}
	return v
}

func (r source) matrix(rows, cols int, radius float64) *mat.Dense {
	return mat.NewDense(rows, cols, r.vector(rows*cols, radius))
}

// unitMatrix returns a matrix whose norm is about 1.
func (r source) unitMatrix(rows, cols int) *mat.Dense {
	return r.matrix(rows, cols, 1/math.Sqrt(float64(max(rows, cols))))
}

// skew returns a matrix B = −Bᵀ whose norm is about 1.
func (r source) skew(n int) *mat.Dense {
	var b mat.Dense
	a := r.matrix(n, n, 1/math.Sqrt(float64(2*n)))
	b.Sub(a, a.T())
	return &b
}

func (r source) orthogonal(n int) *mat.Dense {
	var qr mat.QR
	var q mat.Dense
	qr.Factorize(r.matrix(n, n, 1))
	qr.QTo(&q)
	return &q
}

// definite returns a symmetric matrix whose eigenvalues fall geometrically from 1 to
// 1/condition.
func (r source) definite(n int, condition float64) *mat.Dense {
	q := r.orthogonal(n)
	q.Apply(func(_, j int, v float64) float64 {
		return v * math.Pow(condition, -0.5*float64(j)/float64(max(n-1, 1)))
	}, q)
	var h mat.SymDense
	h.SymOuterK(1, q)
	return mat.DenseCopyOf(&h)
}

// norm returns an upper bound on ‖a‖.
func norm(a *mat.Dense) float64 {
	op, err := linop.New(a)
	if err != nil {
		return math.NaN()
	}
	return linop.Norm(op)
}
