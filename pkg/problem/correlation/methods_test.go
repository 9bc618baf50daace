package correlation_test

import (
	"encoding/json"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/internal/ppatest"
	"github.com/contraction-methods/contraction/pkg/ppa"
	"github.com/contraction-methods/contraction/pkg/problem/correlation"
	"github.com/contraction-methods/contraction/pkg/solve"
)

func TestBadMethodsAreNeverSolved(t *testing.T) {
	p := correlation.Random(6, 1)
	for _, p.Lower = range []mat.Matrix{nil, filled(6, -0.3)} {
		ppatest.BadMethods(t, func(settings *solve.Settings, method ppa.Method) (*solve.Result, error) {
			res, err := correlation.Solve(t.Context(), p, settings, method)
			if res == nil {
				return nil, err
			}
			return res.Result, err
		})
	}
}

// The method answers with a mixture of the solution and C, which is not quite definite.
func TestMakingAForeignAnswerDefiniteCountsAgainstTheTolerance(t *testing.T) {
	p := correlation.Random(30, 1)
	best := repair(t, p, &solve.Settings{Tolerance: 1e-12}, nil)
	for share := 1e-9; share < 1e-5; share *= 1.5 {
		var x mat.Dense
		x.Apply(func(i, j int, c float64) float64 { return (1-share)*best.Matrix.At(i, j) + share*c }, p.C)
		answer := solve.Point{X: x.RawMatrix().Data, Multipliers: best.Multipliers}
		res := repair(t, p, &solve.Settings{MaxIterations: 1}, ppatest.Lying(func(p *ppa.Point) { *p = answer }))
		if solved := res.Status == solve.Solved; solved && !floats.EqualApprox(res.X, answer.X, 1e-6) || !solved && share < 1e-8 {
			t.Errorf("share %g: %v", share, res)
		}
	}
}

func TestStepsWithoutATheoremAreUncovered(t *testing.T) {
	p := correlation.Random(10, 1)
	best := repair(t, p, &solve.Settings{Tolerance: 1e-12}, nil)
	for first, method := range map[int]ppa.Method{1: nil, 6: solve.WithRestarts(ppa.Customized{}, 5)} {
		record := certify.New(certify.Solution{X: best.X, Multipliers: best.Multipliers})
		repair(t, p, &solve.Settings{Observers: []solve.Observer{record}}, method)
		if !record.Holds() || len(record.Uncovered) == 0 || record.Uncovered[0] != first {
			t.Errorf("%v, want step %d uncovered", record, first)
		}
	}
}

func TestSolveFromAnEarlierResult(t *testing.T) {
	c := mat.DenseCopyOf(correlation.Random(20, 1).C)
	c.Set(2, 2, 7) // the multipliers depend on C's diagonal
	for _, p := range []correlation.Problem{{C: c}, {C: c, Lower: filled(20, -0.3)}} {
		for name, method := range map[string]ppa.Method{"default": nil, "relaxed": ppa.Relaxed{}, "foreign": ppatest.Opaque(ppa.Customized{})} {
			rough, cold := repair(t, p, &solve.Settings{Tolerance: 1e-5}, method), repair(t, p, nil, method)
			warm, err := correlation.SolveFrom(t.Context(), p, solve.Point{X: rough.X, Multipliers: rough.Multipliers}, nil, method)
			if err != nil || warm.Status != solve.Solved || 3*warm.Iterations > 2*cold.Iterations || !floats.EqualApprox(warm.X, cold.X, 1e-5) {
				t.Errorf("%s: %v against %v: %v", name, warm, cold, err)
			}
		}
		for want, start := range map[string]solve.Point{"start.X has 1": {X: []float64{1}}, "start.Multipliers has 1": {Multipliers: []float64{1}}} {
			if _, err := correlation.SolveFrom(t.Context(), p, start, nil, nil); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v, want an error with %q", err, want)
			}
		}
	}
}

func TestNewtonFromFarAwayIsRightOrUnsolved(t *testing.T) {
	p := correlation.Random(8, 1)
	want := repair(t, p, nil, nil)
	for _, size := range []float64{10, 1e3, 1e9, 1e17, 1e300} {
		for _, shape := range [][]float64{{1, -1, 2, 0, 0.5, 1, -3, 0}, {1, 1, 1, 1, 1, 1, 1, 1}} {
			floats.Scale(size, shape)
			res, err := correlation.SolveFrom(t.Context(), p, solve.Point{Multipliers: shape}, nil, nil)
			if solved := res.Status == solve.Solved; err != nil || solved && !floats.EqualApprox(res.X, want.X, 1e-5) || !solved && size <= 1e3 {
				t.Errorf("from %v: %v, %v", shape, res, err)
			}
		}
	}
}

func TestJSONHasTheMatrixAndTheDistance(t *testing.T) {
	res := repair(t, correlation.Problem{C: higham}, nil, nil)
	var got struct {
		StatusText string
		Matrix     [][]float64
		Distance   float64
	}
	text, err := json.Marshal(res)
	if err != nil || json.Unmarshal(text, &got) != nil || got.StatusText != "solved" || got.Distance != res.Distance || len(got.Matrix) != 3 || got.Matrix[2][0] != res.Matrix.At(2, 0) {
		t.Errorf("%s: %v", text, err)
	}
}
