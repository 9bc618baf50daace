package vi_test

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/internal/vitest"
	"github.com/contraction-methods/contraction/pkg/prox"
	"github.com/contraction-methods/contraction/pkg/set"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/vi"
)

// mixed plants a solution for θ = 3‖u‖₁, by making −F(u*) a subgradient there.
func mixed(seed uint64, n int) (vi.Problem, []float64) {
	p := vitest.Planted(seed, n, true)
	star, q := make([]float64, n), make([]float64, n)
	for i := range star {
		star[i] = float64(i%3-1) * float64(1+i)
	}
	for i, v := range star {
		subgradient := 3 * float64(i%3-1)
		if v == 0 {
			subgradient = 2 * math.Sin(float64(i))
		}
		q[i] = -subgradient - floats.Dot(p.M.RawRowView(i), star)
	}
	return vi.Problem{M: p.M, Q: q, Penalty: prox.L1{Weight: 3}}, star
}

func TestEveryMethodSolvesAMixedInequality(t *testing.T) {
	for seed := range uint64(3) {
		p, star := mixed(seed, 9)
		for _, m := range append([]vi.Method{tseng}, monotoneMethods...) {
			res := run(t, p, nil, solve.Settings{Tolerance: 1e-9}, m)
			if res.Status != solve.Solved || !floats.EqualApprox(res.X, star, 1e-6) || res.Calls.Prox == 0 || res.Calls.Projection != 0 {
				t.Errorf("%v at %v with %+v", res, res.X, res.Calls)
			}
			for _, m := range []vi.Method{m, vi.Ergodic{Method: m}} {
				if record := certified(t, p, nil, star, m); !record.Holds() {
					t.Errorf("%s: %v", res.Method, record)
				}
			}
		}
	}
}

func TestAnIndicatorIsASet(t *testing.T) {
	p := vitest.Planted(1, 8, true)
	want := run(t, vi.LCP(p.M, p.Q), nil, solve.Settings{}, nil)
	got := run(t, vi.Problem{M: p.M, Q: p.Q, Penalty: prox.Indicator{Set: set.Nonnegative{}}}, nil, solve.Settings{}, nil)
	if !floats.Equal(got.X, want.X) {
		t.Errorf("%v, want %v", got, want)
	}
}

func TestAPenaltyIsRefusedWhereItIsNotUsed(t *testing.T) {
	p, star := mixed(0, 3)
	_, errGap := p.GapBound(star, 1)
	_, errConstrained := vi.SolveConstrained(t.Context(), vi.Constrained{Problem: p, A: mat.NewDense(1, 3, []float64{1, 1, 1})}, nil, nil, nil, nil)
	p.Set = set.Nonnegative{}
	_, errBoth := p.Residual(star)
	for _, err := range []error{errGap, errConstrained, errBoth} {
		if err == nil || !strings.Contains(err.Error(), "Penalty") {
			t.Error(err)
		}
	}
}
