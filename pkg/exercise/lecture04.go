package exercise

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/exercise/internal/mark"
	"github.com/contraction-methods/contraction/pkg/ppa"
	"github.com/contraction-methods/contraction/pkg/problem/completion"
	"github.com/contraction-methods/contraction/pkg/solve"
)

func init() {
	define("04-program-step", gradeCustomizedProgramStep)
	define("04-change-of-units", gradeChangeOfUnits)
}

func gradeCustomizedProgramStep(t *mark.Trial, step func(x1, x2, lambda float64) (float64, float64, float64)) {
	const r, s = 2, 2
	// The prox at u for the given multiplier, and the multiplier for the given x₁ + x₂.
	primal := func(u []float64, lambda float64) []float64 {
		return []float64{max(u[0]+(lambda-1)/r, 0), max(u[1]+(lambda-2)/r, 0)}
	}
	dual := func(u []float64, sum float64) float64 { return u[2] - (sum-1)/s }
	yours := func(u []float64) []float64 {
		x1, x2, lambda := step(u[0], u[1], u[2])
		return []float64{x1, x2, lambda}
	}

	// In either order, the prox clips no entry, the second, the first, and both.
	dualFirst := false
	for i, u := range [][]float64{
		{t.Number(0.6, 1), t.Number(1.1, 1.5), t.Number(3.6, 5)},
		{t.Number(1, 1.4), t.Number(0.05, 0.3), t.Number(0.6, 0.9)},
		{t.Number(0.05, 0.3), t.Number(4, 5), t.Number(-1, -0.2)},
		{t.Number(0.1, 0.5), t.Number(0.6, 1), t.Number(-4, -2)},
	} {
		t.Given("x = %v, λ = %v", u[:2], u[2])
		got, sum := yours(u), u[0]+u[1]
		lt := dual(u, sum)
		if i == 0 {
			dualFirst = mark.SameNumber(got[2], lt)
		}
		if dualFirst {
			t.Advise(mark.SameNumber(got[2], lt), "Your λ answers the old x, as in (4.8). Then x must look ahead, and stay nonnegative.")
			t.EqualVector("the new (x₁, x₂, λ) of the dual-first step", got, append(primal(u, 2*lt-u[2]), lt))
			continue
		}
		xt := primal(u, u[2])
		t.Advise(!mark.Same(got[:2], xt), "In (4.7), x moves just as in the plain step.")
		t.Advise(mark.SameNumber(got[2], dual(u, floats.Sum(xt))), "This is the plain step: λ answers the new x. Compare (4.4) with (4.7).")
		t.Advise(got[2] == 0, "The constraint is an equation, so λ may be negative.")
		t.Advise(true, "x is right. Which point must λ answer, in both entries, for the matrix to be symmetric?")
		t.EqualVector("the new (x₁, x₂, λ) of the primal-first step", got, append(xt, dual(u, 2*floats.Sum(xt)-sum)))
	}

	t.Given("200 steps from the origin")
	u := make([]float64, 3)
	for range 200 {
		u = yours(u)
	}
	t.Near("the last (x₁, x₂, λ)", u, []float64{1, 0, 1}, 1e-8)
	t.Note("From the origin, 200 of your steps end at x = (%.6f, %.6f) and λ = %.6f.", u[0], u[1], u[2])
}

func gradeChangeOfUnits(t *mark.Trial, newR func(r, factor float64) float64) {
	for _, factor := range []float64{t.Number(3, 9), t.Number(0.1, 0.7), t.Number(200, 900), t.Number(20, 90)} {
		r := t.Number(1.1, 2.9)
		t.Given("r = %v, factor = %v", r, factor)
		got := newR(r, factor)
		t.Advise(got == r, "r has not changed. Which of x* and λ* changes with the units, and how?")
		t.Advise(mark.SameNumber(got, r*factor), "This moves r the wrong way. Look at where ‖x*‖ stands in (4.13).")
		t.Advise(true, "Ask how ‖x*‖ and ‖λ*‖ in (4.13) change. λ* comes from the slopes of the nuclear norm.")
		t.Equal("the new r", got, r/factor)
	}

	const r, factor = 0.08, 1000
	t.Given("r = %v, factor = %v", r, factor)
	yours := newR(r, factor)
	t.Equal("the new r", yours, r/factor)
	steps := func(factor, r float64) int {
		_, M := completion.Random(40, 40, 2, 0, 1)
		M.Scale(factor, M)
		settings := &solve.Settings{Tolerance: 1e-4, MaxIterations: 300}
		res, err := completion.SolveExact(context.Background(), completion.Sample(M, 800, 1), settings, ppa.Customized{R: r})
		t.Require(err == nil, "the solver says: %v", err)
		return res.Iterations
	}
	t.Note("In metres, r = %v takes %d steps. In millimetres, your r = %v takes %d.", r, steps(1, r), yours, steps(factor, yours))
}
