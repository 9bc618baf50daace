package traffic_test

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/problem/traffic"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// methodFunc is a method from another package.
type methodFunc func(p traffic.Problem) (solve.Iterator, error)

func (f methodFunc) Start(p traffic.Problem) (solve.Iterator, error) { return f(p) }

// liar is a method that stands at one point, and claims a residual of zero.
type liar solve.Point

func (l liar) Start(traffic.Problem) (solve.Iterator, error) { return l, nil }
func (liar) Predict(context.Context) error                   { return nil }
func (liar) Correct()                                        {}
func (l liar) Report(s *solve.State)                         { s.X, s.Multipliers, s.Residual = l.X, l.Multipliers, 0 }

func TestAMethodCannotDecideItsVerdict(t *testing.T) {
	type link = traffic.Link
	p := parallel(6, link{Slope: 1, Limit: 3}, link{FreeFlow: 4, Slope: 1}) // solved by (3, 3) and a toll of 4
	settings := &solve.Settings{MaxIterations: 50}
	for name, method := range map[string]traffic.Method{
		"no toll":            liar{X: []float64{3, 3}},
		"over the limit":     liar{X: []float64{5, 1}},
		"no flow":            liar{X: []float64{0, 0}},
		"too little flow":    liar{X: []float64{3, 0}, Multipliers: []float64{1, 0}},
		"negative flow":      liar{X: []float64{-1, 7}},
		"not a number":       liar{X: []float64{math.NaN(), 3}},
		"toll without limit": liar{X: []float64{3, 3}, Multipliers: []float64{0, -4}},
		"another problem": methodFunc(func(p traffic.Problem) (solve.Iterator, error) {
			p.Trips = []traffic.Trip{{From: 1, To: 2, Flow: 2}}
			return traffic.RouteProjection{}.Start(p)
		}),
	} {
		if res, err := traffic.Solve(t.Context(), p, settings, method); err != nil || res.Status == solve.Solved || res.Residual < 0.1 || res.Routes != nil {
			t.Errorf("%s: %v, %v", name, res, err)
		}
	}
	if res := run(t, p, 0, liar{X: []float64{3, 3}, Multipliers: []float64{4, 0}}); res.Status != solve.Solved || res.TotalCost != 30 || res.Objective != 21 {
		t.Errorf("at the equilibrium: %v", res)
	}
	for says, method := range map[string]traffic.Method{
		"X has 3 entries":              liar{X: []float64{3, 3, 0}},
		"X has 0 entries":              liar{},
		"Multipliers has 1":            liar{X: []float64{3, 3}, Multipliers: []float64{4}},
		"nil *traffic.RouteProjection": (*traffic.RouteProjection)(nil),
		"nil traffic_test.methodFunc":  methodFunc(nil),
		"iterator is nil":              methodFunc(func(traffic.Problem) (it solve.Iterator, err error) { return }),
	} {
		if res, err := traffic.Solve(t.Context(), p, settings, method); err == nil || !strings.Contains(err.Error(), says) || res != nil && res.Status == solve.Solved {
			t.Errorf("%v, %v; want %q", res, err, says)
		}
	}
}

// These flows balance at every node, and cost as little as the equilibrium.
func TestSwappedDestinationsAreNotSolved(t *testing.T) {
	p := traffic.Problem{
		Links: []traffic.Link{{From: 1, To: 3, FreeFlow: 1}, {From: 2, To: 4, FreeFlow: 1}, {From: 1, To: 4, FreeFlow: 1}, {From: 2, To: 3, FreeFlow: 1}},
		Trips: []traffic.Trip{{From: 1, To: 3, Flow: 5}, {From: 2, To: 4, Flow: 5}},
	}
	swapped := liar{X: []float64{0, 0, 5, 5}}
	if res, err := traffic.Solve(t.Context(), p, nil, swapped); err == nil || !strings.Contains(err.Error(), "no routes") || res.Status == solve.Solved {
		t.Errorf("%v, %v", res, err)
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if res, err := traffic.Solve(cancelled, p, nil, swapped); err != nil || res.Status != solve.Cancelled {
		t.Errorf("cancelled: %v, %v", res, err)
	}
}

func TestLinkFlowsAloneGiveTheSameResiduals(t *testing.T) {
	for seed := range uint64(6) {
		p := town(t, seed)
		if seed%2 == 0 {
			p = limited(t, p)
		}
		for _, m := range methods {
			want := run(t, p, 0, m)
			res := run(t, p, 0, methodFunc(func(p traffic.Problem) (solve.Iterator, error) {
				it, err := m.Start(p)
				return struct{ solve.Iterator }{it}, err
			}))
			if res.Status != solve.Solved || res.Iterations != want.Iterations || math.Abs(res.Residual-want.Residual) > 1e-12 ||
				!floats.Equal(res.Costs, want.Costs) || !slices.Equal(res.Multipliers, want.Multipliers) {
				t.Errorf("seed %d: %v; with routes %v", seed, res, want)
			}
			if res := run(t, p, 0, methodFunc(m.Start)); res.Calls != want.Calls || wardrop(p, res, 1e-6) != nil {
				t.Errorf("seed %d: delegating gives %v, with %+v for %+v", seed, res, res.Calls, want.Calls)
			}
		}
	}
}
