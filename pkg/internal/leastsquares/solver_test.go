package leastsquares

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/internal/allocs"
	"github.com/contraction-methods/contraction/pkg/internal/sparsetest"
	"github.com/contraction-methods/contraction/pkg/linop"
)

// matrices visits every shape, with full rank, repeated lines and columns in mixed units.
func matrices(random *rand.Rand, visit func(kind string, a *linop.Sparse)) {
	for _, shape := range [][3]int{{1, 1, 1}, {200, 30, 3}, {30, 200, 20}, {80, 80, 2}, {80, 80, 6}, {60, 90, 1}} {
		m, n := shape[0], shape[1]
		var repeated, mixed []linop.Entry
		a := sparsetest.Random(random, m, n, shape[2])
		a.DoNonZero(func(i, j int, v float64) {
			mixed = append(mixed, linop.Entry{Row: i, Col: j, Value: v * math.Pow10(j%7-3)})
			for k := range 4 {
				repeated = append(repeated, linop.Entry{Row: i + k/2*m, Col: j + k%2*n, Value: v})
			}
		})
		visit("plain", a)
		visit("repeated", sparsetest.Of(2*m, 2*n, repeated))
		visit("mixed", sparsetest.Of(m, n, mixed))
		visit("zero", sparsetest.Of(m, n, nil))
	}
}

func mustNew(t *testing.T, c, a *linop.Sparse) *Solver {
	t.Helper()
	s, err := New(c, a)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// bySVD minimizes ½‖Ax − b‖² + (ρ/2)‖x − x₀‖², and takes rounding for zero.
func bySVD(a mat.Matrix, b, x0 []float64, rho float64) []float64 {
	var svd mat.SVD
	var u, v mat.Dense
	svd.Factorize(a, mat.SVDThin)
	svd.UTo(&u)
	svd.VTo(&v)
	_, r := sparsetest.Gradient(a, x0, b)
	x, values := slices.Clone(x0), svd.Values(nil)
	for k, sigma := range values {
		if sigma > 1e-14*values[0] {
			floats.AddScaled(x, -sigma/(sigma*sigma+rho)*floats.Dot(mat.Col(nil, k, &u), r), mat.Col(nil, k, &v))
		}
	}
	return x
}

func TestRidgeAgreesWithSVD(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	matrices(random, func(kind string, a *linop.Sparse) {
		m, n := a.Dims()
		s := mustNew(t, a, nil)
		for _, rho := range []float64{1e12, 1, 1e-4, 1e-10, 1e-15, 1e-30} {
			b, x0, x := sparsetest.Normals(random, m), sparsetest.Normals(random, n), make([]float64, n)
			if rho < 1e-4 { // otherwise the problem itself magnifies rounding by ‖Ax − b‖/ρ
				a.Apply(b, sparsetest.Normals(random, n))
			}
			ok := s.Solve(x, b, nil, x0, 1, rho)
			if kind == "mixed" && m == n && rho < 1e-12*math.Pow(mat.Norm(a, 2), 2) && !ok {
				continue // the documented limit: there may be no answer, but never a wrong one
			}
			want := bySVD(a, b, x0, rho)
			if miss := floats.Distance(x, want, 2) / floats.Norm(want, 2); !(miss <= 1e-8) {
				t.Errorf("%s %d×%d, ρ = %v: off by %v", kind, m, n, rho, miss)
			}
		}
	})
}

func TestTwoTermsAreStationary(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	matrices(random, func(kind string, c *linop.Sparse) {
		m, n := c.Dims()
		for _, a := range []*linop.Sparse{sparsetest.Random(random, 1+n/4, n, 2), sparsetest.Random(random, 3*n, n, 2)} {
			s := mustNew(t, c, a)
			rows, _ := a.Dims()
			for _, beta := range []float64{1e-6, 1, 1e6} {
				d, target, x := sparsetest.Normals(random, m), sparsetest.Normals(random, rows), make([]float64, n)
				s.Solve(x, d, target, nil, beta, 0)
				g, _ := sparsetest.Gradient(c, x, d)
				h, _ := sparsetest.Gradient(a, x, target)
				floats.AddScaled(g, beta, h)
				size := (math.Pow(mat.Norm(c, 2), 2) + beta*math.Pow(mat.Norm(a, 2), 2)) * (1 + floats.Norm(x, 2))
				if miss := floats.Norm(g, 2) / size; !(miss <= 1e-12) {
					t.Errorf("%s %d×%d and %d rows, β = %v: the gradient is %v", kind, m, n, rows, beta, miss)
				}
			}
		}
	})
}

func TestCallsAreIndependent(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	a, b := sparsetest.Random(random, 50, 20, 3), sparsetest.Normals(random, 50)
	s, x := mustNew(t, a, nil), make([]float64, 20)
	for _, rho := range []float64{1, math.NaN(), math.Inf(1)} {
		x[3] = math.NaN()
		if s.Solve(x, b, nil, x, 1, rho); !floats.HasNaN(x) {
			t.Errorf("NaN gave %v", x)
		}
	}
	var calls sync.WaitGroup
	for k := range 8 {
		got, want := make([]float64, 20), make([]float64, 20)
		mustNew(t, a, nil).Solve(want, b, nil, nil, 1, float64(k))
		calls.Go(func() {
			if s.Solve(got, b, nil, nil, 1, float64(k)); !slices.Equal(got, want) {
				t.Errorf("ρ = %d: got %v, want %v", k, got, want)
			}
		})
	}
	calls.Wait()
	if count := allocs.PerRun(3, func() { s.Solve(x, b, nil, nil, 1, random.Float64()) }); count > 0 {
		t.Errorf("%v allocations", count)
	}
}

func TestTooMuchFill(t *testing.T) {
	if _, err := New(sparsetest.Random(rand.New(rand.NewPCG(7, 8)), 15_000, 15_000, 8), nil); !errors.Is(err, ErrTooCostly) {
		t.Errorf("got %v", err)
	}
}
