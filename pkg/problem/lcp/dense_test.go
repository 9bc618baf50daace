package lcp_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/problem/lcp"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/vi"
)

// full returns a problem that is large enough to be kept dense. The symmetric part
// of M has the given least eigenvalue.
func full(t *testing.T, least, skew float64) lcp.Problem {
	t.Helper()
	const n = 211
	random := rand.New(rand.NewPCG(1, 2))
	sym, m, q := mat.NewSymDense(n, nil), mat.NewDense(n, n, nil), make([]float64, n)
	for i := range n {
		for j := range i {
			v, w := random.NormFloat64(), skew*random.NormFloat64()
			sym.SetSym(i, j, v)
			m.Set(i, j, v+w)
			m.Set(j, i, v-w)
		}
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(sym, false) {
		t.Fatal("no eigenvalues")
	}
	diagonal := least - eigen.Values(nil)[0]
	for i := range n {
		m.Set(i, i, diagonal)
		q[i] = random.NormFloat64()
	}
	return lcp.Problem{M: m, Q: q}
}

// hidden is a matrix whose storage cannot be seen, which takes the sparse route.
type hidden struct{ mat.Matrix }

func TestDenseAgreesWithSparse(t *testing.T) {
	for _, skew := range []float64{1, 12} {
		p := full(t, 5, skew)
		for _, method := range []vi.Method{nil, vi.LinearProjectionContraction{}} {
			settings := &solve.Settings{Tolerance: 1e-9}
			res, want := run(t, p, settings, method), run(t, lcp.Problem{M: hidden{p.M.(mat.Matrix)}, Q: p.Q}, settings, method)
			if res.Status != solve.Solved || !floats.EqualApprox(res.X, want.X, 1e-8) || res.Iterations > want.Iterations*5/4 {
				t.Errorf("skew %v: %v; by the sparse route %v", skew, res, want)
			}
			for i, z := range res.X {
				if w := floats.Dot(p.M.(*mat.Dense).RawRowView(i), res.X) + p.Q[i]; math.Abs(min(z, w)) > 1e-7 {
					t.Fatalf("skew %v: z[%d] = %v, w = %v", skew, i, z, w)
				}
			}
		}
	}
}

func TestDenseMonotonicity(t *testing.T) {
	for _, least := range []float64{1e-5, 0, -1e-5} {
		if res := run(t, full(t, least, 1), &solve.Settings{MaxIterations: 1}, nil); res.NonMonotone != (least < 0) {
			t.Errorf("least eigenvalue %v: non-monotone is %v", least, res.NonMonotone)
		}
	}
}

func TestDenseInfeasible(t *testing.T) {
	const n = 200 // the columns add up to 0, so the entries of w add up to −n
	m, q := mat.NewDense(n, n, nil), make([]float64, n)
	m.Apply(func(int, int, float64) float64 { return -1 }, m)
	for i := range q {
		m.Set(i, i, n-1)
		q[i] = -1
	}
	if res := run(t, lcp.Problem{M: m, Q: q}, nil, nil); res.Status != solve.Infeasible {
		t.Error(res)
	}
}

func TestSpectralStepsSaveProductsOrGiveWay(t *testing.T) {
	for _, c := range []struct {
		least, skew float64
		method      string
		share       float64 // of the products that the contraction method needs alone
	}{{0, 0.1, "spectral projection", 0.5}, {0, 50, "PC-II", 1.1}} {
		p := full(t, c.least, c.skew)
		res, alone := run(t, p, nil, nil), run(t, p, nil, vi.ProjectionContraction{})
		if res.Method != c.method || !floats.EqualApprox(res.X, alone.X, 1e-5) || float64(res.Calls.Operator) > c.share*float64(alone.Calls.Operator) {
			t.Errorf("skew %v: %v, %+v; alone %v, %+v", c.skew, res, res.Calls, alone, alone.Calls)
		}
	}
}
