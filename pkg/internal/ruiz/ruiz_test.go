package ruiz

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/linop"
)

// uneven returns a matrix with entries from 1e-8 to 1e8, and zeros in row and column 1.
func uneven(t *testing.T, rows, cols int) *linop.Sparse {
	t.Helper()
	random := rand.New(rand.NewPCG(uint64(rows), uint64(cols)))
	var entries []linop.Entry
	for k := range rows * cols {
		if i, j := k/cols, k%cols; i != 1 && j != 1 && (i%cols == j%rows || random.IntN(3) == 0) {
			entries = append(entries, linop.Entry{Row: i, Col: j, Value: random.NormFloat64() * math.Pow10(i%9+j*5%9-8)})
		}
	}
	a, err := linop.NewSparse(rows, cols, entries)
	if err != nil {
		t.Fatal(err)
	}
	return a
}

func ones(n int) []float64 { return slices.Repeat([]float64{1}, n) }

func scaled(s Scaling, a mat.Matrix) *mat.Dense {
	left := slices.Clone(s.Column)
	if s.Row != nil {
		left = nil
		for _, v := range s.Row {
			left = append(left, 1/v)
		}
	}
	var b mat.Dense
	b.Product(mat.NewDiagDense(len(left), left), a, mat.NewDiagDense(len(s.Column), s.Column))
	return &b
}

func largest(v mat.Vector) float64 { return mat.Norm(v, math.Inf(1)) }

func TestRowsAndColumnsReachOne(t *testing.T) {
	for _, shape := range [][2]int{{30, 12}, {12, 30}, {20, 20}} {
		a := uneven(t, shape[0], shape[1])
		s, dense := Scaling{ones(shape[0]), ones(shape[1])}, Scaling{ones(shape[0]), ones(shape[1])}
		Equilibrate(s, a, 40, 0)
		Equilibrate(dense, mat.DenseCopyOf(a), 40, 0)
		if !slices.Equal(s.Row, dense.Row) || !slices.Equal(s.Column, dense.Column) || s.Row[1] != 1 || s.Column[1] != 1 {
			t.Errorf("%v: sparse %v, dense %v", shape, s, dense)
		}
		for _, b := range []*mat.Dense{scaled(s, a), mat.DenseCopyOf(scaled(s, a).T())} {
			for i := range b.RawMatrix().Rows {
				if size := largest(b.RowView(i)); i != 1 && !(math.Abs(size-1) < 1e-9) {
					t.Errorf("%v: line %d has the size %v", shape, i, size)
				}
			}
		}
	}
}

func TestBothSidesAlike(t *testing.T) {
	const n = 25
	a := uneven(t, n, n)
	for _, tolerance := range []float64{1e-2, 1e-9} {
		s, dense := Scaling{Column: ones(n)}, Scaling{Column: ones(n)}
		Equilibrate(s, a, 100, tolerance)
		Equilibrate(dense, mat.DenseCopyOf(a), 100, tolerance)
		b, worst := scaled(s, a), 0.0
		for i := range n {
			if i != 1 {
				worst = max(worst, math.Abs(max(largest(b.RowView(i)), largest(b.ColView(i)))-1))
			}
		}
		if !(worst < tolerance && worst > tolerance/10) || !slices.Equal(s.Column, dense.Column) {
			t.Errorf("tolerance %v: stopped at %v; sparse %v, dense %v", tolerance, worst, s, dense)
		}
	}
}

func TestBoundNorm(t *testing.T) {
	a, s := uneven(t, 30, 12), Scaling{ones(30), ones(12)}
	for j, sum := range BoundNorm(s, a) {
		if want := mat.Norm(mat.DenseCopyOf(a).ColView(j), 1); math.Abs(sum-want) > 1e-14*want {
			t.Errorf("column %d: sum %v, want %v", j, sum, want)
		}
	}
	var svd mat.SVD
	if !svd.Factorize(scaled(s, a), mat.SVDNone) || svd.Values(nil)[0] > 1+1e-14 || svd.Values(nil)[0] < 0.5 {
		t.Errorf("singular values %v", svd.Values(nil))
	}
}
