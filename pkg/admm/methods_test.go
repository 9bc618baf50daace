package admm_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/admm"
	"github.com/contraction-methods/contraction/pkg/internal/allocs"
	"github.com/contraction-methods/contraction/pkg/prox"
	"github.com/contraction-methods/contraction/pkg/set"
	"github.com/contraction-methods/contraction/pkg/solve"
)

func TestMethodsSolvePlantedProblems(t *testing.T) {
	automatic := []entry{{nil, 0, 0}, {nil, 2, 1}, {nil, 0, -1}}
	for _, e := range slices.Concat(defaults(), automatic) {
		for seed := range uint64(10) {
			p := e.plant(seed)
			r := run(t, p.Problem, p.start, solve.Settings{}, e.Method)
			if worst := optimality(p.Problem, r); r.Status != solve.Solved || worst > 1.001e-6 {
				t.Errorf("seed %d: %v; the optimality conditions are off by %.1e", seed, r, worst)
			}
			if want := p.Objective(p.solution.X); math.Abs(r.Objective-want) > 1e-4 {
				t.Errorf("seed %d: %v; objective %v, want %v", seed, r, r.Objective, want)
			}
		}
	}
}

func TestResidualBoundsTheOptimalityConditionsAtEveryStep(t *testing.T) {
	for _, e := range defaults() {
		p := e.plant(7)
		watch := solve.ObserverFunc(func(s *solve.Snapshot) error {
			if worst := optimality(p.Problem, &solve.Result{State: s.State}); worst > s.Residual+1e-12 {
				t.Errorf("%s, step %d: reported %g, true %g", s.Method, s.Iteration, s.Residual, worst)
			}
			return nil
		})
		run(t, p.Problem, p.start, solve.Settings{MaxIterations: 30, Observers: []solve.Observer{watch}}, e.Method)
	}
}

func TestCounterexample(t *testing.T) {
	p, start := counterexample.Problem, counterexample.start
	for _, beta := range []float64{0.1, 1, 10} {
		r := run(t, p, start, solve.Settings{Trace: true}, admm.Direct{Beta: beta, Fixed: true})
		peak := func(from int) float64 { // over one turn of the spiral
			return slices.MaxFunc(r.Trace[from:from+30], func(a, b solve.Sample) int { return int(a.Primal - b.Primal) }).Primal
		}
		if r.Status != solve.Diverged {
			t.Fatalf("β = %v: %v", beta, r)
		}
		if radius := math.Pow(peak(850)/peak(350), 1.0/500); math.Abs(radius-1.027839) > 1e-3 {
			t.Errorf("β = %v: growth %v a step", beta, radius)
		}
	}
	for _, m := range []admm.Method{admm.Direct{}, admm.Parallel{Fixed: true, Step: admm.FullStep}} {
		if r := run(t, p, start, solve.Settings{}, m); r.Status != solve.Diverged {
			t.Error(r)
		}
	}
	for m, want := range map[admm.Method]int{ // counts from an independent implementation
		admm.Parallel{Fixed: true, Step: admm.ConstantStep}:    2626,
		admm.Parallel{Fixed: true, Step: admm.ComputedStep}:    1205,
		admm.ThreeBlock{Fixed: true, Alpha: 1}:                 504,
		admm.ThreeBlock{Fixed: true}:                           525,
		admm.BackSubstitution{Fixed: true, Gamma: 1}:           495,
		admm.BackSubstitution{Fixed: true}:                     532,
		admm.LinearizedBackSubstitution{Fixed: true, Gamma: 1}: 480,
		admm.LinearizedBackSubstitution{Fixed: true}:           523,
	} {
		r := run(t, p, start, solve.Settings{}, m)
		if t.Log(r); r.Status != solve.Solved || math.Abs(float64(r.Iterations-want)) > 0.02*float64(want) {
			t.Errorf("%v; want %d iterations", r, want)
		}
	}
	for _, e := range defaults() {
		if e.blocks == 2 {
			continue
		}
		if r := run(t, p, start, solve.Settings{}, e.Method); r.Status != solve.Solved || floats.Norm(r.X, 2) > 1e-4 {
			t.Errorf("%v at %v", r, r.X)
		}
	}
}

func TestThreeBlockCyclesAtTheFullStep(t *testing.T) {
	p := admm.Problem{Blocks: []admm.Block{admm.Identity(nil, 1), admm.Identity(prox.L1{Weight: 3}, 1), admm.Identity(nil, 1)}}
	start := admm.Point{X: []float64{0, 2, -1}}
	cycle := solve.ObserverFunc(func(s *solve.Snapshot) error {
		w, sign := s.Iterator.(*admm.Iterator), float64(1-2*(s.Iteration%2))
		if w.U[1][0] != 2*sign || w.U[2][0] != -sign || w.Lambda[0] != 0 {
			t.Errorf("step %d is at %v, %v", s.Iteration, w.U, w.Lambda)
		}
		return nil
	})
	settings := solve.Settings{MaxIterations: 20, Observers: []solve.Observer{cycle}}
	if r := run(t, p, start, settings, admm.ThreeBlock{Fixed: true, Alpha: 1}); r.Status != solve.IterationLimit {
		t.Error(r)
	}
	if r := run(t, p, start, solve.Settings{}, admm.ThreeBlock{Fixed: true}); r.Status != solve.Solved {
		t.Error(r)
	}
}

