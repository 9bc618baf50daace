package lasso_test

import (
	"math"
	"strings"
	"testing"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/gradient"
	"github.com/contraction-methods/contraction/pkg/internal/fake"
	"github.com/contraction-methods/contraction/pkg/problem/lasso"
	"github.com/contraction-methods/contraction/pkg/solve"
)

func TestAGradientMethodCannotClaimToHaveSolved(t *testing.T) {
	p, _ := lasso.Random(20, 30, 3, 1)
	for name, c := range map[string]struct {
		m     gradient.Method
		words string // of the error, if there is to be one
	}{
		"stays":    {fake.Gradient(func(x []float64) []float64 { return x }), ""},
		"NaN":      {fake.Gradient(func(x []float64) []float64 { x[0] = math.NaN(); return x }), ""},
		"short":    {fake.Gradient(func(x []float64) []float64 { return x[:1] }), "X has 1 entries"},
		"no point": {fake.Gradient(func([]float64) []float64 { return nil }), "X has 0 entries"},
		"nil":      {(*gradient.FISTA)(nil), "nil *gradient.FISTA"},
	} {
		res, err := lasso.Solve(t.Context(), p, nil, &solve.Settings{MaxIterations: 3}, c.m)
		if res != nil && res.Status == solve.Solved || (err != nil) != (c.words != "") || err != nil && !strings.Contains(err.Error(), c.words) {
			t.Errorf("%s: %v, %v", name, res, err)
		}
	}
}

func TestWrappedMethodsReportTheTrueGap(t *testing.T) {
	p, _ := lasso.Random(30, 60, 5, 2)
	star := solved(t, p, nil, &solve.Settings{Tolerance: 1e-13}, nil).X
	for _, m := range []gradient.Method{
		gradient.Continuation{Weight: 20}, solve.WithAnderson(gradient.Continuation{}, 0), solve.WithRestarts(gradient.FISTA{}, 20),
		solve.WithRestarts(solve.WithAverage(gradient.ProximalGradient{}), 10),
	} {
		record := certify.New(certify.Solution{X: star})
		res := solved(t, p, nil, &solve.Settings{Trace: true, Path: true, Observers: []solve.Observer{record}}, m)
		if record.Violation != nil || len(record.Uncovered) == 0 {
			t.Error(res, record)
		}
		for k, x := range res.Path {
			if s := res.Trace[k]; math.Abs(s.Residual-gap(p, x)) > 1e-11 || math.Abs(s.Objective/objective(p, x)-1) > 1e-11 {
				t.Fatalf("%s, step %d: %+v; the gap is %v and the objective %v", res.Method, k, s, gap(p, x), objective(p, x))
			}
		}
	}
}
