package completion_test

import (
	"math"
	"strings"
	"testing"

	"github.com/contraction-methods/contraction/pkg/gradient"
	"github.com/contraction-methods/contraction/pkg/internal/fake"
	"github.com/contraction-methods/contraction/pkg/problem/completion"
	"github.com/contraction-methods/contraction/pkg/solve"
)

func TestAGradientMethodCannotClaimToHaveSolved(t *testing.T) {
	p, _ := completion.Random(6, 7, 2, 30, 1)
	p.Mu = 0.1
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
		res, err := completion.Solve(t.Context(), p, nil, &solve.Settings{MaxIterations: 3}, c.m)
		if res != nil && res.Status == solve.Solved || (err != nil) != (c.words != "") || err != nil && !strings.Contains(err.Error(), c.words) {
			t.Errorf("%s: %v, %v", name, res, err)
		}
	}
}
