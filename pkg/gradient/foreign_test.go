package gradient_test

import (
	"context"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/gradient"
	"github.com/contraction-methods/contraction/pkg/linop"
	"github.com/contraction-methods/contraction/pkg/prox"
	"github.com/contraction-methods/contraction/pkg/set"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// startFunc is a method from outside the package.
type startFunc func(p gradient.Problem, start []float64) (solve.Iterator, error)

func (f startFunc) Start(p gradient.Problem, start []float64) (solve.Iterator, error) {
	return f(p, start)
}

// plainSteps is the proximal gradient method with an iterator of its own. It claims a
// residual of zero, and no calls.
type plainSteps struct {
	p    gradient.Problem
	x, g []float64
}

var plain = startFunc(func(p gradient.Problem, start []float64) (solve.Iterator, error) {
	return &plainSteps{p, start, make([]float64, len(start))}, nil
})

func (m *plainSteps) Predict(context.Context) error { m.p.Gradient(m.g, m.x); return nil }
func (m *plainSteps) Report(s *solve.State)         { s.X, s.Residual, s.Objective = m.x, 0, 0 }
func (m *plainSteps) Correct() {
	if floats.AddScaled(m.x, -1/m.p.Lipschitz, m.g); m.p.Penalty != nil {
		m.p.Penalty.Prox(m.x, m.x, 1/m.p.Lipschitz)
	} else if m.p.Set != nil {
		m.p.Set.Project(m.x, m.x)
	}
}

func TestAForeignMethodIsMeasuredAndCounted(t *testing.T) {
	p, star := planted(1, 6, sparse, false)
	var calls solve.Calls
	counted := p
	counted.Gradient = func(dst, x []float64) { calls.Operator++; p.Gradient(dst, x) }
	counted.Value = func(x []float64) float64 { calls.Function++; return p.Value(x) }
	counted.Penalty = prox.Func{ValueFunc: p.Penalty.Value, ProxFunc: countedPenalty{p.Penalty, &calls}.Prox}
	ownType := solve.ObserverFunc(func(s *solve.Snapshot) error {
		if _, ok := s.Iterator.(*plainSteps); !ok {
			t.Fatalf("the observer sees a %T", s.Iterator)
		}
		return nil
	})
	start := filled(6, 4)
	r := run(t, counted, start, solve.Settings{Tolerance: 1e-10, Observers: []solve.Observer{ownType}}, plain)
	if want, _ := p.Residual(r.X); r.Residual != want || !floats.EqualApprox(r.X, star, 1e-9) || r.Objective != p.Value(r.X)+floats.Norm(r.X, 1) {
		t.Errorf("%v with the objective %v, but the residual is %v", r, r.Objective, want)
	}
	if r.Calls != calls || calls.Operator != r.Iterations+1 || !slices.Equal(start, filled(6, 4)) {
		t.Errorf("%+v reported and %+v made in %d steps; the start is now %v", r.Calls, calls, r.Iterations, start)
	}
}

func TestAForeignMethodGetsAValidStart(t *testing.T) {
	p := gradient.Problem{H: linop.Identity(2), Set: set.Box{Lower: filled(2, 1), Upper: filled(2, 2)}}
	run(t, p, nil, solve.Settings{}, startFunc(func(p gradient.Problem, start []float64) (solve.Iterator, error) {
		if !slices.Equal(start, filled(2, 1)) {
			t.Errorf("the start is %v", start)
		}
		return gradient.FISTA{}.Start(p, start)
	}))
}

func TestDelegatingCostsNothingAStep(t *testing.T) {
	accelerated := startFunc(func(p gradient.Problem, start []float64) (solve.Iterator, error) {
		it, err := gradient.ProjectedGradient{}.Start(p, start)
		if err != nil {
			return nil, err
		}
		return solve.Anderson{}.Accelerate(it)
	})
	for _, c := range []struct {
		h        kind
		own, via gradient.Method
	}{
		{sparse, gradient.FISTA{}, startFunc(gradient.FISTA{}.Start)},
		{sparse, gradient.Continuation{}, startFunc(gradient.Continuation{}.Start)},
		{free, gradient.CQ{}, startFunc(gradient.CQ{}.Start)},
		{sparse, solve.WithAnderson(gradient.ProjectedGradient{}, 0), accelerated},
	} {
		for _, quadratic := range []bool{false, true} {
			p, _ := planted(2, 10, c.h, quadratic)
			s := solve.Settings{MaxIterations: 15}
			want, got := run(t, p, filled(10, 4), s, c.own), run(t, p, filled(10, 4), s, c.via)
			if c.h == free {
				want.Calls.Projection++ // the start is projected before the method sees it
			}
			// A foreign method's Gradient has a memory of its own, which can save calls.
			want.Calls.Operator = min(want.Calls.Operator, got.Calls.Operator)
			if !slices.Equal(got.X, want.X) || got.Residual != want.Residual || got.Calls != want.Calls {
				t.Errorf("%v with %+v, want %v with %+v", got, got.Calls, want, want.Calls)
			}
		}
	}
}

func TestAChangedProblemIsMeasuredByTheOriginal(t *testing.T) {
	p, _ := planted(3, 6, sparse, true)
	for _, change := range []func(*gradient.Problem){
		func(q *gradient.Problem) { q.Penalty = prox.L1{Weight: 3} },
		func(q *gradient.Problem) { q.C, q.Measure = nil, func(_, _ []float64) float64 { return 0 } },
	} {
		changed := startFunc(func(q gradient.Problem, start []float64) (solve.Iterator, error) {
			change(&q)
			return gradient.FISTA{}.Start(q, start)
		})
		for _, m := range []gradient.Method{changed, gradient.Continuation{Method: changed}, solve.WithAnderson(changed, 0)} {
			r := run(t, p, filled(6, 1), solve.Settings{MaxIterations: 500}, m)
			if want, _ := p.Residual(r.X); r.Status == solve.Solved || r.Residual != want {
				t.Errorf("%v, but the residual is %v", r, want)
			}
		}
	}
}

func TestBrokenForeignMethodsAreErrors(t *testing.T) {
	p, _ := planted(4, 3, sparse, false)
	short := startFunc(func(p gradient.Problem, start []float64) (solve.Iterator, error) { return plain(p, start[:2]) })
	for words, m := range map[string]gradient.Method{
		"nil *gradient.FISTA":  (*gradient.FISTA)(nil),
		"nil *gradient.Custom": gradient.Continuation{Method: (*gradient.Custom)(nil)},
		"nil gradient_test":    startFunc(nil),
		"neither an iterator":  startFunc(func(gradient.Problem, []float64) (solve.Iterator, error) { return nil, nil }),
		"X has 2 entries":      short,
		"another Custom":       gradient.Continuation{Method: plain},
		"around Continuation":  gradient.Continuation{Method: solve.WithRestarts(gradient.FISTA{}, 5)},
	} {
		rejects(t, p, filled(3, 1), m, words)
	}
}
