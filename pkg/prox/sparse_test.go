package prox_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/internal/allocs"
	"github.com/contraction-methods/contraction/pkg/internal/sparsetest"
	"github.com/contraction-methods/contraction/pkg/linop"
	"github.com/contraction-methods/contraction/pkg/prox"
)

// tallAndWide visits a 100,000 × 1,000 matrix with five entries a row, and its transpose.
func tallAndWide(visit func(name string, a linop.Matrix, b, x []float64)) {
	random := rand.New(rand.NewPCG(1, 2))
	a := sparsetest.Random(random, 100_000, 1000, 5)
	long, short := sparsetest.Normals(random, 100_000), sparsetest.Normals(random, 1000)
	visit("tall", a, long, short)
	visit("wide", a.T(), short, long)
}

func TestLargeSparseLeastSquares(t *testing.T) {
	tallAndWide(func(name string, a linop.Matrix, b, x []float64) {
		f := must(prox.NewLeastSquares(a, b))
		atX, r := sparsetest.Gradient(a, x, b)
		if want := floats.Dot(r, r) / 2; !(math.Abs(f.Value(x)-want) <= 1e-12*want) {
			t.Errorf("%s: the value is %v, want %v", name, f.Value(x), want)
		}
		u := slices.Clone(x)
		for _, step := range []float64{1e-4, 1, 1e8} {
			copy(u, x)
			f.Prox(u, u, step)
			g, _ := sparsetest.Gradient(a, u, b)
			floats.AddScaledTo(g, u, step, g) // u + t∇h(u) = x
			if miss := floats.Distance(g, x, 2); !(miss <= 1e-13*(floats.Norm(x, 2)+step*floats.Norm(atX, 2))) {
				t.Errorf("%s, t = %v: the optimality condition is off by %v", name, step, miss)
			}
		}
		if count := allocs.PerRun(1, func() { f.Prox(u, x, 1e8); f.Value(u) }); count > 0 {
			t.Errorf("%s: %v allocations", name, count)
		}
		if _, err := prox.NewLeastSquares(a, x); err == nil || !strings.Contains(err.Error(), "b has") {
			t.Errorf("%s: a b of the wrong length gave %v", name, err)
		}
	})
}

// The symmetric part of A is DᵀD + shift·I for the differences D, which are singular.
func TestLargeSparseQuadratic(t *testing.T) {
	const n = 100_000
	matrix := func(shift float64) *linop.Sparse {
		entries := []linop.Entry{{Value: shift}}
		for i := 1; i < n; i++ {
			entries = append(entries, linop.Entry{Row: i, Col: i, Value: 1 + shift}, linop.Entry{Row: i - 1, Col: i - 1, Value: 1},
				linop.Entry{Row: i, Col: i - 1, Value: -float64(i % 3)}, linop.Entry{Row: i - 1, Col: i, Value: float64(i%3) - 2})
		}
		return sparsetest.Of(n, n, entries)
	}
	random := rand.New(rand.NewPCG(3, 4))
	b, x := sparsetest.Normals(random, n), sparsetest.Normals(random, n)
	f, d, zero := must(prox.NewQuadratic(matrix(0), b)), sparsetest.Differences(n), make([]float64, n-1)
	if _, r := sparsetest.Gradient(d, x, zero); !(math.Abs(f.Value(x)-floats.Dot(r, r)/2-floats.Dot(b, x)) <= 1e-12*n) {
		t.Errorf("the value is %v", f.Value(x))
	}
	for _, step := range []float64{1e-3, 1, 1e3, 1} {
		u := slices.Clone(x)
		f.Prox(u, u, step)
		g, _ := sparsetest.Gradient(d, u, zero)
		floats.Add(g, b)
		if miss := floats.Distance(floats.AddScaledTo(g, u, step, g), x, 2); !(miss <= 1e-14*(1+step)*floats.Norm(u, 2)) {
			t.Errorf("t = %v: the optimality condition is off by %v", step, miss)
		}
	}
	for _, shift := range []float64{-1e-9, -10} {
		if _, err := prox.NewQuadratic(matrix(shift), nil); err == nil || !strings.Contains(err.Error(), "semidefinite") {
			t.Errorf("a least eigenvalue of %v gave %v", shift, err)
		}
	}
}

func BenchmarkSparseLeastSquares(b *testing.B) {
	tallAndWide(func(name string, a linop.Matrix, d, x []float64) {
		f, u, step := must(prox.NewLeastSquares(a, d)), slices.Clone(x), 1.0
		b.Run(name+"/new", func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				must(prox.NewLeastSquares(a, d))
			}
		})
		b.Run(name+"/new t", func(b *testing.B) {
			for b.Loop() {
				step = 3 - step
				f.Prox(u, x, step)
			}
		})
		b.Run(name+"/same t", func(b *testing.B) {
			for b.Loop() {
				f.Prox(u, x, step)
			}
		})
	})
}

// A is singular, and its columns have units from 1e-3 to 1e3. Left to itself, the sparse
// solver gives NaN for some of these, and a wrong point for others.
func TestSparseLeastSquaresTakesHugeSteps(t *testing.T) {
	const n, rows = 80, 1<<20/80 + 1
	for seed := range uint64(6) {
		random := rand.New(rand.NewPCG(seed, 2))
		var entries []linop.Entry
		sparsetest.Random(random, n, n, 2).DoNonZero(func(i, j int, v float64) {
			entries = append(entries, linop.Entry{Row: i, Col: j, Value: v * math.Pow10(j%7-3)})
		})
		a := sparsetest.Of(rows, n, entries) // with enough empty rows to be kept sparse
		b, x := make([]float64, rows), sparsetest.Normals(random, n)
		a.Apply(b, sparsetest.Normals(random, n))
		f, reference := must(prox.NewLeastSquares(a, b)), must(prox.NewLeastSquares(mat.DenseCopyOf(a), b))
		for _, step := range []float64{1e8, 1e10, 1e12, 1e15} {
			got, want := slices.Clone(x), make([]float64, n)
			f.Prox(got, got, step)
			reference.Prox(want, x, step)
			if miss := floats.Distance(got, want, 2); !(miss <= 1e-8*floats.Norm(want, 2)) {
				t.Errorf("seed %d, t = %v: off by %v", seed, step, miss)
			}
		}
	}
}

// A is made of the singular blocks [1, −1; −1, 1], and I is lost in the rounding of tA.
func TestSparseQuadraticTakesHugeSteps(t *testing.T) {
	const n = 1026
	var entries []linop.Entry
	for i := range n {
		entries = append(entries, linop.Entry{Row: i, Col: i, Value: 1}, linop.Entry{Row: i, Col: i ^ 1, Value: -1})
	}
	a, x := sparsetest.Of(n, n, entries), sparsetest.Normals(rand.New(rand.NewPCG(5, 6)), n)
	f, reference := must(prox.NewQuadratic(a, nil)), must(prox.NewQuadratic(mat.DenseCopyOf(a), nil))
	for _, step := range []float64{1e15, 1e17} {
		got, want := slices.Clone(x), make([]float64, n)
		f.Prox(got, got, step)
		reference.Prox(want, x, step)
		if miss := floats.Distance(got, want, 2); !(miss <= 1e-12*floats.Norm(x, 2)) {
			t.Errorf("t = %v: off by %v", step, miss)
		}
	}
}
