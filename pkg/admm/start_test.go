package admm_test

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/admm"
	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/internal/allocs"
	"github.com/contraction-methods/contraction/pkg/linop"
	"github.com/contraction-methods/contraction/pkg/prox"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// startFunc is a foreign method.
type startFunc func(p admm.Problem, start admm.Point) (solve.Iterator, error)

func (f startFunc) Start(p admm.Problem, start admm.Point) (solve.Iterator, error) {
	return f(p, start)
}

// primalDual is the method of Chambolle and Pock, with an iterator of its own. It claims
// to be at a solution from the start, and to make no calls.
type primalDual struct {
	admm.Problem
	admm.Point
	step float64
}

var foreignMethod = startFunc(func(p admm.Problem, start admm.Point) (solve.Iterator, error) {
	var sum float64
	for _, b := range p.Blocks {
		sum += gram(b)
	}
	return &primalDual{p, start, 0.9 / math.Sqrt(sum)}, nil
})

func (m *primalDual) Predict(context.Context) error {
	lambda := slices.Clone(m.Multipliers)
	floats.AddScaled(m.Multipliers, m.step, m.B)
	for i, x := range m.Split(m.X) {
		b, old := m.Blocks[i], slices.Clone(x)
		b.Theta.Prox(x, floats.AddScaledTo(x, x, m.step, timesT(b.A, lambda)), m.step)
		floats.AddScaled(m.Multipliers, m.step, times(b.A, floats.AddScaledTo(old, old, -2, x)))
	}
	return nil
}

func (*primalDual) Correct() {}

func (m *primalDual) Report(s *solve.State) {
	*s = solve.State{Method: "primal-dual", X: m.X, Multipliers: m.Multipliers}
}

// reporting is a wrapper that changes its method's reports.
type reporting struct {
	solve.Wrapper
	change func(s *solve.State)
}

func (r *reporting) Report(s *solve.State) { r.Wrapper.Report(s); r.change(s) }

func changingReports(change func(s *solve.State)) admm.Method {
	return startFunc(func(p admm.Problem, start admm.Point) (solve.Iterator, error) {
		return &reporting{solve.Wrap(must(admm.Classical{}.Start(p, start))), change}, nil
	})
}

// counting makes every part of the problem a function that counts its calls.
func (p planted) counting() (planted, *solve.Calls) {
	calls := new(solve.Calls)
	p.Serial, p.Blocks = true, slices.Clone(p.Blocks)
	for i, b := range p.Blocks {
		a := must(linop.New(b.A))
		rows, cols := a.Dims()
		p.Blocks[i].A = linop.Func{
			Rows: rows, Cols: cols,
			Forward: func(dst, x []float64) { calls.Product++; a.Apply(dst, x) },
			Adjoint: func(dst, y []float64) { calls.Product++; a.ApplyT(dst, y) },
		}
		p.Blocks[i].Theta = prox.Func{
			ValueFunc: func(x []float64) float64 { calls.Function += 1 - min(i, 1); return b.Theta.Value(x) },
			ProxFunc:  func(dst, x []float64, t float64) { calls.Prox++; b.Theta.Prox(dst, x, t) },
		}
		if b.Solve != nil {
			p.Blocks[i].Solve = func(dst, c []float64, beta float64) { calls.Prox++; b.Solve(dst, c, beta) }
		}
	}
	return p, calls
}

func TestAForeignMethodIsMeasuredAndCounted(t *testing.T) {
	for seed := range uint64(5) {
		p, made := plant(seed, 2, 0).counting()
		ownType := solve.ObserverFunc(func(s *solve.Snapshot) error {
			if _, ok := s.Iterator.(*primalDual); !ok {
				t.Fatalf("the observer finds a %T", s.Iterator)
			}
			return nil
		})
		r := run(t, p.Problem, admm.Point{}, solve.Settings{Observers: []solve.Observer{ownType}}, foreignMethod)
		if r.Calls != *made {
			t.Errorf("reported %+v, made %+v", r.Calls, *made)
		}
		if worst := optimality(p.Problem, r); r.Status != solve.Solved || math.Abs(worst-r.Residual) > 1e-12 || r.Objective != p.Objective(r.X) {
			t.Errorf("%v with the objective %v; the optimality conditions are off by %v", r, r.Objective, worst)
		}
	}
}

func TestAForeignStartCostsNothing(t *testing.T) {
	accelerated := startFunc(func(p admm.Problem, start admm.Point) (solve.Iterator, error) {
		return solve.Anderson{}.Accelerate(must(admm.Classical{}.Start(p, start)))
	})
	for _, pair := range [][2]admm.Method{
		{startFunc(admm.Classical{}.Start), admm.Classical{}},
		{accelerated, solve.WithAnderson(admm.Classical{}, 0)},
	} {
		plain := plant(3, 2, 0)
		counted, _ := plain.counting()
		for _, p := range []planted{plain, counted} {
			got, want := run(t, p.Problem, admm.Point{}, solve.Settings{}, pair[0]), run(t, p.Problem, admm.Point{}, solve.Settings{}, pair[1])
			if got.Calls != want.Calls || got.String() != want.String() {
				t.Errorf("got %v with %+v, want %v with %+v", got, got.Calls, want, want.Calls)
			}
		}
	}
}

