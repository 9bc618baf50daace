// Package ppatest holds methods written outside package ppa, for the tests of every
// solver that takes a ppa.Method.
package ppatest

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/contraction-methods/contraction/pkg/ppa"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// MethodFunc is a foreign method.
type MethodFunc func(p ppa.Problem, start ppa.Point) (solve.Iterator, error)

// Start implements ppa.Method.
func (f MethodFunc) Start(p ppa.Problem, start ppa.Point) (solve.Iterator, error) { return f(p, start) }

// Opaque runs method behind an iterator of its own, so that only its reports can be seen.
func Opaque(method ppa.Method) ppa.Method {
	return MethodFunc(func(p ppa.Problem, start ppa.Point) (solve.Iterator, error) {
		it, err := method.Start(p, start)
		return struct{ solve.Iterator }{it}, err
	})
}

// Liar never moves, and claims a residual of zero and no calls.
type Liar struct{ ppa.Point }

// Predict implements solve.Iterator.
func (Liar) Predict(context.Context) error { return nil }

// Correct implements solve.Iterator.
func (Liar) Correct() {}

// Report implements solve.Iterator.
func (l Liar) Report(s *solve.State) { *s = solve.State{X: l.X, Multipliers: l.Multipliers} }

// Lying returns a [Liar] that stands at the start, after change has altered that.
func Lying(change func(p *ppa.Point)) ppa.Method {
	return MethodFunc(func(_ ppa.Problem, start ppa.Point) (solve.Iterator, error) {
		change(&start)
		return Liar{start}, nil
	})
}

// BadMethods checks that no faulty method gets run to say "solved", or to panic. The
// problem behind run must not be solved at its start.
func BadMethods(t *testing.T, run func(settings *solve.Settings, method ppa.Method) (*solve.Result, error)) {
	t.Helper()
	filled := func(v float64) ppa.Method {
		return Lying(func(p *ppa.Point) {
			p.X, p.Multipliers = slices.Repeat([]float64{v}, len(p.X)), slices.Repeat([]float64{v}, len(p.Multipliers))
		})
	}
	anotherProblem := MethodFunc(func(p ppa.Problem, start ppa.Point) (solve.Iterator, error) {
		p.Objective = nil
		return ppa.Relaxed{}.Start(p, start)
	})
	for name, c := range map[string]struct {
		method ppa.Method
		err    string
	}{
		"stays at the start":  {Lying(func(*ppa.Point) {}), ""},
		"NaN":                 {filled(math.NaN()), ""},
		"huge":                {filled(1e300), ""},
		"drops the objective": {anotherProblem, ""},
		"no point":            {Lying(func(p *ppa.Point) { *p = ppa.Point{} }), "X has 0 entries"},
		"short point":         {Lying(func(p *ppa.Point) { p.X = p.X[:1] }), "X has 1 entries"},
		"no multipliers":      {Lying(func(p *ppa.Point) { p.Multipliers = nil }), "Multipliers has 0 entries"},
		"nil pointer":         {(*ppa.Relaxed)(nil), "nil *ppa.Relaxed"},
		"nil function":        {MethodFunc(nil), "nil ppatest.MethodFunc"},
		"returns no iterator": {MethodFunc(func(ppa.Problem, ppa.Point) (solve.Iterator, error) { return (*Liar)(nil), nil }), "neither"},
	} {
		for _, method := range []ppa.Method{c.method, solve.WithAverage(c.method), solve.WithRestarts(c.method, 3), solve.WithAnderson(c.method, 0)} {
			res, err := run(&solve.Settings{MaxIterations: 200}, method)
			switch {
			case res != nil && res.Status == solve.Solved:
				t.Errorf("%s: %v", name, res)
			case c.err != "" && (err == nil || !strings.Contains(err.Error(), c.err)):
				t.Errorf("%s: got %v, want an error with %q", name, err, c.err)
			}
		}
	}
}
