package vi_test

import (
	"context"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/internal/vitest"
	"github.com/contraction-methods/contraction/pkg/set"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/vi"
)

// starter is a method with a Start of its own.
type starter func(p vi.Problem, start []float64) (solve.Iterator, error)

func (s starter) Start(p vi.Problem, start []float64) (solve.Iterator, error) { return s(p, start) }

// boaster stays where it is, and reports a zero residual and no work.
type boaster struct{ x, multipliers []float64 }

func (*boaster) Predict(context.Context) error { return nil }
func (*boaster) Correct()                      {}
func (b *boaster) Report(s *solve.State)       { *s = solve.State{X: b.x, Multipliers: b.multipliers} }

// plainExtragradient uses nothing of the kit, and reports only its point.
type plainExtragradient struct {
	p        vi.Problem
	beta     float64
	u, ut, f []float64
}

func plain(beta float64) vi.Method {
	return starter(func(p vi.Problem, start []float64) (solve.Iterator, error) {
		return &plainExtragradient{p, beta, start, slices.Clone(start), slices.Clone(start)}, nil
	})
}

func (m *plainExtragradient) Predict(context.Context) error {
	m.p.F(m.f, m.u)
	m.p.Set.Project(m.ut, floats.AddScaledTo(m.ut, m.u, -m.beta, m.f))
	return nil
}

func (m *plainExtragradient) Correct() {
	m.p.F(m.f, m.ut)
	m.p.Set.Project(m.u, floats.AddScaledTo(m.u, m.u, -m.beta, m.f))
}

func (m *plainExtragradient) Report(s *solve.State) { s.X = m.u }

var small = vi.LCP(mat.NewDense(2, 2, []float64{2, 1, -1, 2}), []float64{-4, 3})

func TestAForeignMethodDoesNotDecideItsVerdict(t *testing.T) {
	for _, start := range [][]float64{nil, {-5, -1}} {
		var seen solve.Iterator
		watch := solve.ObserverFunc(func(s *solve.Snapshot) error { seen = s.Iterator; return nil })
		res := run(t, small, start, solve.Settings{MaxIterations: 3, Observers: []solve.Observer{watch}},
			starter(func(p vi.Problem, start []float64) (solve.Iterator, error) {
				_, dense := p.M.(*mat.Dense)
				if _, orthant := p.Set.(set.Nonnegative); !dense || !orthant || !slices.Equal(start, []float64{0, 0}) {
					t.Errorf("given a %T, a %T and the start %v", p.M, p.Set, start)
				}
				return &boaster{x: start}, nil
			}))
		if _, own := seen.(*boaster); !own || res.Status != solve.IterationLimit || res.Residual != 4 {
			t.Errorf("%v, want the residual 4; the observer saw a %T", res, seen)
		}
	}
}

func TestAForeignMethodIsCountedAndPaysNothingTwice(t *testing.T) {
	p := vitest.Planted(5, 6, false)
	var want solve.Calls
	problem := vi.Problem{
		F:   func(dst, u []float64) { want.Operator++; p.F(dst, u) },
		Set: set.Func(func(dst, u []float64) { want.Projection++; set.Nonnegative{}.Project(dst, u) }),
	}
	withCustom := starter(tseng.Start)
	accelerated := starter(func(p vi.Problem, start []float64) (solve.Iterator, error) {
		it, _ := tseng.Start(p, start)
		return solve.Anderson{}.Accelerate(it)
	})
	for i, m := range []vi.Method{plain(0.003), withCustom, accelerated} {
		want = solve.Calls{}
		start := []float64{1, -1, 1, 1, 1, 1}
		res := run(t, problem, start, solve.Settings{}, m)
		if r := vitest.Residual(p.F, res.X); r > 1e-6 || res.Calls != want || start[1] != -1 {
			t.Errorf("%d: %v, true residual %g; counted %+v, want %+v", i, res, r, res.Calls, want)
		}
		if i == 0 && want.Operator != 2*res.Iterations+1 {
			t.Errorf("%d calls of F in %d steps", want.Operator, res.Iterations)
		}
	}
}

func TestAMethodThatSolvesAnotherProblemIsMeasuredOnThisOne(t *testing.T) {
	res := run(t, small, nil, solve.Settings{MaxIterations: 200}, starter(func(p vi.Problem, start []float64) (solve.Iterator, error) {
		p.Q = []float64{-2, 3} // solved by (1, 0), where the true residual is 2
		return vi.ProjectionContraction{}.Start(p, start)
	}))
	if res.Status == solve.Solved || res.Residual < 1.99 {
		t.Error(res)
	}
}

type embedding struct{ vi.Extragradient }

func (embedding) Start(_ vi.Problem, start []float64) (solve.Iterator, error) {
	return &boaster{x: start}, nil
}

func TestEmbeddingALibraryMethodEarnsNoTrust(t *testing.T) {
	if res := run(t, small, nil, solve.Settings{MaxIterations: 1}, embedding{}); res.Residual != 4 {
		t.Error(res)
	}
}

func TestABrokenForeignMethodIsAnError(t *testing.T) {
	returning := func(it solve.Iterator) vi.Method {
		return starter(func(vi.Problem, []float64) (solve.Iterator, error) { return it, nil })
	}
	for want, m := range map[string]vi.Method{
		"X has 1 entries":            returning(&boaster{x: []float64{2}}),
		"X has 0 entries":            returning(&boaster{}),
		"neither an iterator nor an": returning((*boaster)(nil)),
		"a nil vi_test.starter":      starter(nil),
	} {
		for _, m := range []vi.Method{m, vi.Ergodic{Method: m}, solve.WithAnderson(m, 0), solve.WithRestarts(m, 1)} {
			if _, err := vi.Solve(t.Context(), small, nil, nil, m); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%T: %v, want %q", m, err, want)
			}
		}
	}
}

type constrainedBoaster struct{}

func (constrainedBoaster) Start(_ vi.Constrained, start, multipliers []float64) (solve.Iterator, error) {
	return &boaster{start, multipliers}, nil
}

func TestAForeignConstrainedMethodIsMeasuredToo(t *testing.T) {
	p := vi.Constrained{Problem: small, A: mat.NewDense(1, 2, []float64{1, 1}), B: []float64{7}}
	res, err := vi.SolveConstrainedFrom(t.Context(), p, solve.Point{}, &solve.Settings{MaxIterations: 2}, constrainedBoaster{})
	if err != nil || res.Status != solve.IterationLimit || res.Primal != 7 || res.Dual != 4 {
		t.Errorf("%+v, %v", res, err)
	}
	if _, err := vi.SolveConstrained(t.Context(), p, nil, nil, nil, (*vi.GaussSeidel)(nil)); err == nil {
		t.Error("a nil pointer was taken for a method")
	}
}
