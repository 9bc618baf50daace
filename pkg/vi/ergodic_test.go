package vi_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"github.com/contraction-methods/contraction/pkg/internal/seeded"
	"github.com/contraction-methods/contraction/pkg/internal/vitest"
	"github.com/contraction-methods/contraction/pkg/linop"
	"github.com/contraction-methods/contraction/pkg/set"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/vi"
)

func TestErgodicCertificateHolds(t *testing.T) {
	seeded.Check(t, func(r *rapid.T) {
		n := rapid.IntRange(2, 8).Draw(r, "n")
		planted := vitest.Planted(rapid.Uint64().Draw(r, "seed"), n, false)
		gamma, d := rapid.Float64Range(0.05, 1.95).Draw(r, "γ"), vi.Direction(rapid.IntRange(1, 2).Draw(r, "direction"))
		for _, m := range []vi.Method{
			vi.Extragradient{}, vi.ProjectionContraction{Direction: d, Gamma: gamma}, vi.ProximalPoint{Direction: d, Gamma: gamma, Beta: 0.01, Accuracy: 0.5},
		} {
			record := certified(t, vi.NCP(planted.F), slices.Repeat([]float64{20}, n), planted.Solution, vi.Ergodic{Method: m})
			if !record.Holds() || record.Series[0].Name != "contraction" || record.Series[2].Name != "ergodic rate" {
				r.Fatalf("%#v: %v", m, record)
			}
		}
	})
}

func TestErgodicRateFailsWithoutMonotonicity(t *testing.T) {
	source := vi.Problem{M: mat.NewDense(2, 2, []float64{-0.2, 1, -1, -0.2})}
	rate := certified(t, source, []float64{1, 2}, []float64{0, 0}, vi.Ergodic{}).Series[2]
	if last := len(rate.Gain) - 1; rate.Gain[last] >= rate.Guaranteed[last] {
		t.Errorf("%g is within the bound %g", rate.Guaranteed[last], rate.Gain[last])
	}
}

// On the rotation u⁰ − uᵏ = Σ w F(ũ) = W·Mū, which fixes both the weights and the
// average: as uᵏ → 0, W·ū → Mᵀu⁰.
func TestAverageOnTheRotation(t *testing.T) {
	for _, m := range []vi.Method{nil, vi.Extragradient{}, vi.ProjectionContraction{Direction: vi.D1, Gamma: 1}, vi.ProximalPoint{Gamma: 1.5}} {
		var total float64
		weigh := solve.ObserverFunc(func(s *solve.Snapshot) error { total = s.Iterator.(vi.Averager).Weight(); return nil })
		res := run(t, rotation, []float64{1, 2}, solve.Settings{MaxIterations: 250, Observers: []solve.Observer{weigh}}, vi.Ergodic{Method: m})
		if want := []float64{-2 / total, 1 / total}; !floats.EqualApprox(res.X, want, 1e-9) || math.Abs(res.Residual-2/total) > 1e-9 {
			t.Errorf("%v: ū = %v, want %v", res, res.X, want)
		}
	}
}

func TestErgodicAllocatesNothing(t *testing.T) {
	p := vitest.Planted(3, 20, true)
	it, err := vi.Ergodic{}.Start(vi.LCP(p.M, p.Q), nil)
	if err != nil {
		t.Fatal(err)
	}
	if n := allocations(t, it, new(solve.State)); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func TestGapsWithKnownValues(t *testing.T) {
	pennies := mat.NewDense(4, 4, []float64{0, 0, 1, -1, 0, 0, -1, 1, -1, 1, 0, 0, 1, -1, 0, 0})
	strategies := set.Product{{Size: 2, Set: set.Simplex{Sum: 1}}, {Size: 2, Set: set.Simplex{Sum: 1}}}
	for name, c := range map[string]struct {
		p                  vi.Problem
		u                  []float64
		radius, gap, bound float64
	}{
		"rotation":         {rotation, []float64{3, 4}, 2, 10, 10},
		"solution":         {rotation, nil, 1, 0, 0},
		"identity":         {vi.Problem{M: linop.Identity(2)}, []float64{3, 4}, 10, 6.25, 50},
		"identity, nearby": {vi.Problem{M: linop.Identity(2)}, []float64{3, 4}, 1, 4, 5},
		"constant":         {vi.LCP(mat.NewDense(1, 1, nil), []float64{1}), []float64{0.25}, 1, 0.25, 0.25},
		"duality gap":      {vi.Problem{M: pennies, Set: strategies}, []float64{0.9, 0.1, 0.3, 0.7}, 2, 1.2, 1.2},
	} {
		gap, errGap := c.p.Gap(t.Context(), c.u, c.radius)
		bound, errBound := c.p.GapBound(c.u, c.radius)
		if errGap != nil || errBound != nil || math.Abs(gap-c.gap) > 1e-5 || math.Abs(bound-c.bound) > 1e-7 {
			t.Errorf("%s: gap %v, %v and bound %v, %v; want %v and %v", name, gap, errGap, bound, errBound, c.gap, c.bound)
		}
	}
}

func TestGapAgreesWithAGridSearch(t *testing.T) {
	for seed := range uint64(10) {
		planted, u := vitest.Planted(seed, 2, true), []float64{0.5, 3}
		var want float64
		f := make([]float64, 2)
		for i := range 201 {
			for j := range 720 {
				sin, cos := math.Sincos(float64(j) * math.Pi / 360)
				v := []float64{max(u[0]+float64(i)/100*cos, 0), u[1] + float64(i)/100*sin}
				planted.F(f, v)
				want = max(want, (u[0]-v[0])*f[0]+(u[1]-v[1])*f[1])
			}
		}
		if got, err := vi.LCP(planted.M, planted.Q).Gap(t.Context(), u, 2); err != nil || got < want*(1-1e-6) || got > want*1.01 {
			t.Errorf("seed %d: %v, %v; the grid finds %v", seed, got, err, want)
		}
	}
}

func TestBadGapsAreNamed(t *testing.T) {
	for want, c := range map[string]struct {
		p      vi.Problem
		u      []float64
		radius float64
	}{
		"radius is 0":       {rotation, nil, 0},
		"u has 1 entries":   {rotation, []float64{1}, 1},
		"away from the set": {vi.LCP(rotation.M, nil), []float64{-1, 0}, 1},
		"use GapBound":      {vi.NCP(func(dst, u []float64) { copy(dst, u) }), []float64{1}, 1},
		"F(u)[0] is NaN":    {vi.NCP(func(dst, _ []float64) { dst[0] = math.NaN() }), []float64{1}, 1},
	} {
		if _, err := c.p.Gap(t.Context(), c.u, c.radius); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v; want an error with %q", err, want)
		}
	}
}