// samePath fails unless two methods make the same predictions.
func samePath(t *testing.T, p planted, a, b admm.Method) {
	t.Helper()
	settings := solve.Settings{MaxIterations: 15, Tolerance: 1e-5, Path: true}
	first, second := run(t, p.Problem, p.start, settings, a), run(t, p.Problem, p.start, settings, b)
	if !slices.EqualFunc(first.Path, second.Path, func(x, y []float64) bool { return floats.EqualApprox(x, y, 1e-8) }) {
		t.Errorf("%v and %v part ways", first, second)
	}
}

// yeYuan is lecture 11 written out for a planted problem, on y itself.
func yeYuan(p planted, beta, gamma float64, steps int) []float64 {
	a, b := p.Blocks[0], p.Blocks[1]
	y, lambda := slices.Clone(p.Split(p.start.X)[1]), slices.Clone(p.start.Multipliers)
	argmin := func(block admm.Block, other []float64) []float64 {
		c := slices.Clone(p.B)
		floats.AddScaled(c, 1/beta, lambda)
		floats.Sub(c, other)
		x := timesT(block.A, c)
		if block.Solve != nil {
			block.Solve(x, c, beta)
			return x
		}
		s := math.Pow(mat.Norm(block.A.(*mat.Dense).ColView(0), 2), 2)
		floats.Scale(1/s, x)
		block.Theta.Prox(x, x, 1/(beta*s))
		return x
	}
	var xt, yt []float64
	for range steps {
		xt = argmin(a, times(b.A, y))
		yt = argmin(b, times(a.A, xt))
		dy, dl := floats.SubTo(slices.Clone(y), y, yt), times(a.A, xt)
		floats.Add(dl, times(b.A, yt))
		floats.Sub(dl, p.B)
		floats.Scale(beta, dl)
		bdy := times(b.A, dy)
		n := beta*floats.Dot(bdy, bdy) + floats.Dot(dl, dl)/beta
		alpha := gamma * (n + floats.Dot(dl, bdy)) / n
		floats.AddScaled(y, -alpha, dy)
		floats.AddScaled(lambda, -alpha, dl)
	}
	return slices.Concat(xt, yt)
}

func TestTwoBlockBackSubstitutionIsYeYuan(t *testing.T) {
	for seed := range uint64(20) {
		p := plant(seed, 2, 0)
		for _, m := range []admm.Method{
			admm.YeYuan{Beta: 0.6, Fixed: true, Gamma: 1.3}, admm.BackSubstitution{Beta: 0.6, Fixed: true, Gamma: 1.3},
		} {
			r := run(t, p.Problem, p.start, solve.Settings{MaxIterations: 12}, m)
			if want := yeYuan(p, 0.6, 1.3, r.Iterations); !floats.EqualApprox(r.X, want, 1e-9) {
				t.Errorf("seed %d, %v: at %v, want %v", seed, r, r.X, want)
			}
		}
	}
}

func TestMethodsCoincideWhereTheoryDoes(t *testing.T) {
	for seed := range uint64(10) {
		samePath(t, plant(seed, 2, 0), admm.Classical{}, admm.Direct{})
		samePath(t, plant(seed, 3, 0), admm.ThreeBlock{}, admm.BackSubstitution{Alpha: 0.9})

		// For AᵀA = sI and r = βs the tangent and the proximal term add up to the penalty.
		p, random := plant(seed, 2, 0), rand.New(rand.NewPCG(seed, 8))
		p.Blocks[0] = admm.Negated(prox.SquaredL2{Weight: 2}, len(p.B))
		_, n := p.Blocks[1].A.Dims()
		p.start.X = normals(random, len(p.B)+n)
		samePath(t, p, admm.Classical{Fixed: true}, admm.Linearized{Fixed: true, Tau: 1})
		samePath(t, p, admm.ProximalPoint{Fixed: true}, admm.LinearizedProximalPoint{Fixed: true, Tau: 1})
	}
}

func TestAnIterationAllocatesNothing(t *testing.T) {
	for _, e := range append(defaults(), entry{admm.Direct{}, 3, 0}, entry{heTaoYuan(1, 1.1), 3, 0}, entry{indefinite(1, 0.8), 2, 0}) {
		p := e.plant(3)
		it := must(e.Start(p.Problem, p.start))
		var state solve.State
		if n := allocs.PerRun(1, func() {
			for range 5 {
				if err := it.Predict(t.Context()); err != nil {
					t.Fatal(err)
				}
				it.Correct()
				it.Report(&state)
			}
		}); n != 0 {
			t.Errorf("%s allocates %v times in five steps", state.Method, n)
		}
	}
}

