package linalg

import (
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// random returns a view with gaps between its stored rows, and the same matrix for gonum.
func random(rows, cols int, transposed bool) (Matrix, mat.Matrix) {
	if transposed {
		m, same := random(cols, rows, false)
		return m.T(), same.T()
	}
	source := rand.New(rand.NewPCG(uint64(rows), uint64(cols)))
	whole := mat.NewDense(rows, cols+3, nil)
	whole.Apply(func(int, int, float64) float64 { return source.NormFloat64() }, whole)
	part := whole.Slice(0, rows, 0, cols).(*mat.Dense)
	return Matrix{Rows: rows, Cols: cols, Stride: cols + 3, Data: part.RawMatrix().Data}, part
}

func TestProducts(t *testing.T) {
	for _, size := range [][3]int{{1, 1, 1}, {4, 5, 12}, {3, 300, 13}, {201, 7, 110}, {70, 259, 25}, {14, 260, 199}} {
		for flips := range 4 {
			m, k, n := size[0], size[1], size[2]
			a, sameA := random(m, k, flips&1 != 0)
			b, sameB := random(k, n, flips&2 != 0)
			got, gram, image := mat.NewDense(m, n, nil), mat.NewDense(m, m, nil), mat.NewVecDense(m, nil)
			FillNaN(got.RawMatrix().Data, image.RawVector().Data)
			Mul(got.RawMatrix().Data, a, b)
			MulAdd(got.RawMatrix().Data, -2, a, b)
			GramAdd(gram.RawMatrix().Data, a)
			Mirror(gram.RawMatrix().Data, m)
			x := mat.Col(nil, 0, sameB)
			x[k/2] = 0
			MulVec(image.RawVector().Data, a, x)

			var want, wantGram, wantImage mat.Dense
			want.Mul(sameA, sameB)
			want.Scale(-1, &want)
			wantGram.Mul(sameA, sameA.T())
			wantImage.Mul(sameA, mat.NewVecDense(k, x))
			if !mat.EqualApprox(got, &want, 1e-12) || !mat.EqualApprox(gram, &wantGram, 1e-12) || !mat.EqualApprox(image, &wantImage, 1e-12) {
				t.Errorf("sizes %v, transposes %02b", size, flips)
			}
		}
	}
}

func symmetricOf(n int, entry func(i, j int) float64) *mat.SymDense {
	a := make([]float64, n*n)
	for i := range n {
		for j := range i + 1 {
			a[i*n+j] = entry(i, j)
		}
	}
	Mirror(a, n)
	return mat.NewSymDense(n, a)
}

func TestSymmetric(t *testing.T) {
	_, noise := random(100, 100, false)
	when := func(condition bool, v float64) float64 { return map[bool]float64{true: v}[condition] }
	wilkinson := func(i, j int) float64 { return when(i == j, math.Abs(float64(i%21-10))) + when(i == j+1, 1) }
	var s Symmetric
	for name, entry := range map[string]func(i, j int) float64{
		"random":     noise.At,
		"zero":       func(int, int) float64 { return 0 },
		"ones":       func(int, int) float64 { return 1 },
		"diagonal":   func(i, j int) float64 { return when(i == j, float64(i%3)) },
		"path":       func(i, j int) float64 { return when(i == j+1, 1) },
		"blocks":     func(i, j int) float64 { return when(i/7 == j/7, noise.At(i%7, j%7)) },
		"Hilbert":    func(i, j int) float64 { return 1 / float64(i+j+1) },
		"graded":     func(i, j int) float64 { return noise.At(i, j) * math.Pow(0.01, float64(i+j)) },
		"graded up":  func(i, j int) float64 { return noise.At(i, j) * math.Pow(0.1, float64(64-i-j)) / 1e64 },
		"close":      wilkinson,
		"very close": func(i, j int) float64 { return wilkinson(i, j) * (1 - when(i/21 != j/21, 1-1e-13)) },
	} {
		for _, n := range []int{1, 2, 3, 17, 65} {
			a := symmetricOf(n, entry)
			work := make([]float64, n*n)
			unit, _ := Normalize(work, a.RawSymmetric().Data)
			a = mat.NewSymDense(n, slices.Clone(work))
			var reference mat.EigenSym
			if !s.Reduce(work, n, true) || !reference.Factorize(a, false) || !floats.EqualApprox(s.Values, reference.Values(nil), 1e-12) {
				t.Fatalf("%s, order %d, unit %g: values %v", name, n, unit, s.Values)
			}
			q := mat.NewDense(n, n, nil)
			s.Vectors(q.RawMatrix().Data[n/3*n:], n/3, n)
			s.Vectors(q.RawMatrix().Data, 0, n/3)
			var gram, diagonal mat.Dense
			gram.Mul(q, q.T())
			diagonal.Product(q, a, q.T())
			if !mat.EqualApprox(&gram, mat.NewDiagDense(n, slices.Repeat([]float64{1}, n)), 1e-13) ||
				!mat.EqualApprox(&diagonal, mat.NewDiagDense(n, s.Values), 1e-12) {
				t.Errorf("%s, order %d: wrong vectors", name, n)
			}
		}
	}
}

func TestDefinite(t *testing.T) {
	const n = 41
	_, noise := random(n, n, false)
	a := symmetricOf(n, noise.At)
	var eigen mat.EigenSym
	eigen.Factorize(a, false)
	for _, least := range []float64{-1, -1e-10, 1e-10, 1} {
		shifted := slices.Clone(a.RawSymmetric().Data)
		for i := range n {
			shifted[i*n+i] += least - eigen.RawValues()[0]
		}
		if Definite(shifted, n) != (least > 0) {
			t.Errorf("wrong at a least eigenvalue of %g", least)
		}
	}
}

func TestThreadsChangeNoBit(t *testing.T) {
	if Active() != nil {
		t.Skip("only the Go routines promise that")
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	const n, long = 210, 5003
	a, _ := random(n, long, false)
	results := func(threads int) []float64 {
		runtime.GOMAXPROCS(threads)
		gram, vectors, x, y := make([]float64, n*n), make([]float64, n*n), make([]float64, n), make([]float64, long)
		GramAdd(gram, a)
		var s Symmetric
		s.Reduce(gram, n, true)
		s.Vectors(vectors, 0, n)
		MulVec(y, a.T(), s.Values)
		MulVec(x, a, y)
		return slices.Concat(vectors, x, y)
	}
	if one := results(1); !slices.Equal(one, results(2)) || !slices.Equal(one, results(7)) {
		t.Error("the results depend on the number of threads")
	}
}
