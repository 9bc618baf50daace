package price_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"github.com/contraction-methods/contraction/pkg/gradient"
	"github.com/contraction-methods/contraction/pkg/internal/allocs"
	"github.com/contraction-methods/contraction/pkg/internal/seeded"
	"github.com/contraction-methods/contraction/pkg/problem/price"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/vi"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// imbalance measures, from the flows alone, how far they are from an equilibrium:
// the most that a route gains, or that one in use loses.
func imbalance(k price.Market, policy []float64, flow *mat.Dense) (worst float64) {
	m, n := flow.Dims()
	for i := range m {
		for j := range n {
			x := flow.At(i, j)
			loss := k.SupplyPrice[i] + k.SupplySlope[i]*mat.Sum(flow.RowView(i)) + policy[i] + k.Freight.At(i, j) + k.FreightSlope.At(i, j)*x -
				(k.DemandPrice[j] - k.DemandSlope[j]*mat.Sum(flow.ColView(j)) + policy[m+j])
			if worst = max(worst, -loss); x != 0 {
				worst = max(worst, loss, -x)
			}
		}
	}
	return worst
}

func TestEquilibriumLeavesNoProfit(t *testing.T) {
	seeded.Check(t, func(r *rapid.T) {
		m, n := rapid.IntRange(1, 8).Draw(r, "m"), rapid.IntRange(1, 8).Draw(r, "n")
		k := must(price.Random(rapid.Uint64().Draw(r, "seed"), m, n))
		u := rapid.SliceOfN(rapid.Float64Range(-500, 500), m+n, m+n).Draw(r, "policy")
		e := must(k.Equilibrium(u))
		if worst := imbalance(k, u, e.Flow); worst > 1e-7 {
			r.Fatalf("a route is %g out of balance", worst)
		}
		for i, slope := range slices.Concat(floats.ScaleTo(make([]float64, m), -1, e.Supply), e.Demand) {
			v := slices.Clone(u)
			v[i] += 1e-4
			if got := (must(k.Equilibrium(v)).Surplus - e.Surplus) / 1e-4; math.Abs(got-slope) > 1e-3 {
				r.Fatalf("the surplus has slope %g in entry %d, want %g", got, i, slope)
			}
		}
	})
}

func TestPolicyMeetsItsBoundsInAnyUnits(t *testing.T) {
	for _, unit := range [][2]float64{{1, 1}, {1e4, 1}, {1e-3, 1}, {1, 1e4}, {1, 1e-3}, {1e4, 1e-3}} {
		money, goods := unit[0], unit[1]
		k := must(price.Random(1, 20, 50))
		for factor, vectors := range map[*float64][][]float64{
			&money:             {k.SupplyPrice, k.DemandPrice, k.Freight.(*mat.Dense).RawMatrix().Data},
			new(money / goods): {k.SupplySlope, k.DemandSlope, k.FreightSlope.(*mat.Dense).RawMatrix().Data},
			&goods:             {k.MaxSupply, k.MinDemand},
		} {
			for _, v := range vectors {
				floats.Scale(*factor, v)
			}
		}
		r := must(price.Solve(context.Background(), k, nil, nil))
		if r.Status != solve.Solved || r.Calls.Operator > 100 || imbalance(k, r.X, r.Flow) > 1e-7*money || floats.Max(r.Tax) == 0 || floats.Max(r.Subsidy) == 0 {
			t.Errorf("units %v: %v, %d calls", unit, r, r.Calls.Operator)
		}
		for i, u := range r.X {
			var room float64
			if i < 20 {
				room = k.MaxSupply[i] - mat.Sum(r.Flow.RowView(i))
			} else {
				room = mat.Sum(r.Flow.ColView(i-20)) - k.MinDemand[i-20]
			}
			if math.Abs(min(u, room)) > 1e-6+1e-9*goods {
				t.Errorf("units %v: entry %d of the policy is %g with room %g", unit, i, u, room)
			}
		}
	}
}

