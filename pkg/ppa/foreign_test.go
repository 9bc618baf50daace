package ppa_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/ppatest"
	"github.com/contraction-methods/contraction/pkg/linop"
	"github.com/contraction-methods/contraction/pkg/ppa"
	"github.com/contraction-methods/contraction/pkg/prox"
	"github.com/contraction-methods/contraction/pkg/set"
	"github.com/contraction-methods/contraction/pkg/solve"
)

func TestBadMethodsAreNeverSolved(t *testing.T) {
	for _, s := range sets {
		ppatest.BadMethods(t, func(settings *solve.Settings, method ppa.Method) (*solve.Result, error) {
			return ppa.Solve(t.Context(), plant(1, s, 0).Problem, ppa.Point{}, settings, method)
		})
	}
}

func TestAForeignMethodIsMeasuredAndCountedByTheProblem(t *testing.T) {
	p := plant(1, set.Nonnegative{}, 0)
	q := p.Problem
	q.Objective, q.Set = prox.Func{ProxFunc: p.Objective.Prox}, set.Func(p.Set.Project)
	q.A = linop.Func{
		Rows: rows, Cols: cols,
		Forward: func(dst, x []float64) { copy(dst, times(p.a, x)) }, Adjoint: func(dst, y []float64) { copy(dst, times(p.a.T(), y)) },
	}
	method := ppatest.MethodFunc(func(p ppa.Problem, start ppa.Point) (solve.Iterator, error) {
		p.Objective.Prox(start.X, constant(cols, 3), 1)
		p.Set.Project(start.Multipliers, constant(rows, 1))
		return ppatest.Liar{Point: start}, nil
	})
	ownType := solve.ObserverFunc(func(s *solve.Snapshot) error {
		if _, ok := s.Iterator.(ppatest.Liar); !ok {
			t.Errorf("an observer sees a %T", s.Iterator)
		}
		return nil
	})
	res := run(t, q, ppa.Point{}, &solve.Settings{MaxIterations: 3, Observers: []solve.Observer{ownType}}, method)
	if want := p.optimality(res.X, res.Multipliers); math.Abs(res.Residual-want) > 1e-12 {
		t.Errorf("%v, want the residual %g", res, want)
	}
	if res.Calls != (solve.Calls{Function: 1, Prox: 2, Projection: 2, Product: 2}) { // the point never moves
		t.Errorf("%+v", res.Calls)
	}
}

func TestAForeignStartOfTheKitCostsNothing(t *testing.T) {
	p, settings := plant(1, set.Nonnegative{}, 0).Problem, &solve.Settings{Trace: true}
	accelerated := ppatest.MethodFunc(func(p ppa.Problem, start ppa.Point) (solve.Iterator, error) {
		it, err := ppa.Customized{}.Start(p, start)
		if err != nil {
			return nil, err
		}
		return solve.Anderson{}.Accelerate(it)
	})
	average := solve.WithRestarts(solve.WithAverage(ppa.Customized{}), 50)
	for _, pair := range [][2]ppa.Method{
		{ppa.Relaxed{}, ppatest.MethodFunc(ppa.Relaxed{}.Start)},
		{solve.WithAnderson(ppa.Customized{}, 0), accelerated},
		{average, ppatest.MethodFunc(average.Start)},
	} {
		want, got := run(t, p, ppa.Point{}, settings, pair[0]), run(t, p, ppa.Point{}, settings, pair[1])
		if got.Calls != want.Calls || got.Residual != want.Residual {
			t.Errorf("%v with %+v, against %v with %+v", got, got.Calls, want, want.Calls)
		}
	}
}

// Any feasible point of a problem with tiny data is within 1e-6 of its own prox.
func TestTheNaturalResidualFollowsTheWeight(t *testing.T) {
	for unit, weight := range map[float64]float64{1e-9: 1e9, 1: 1e-9} {
		p := sparsest
		p.B, p.Weight = []float64{4 * unit}, weight
		for want, point := range map[bool]ppa.Point{false: {X: []float64{4, 0}}, true: {X: []float64{0, 2}, Multipliers: []float64{0.5}}} {
			floats.Scale(unit, point.X)
			if res := run(t, p, point, &solve.Settings{MaxIterations: 1}, ppatest.Lying(func(*ppa.Point) {})); (res.Status == solve.Solved) != want {
				t.Errorf("at %v with the weight %g: %v", point, weight, res)
			}
		}
	}
}
