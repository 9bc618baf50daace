package qp_test

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/problem/qp"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// methodFunc is a method from another package.
type methodFunc func(p qp.Problem, start qp.Point) (solve.Iterator, error)

func (f methodFunc) Start(p qp.Problem, start qp.Point) (solve.Iterator, error) { return f(p, start) }

// liar is a method that stands at one point, and claims a residual of zero.
type liar qp.Point

func (l liar) Start(qp.Problem, qp.Point) (solve.Iterator, error) { return l, nil }
func (liar) Predict(context.Context) error                        { return nil }
func (liar) Correct()                                             {}
func (l liar) Report(s *solve.State)                              { s.X, s.Multipliers, s.Residual = l.X, l.Multipliers, 0 }

// opaque is Halpern, with nothing to show but the three functions of an iterator.
var opaque = methodFunc(func(p qp.Problem, start qp.Point) (solve.Iterator, error) {
	it, err := qp.Halpern{}.Start(p, start)
	return struct{ solve.Iterator }{it}, err
})

// halfLine is to minimize x²/2 − x subject to the row x ≤ 5 and the bound x ≥ 2.
var halfLine = qp.Problem{
	Q: mat.NewDense(1, 1, []float64{1}), C: []float64{-1},
	A: mat.NewDense(1, 1, []float64{1}), RowUpper: []float64{5}, Lower: []float64{2},
}

func TestAMethodCannotDecideItsVerdict(t *testing.T) {
	settings := &solve.Settings{MaxIterations: 100}
	for name, method := range map[string]qp.Method{
		"not optimal":    liar{X: []float64{3}},
		"forbidden sign": liar{X: []float64{5}, Multipliers: []float64{4}},
		"not a number":   liar{X: []float64{math.NaN()}},
		"averaged":       solve.WithAverage(liar{X: []float64{3}}),
		"another problem": methodFunc(func(p qp.Problem, _ qp.Point) (solve.Iterator, error) {
			p.C = []float64{-4}
			return qp.Newton{}.Start(p, qp.Point{X: []float64{3}})
		}),
	} {
		if res := run(t, halfLine, settings, method); res.Status == solve.Solved || res.Residual < 0.1 || res.Gap < 0.1 {
			t.Errorf("%s: %v at %v, gap %v", name, res, res.X, res.Gap)
		}
	}
	// The gradient vanishes at 1, which is outside the bounds.
	if res := run(t, halfLine, settings, liar{X: []float64{1}}); res.X[0] != 2 || res.Objective != 0 || res.ReducedCosts[0] != 1 {
		t.Errorf("%v at %v", res, res.X)
	}
	for says, method := range map[string]qp.Method{
		"X has 2 entries":           liar{X: []float64{2, 2}},
		"X has 0 entries":           liar{},
		"Multipliers has 2 entries": liar{X: []float64{2}, Multipliers: []float64{0, 0}},
		"nil *qp.Halpern":           (*qp.Halpern)(nil),
		"nil *qp.Newton":            solve.WithAverage((*qp.Newton)(nil)),
		"nil qp_test.methodFunc":    methodFunc(nil),
		"neither an iterator":       methodFunc(func(qp.Problem, qp.Point) (it solve.Iterator, err error) { return }),
	} {
		if res, err := qp.Solve(t.Context(), halfLine, qp.Point{}, settings, method); err == nil || !strings.Contains(err.Error(), says) || res != nil && res.Status == solve.Solved {
			t.Errorf("%v, %v; want %q", res, err, says)
		}
	}
}

func TestAForeignMethodGetsAValidStartAndIsObserved(t *testing.T) {
	var seen solve.Iterator
	observer := solve.ObserverFunc(func(s *solve.Snapshot) error { seen = s.Iterator; return nil })
	run(t, halfLine, &solve.Settings{Observers: []solve.Observer{observer}}, methodFunc(func(_ qp.Problem, start qp.Point) (solve.Iterator, error) {
		return liar(start), nil
	}))
	if start, ok := seen.(liar); !ok || !slices.Equal(start.X, []float64{2}) || !slices.Equal(start.Multipliers, []float64{0}) {
		t.Errorf("the observer saw %#v", seen)
	}
}

