package price_test

import (
	"encoding/json"
	"math"
	"strings"
	"testing"

	"github.com/contraction-methods/contraction/pkg/gradient"
	"github.com/contraction-methods/contraction/pkg/internal/fake"
	"github.com/contraction-methods/contraction/pkg/problem/price"
	"github.com/contraction-methods/contraction/pkg/solve"
)

func TestAGradientMethodCannotClaimToHaveSolved(t *testing.T) {
	k := must(price.Random(1, 4, 6))
	for name, c := range map[string]struct {
		m     gradient.Method
		words string // of the error, if there is to be one
	}{
		"stays":    {fake.Gradient(func(x []float64) []float64 { return x }), ""},
		"NaN":      {fake.Gradient(func(x []float64) []float64 { x[0] = math.NaN(); return x }), "policy[0] is NaN"},
		"short":    {fake.Gradient(func(x []float64) []float64 { return x[:1] }), "X has 1 entries"},
		"no point": {fake.Gradient(func([]float64) []float64 { return nil }), "X has 0 entries"},
		"nil":      {(*gradient.FISTA)(nil), "nil *gradient.FISTA"},
	} {
		res, err := price.Solve(t.Context(), k, &solve.Settings{MaxIterations: 3}, c.m)
		if res != nil && res.Status == solve.Solved || (err != nil) != (c.words != "") || err != nil && !strings.Contains(err.Error(), c.words) {
			t.Errorf("%s: %v, %v", name, res, err)
		}
	}
}

func TestAWarmStartTakesFewerSteps(t *testing.T) {
	k := must(price.Random(1, 20, 50))
	first := must(price.Solve(t.Context(), k, nil, nil))
	k.MaxSupply[0] += 0.01
	cold := must(price.Solve(t.Context(), k, nil, nil))
	warm := must(price.SolveFrom(t.Context(), k, solve.Point{X: first.X, Multipliers: first.Multipliers}, nil, nil))
	if warm.Status != solve.Solved || warm.Iterations >= cold.Iterations {
		t.Errorf("warm %v, cold %v", warm, cold)
	}
	for words, start := range map[string]solve.Point{
		"start.X has 3 entries": {X: first.X[:3]}, "start.Multipliers has 70 entries": {Multipliers: first.X},
	} {
		if _, err := price.SolveFrom(t.Context(), k, start, nil, nil); err == nil || !strings.Contains(err.Error(), words) {
			t.Errorf("got %v, want an error with %q", err, words)
		}
	}
}

func TestJSONHasTheRunAndTheEquilibrium(t *testing.T) {
	var got struct {
		StatusText  string
		Objective   *float64
		Tax, Demand []float64
		Flow        [][]float64
	}
	r := must(price.Solve(t.Context(), must(price.Random(1, 2, 3)), nil, nil))
	if err := json.Unmarshal(must(json.Marshal(r)), &got); err != nil {
		t.Fatal(err)
	}
	if got.StatusText != "solved" || got.Objective != nil || len(got.Tax) != 2 || len(got.Demand) != 3 || got.Flow[1][2] != r.Flow.At(1, 2) {
		t.Errorf("%+v", got)
	}
}
