package ldl

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/internal/allocs"
	"github.com/contraction-methods/contraction/pkg/linop"
)

type matrix struct {
	diagonal []float64
	entries  []linop.Entry
}

// randomMatrix is quasi-definite, with so many positive rows. Every seventh row has
// nothing off the diagonal. Entries lie in either triangle, in any order.
func randomMatrix(random *rand.Rand, n, positive int, density float64) matrix {
	m := matrix{diagonal: make([]float64, n)}
	for i := range n {
		m.diagonal[i] = 0.1 + random.Float64()
		for j := range i {
			if i%7 == 3 || j%7 == 3 || j > 0 && random.Float64() > density { // row 0 is dense
				continue
			}
			e := linop.Entry{Row: i, Col: j, Value: random.NormFloat64()}
			if random.IntN(2) == 0 {
				e.Row, e.Col = j, i
			}
			if m.entries = append(m.entries, e); (i < positive) == (j < positive) {
				m.diagonal[i] += math.Abs(e.Value)
				m.diagonal[j] += math.Abs(e.Value)
			}
		}
	}
	floats.Scale(-1, m.diagonal[positive:])
	random.Shuffle(len(m.entries), func(a, b int) { m.entries[a], m.entries[b] = m.entries[b], m.entries[a] })
	return m
}

// dense returns the matrix with its rows and columns in the given order.
func (m matrix) dense(order []int) *mat.SymDense {
	a, rank := mat.NewSymDense(len(order), nil), make([]int, len(order))
	for k, v := range order {
		rank[v] = k
		a.SetSym(k, k, m.diagonal[v])
	}
	for _, e := range m.entries {
		a.SetSym(rank[e.Row], rank[e.Col], e.Value)
	}
	return a
}

func TestAgreesWithDenseFactorizations(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for trial := range 150 {
		n := 1 + random.IntN([]int{10, 60, 300}[trial%3])
		positive := []int{n, random.IntN(n + 1)}[trial%2]
		m := randomMatrix(random, n, positive, math.Pow(0.003, random.Float64()))
		for _, f := range []*Factor{Analyze(n, 0, m.entries, 1e9), Analyze(n, positive, m.entries, 1e9), AnalyzeBordered(n, m.entries, 1e9)} {
			if failed := f.Factorize(m.diagonal, m.entries); failed >= 0 {
				t.Fatalf("trial %d: pivot %d failed", trial, failed)
			}
			a, b, x := m.dense(f.order), make([]float64, n), make([]float64, n)
			for k, v := range f.order {
				b[k] = random.NormFloat64()
				x[v] = b[k]
			}
			var want mat.VecDense
			if err := want.SolveVec(a, mat.NewVecDense(n, b)); err != nil {
				t.Fatal(err)
			}
			f.Solve(x)
			var cholesky mat.Cholesky
			definite := cholesky.Factorize(a)
			for k, v := range f.order {
				if !(math.Abs(x[v]-want.AtVec(k)) <= 1e-11*mat.Norm(&want, 2)) {
					t.Fatalf("trial %d: x[%d] = %v, by LU %v", trial, v, x[v], want.AtVec(k))
				}
				if definite && !(math.Abs(math.Sqrt(f.d[k])/cholesky.RawU().At(k, k)-1) <= 1e-12) {
					t.Fatalf("trial %d: pivot %d is %v, unlike Cholesky's", trial, k, f.d[k])
				}
			}
		}
	}
}

// The Laplacian of a graph is singular. A shift of either sign decides it.
func TestSingularMatrices(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for _, n := range []int{2, 3, 40, 200} {
		m := randomMatrix(random, n, n, 0.1)
		sums := make([]float64, n)
		for k, e := range m.entries {
			m.entries[k].Value = -math.Abs(e.Value)
			sums[e.Row] += math.Abs(e.Value)
			sums[e.Col] += math.Abs(e.Value)
		}
		f := Analyze(n, 0, m.entries, 1e9)
		for _, shift := range []float64{-1e-9, 0, 1e-9, 10} {
			for i, sum := range sums {
				if sum > 0 {
					m.diagonal[i] = sum + shift
				}
			}
			ok := f.Factorize(m.diagonal, m.entries) < 0
			if shift != 0 && ok != new(mat.Cholesky).Factorize(m.dense(f.order)) {
				t.Errorf("order %d, shift %v: success is %v, unlike Cholesky's", n, shift, ok)
			}
			if ok && (f.LeastPivot() < 1e-14) != (shift == 0) {
				t.Errorf("order %d, shift %v: the least pivot is %v", n, shift, f.LeastPivot())
			}
		}
	}
}

func TestEmptyRows(t *testing.T) {
	f := Analyze(3, 0, nil, 0)
	for _, bad := range []float64{0, math.NaN()} {
		if failed := f.Factorize([]float64{1, bad, -2}, nil); failed != 1 {
			t.Errorf("a diagonal entry of %v: Factorize returned %d", bad, failed)
		}
	}
	x := []float64{1, 1, 1}
	failed := f.Factorize([]float64{1, 4, -2}, nil)
	if f.Solve(x); failed >= 0 || !slices.Equal(x, []float64{1, 0.25, -0.5}) {
		t.Errorf("got %v and %d", x, failed)
	}
	if Analyze(0, 0, nil, 0).Factorize(nil, nil) >= 0 {
		t.Error("a matrix without rows failed")
	}
}

func TestFactorizeAndSolveAllocateNothing(t *testing.T) {
	const n = 200
	m, x := randomMatrix(rand.New(rand.NewPCG(7, 8)), n, n/2, 0.1), make([]float64, n)
	f := Analyze(n, n/2, m.entries, 1e9)
	if count := allocs.PerRun(3, func() { f.Factorize(m.diagonal, m.entries); f.Solve(x) }); count > 0 {
		t.Errorf("%v allocations", count)
	}
}
