package ldl

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/linop"
)

func TestSolvesQuasiDefiniteSystems(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for n := 1; n < 900; n += 1 + n/80*150 { // the large ones fill several panels
		var entries []linop.Entry
		diagonal, x := make([]float64, n), make([]float64, n)
		for i := range n {
			diagonal[i], x[i] = float64(1-2*(i%2))*(0.1+random.Float64()), random.NormFloat64()
			for j := 1 - i%2; j < i; j += 2 {
				if random.IntN(n) < 6 {
					entries = append(entries, linop.Entry{Row: i, Col: j, Value: random.NormFloat64() * float64(random.IntN(3))})
				}
			}
		}
		b := floats.MulTo(make([]float64, n), diagonal, x)
		for _, e := range entries {
			b[e.Row] += e.Value * x[e.Col]
			b[e.Col] += e.Value * x[e.Row]
		}
		f := Analyze(n, n%3*n/3, entries, 1e9)
		if failed := f.Factorize(diagonal, entries); failed >= 0 {
			t.Fatalf("order %d: pivot %d failed", n, failed)
		}
		if f.Solve(b); !floats.EqualApprox(b, x, 1e-10) {
			t.Errorf("order %d: got %v, want %v", n, b, x)
		}
	}
}

func TestAnArrowHasNoFill(t *testing.T) {
	var entries []linop.Entry
	for i := 1; i < 50; i++ {
		entries = append(entries, linop.Entry{Row: i, Value: 1})
	}
	f := Analyze(50, 0, entries, 1e9)
	if f.Work != 49 {
		t.Errorf("Work = %v, want 49", f.Work)
	}
	if f.Factorize(slices.Repeat([]float64{1}, 50), entries) < 0 {
		t.Error("an indefinite matrix passed for positive definite")
	}
	if Analyze(50, 0, entries, 10) != nil {
		t.Error("the limit was ignored")
	}
}

// On a k×k grid, the order by rows costs k⁴/2 multiplications.
func TestAGridCostsFarLessThanItsBand(t *testing.T) {
	const k = 60
	var entries []linop.Entry
	for i := range k * k {
		if i%k > 0 {
			entries = append(entries, linop.Entry{Row: i, Col: i - 1, Value: -1})
		}
		if i >= k {
			entries = append(entries, linop.Entry{Row: i, Col: i - k, Value: -1})
		}
	}
	f := Analyze(k*k, 0, entries, 1e9)
	if f.Work > k*k*k*k/8 {
		t.Errorf("Work = %v", f.Work)
	}
	// The least eigenvalue is the diagonal less 4cos(π/61) = 3.9947.
	for diagonal, definite := range map[float64]bool{3.995: true, 3.994: false} {
		if failed := f.Factorize(slices.Repeat([]float64{diagonal}, k*k), entries); (failed < 0) != definite {
			t.Errorf("diagonal %v: Factorize returned %d", diagonal, failed)
		}
	}
}

// The rows of the border each meet a hundred rows of a long chain.
func TestAChainWithABorderCostsLittle(t *testing.T) {
	const chain, border = 20_000, 200
	random := rand.New(rand.NewPCG(1, 2))
	var entries []linop.Entry
	for i := 1; i < chain; i++ {
		entries = append(entries, linop.Entry{Row: i, Col: i - 1}, linop.Entry{Row: chain + random.IntN(border), Col: i})
	}
	got := newPattern(order(chain+border, rules{dense: 50, chains: true}, entries, 1e10), entries, 1e10).work
	if best := Analyze(chain+border, 0, entries, 1e10).Work; got > 2*best {
		t.Errorf("the work is %v, and %v by minimum degree on all rows", got, best)
	}
}
