package deblur_test

import (
	"encoding/json"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/contraction-methods/contraction/pkg/admm"
	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/internal/fake"
	"github.com/contraction-methods/contraction/pkg/problem/deblur"
	"github.com/contraction-methods/contraction/pkg/solve"
)

func TestSolveChecksAForeignMethod(t *testing.T) {
	p := lopsided(true)
	for k, change := range []func(s *solve.State){
		func(*solve.State) {},
		func(s *solve.State) { s.X = nil },
		func(s *solve.State) { s.X = s.X[:1] },
		func(s *solve.State) { s.X, s.Residual = s.X[:1], math.Inf(1) },
	} {
		res, err := deblur.Solve(t.Context(), p, &solve.Settings{MaxIterations: 3}, fake.Splitting(change))
		if res.Status == solve.Solved || (err != nil) != (k > 0) {
			t.Errorf("lie %d: got %v and the error %v", k, res, err)
		}
	}
	if _, err := deblur.Solve(t.Context(), p, nil, (*admm.YeYuan)(nil)); err == nil || !strings.Contains(err.Error(), "nil *admm.YeYuan") {
		t.Errorf("a nil pointer gave %v", err)
	}
}

func TestSolveStartsWarm(t *testing.T) {
	p := lopsided(true)
	cold, err := deblur.Solve(t.Context(), p, nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	warm, err := deblur.SolveFrom(t.Context(), p, solve.Point{X: cold.X, Multipliers: cold.Multipliers}, nil, nil)
	if err != nil || warm.Status != solve.Solved || warm.Iterations > cold.Iterations/4 {
		t.Errorf("warm: %v and the error %v; cold: %v", warm, err, cold)
	}
	for want, start := range map[string]solve.Point{"start.X has 1": {X: cold.X[:1]}, "start.Multipliers has 1": {Multipliers: cold.X[:1]}} {
		if _, err := deblur.SolveFrom(t.Context(), p, start, nil, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestSolveLeavesJumpsUncovered(t *testing.T) {
	p := lopsided(true)
	best, err := deblur.Solve(t.Context(), p, &solve.Settings{Tolerance: 1e-11}, nil)
	if err != nil || best.Status != solve.Solved {
		t.Fatal(best, err)
	}
	record := certify.New(certify.Solution{X: best.X, Multipliers: best.Multipliers})
	settings := &solve.Settings{MaxIterations: 12, Observers: []solve.Observer{record}}
	if _, err := deblur.Solve(t.Context(), p, settings, solve.WithRestarts(admm.BackSubstitution{}, 5)); err != nil {
		t.Fatal(err)
	}
	if !record.Holds() || !slices.Equal(record.Uncovered, []int{6, 11}) {
		t.Errorf("%v: %v", record, record.Uncovered)
	}
}

func TestResultAsJSON(t *testing.T) {
	res, err := deblur.Solve(t.Context(), lopsided(false), &solve.Settings{MaxIterations: 5}, nil)
	if err != nil {
		t.Fatal(err)
	}
	text, err := json.Marshal(res)
	var got struct {
		Iterations int
		Image      [][]float64
	}
	if err != nil || json.Unmarshal(text, &got) != nil || got.Iterations != 5 || !slices.Equal(slices.Concat(got.Image...), res.Image.RawMatrix().Data) {
		t.Errorf("got %s and the error %v", text, err)
	}
}
