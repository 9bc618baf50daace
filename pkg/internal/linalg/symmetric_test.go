package linalg

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// checkSymmetric compares with gonum's eigenvalues and with the planted ones, if any.
// The vectors, which are not unique, must be orthonormal and satisfy Aq = λq. Each
// error may be 4n roundings of ‖A‖.
func checkSymmetric(t *testing.T, s *Symmetric, entries []float64, n int, planted []float64) {
	t.Helper()
	work := make([]float64, n*n)
	unit, _ := Normalize(work, entries)
	a := mat.NewSymDense(n, slices.Clone(work))
	var reference mat.EigenSym
	if !reference.Factorize(a, false) || !s.Reduce(slices.Clone(work), n, false) {
		t.Fatal("no convergence")
	}
	want, alone := reference.Values(nil), slices.Clone(s.Values)
	if !s.Reduce(work, n, true) || !slices.IsSorted(s.Values) {
		t.Fatal("no convergence, or no order")
	}
	q := mat.NewDense(n, n, nil)
	for _, part := range [][2]int{{n / 3, n - 1}, {0, n / 3}, {n - 1, n}} {
		s.Vectors(q.RawMatrix().Data[part[0]*n:], part[0], part[1])
	}
	var gram, image mat.Dense
	gram.Mul(q, q.T())
	image.Mul(q, a)
	for k, lambda := range s.Values {
		gram.Set(k, k, gram.At(k, k)-1)
		floats.AddScaled(image.RawRowView(k), -lambda, q.RawRowView(k))
	}
	size := floats.Norm(want, math.Inf(1))
	errors := map[string]float64{
		"values":                 floats.Distance(s.Values, want, 2) / size,
		"values without vectors": floats.Distance(alone, want, 2) / size,
		"orthogonality":          mat.Norm(&gram, 2),
		"residual":               mat.Norm(&image, 2) / size,
	}
	if planted != nil {
		floats.Scale(1/unit, planted)
		errors["planted values"] = floats.Distance(s.Values, planted, 2) / size
	}
	for name, e := range errors {
		if !(e <= 4*float64(n)*0x1p-52) {
			t.Errorf("%s: off by %.3g, or %.1f·n roundings", name, e, e/0x1p-52/float64(n))
		}
	}
}

var largeOrders = []int{128, 257, 450}

func TestSymmetricOnPlantedSpectra(t *testing.T) {
	source := rand.New(rand.NewPCG(1, 2))
	var s Symmetric
	for _, n := range largeOrders {
		_, noise := random(n, n, false)
		var qr mat.QR
		var q mat.Dense
		qr.Factorize(noise)
		qr.QTo(&q)
		for name, value := range map[string]func(k float64) float64{
			"even":          func(k float64) float64 { return k - 100 },
			"one cluster":   func(k float64) float64 { return 1 + k*1e-15 },
			"clusters":      func(k float64) float64 { return math.Mod(k, 5) - 2 + k*1e-12 },
			"repeated":      func(k float64) float64 { return math.Mod(k, 3) },
			"plus or minus": func(k float64) float64 { return math.Pow(-1, k) },
			"graded":        func(k float64) float64 { return math.Pow(-0.8, k) },
			"steep":         func(k float64) float64 { return math.Pow(1e-3, k) },
			"rank one":      func(k float64) float64 { return max(1-k, 0) },
			"low rank":      func(k float64) float64 { return max(7-k, 0) * 1e200 },
			"one outlier":   func(k float64) float64 { return 1 + max(1-k, 0)*1e14 },
		} {
			t.Run(fmt.Sprint(name, "/", n), func(t *testing.T) {
				values := make([]float64, n)
				for k, at := range source.Perm(n) {
					values[at] = value(float64(k))
				}
				var scaled, a mat.Dense
				scaled.Apply(func(_, j int, v float64) float64 { return v * values[j] }, &q)
				a.Mul(&scaled, q.T())
				Mirror(a.RawMatrix().Data, n)
				slices.Sort(values)
				checkSymmetric(t, &s, a.RawMatrix().Data, n, values)
			})
		}
	}
}

// Exact structure leaves zeros, ties and underflow that a random basis would hide.
func TestSymmetricOnLargeStructuredMatrices(t *testing.T) {
	when := func(condition bool, v float64) float64 {
		if condition {
			return v
		}
		return 0
	}
	var s Symmetric
	for _, n := range largeOrders {
		_, noise := random(n, n, false)
		for name, entry := range map[string]func(i, j int) float64{
			"random":       noise.At,
			"ones":         func(int, int) float64 { return 1 },
			"checkerboard": func(i, j int) float64 { return float64((i + j) % 2) },
			"groups":       func(i, j int) float64 { return when(i%7 == j%7, 1) },
			"arrow":        func(i, j int) float64 { return when(j == 0 || i == j, 1) },
			"path":         func(i, j int) float64 { return when(i == j+1, 1) },
			"Hilbert":      func(i, j int) float64 { return 1 / float64(i+j+1) },
			"Gaussian":     func(i, j int) float64 { return math.Exp(-float64((i-j)*(i-j)) / 50) },
			"graded":       func(i, j int) float64 { return noise.At(i, j) * math.Pow(0.3, float64(i+j)) },
			"graded up":    func(i, j int) float64 { return noise.At(i, j) * math.Pow(0.3, float64(2*n-i-j)) },
			"graded band":  func(i, j int) float64 { return when(i <= j+1, math.Pow(0.9, float64(2*n-i-j))) },
			"glued Wilkinson": func(i, j int) float64 {
				return when(i == j, math.Abs(float64(i%21-10))) + when(i == j+1 && i%21 > 0, 1) + when(i == j+1 && i%21 == 0, 1e-13)
			},
		} {
			t.Run(fmt.Sprint(name, "/", n), func(t *testing.T) {
				checkSymmetric(t, &s, symmetricOf(n, entry).RawSymmetric().Data, n, nil)
			})
		}
	}
}