func TestDelegatingCostsNothing(t *testing.T) {
	p, _ := planted(1, 6, 9, 20)
	if res, want := run(t, p, nil, methodFunc(qp.Halpern{}.Start)), run(t, p, nil, qp.Halpern{}); res.Status != solve.Solved || res.Calls != want.Calls {
		t.Errorf("%v with %+v; want %+v", res, res.Calls, want.Calls)
	}
}

func TestARayOfAnotherProblemIsNotPassedOn(t *testing.T) {
	res := run(t, halfLine, nil, methodFunc(func(p qp.Problem, start qp.Point) (solve.Iterator, error) {
		p.RowUpper = []float64{1}
		return qp.Newton{}.Start(p, start)
	}))
	if res.Ray != nil {
		t.Errorf("%v, with the ray %v", res, res.Ray)
	}
}

type wrapper = func(solve.Method[qp.Problem, qp.Point]) qp.Method

// Each restart resets the weight ω, so a short fixed period need not converge.
var wrappers = map[string]wrapper{
	"restarts":       func(m solve.Method[qp.Problem, qp.Point]) qp.Method { return solve.WithRestarts(m, 0) },
	"fixed restarts": func(m solve.Method[qp.Problem, qp.Point]) qp.Method { return solve.WithRestarts(m, 512) },
	"Anderson":       func(m solve.Method[qp.Problem, qp.Point]) qp.Method { return solve.WithAnderson(m, 0) },
	"restarted average": func(m solve.Method[qp.Problem, qp.Point]) qp.Method {
		return solve.WithRestarts(solve.WithAverage(m), 0)
	},
	"restarted Anderson": func(m solve.Method[qp.Problem, qp.Point]) qp.Method {
		return solve.WithRestarts(solve.WithAnderson(m, 0), 48)
	},
}

func TestWrappersWorkOnEveryMethod(t *testing.T) {
	for label, wrap := range wrappers {
		for name, method := range map[string]qp.Method{"default": nil, "Halpern": qp.Halpern{}, "Newton": qp.Newton{}, "opaque": opaque} {
			for seed := range 12 {
				p, star := planted(uint64(seed), 2+seed, 3+seed, []int{0, 2, 30}[seed%3])
				record, settings := certify.New(certify.Solution{X: star.X, Multipliers: star.Multipliers}), new(solve.Settings)
				if name != "opaque" {
					settings.Observers = []solve.Observer{record}
				}
				res, want := run(t, p, settings, wrap(method)), objective(p, star.X)
				if res.Status != solve.Solved || math.Abs(objective(p, res.X)-want) > 1e-4*(1+math.Abs(want)) ||
					violation(res.X, p.Lower, p.Upper) > 0 || record.Violation != nil {
					t.Errorf("%s of %s, seed %d: %v; %v", label, name, seed, res, record)
				}
			}
		}
	}
}

// residualAt returns the residuals of a run that starts at the point of res.
func residualAt(t *testing.T, p qp.Problem, res *qp.Result) (residual, gap float64) {
	t.Helper()
	again, err := qp.Solve(t.Context(), p, qp.Point{X: res.X, Multipliers: res.Multipliers}, &solve.Settings{Tolerance: 1}, nil)
	if err != nil || again.Iterations != 0 {
		t.Fatal(again, err)
	}
	return again.Residual, again.Gap
}

func TestARunCutShortHasTheResidualOfItsPoint(t *testing.T) {
	p, _ := planted(5, 20, 30, 3)
	for name, method := range map[string]qp.Method{"default": nil, "Halpern": qp.Halpern{}, "Newton": qp.Newton{}, "average": solve.WithAverage(qp.Halpern{})} {
		for _, limit := range []int{1, 4, 5, 15, 16, 17, 65, 1030} {
			res := run(t, p, &solve.Settings{Tolerance: 1e-300, MaxIterations: limit}, method)
			if residual, gap := residualAt(t, p, res); math.Abs(res.Residual-residual) > 1e-12 || math.Abs(res.Gap-gap) > 1e-12 ||
				math.Abs(res.Objective-objective(p, res.X)) > 1e-9 {
				t.Errorf("%s: %v; at its point the residual is %v", name, res, residual)
			}
		}
	}
	if at16, at31 := run(t, p, &solve.Settings{MaxIterations: 16}, qp.Halpern{}), run(t, p, &solve.Settings{MaxIterations: 31}, qp.Halpern{}); !slices.Equal(at16.X, at31.X) {
		t.Error("the answer was renewed between steps 16 and 32")
	}
}