func TestAForeignMethodCannotDecideItsVerdict(t *testing.T) {
	changing := func(change func(p admm.Problem)) admm.Method {
		return startFunc(func(p admm.Problem, start admm.Point) (solve.Iterator, error) {
			change(p)
			return admm.Classical{}.Start(p, start)
		})
	}
	p := plant(2, 2, 0)
	for name, m := range map[string]admm.Method{
		"another B":          changing(func(p admm.Problem) { p.B[0]++ }),
		"another θ":          changing(func(p admm.Problem) { p.Blocks[0] = admm.Identity(nil, len(p.B)) }),
		"another X":          changingReports(func(s *solve.State) { s.X[0]++ }),
		"another multiplier": changingReports(func(s *solve.State) { clear(s.Multipliers) }),
	} {
		q := p.Problem
		q.Blocks = []admm.Block{admm.Identity(prox.SquaredL2{Weight: 1}, len(p.B)), p.Blocks[1]}
		r := run(t, q, admm.Point{}, solve.Settings{MaxIterations: 300}, m)
		if worst := optimality(q, r); r.Status == solve.Solved || math.Abs(worst-r.Residual) > 1e-12 {
			t.Errorf("%s: %v; the optimality conditions are off by %v", name, r, worst)
		}
	}
	for want, m := range map[string]admm.Method{
		"X has 1 entries":           changingReports(func(s *solve.State) { s.X = s.X[:1] }),
		"Multipliers has 0 entries": changingReports(func(s *solve.State) { s.Multipliers = nil }),
		"nil *admm.Classical":       (*admm.Classical)(nil),
		"nil admm_test.startFunc":   startFunc(nil),
		"neither an iterator":       startFunc(func(admm.Problem, admm.Point) (solve.Iterator, error) { return nil, nil }),
	} {
		if _, err := admm.Solve(t.Context(), p.Problem, admm.Point{}, nil, m); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	rejects(t, "start.X", p.Problem, admm.Point{X: []float64{1}}, foreignMethod)
	rejects(t, "ProxFunc is nil", admm.Problem{Blocks: []admm.Block{admm.Identity(prox.Func{}, 1)}}, admm.Point{}, foreignMethod)
}

func measure(p admm.Problem, x, lambda []float64) solve.State {
	s := solve.State{X: x, Multipliers: lambda}
	must(p.Start(admm.Point{}, nil)).Measure(&s)
	return s
}

func TestMeasureAtAnyPoint(t *testing.T) {
	for seed := range uint64(20) {
		p, random := plant(seed, 3, 0), rand.New(rand.NewPCG(seed, 1))
		hidden := p.Problem
		hidden.Blocks = slices.Clone(p.Blocks)
		for i, b := range p.Blocks {
			if b.Solve != nil {
				hidden.Blocks[i].Theta = nil
			}
		}
		x, lambda := normals(random, len(p.solution.X)), normals(random, len(p.B))
		s := measure(p.Problem, x, lambda)
		if want := optimality(p.Problem, &solve.Result{State: s}); math.Abs(s.Residual-want) > 1e-12*want {
			t.Errorf("seed %d: the residual is %v, want %v", seed, s.Residual, want)
		}
		for _, q := range []admm.Problem{p.Problem, hidden} {
			if s := measure(q, p.solution.X, p.solution.Multipliers); !(s.Residual < 1e-12) {
				t.Errorf("seed %d: the residual at the solution is %v", seed, s.Residual)
			}
		}
		if s := measure(p.Problem, x[1:], lambda); !math.IsNaN(s.Residual) {
			t.Errorf("a short X has the residual %v", s.Residual)
		}
	}

	// min ½‖x‖² subject to x₁ = 1, known only by Solve. Ax says nothing about x₂.
	block := must(admm.LeastSquares(linop.Identity(2), []float64{0, 0}, mat.NewDense(1, 2, []float64{1, 0})))
	block.Theta = nil
	p := admm.Problem{Blocks: []admm.Block{block}, B: []float64{1}}
	for _, wrong := range [][]float64{{1, 1, 1}, {1, 0, 2}} {
		if s := measure(p, wrong[:2], wrong[2:]); !(s.Dual > 0.1) {
			t.Errorf("(x, λ) = %v has the dual residual %v", wrong, s.Dual)
		}
	}

	// An unbounded problem, at a point too far out for a prox to move.
	slope := prox.PlusLinear{F: prox.Zero{}, C: []float64{1}}
	p = admm.Problem{Blocks: []admm.Block{admm.Identity(slope, 1), admm.Negated(nil, 1)}}
	if s := measure(p, []float64{-1e20, -1e20}, []float64{0}); !(s.Residual >= 1) {
		t.Errorf("far out, the residual is %v", s.Residual)
	}
}

func TestWrappersWorkOnEveryMethod(t *testing.T) {
	type method = solve.Method[admm.Problem, admm.Point]
	wrappers := map[string]func(m method) method{
		"Anderson":          func(m method) method { return solve.WithAnderson(m, 0) },
		"restarts":          func(m method) method { return solve.WithRestarts(m, 20) },
		"restarted average": func(m method) method { return solve.WithRestarts(solve.WithAverage(m), 0) },
		"all three":         func(m method) method { return solve.WithRestarts(solve.WithAverage(solve.WithAnderson(m, 3)), 50) },
		"average":           solve.WithAverage[admm.Problem, admm.Point],
	}
	own := []entry{{heTaoYuan(1, 1.1), 3, 0}, {symmetric(1, 0, 1.6), 2, 0}, {customADMM(1, admm.LinearizedBlock{}), 2, 1}, {foreignMethod, 2, 0}}
	for name, wrap := range wrappers {
		tolerance := 1e-6
		if name == "average" { // it converges like 1/k
			tolerance = 0.1
		}
		for _, e := range slices.Concat(defaults(), proved(1, true, 0, 0, 0), own) {
			for seed := range uint64(3) {
				p, m := e.plant(seed), wrap(e.Method)
				r := run(t, p.Problem, p.start, solve.Settings{Tolerance: tolerance}, m)
				if r.Status != solve.Solved {
					t.Errorf("%s, seed %d: %v", name, seed, r)
				}
				if worst := optimality(p.Problem, r); worst > r.Residual+1e-10 {
					t.Errorf("seed %d: %v; the optimality conditions are off by %.1e", seed, r, worst)
				}
				if _, foreign := e.Method.(startFunc); foreign {
					continue
				}
				record := p.certified(t, m)
				if record.Violation != nil || name == "Anderson" && r.Iterations > 3 && len(record.Uncovered) == 0 {
					t.Errorf("seed %d, %s: %v", seed, r.Method, record)
				}
			}
		}
	}
}

// On these piecewise linear problems ‖g‖ is nearly constant over long stretches. The
// limit is five times the plain method's steps, and 200 more. With a balanced β and memory
// 1 it is 25 times: the trials can lead to a point from which the balancing itself swings
// β up and down, and the residual grows until the changes of β are used up.
func TestAndersonSolvesWhatThePlainMethodSolves(t *testing.T) {
	balanced := defaults()
	for i, e := range slices.Concat(balanced, proved(1, true, 0, 0, 0)) {
		for seed := range uint64(20) {
			p := e.plant(seed)
			alone := run(t, p.Problem, p.start, solve.Settings{}, e.Method)
			if alone.Status != solve.Solved {
				continue
			}
			for _, memory := range []int{1, 3, 10} {
				multiple := 5
				if i < len(balanced) && memory == 1 {
					multiple = 25
				}
				limit := solve.Settings{MaxIterations: multiple*alone.Iterations + 200}
				if r := run(t, p.Problem, p.start, limit, solve.WithAnderson(e.Method, memory)); r.Status != solve.Solved {
					t.Errorf("%+v, seed %d, memory %d: %v; alone it takes %d steps", e.Method, seed, memory, r, alone.Iterations)
				}
			}
		}
	}
}

// The step after a jump does not begin at a prediction's y and λ, which ADMM's stronger
// claims need.
func TestClaimsBeginAnewAfterAJump(t *testing.T) {
	for seed := range uint64(40) {
		p := plant(seed, 2, 0)
		w := must(admm.Classical{Fixed: true}.Start(p.Problem, p.start)).(*admm.Iterator)
		origin, wrapper := w.AppendIterate(nil), solve.Wrap(w)
		certificate := certify.Of(&wrapper, p.solution)
		for step := range 8 {
			if err := w.Predict(t.Context()); err != nil {
				break // it has reached the solution exactly
			}
			if w.Correct(); step == 3 {
				w.SetIterate(origin)
				wrapper.Moved()
			}
			for _, claim := range certificate() {
				if !claim.Holds() {
					t.Errorf("seed %d, step %d: %+v", seed, step, claim)
				}
			}
		}
	}
}

func TestAnAveragedIterationAllocatesNothing(t *testing.T) {
	p := plant(3, 2, 0)
	p.TraceObjective = true
	it := must(p.Start(p.start, solve.WithAverage(solve.WithAnderson(admm.Classical{Fixed: true}, 0))))
	var state solve.State
	if n := allocs.PerRun(3, func() {
		if err := it.Predict(t.Context()); err != nil {
			t.Fatal(err)
		}
		it.Correct()
		it.Report(&state)
	}); n != 0 {
		t.Errorf("%v allocations", n)
	}
}
