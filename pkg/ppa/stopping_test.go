package ppa_test

import (
	"errors"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/ppa"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// stepsUntilEIsSmall counts the steps until ‖u − ũ‖∞ ≤ 1e-6, the test usual in the
// literature, for a method that corrects by u⁺ = u − γ(u − ũ) from the origin.
func stepsUntilEIsSmall(t *testing.T, p planted, gamma float64, method ppa.Method) int {
	t.Helper()
	u, reached := make([]float64, cols+rows), errors.New("reached")
	watch := solve.ObserverFunc(func(s *solve.Snapshot) error {
		e := plus(u, -1, slices.Concat(s.X, s.Multipliers))
		floats.AddScaled(u, -gamma, e)
		if s.Iteration > 0 && apart(e, make([]float64, len(e))) <= 1e-6 {
			return reached
		}
		return nil
	})
	res, err := ppa.Solve(t.Context(), p.Problem, ppa.Point{}, &solve.Settings{Tolerance: 1e-12, Observers: []solve.Observer{watch}}, method)
	if !errors.Is(err, reached) {
		t.Fatalf("%v, %v", res, err)
	}
	return res.Iterations
}

// The residual is about ‖A‖ times ‖u − ũ‖∞ on these problems, so the library
// stops later than a test of that would. Under that test, too, the two forms of the
// method take the same number of steps.
func TestCeilingsWhenStoppedOnE(t *testing.T) {
	for gamma, ceiling := range map[float64]int{1: 380, 1.5: 500, 1.8: 1000} {
		var steps []int
		for seed := range uint64(9) {
			p := plant(seed, nil, 0)
			linearized := stepsUntilEIsSmall(t, p, gamma, ppa.Linearized{R: p.norm, Gamma: gamma})
			customized := stepsUntilEIsSmall(t, p, gamma, ppa.Customized{R: p.norm, Gamma: gamma})
			if ratio := float64(linearized) / float64(customized); ratio < 0.8 || ratio > 1.25 {
				t.Errorf("γ = %v, seed %d: linearized takes %d steps, customized %d", gamma, seed, linearized, customized)
			}
			steps = append(steps, linearized)
		}
		slices.Sort(steps)
		t.Logf("linearized, γ = %v: %v", gamma, steps)
		if steps[4] > ceiling {
			t.Errorf("γ = %v: a median of %d steps, want at most %d", gamma, steps[4], ceiling)
		}
	}
}