func TestRaysPassThroughAnAverage(t *testing.T) {
	for name, method := range methods {
		t.Run(name, func(t *testing.T) {
			p, star := planted(3, 10, 15, 4)
			infeasible, unbounded := contradicted(p, star), opened(p)
			checkInfeasible(t, infeasible, run(t, infeasible, nil, solve.WithAverage(method)))
			checkUnbounded(t, unbounded, run(t, unbounded, nil, solve.WithAverage(method)))
		})
	}
}

// A step that does not start where the one before it ended has made a jump.
func TestExactlyTheJumpsAreUncovered(t *testing.T) {
	p, star := planted(3, 10, 15, 0)
	for _, method := range []qp.Method{nil, qp.Halpern{}, qp.Halpern{NoAnchor: true, Gamma: 1.5}, qp.Halpern{NoRestarts: true}, qp.Newton{}} {
		it, err := p.Start(qp.Point{}, method)
		if err != nil {
			t.Fatal(err)
		}
		claims, point := it.(certify.Certifier).Certificate(certify.Solution{X: star.X, Multipliers: star.Multipliers}), it.(solve.FixedPoint).AppendIterate
		jumps, state := 0, solve.State{Residual: 1}
		for step := 1; step <= 500 && state.Residual > 1e-8; step++ {
			before := point(nil)
			if err := it.Predict(t.Context()); err != nil {
				t.Fatal(err)
			}
			jumped := !floats.Equal(before, point(nil))
			it.Correct()
			it.Report(&state)
			if made := claims(); (len(made) == 0) != jumped || slices.ContainsFunc(made, func(q certify.Inequality) bool { return !q.Holds() }) {
				t.Errorf("%#v, step %d: jumped is %v, and the claims are %v", method, step, jumped, made)
			}
			if jumped {
				jumps++
			}
		}
		if never := (method == qp.Halpern{NoRestarts: true} || method == qp.Newton{}); (jumps == 0) != never || method == nil && state.Method != "Newton PPA" {
			t.Errorf("%#v made %d jumps, and ended as %s", method, jumps, state.Method)
		}
	}
}

func TestTheSearchForAFeasiblePointIsUncovered(t *testing.T) {
	p, _ := planted(3, 10, 15, 4)
	p = opened(p)
	record := certify.New(certify.Solution{X: make([]float64, 16), Multipliers: make([]float64, 10)})
	res := run(t, p, &solve.Settings{Trace: true, Observers: []solve.Observer{record}}, qp.Halpern{})
	first := slices.IndexFunc(res.Trace, func(s solve.Sample) bool { return s.Dual == 1 })
	if last := slices.Max(record.Series[0].Steps); res.Status != solve.Unbounded || first < 0 || first == res.Iterations || last >= first {
		t.Errorf("%v; the search began at step %d, and step %d has a claim", res, first, last)
	}
}

func TestJSONHasAllFields(t *testing.T) {
	text, err := json.Marshal(run(t, halfLine, nil, nil))
	for _, want := range []string{`"X":[2]`, `"Gap":0`, `"ReducedCosts":[1]`, `"Ray":null`, `"StatusText":"solved"`} {
		if err != nil || !strings.Contains(string(text), want) {
			t.Errorf("%s, %v; want %s", text, err, want)
		}
	}
}

// Any method of this package can be accelerated, averaged or restarted.
func ExampleProblem_Start() {
	it, err := halfLine.Start(qp.Point{X: []float64{4}}, solve.WithAnderson(qp.Halpern{}, 5))
	if err != nil {
		panic(err)
	}
	res, err := solve.Run(context.Background(), it, nil)
	fmt.Println(res.Method, res.Status, res.X, err)
	// Output: Anderson, Halpern solved [2] <nil>
}
