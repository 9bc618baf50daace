package qp

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/internal/allocs"
)

// mixed returns a problem with every kind of bound on its rows and variables.
func mixed(t *testing.T, seed uint64) *program {
	t.Helper()
	random := rand.New(rand.NewPCG(seed, 1))
	const m, n = 20, 30
	bounds := func(size int) (lower, upper []float64) {
		for i := range size {
			v, inf := random.NormFloat64(), math.Inf(1)
			lower = append(lower, []float64{v, v, v, -inf, -inf}[i%5])
			upper = append(upper, []float64{v, v + 1, inf, v, inf}[i%5])
		}
		return lower, upper
	}
	a, q, p := mat.NewDense(m, n, nil), mat.NewDense(n, n, nil), Problem{}
	for j := range n {
		p.C = append(p.C, random.NormFloat64())
		q.Set(j, j, float64(seed%2)*random.Float64())
		for range 4 {
			a.Set(random.IntN(m), j, random.NormFloat64())
		}
	}
	p.A, p.Q = a, q
	p.RowLower, p.RowUpper = bounds(m)
	p.Lower, p.Upper = bounds(n)
	g, err := p.program()
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func TestThePathEndsAtTheProximalStep(t *testing.T) {
	for seed := range uint64(20) {
		g := mixed(t, seed)
		direct, smooth := newSubproblem(g, newSystem(g)), newInteriorPath(newSubproblem(g, newSystem(g)))
		x, y := make([]float64, g.n), make([]float64, g.m+g.n)
		for step := range 3 { // the later ones start from the checkpoint
			if how, err := direct.minimize(t.Context(), x, y, 1e-2, 1e-3, math.MaxInt); err != nil || how > hard {
				t.Fatalf("seed %d: outcome %d, %v", seed, how, err)
			}
			if how, err := smooth.minimize(t.Context(), x, y, 1e-2, 1e-3); err != nil || how != easy {
				t.Fatalf("seed %d: outcome %d, %v", seed, how, err)
			}
			floats.Sub(smooth.dx, direct.dx)
			floats.Sub(smooth.dy, direct.dy)
			if miss := direct.squared(smooth.dx, smooth.dy) / direct.squared(direct.dx, direct.dy); !(miss <= pathTolerance) {
				t.Errorf("seed %d, step %d: the squared relative error is %g", seed, step, miss)
			}
			floats.Add(x, direct.dx)
			floats.Add(y, direct.dy)
		}
		if n := allocs.PerRun(1, func() { _, _ = smooth.minimize(t.Context(), x, y, 1e-2, 1e-3) }); n > 0 {
			t.Errorf("seed %d: %v allocations", seed, n)
		}
	}
}
