package correlation_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/contraction-methods/contraction/pkg/admm"
	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/internal/fake"
	"github.com/contraction-methods/contraction/pkg/problem/correlation"
	"github.com/contraction-methods/contraction/pkg/solve"
)

func TestCalibrateChecksAForeignMethod(t *testing.T) {
	p := correlation.Random(10, 1)
	for k, change := range []func(s *solve.State){
		func(*solve.State) {},
		func(s *solve.State) { s.X = nil },
		func(s *solve.State) { s.X = s.X[:1] },
		func(s *solve.State) { s.X, s.Residual = s.X[:1], math.Inf(1) },
	} {
		res, err := correlation.Calibrate(t.Context(), p, &solve.Settings{MaxIterations: 3}, fake.Splitting(change))
		if res.Status == solve.Solved || (err != nil) != (k > 0) {
			t.Errorf("lie %d: got %v and the error %v", k, res, err)
		}
	}
	if _, err := correlation.Calibrate(t.Context(), p, nil, (*admm.YeYuan)(nil)); err == nil || !strings.Contains(err.Error(), "nil *admm.YeYuan") {
		t.Errorf("a nil pointer gave %v", err)
	}
}

func TestCalibrateStartsWarm(t *testing.T) {
	p := correlation.Random(10, 1)
	cold, err := correlation.Calibrate(t.Context(), p, nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	warm, err := correlation.CalibrateFrom(t.Context(), p, solve.Point{X: cold.X, Multipliers: cold.Multipliers}, nil, nil)
	if err != nil || warm.Status != solve.Solved || warm.Iterations > cold.Iterations/4 {
		t.Errorf("warm: %v and the error %v; cold: %v", warm, err, cold)
	}
	for want, start := range map[string]solve.Point{"start.X has 1": {X: cold.X[:1]}, "start.Multipliers has 1": {Multipliers: cold.X[:1]}} {
		if _, err := correlation.CalibrateFrom(t.Context(), p, start, nil, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestCalibrateLeavesJumpsUncovered(t *testing.T) {
	p := correlation.Random(10, 1)
	best, err := correlation.Calibrate(t.Context(), p, &solve.Settings{Tolerance: 1e-11}, nil)
	if err != nil || best.Status != solve.Solved {
		t.Fatal(best, err)
	}
	record := certify.New(certify.Solution{X: best.X, Multipliers: best.Multipliers})
	settings := &solve.Settings{MaxIterations: 12, Observers: []solve.Observer{record}}
	if _, err := correlation.Calibrate(t.Context(), p, settings, solve.WithRestarts(admm.BackSubstitution{}, 5)); err != nil {
		t.Fatal(err)
	}
	if !record.Holds() || !slices.Equal(record.Uncovered, []int{6, 11}) {
		t.Errorf("%v: %v", record, record.Uncovered)
	}
}
