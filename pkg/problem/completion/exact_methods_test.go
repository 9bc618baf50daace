package completion_test

import (
	"encoding/json"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/internal/ppatest"
	"github.com/contraction-methods/contraction/pkg/ppa"
	"github.com/contraction-methods/contraction/pkg/problem/completion"
	"github.com/contraction-methods/contraction/pkg/solve"
)

func TestExactNeverCallsABadMethodSolved(t *testing.T) {
	p, _ := completion.Random(8, 8, 1, 45, 1)
	ppatest.BadMethods(t, func(settings *solve.Settings, method ppa.Method) (*solve.Result, error) {
		res, err := completion.SolveExact(t.Context(), p, settings, method)
		if res == nil {
			return nil, err
		}
		return res.Result, err
	})
}

func TestExactWithForeignAndRestartedMethods(t *testing.T) {
	p, hidden := completion.Random(12, 12, 1, 100, 1)
	best := solveExact(t, p, &solve.Settings{Tolerance: 1e-12}, nil)
	if res := solveExact(t, p, nil, ppatest.Opaque(ppa.Relaxed{})); res.Status != solve.Solved || !floats.EqualApprox(res.X, hidden.RawMatrix().Data, 1e-4) {
		t.Errorf("%v", res)
	}
	record := certify.New(certify.Solution{X: best.X, Multipliers: best.Multipliers})
	solveExact(t, p, &solve.Settings{Observers: []solve.Observer{record}}, solve.WithRestarts(ppa.Customized{}, 10))
	if !record.Holds() || len(record.Uncovered) == 0 || record.Uncovered[0] != 11 {
		t.Error(record)
	}
}

func TestExactFromAnEarlierResult(t *testing.T) {
	p, _ := completion.Random(20, 20, 2, 280, 1)
	rough, cold := solveExact(t, p, &solve.Settings{Tolerance: 1e-4}, nil), solveExact(t, p, nil, nil)
	warm, err := completion.SolveExactFrom(t.Context(), p, solve.Point{X: rough.X, Multipliers: rough.Multipliers}, nil, nil)
	if err != nil || warm.Status != solve.Solved || 2*warm.Iterations > cold.Iterations {
		t.Errorf("%v against %v: %v", warm, cold, err)
	}
	for want, start := range map[string]solve.Point{"start.X has 280": {X: rough.Multipliers}, "start.Multipliers has 400": {Multipliers: rough.X}} {
		if _, err := completion.SolveExactFrom(t.Context(), p, start, nil, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestJSONHasTheMatrixAndTheRank(t *testing.T) {
	p, _ := completion.Random(12, 10, 1, 100, 1)
	res := solveExact(t, p, nil, nil)
	var got struct {
		StatusText string
		Matrix     [][]float64
		Rank       int
	}
	text, err := json.Marshal(res)
	if err != nil || json.Unmarshal(text, &got) != nil || got.StatusText != "solved" || got.Rank != 1 || len(got.Matrix) != 12 || got.Matrix[3][2] != res.Matrix.At(3, 2) {
		t.Errorf("%s: %v", text, err)
	}
}