func TestCallsAreCounted(t *testing.T) {
	for _, e := range defaults() {
		p, made := e.plant(4).counting()
		p.TraceObjective = true
		if r := run(t, p.Problem, p.start, solve.Settings{MaxIterations: 20}, e.Method); r.Calls != *made {
			t.Errorf("%s: reported %+v, made %+v", r.Method, r.Calls, *made)
		}
	}
}

func TestWarmStartLeavesItsInputAlone(t *testing.T) {
	for _, e := range defaults() {
		p := e.plant(2)
		start := admm.Point{X: p.solution.X, Multipliers: p.solution.Multipliers}
		before := slices.Concat(start.X, start.Multipliers, p.B)
		if r := run(t, p.Problem, start, solve.Settings{}, e.Method); r.Status != solve.Solved || r.Iterations != 1 {
			t.Errorf("from the solution: %v", r)
		}
		if !slices.Equal(before, slices.Concat(start.X, start.Multipliers, p.B)) {
			t.Errorf("%#v changed its input", e.Method)
		}
	}
}

func TestHopelessRunsAreNeverSolved(t *testing.T) {
	at := func(v float64) prox.Function { return prox.Indicator{Set: set.Point{At: []float64{v}}} }
	slope := prox.PlusLinear{F: prox.Zero{}, C: []float64{1}}
	broken := prox.Func{ProxFunc: func(dst, _ []float64, _ float64) { dst[0] = math.NaN() }}
	for name, c := range map[string]struct {
		first, second prox.Function
		beta          float64
	}{
		"infeasible":             {at(0), at(1e-3), 1},
		"unbounded":              {slope, prox.Zero{}, 1},
		"NaN":                    {broken, prox.Zero{}, 1},
		"β too large to move by": {prox.SquaredL2{Weight: 1}, prox.SquaredL2{Weight: 1}, 1e40},
	} {
		p := admm.Problem{Blocks: []admm.Block{admm.Identity(c.first, 1), admm.Negated(c.second, 1)}}
		for _, e := range proved(c.beta, false, 0, 0, 0) {
			if e.blocks == 3 {
				continue
			}
			if r := run(t, p, admm.Point{X: []float64{1, 1}}, solve.Settings{MaxIterations: 2000}, e.Method); r.Status == solve.Solved {
				t.Errorf("%s: %v", name, r)
			}
		}
	}
}

func TestARunThatCannotMoveIsStalled(t *testing.T) {
	half := prox.SquaredL2{Weight: 1}
	p := admm.Problem{Blocks: []admm.Block{admm.Identity(half, 1), admm.Negated(half, 1)}}
	for _, m := range []admm.Method{admm.Classical{Beta: 0x1p80, Fixed: true}, admm.YeYuan{Beta: 0x1p80, Fixed: true}} {
		if r := run(t, p, admm.Point{X: []float64{1, 1}}, solve.Settings{}, m); r.Status != solve.Stalled {
			t.Error(r)
		}
	}
}

func TestLeastSquaresSolvesItsNormalEquations(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 9))
	for _, size := range [][3]int{{9, 4, 5}, {2, 3, 5}, {2, 2, 7}, {1, 8, 3}} { // the third is singular
		c, a, d := gaussian(random, size[0], size[2]), gaussian(random, size[1], size[2]), normals(random, size[0])
		b, x, target := must(admm.LeastSquares(c, d, a)), make([]float64, size[2]), normals(random, size[1])
		for _, beta := range []float64{1e-4, 1, 1e4} {
			b.Solve(x, target, beta)
			fit, miss := times(c, x), times(a, x)
			floats.Sub(fit, d)
			floats.Sub(miss, target)
			gradient := timesT(c, fit)
			floats.AddScaled(gradient, beta, timesT(a, miss))
			// The backward error, since the second system is square and its x is long.
			scale := (math.Pow(c.Norm(2), 2) + beta*math.Pow(a.Norm(2), 2)) * floats.Norm(x, 2)
			if floats.Norm(gradient, 2) > 1e-14*scale {
				t.Errorf("sizes %v, β = %v: gradient %v", size, beta, gradient)
			}
		}
	}
}

// Without removeOvershoot, about one of these runs in forty diverges.
func TestBalancingDoesNotAmplifyTheOvershoot(t *testing.T) {
	for seed := range uint64(200) {
		p := plant(seed, 2, 0)
		if r := run(t, p.Problem, p.start, solve.Settings{MaxIterations: 60}, admm.ProximalPoint{}); r.Residual > 10 {
			t.Errorf("seed %d: %v", seed, r)
		}
	}
}

// With ν < 2/3, a rejected t can be so small that 1.5·t would shrink r.
func TestASmallNuStillRaisesR(t *testing.T) {
	for seed := range uint64(10) {
		p := plant(seed, 2, 1)
		r := run(t, p.Problem, p.start, solve.Settings{MaxIterations: 100}, admm.Linearized{Adaptive: true, Nu: 0.1})
		if r.Calls.Prox > 2*r.Iterations+60 {
			t.Errorf("seed %d: %v with %d subproblems", seed, r, r.Calls.Prox)
		}
	}
}
