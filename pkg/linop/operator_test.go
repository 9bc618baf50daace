package linop_test

import (
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"github.com/contraction-methods/contraction/pkg/internal/seeded"
	"github.com/contraction-methods/contraction/pkg/linop"
)

func ExampleNewSparse() {
	a, err := linop.NewSparse(2, 3, []linop.Entry{{Row: 0, Col: 2, Value: 3}, {Row: 1, Col: 0, Value: -4}})
	if err != nil {
		log.Fatal(err)
	}
	y := make([]float64, 2)
	a.Apply(y, []float64{1, 1, 1})
	fmt.Printf("%v, norm %.6f\n", y, linop.Norm(a))
	// Output: [3 -4], norm 4.000000
}

func operator(t testing.TB, a linop.Matrix) linop.Operator {
	t.Helper()
	op, err := linop.New(a)
	if err != nil {
		t.Fatal(err)
	}
	return op
}

func naive(a mat.Matrix, x []float64) []float64 {
	rows, _ := a.Dims()
	y := make([]float64, rows)
	for i := range y {
		for j, v := range x {
			y[i] += a.At(i, j) * v
		}
	}
	return y
}

func TestEveryKindOfMatrixMultipliesRight(t *testing.T) {
	seeded.Check(t, func(r *rapid.T) {
		rows, cols := rapid.IntRange(1, 9).Draw(r, "rows"), rapid.IntRange(1, 9).Draw(r, "cols")
		number := rapid.Float64Range(-9, 9)
		d := mat.NewDense(rows+1, cols+1, nil).Slice(1, rows+1, 1, cols+1).(*mat.Dense) // a view, with a stride
		var entries []linop.Entry
		for range rapid.IntRange(0, 40).Draw(r, "entries") {
			e := linop.Entry{Row: rapid.IntRange(0, rows-1).Draw(r, "i"), Col: rapid.IntRange(0, cols-1).Draw(r, "j"), Value: number.Draw(r, "v")}
			entries = append(entries, e)
			d.Set(e.Row, e.Col, d.At(e.Row, e.Col)+e.Value)
		}
		s, err := linop.NewSparse(rows, cols, entries)
		if err != nil || !mat.Equal(s, d) {
			r.Fatalf("sparse and dense differ (%v)", err)
		}
		visited := mat.NewDense(rows, cols, nil)
		for i := range rows {
			s.DoRowNonZero(i, visited.Set)
		}
		if !mat.Equal(visited, d) {
			r.Fatal("a pass along the rows differs")
		}
		x := rapid.SliceOfN(number, 9, 9).Draw(r, "x")
		free := linop.Func{Rows: rows, Cols: cols,
			Forward: func(dst, x []float64) { clear(dst); floats.Add(dst, naive(d, x)) },
			Adjoint: func(dst, y []float64) { clear(dst); floats.Add(dst, naive(d.T(), y)) }}
		sym, band := mat.NewSymDense(3, x), mat.NewBandDense(3, 3, 1, 1, x)
		for _, c := range []struct {
			given linop.Matrix
			want  mat.Matrix
		}{
			{d, d}, {d.T(), d.T()}, {s, d}, {s.T(), d.T()}, {free, d}, {linop.Transpose(linop.Transpose(s)), d},
			{sym, sym}, {band, band}, {mat.NewSymBandDense(3, 1, x[:6]), mat.NewSymBandDense(3, 1, x[:6])},
			{mat.NewTriDense(3, mat.Upper, x), mat.NewTriDense(3, mat.Upper, x)},
			{linop.Identity(2), mat.NewDiagDense(2, []float64{1, 1})},
		} {
			op := operator(t, c.given)
			checkProduct(r, op.Apply, c.want, x)
			checkProduct(r, op.ApplyT, c.want.T(), x)
		}
	})
}

func checkProduct(r *rapid.T, apply func(dst, x []float64), a mat.Matrix, x []float64) {
	rows, cols := a.Dims()
	want, fresh, shared := naive(a, x[:cols]), slices.Repeat([]float64{math.NaN()}, rows), append(slices.Clone(x), 0)
	apply(fresh, x[:cols])
	apply(shared[1:rows+1], shared[:cols])
	if !floats.EqualApprox(fresh, want, 1e-12) || !floats.EqualApprox(shared[1:rows+1], want, 1e-12) {
		r.Fatalf("%T: got %v, and %v in place; want %v", a, fresh, shared[1:rows+1], want)
	}
}

func TestNormAgainstTheSVD(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, size := range [][2]int{{1, 1}, {20, 50}, {64, 64}, {300, 7}, {200, 150}} {
		for _, scale := range []float64{1e-200, 1, 1e200} {
			a := mat.NewDense(size[0], size[1], nil)
			a.Apply(func(int, int, float64) float64 { return random.NormFloat64() }, a)
			var svd mat.SVD
			svd.Factorize(a, mat.SVDNone)
			a.Scale(scale, a)
			limit := 1 + 1e-12
			if min(size[0], size[1]) > 64 {
				limit = 1.0051
			}
			if ratio := linop.Norm(operator(t, a)) / scale / svd.Values(nil)[0]; !(ratio > 1-1e-12 && ratio < limit) {
				t.Errorf("%v, scale %g: estimate over norm is %v", size, scale, ratio)
			}
		}
	}
}

// The singular values of a difference operator crowd below 2·cos(π/2n), which
// is where a short power iteration stops too low.
func TestNormBoundsACrowdedSpectrum(t *testing.T) {
	const n = 20_000
	var entries []linop.Entry
	for i := range n - 1 {
		entries = append(entries, linop.Entry{Row: i, Col: i, Value: -1}, linop.Entry{Row: i, Col: i + 1, Value: 1})
	}
	a, _ := linop.NewSparse(n-1, n, entries)
	if ratio := linop.Norm(a) / (2 * math.Cos(math.Pi/(2*n))); !(ratio >= 1 && ratio < 1.0051) {
		t.Errorf("estimate over norm is %v", ratio)
	}
	if norm := linop.Norm(linop.Identity(n)); math.Abs(norm-1) > 1e-12 {
		t.Errorf("the identity has norm %v", norm)
	}
	if norm := linop.Norm(operator(t, mat.NewDense(3, 2, nil))); norm != 0 {
		t.Errorf("zero has norm %v", norm)
	}
}

type shapeOnly struct{}

func (shapeOnly) Dims() (rows, cols int) { return 1, 1 }

func TestBadMatricesAreNamed(t *testing.T) {
	refuse := func(a linop.Matrix) error { _, err := linop.New(a); return err }
	sparse := func(e ...linop.Entry) error { _, err := linop.NewSparse(2, 2, e); return err }
	huge := linop.Entry{Value: math.MaxFloat64}
	_, tooWide := linop.NewSparse(1, math.MaxInt, nil)
	for want, err := range map[string]error{
		"columns; the limit":  tooWide,
		"is nil":              refuse(nil),
		"is 0×0":              refuse(&mat.Dense{}),
		"(0, 1) is NaN":       refuse(mat.NewDense(1, 2, []float64{0, math.NaN()})),
		"Forward and Adjoint": refuse(linop.Func{Rows: 1, Cols: 1}),
		"neither":             refuse(shapeOnly{}),
		"(2, 0) is outside":   sparse(linop.Entry{Row: 2}),
		"(0, 0) is +Inf":      sparse(huge, huge),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want one with %q", err, want)
		}
	}
}
