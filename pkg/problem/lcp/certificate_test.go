package lcp_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/problem/lcp"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/vi"
)

// plant gives m a q for which a random z, a quarter of it zeros, is the solution.
func plant(m *mat.Dense, random *rand.Rand) (p lcp.Problem, z []float64) {
	n, _ := m.Dims()
	z, q := make([]float64, n), make([]float64, n)
	for i := range z {
		if v := 1 + random.Float64(); i%4 == 0 {
			q[i] = v
		} else {
			z[i] = v
		}
	}
	for i := range q {
		q[i] -= floats.Dot(m.RawRowView(i), z)
	}
	return lcp.Problem{M: m, Q: q}, z
}

// definite returns a symmetric matrix with eigenvalues from 1 to condition.
func definite(n int, condition float64, random *rand.Rand) *mat.Dense {
	m, basis := mat.NewDense(n, n, nil), new(mat.Dense)
	m.Apply(func(int, int, float64) float64 { return random.NormFloat64() }, m)
	var qr mat.QR
	qr.Factorize(m)
	qr.QTo(basis)
	m.Product(basis, mat.NewDiagDense(n, floats.LogSpan(make([]float64, n), 1, condition)), basis.T())
	return m
}

func certified(t *testing.T, p lcp.Problem, z []float64, tolerance float64, method vi.Method) (*lcp.Result, *certify.Record) {
	t.Helper()
	record := certify.New(certify.Solution{X: z})
	res := run(t, p, &solve.Settings{Tolerance: tolerance, Observers: []solve.Observer{record}}, method)
	if miss := floats.Distance(res.X, z, math.Inf(1)); res.Status != solve.Solved || miss > 1e-4 {
		t.Errorf("%v, %g from the solution", res, miss)
	}
	return res, record
}

func TestOnlyTheJumpIsUncovered(t *testing.T) {
	for seed := range uint64(10) {
		random := rand.New(rand.NewPCG(seed, 0))
		p, z := plant(definite(30, 1e4, random), random)
		res, record := certified(t, p, z, 1e-9, nil)
		if res.Method != "PC-II with a QP step" || !record.Holds() || !slices.Equal(record.Uncovered, []int{2000}) {
			t.Errorf("seed %d: %v; %v", seed, res, record)
		}
	}
}

func TestSpectralStepsAndTheChangeOfMethodAreUncovered(t *testing.T) {
	for skew, changes := range map[float64]bool{0.1: false, 50: true} {
		p, z := plant(full(t, 5, skew).M.(*mat.Dense), rand.New(rand.NewPCG(1, 0)))
		record, spectral := certify.New(certify.Solution{X: z}), 0
		count := solve.ObserverFunc(func(s *solve.Snapshot) error {
			if s.Method == "spectral projection" {
				spectral = s.Iteration
			}
			return nil
		})
		res := run(t, p, &solve.Settings{Observers: []solve.Observer{record, count}}, nil)
		var want []int
		for step := 1; step <= min(spectral+1, res.Iterations); step++ {
			want = append(want, step)
		}
		if res.Status != solve.Solved || spectral == 0 || (spectral < res.Iterations) != changes ||
			!slices.Equal(record.Uncovered, want) || record.Holds() != changes || record.Violation != nil {
			t.Errorf("skew %v: %v, with %d spectral steps; %v", skew, res, spectral, record)
		}
	}
}

func TestWrappedMethodsAreCertifiedInTheGivenUnits(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	p, z := plant(definite(30, 30, random), random)
	for _, method := range []vi.Method{solve.WithRestarts(vi.Extragradient{}, 10), solve.WithAnderson(vi.Extragradient{}, 5)} {
		if res, record := certified(t, p, z, 1e-9, method); !record.Holds() || len(record.Uncovered) == 0 {
			t.Errorf("%v; %v", res, record)
		}
	}
	record := certify.New(certify.Solution{X: make([]float64, len(z))})
	if run(t, p, &solve.Settings{Observers: []solve.Observer{record}}, nil); record.Violation == nil {
		t.Errorf("against a point that is no solution: %v", record)
	}
}