// He's table has 144, 20 and 11 calls on a market that was not published.
func TestPriceTableOfLecture8(t *testing.T) {
	for seed := range uint64(20) {
		k, s := must(price.Random(seed, 20, 50)), &solve.Settings{Tolerance: 1e-3}
		calls := func(r *solve.Result) int {
			f := make([]float64, 70)
			must(k.Operator())(f, r.X)
			for i, u := range r.X {
				if math.Abs(min(u, f[i])) > 1e-3 {
					t.Fatalf("seed %d: %v, but entry %d has u = %g and F = %g", seed, r, i, u, f[i])
				}
			}
			return r.Calls.Operator
		}
		byVI := func(m vi.Method) int {
			return calls(must(vi.Solve(context.Background(), vi.NCP(must(k.Operator())), make([]float64, 70), s, m)))
		}
		eg, pc := byVI(vi.Extragradient{}), byVI(vi.ProjectionContraction{})
		pg := calls(must(price.Solve(context.Background(), k, s, gradient.ProjectedGradient{})).Result)
		if eg < 4*pc || pc > 35 || pg > 35 {
			t.Errorf("seed %d: extragradient %d calls, PC-II %d, projected gradient %d", seed, eg, pc, pg)
		}
	}
}

func TestOperatorAllocatesNothingAndRecoversFromNaN(t *testing.T) {
	f, u, first, again := must(must(price.Random(1, 4, 6)).Operator()), make([]float64, 10), make([]float64, 10), make([]float64, 10)
	f(first, u)
	if n := allocs.PerRun(5, func() { u[0] += 30; f(again, u) }); n > 0 {
		t.Errorf("%v allocations a call", n)
	}
	u[0] = math.NaN()
	if f(again, u); !floats.HasNaN(again) {
		t.Errorf("F(NaN) = %v", again)
	}
	u[0] = 0
	if f(again, u); !floats.EqualApprox(first, again, 1e-12) {
		t.Errorf("F(0) was %v, and is now %v", first, again)
	}
}

func TestBadMarketsAreRejected(t *testing.T) {
	for words, spoil := range map[string]func(*price.Market){
		"at least one":          func(k *price.Market) { k.DemandPrice = nil },
		"SupplyPrice[1] is NaN": func(k *price.Market) { k.SupplyPrice[1] = math.NaN() },
		"DemandSlope[0] is 0":   func(k *price.Market) { k.DemandSlope[0] = 0 },
		"SupplySlope has 1":     func(k *price.Market) { k.SupplySlope = k.SupplySlope[:1] },
		"Freight is nil":        func(k *price.Market) { k.Freight = nil },
		"must be 2×3":           func(k *price.Market) { k.Freight = k.Freight.T() },
		"FreightSlope[0][0]":    func(k *price.Market) { k.FreightSlope = mat.NewDense(2, 3, nil) },
		"MinDemand[2] is -1":    func(k *price.Market) { k.MinDemand[2] = -1 },
		"MaxSupply has 0":       func(k *price.Market) { k.MaxSupply = nil },
	} {
		k := must(price.Random(1, 2, 3))
		spoil(&k)
		if _, err := price.Solve(context.Background(), k, nil, nil); err == nil || !strings.Contains(err.Error(), words) {
			t.Errorf("got %v, want an error with %q", err, words)
		}
	}
	if _, err := must(price.Random(1, 1, 4)).Operator(); !errors.Is(err, solve.ErrInfeasible) {
		t.Errorf("160 wanted and 150 allowed: got %v", err)
	}
	if _, err := must(price.Random(1, 2, 3)).Equilibrium([]float64{1}); err == nil {
		t.Error("a short policy was accepted")
	}
	if _, err := price.Random(1, 0, 3); err == nil {
		t.Error("no sources were accepted")
	}
}

// Left alone, traders ship 30 from the one source to the one market.
func ExampleSolve() {
	k := price.Market{
		SupplyPrice: []float64{10}, SupplySlope: []float64{1},
		DemandPrice: []float64{105}, DemandSlope: []float64{1},
		Freight: mat.NewDense(1, 1, []float64{5}), FreightSlope: mat.NewDense(1, 1, []float64{1}),
		MaxSupply: []float64{20}, MinDemand: []float64{0},
	}
	r, err := price.Solve(context.Background(), k, nil, nil)
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("%v: a tax of %.2f brings supply to %.2f\n", r.Status, r.Tax[0], r.Supply[0])
	// Output: solved: a tax of 30.00 brings supply to 20.00
}
