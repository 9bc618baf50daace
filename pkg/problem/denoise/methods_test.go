package denoise_test

import (
	"encoding/json"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/internal/ppatest"
	"github.com/contraction-methods/contraction/pkg/ppa"
	"github.com/contraction-methods/contraction/pkg/problem/denoise"
	"github.com/contraction-methods/contraction/pkg/solve"
)

func runFrom(t *testing.T, p denoise.Problem, start solve.Point, settings *solve.Settings, method ppa.Method) *denoise.Result {
	t.Helper()
	res, err := denoise.SolveFrom(t.Context(), p, start, settings, method)
	if err != nil {
		t.Fatal(err)
	}
	return res
}

func TestBadMethodsAreNeverSolved(t *testing.T) {
	p := denoise.Problem{Image: noisy(8, 8), Mu: 0.1}
	ppatest.BadMethods(t, func(settings *solve.Settings, method ppa.Method) (*solve.Result, error) {
		res, err := denoise.SolveFrom(t.Context(), p, solve.Point{}, settings, method)
		if res == nil {
			return nil, err
		}
		return res.Result, err
	})
}

func TestOtherMethodsStopOnTheSameGap(t *testing.T) {
	p := denoise.Problem{Image: noisy(16, 12), Mu: 0.1}
	for _, method := range []ppa.Method{ppa.Customized{}, ppa.Relaxed{}, ppatest.Opaque(ppa.Linearized{}), solve.WithAnderson(ppa.Customized{}, 0)} {
		rough := runFrom(t, p, solve.Point{}, &solve.Settings{Tolerance: 3e-4}, method)
		cold := runFrom(t, p, solve.Point{}, nil, method)
		warm := runFrom(t, p, solve.Point{X: rough.X, Multipliers: rough.Multipliers}, nil, method)
		for _, res := range []*denoise.Result{cold, warm} {
			if upper, lower := bounds(p, res); res.Status != solve.Solved || !(math.Abs((upper-lower)/upper-res.Residual) <= 1e-12) {
				t.Errorf("%v, but the objective is %v and its dual %v", res, upper, lower)
			}
		}
		if warm.Iterations >= cold.Iterations {
			t.Errorf("warm, %v; cold, %v", warm, cold)
		}
	}
	if _, err := denoise.SolveFrom(t.Context(), p, solve.Point{X: []float64{1}}, nil, ppa.Relaxed{}); err == nil || !strings.Contains(err.Error(), "it must have 192") {
		t.Errorf("a start of the wrong length: %v", err)
	}
}

func TestOtherMethodsAreCertifiedInAnyUnits(t *testing.T) {
	for _, unit := range []float64{1, 1e-100, 1e100} {
		var f mat.Dense
		f.Scale(unit, noisy(6, 6))
		p := denoise.Problem{Image: &f, Mu: 0.1 * unit}
		best := runFrom(t, p, solve.Point{}, &solve.Settings{Tolerance: 1e-12, MaxIterations: 1e6}, nil)
		record := certify.New(certify.Solution{X: best.X, Multipliers: best.Multipliers})
		res := runFrom(t, p, solve.Point{}, &solve.Settings{Observers: []solve.Observer{record}}, solve.WithRestarts(ppa.Customized{}, 10))
		if !record.Holds() || len(record.Uncovered) == 0 || record.Uncovered[0] != 11 || floats.Distance(res.X, best.X, math.Inf(1)) > 0.02*unit {
			t.Errorf("unit %g: %v; %v", unit, res, record)
		}
	}
}

func TestJSONHasTheImage(t *testing.T) {
	res := runFrom(t, denoise.Problem{Image: noisy(4, 3), Mu: 0.1}, solve.Point{}, nil, nil)
	var got struct {
		StatusText string
		Image      [][]float64
	}
	text, err := json.Marshal(res)
	if err != nil || json.Unmarshal(text, &got) != nil || got.StatusText != "solved" || len(got.Image) != 4 || got.Image[3][1] != res.Image.At(3, 1) {
		t.Errorf("%s: %v", text, err)
	}
}
