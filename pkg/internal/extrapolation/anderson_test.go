package extrapolation

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// The reference solves the least-squares problem by QR, from the latest changes.
func TestAgreesWithLeastSquares(t *testing.T) {
	const memory = 4
	random, h := rand.New(rand.NewPCG(1, 2)), NewHistory(memory, 20)
	for _, n := range []int{20, 9, 15} {
		h.Clear()
		ts, gs := mat.NewDense(11, n, nil), mat.NewDense(11, n, nil)
		ts.Apply(func(int, int, float64) float64 { return random.NormFloat64() }, ts)
		gs.Apply(func(k, _ int, _ float64) float64 { return random.NormFloat64() * math.Pow10(-k) }, gs)
		for k := 1; k < 11; k++ {
			h.Add(ts.RawRowView(k), ts.RawRowView(k-1), gs.RawRowView(k), gs.RawRowView(k-1))
			first := max(k-memory, 0)
			var dT, dG mat.Dense
			dT.Sub(ts.Slice(first+1, k+1, 0, n), ts.Slice(first, k, 0, n))
			dG.Sub(gs.Slice(first+1, k+1, 0, n), gs.Slice(first, k, 0, n))
			var c, want mat.VecDense
			if err := c.SolveVec(dG.T(), gs.RowView(k)); err != nil {
				t.Fatal(err)
			}
			want.MulVec(dT.T(), &c)
			want.SubVec(ts.RowView(k), &want)
			if got := slices.Clone(ts.RawRowView(k)); !h.Extrapolate(got, gs.RawRowView(k)) || !floats.EqualApprox(got, want.RawVector().Data, 1e-8) {
				t.Errorf("length %d, change %d: got %v, want %v", n, k, got, want.RawVector().Data)
			}
		}
	}
}

// T(u) = u/2 + 1 has the fixed point 2. From 0 it gives 1, 1.5 and 1.75.
func TestDependentChanges(t *testing.T) {
	h, u := NewHistory(3, 1), []float64{1.75}
	h.Add([]float64{1.5}, []float64{1}, []float64{0.5}, []float64{1})
	h.Add([]float64{1.75}, []float64{1.5}, []float64{0.25}, []float64{0.5})
	if !h.Extrapolate(u, []float64{0.25}) || math.Abs(u[0]-2) > 1e-9 {
		t.Errorf("got %v", u)
	}
}

func TestAUselessChangeClears(t *testing.T) {
	zero, one := []float64{0}, []float64{1}
	for _, g := range []float64{0, math.NaN(), math.Inf(1)} {
		h, u := NewHistory(3, 1), []float64{5}
		h.Add(one, zero, one, zero)
		if h.Add(one, zero, []float64{g}, zero); h.Extrapolate(u, one) || u[0] != 5 {
			t.Errorf("a change of %v gave %v", g, u)
		}
	}
}
