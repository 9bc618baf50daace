package ppa_test

import (
	"maps"
	"math"
	"testing"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/internal/allocs"
	"github.com/contraction-methods/contraction/pkg/internal/ppatest"
	"github.com/contraction-methods/contraction/pkg/ppa"
	"github.com/contraction-methods/contraction/pkg/set"
	"github.com/contraction-methods/contraction/pkg/solve"
)

var wrappers = map[string]func(ppa.Method) ppa.Method{
	"average":              func(m ppa.Method) ppa.Method { return solve.WithAverage(m) },
	"Anderson":             func(m ppa.Method) ppa.Method { return solve.WithAnderson(m, 0) },
	"restarts":             func(m ppa.Method) ppa.Method { return solve.WithRestarts(m, 7) },
	"restarted average":    func(m ppa.Method) ppa.Method { return solve.WithRestarts(solve.WithAverage(m), 0) },
	"restarted Anderson":   func(m ppa.Method) ppa.Method { return solve.WithRestarts(solve.WithAnderson(m, 5), 30) },
	"Anderson on restarts": func(m ppa.Method) ppa.Method { return solve.WithAnderson(solve.WithRestarts(m, 30), 5) },
	"averaged Anderson":    func(m ppa.Method) ppa.Method { return solve.WithAverage(solve.WithAnderson(m, 0)) },
}

func TestWrappersOnEveryMethod(t *testing.T) {
	all := maps.Clone(methods)
	all["custom"], all["foreign"] = chambollePock, ppatest.Opaque(ppa.Customized{})
	for name, method := range all {
		for wrapper, wrap := range wrappers {
			for _, s := range []set.Set{nil, set.Ball{Radius: 2}} {
				if name == "linearized" && s != nil {
					continue
				}
				p, settings := plant(1, s, 2), &solve.Settings{}
				if wrapper == "average" || wrapper == "averaged Anderson" { // the rate is 1/k
					settings.MaxIterations, settings.Tolerance = 1000, 0.1
				}
				record := certify.New(p.star)
				if name != "foreign" {
					settings.Observers = []solve.Observer{record}
				}
				res := run(t, p.Problem, ppa.Point{}, settings, wrap(method))
				if off := p.optimality(res.X, res.Multipliers); res.Status != solve.Solved || off > math.Sqrt(rows)*res.Residual+1e-12 {
					t.Errorf("%s, %s, %T: %v; the optimality conditions are off by %g", wrapper, name, s, res, off)
				}
				if record.Violation != nil || name != "foreign" && wrapper != "average" && len(record.Uncovered) == 0 {
					t.Errorf("%s, %s, %T: %v; %v", wrapper, name, s, res, record)
				}
			}
		}
	}
}

// late reports no point before its first step.
type late struct{ solve.Iterator }

func (l late) Report(s *solve.State) {
	if l.Iterator.Report(s); math.IsInf(s.Residual, 1) {
		s.X, s.Multipliers = nil, nil
	}
}

func TestAndersonOnAMethodWithoutAFirstPoint(t *testing.T) {
	method := ppatest.MethodFunc(func(p ppa.Problem, start ppa.Point) (solve.Iterator, error) {
		it, err := ppa.Customized{}.Start(p, start)
		return late{it}, err
	})
	p := plant(1, nil, 2)
	if res := run(t, p.Problem, ppa.Point{}, nil, solve.WithAnderson(method, 0)); res.Status != solve.Solved || apart(res.X, p.star.X) > 1e-5 {
		t.Error(res)
	}
}

func TestAWrappedStepAllocatesNothing(t *testing.T) {
	everyCase(t, func(t *testing.T, method ppa.Method, s set.Set, mu float64) {
		it, err := plant(1, s, mu).Start(ppa.Point{}, solve.WithAverage(solve.WithAnderson(method, 0)))
		if err != nil {
			t.Fatal(err)
		}
		var state solve.State
		ctx := t.Context()
		step := func() {
			_ = it.Predict(ctx)
			it.Correct()
			it.Report(&state)
		}
		it.Report(&state)
		if step(); allocs.PerRun(5, step) != 0 {
			t.Error("a step allocates")
		}
	})
}

func TestAndersonMovesTheMemoryToo(t *testing.T) {
	method := chambollePock
	method.R, method.S, method.Memory = 4, 9, 1
	it, err := method.Start(scalar, ppa.Point{})
	if err != nil {
		t.Fatal(err)
	}
	w := it.(*ppa.Iterator)
	w.SetIterate([]float64{2, 6, 6, 12})
	if got := []float64{w.X[0], w.Lambda[0], w.Memory[0].X[0], w.Memory[0].Multipliers[0]}; apart(got, []float64{1, 2, 3, 4}) > 1e-15 ||
		apart(w.AppendIterate(nil), []float64{2, 6, 6, 12}) > 1e-14 {
		t.Errorf("the point and the memory are %v, and the vector is %v", got, w.AppendIterate(nil))
	}
}
