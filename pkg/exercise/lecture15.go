package exercise

import (
	"context"
	"math"

	"github.com/contraction-methods/contraction/pkg/admm"
	"github.com/contraction-methods/contraction/pkg/exercise/internal/mark"
	"github.com/contraction-methods/contraction/pkg/prox"
	"github.com/contraction-methods/contraction/pkg/solve"
)

func init() {
	define("15-safe-alpha", gradeParallelSafeAlpha)
	define("15-power-station", gradePowerStation)
}

// gradeParallelSafeAlpha shows no expected value: there are only three, so each is a part of the answer.
func gradeParallelSafeAlpha(t *mark.Trial, safeAlpha func(m, k float64) float64) {
	many := func() float64 { return float64(5 + t.Rand.IntN(40)) }
	for _, size := range [][2]float64{{12, 2}, {many(), 3}, {many(), 1}, {many(), 2}, {3, 2}, {3, 3}} {
		m, k := size[0], size[1]
		t.Given("m = %v blocks, at most k = %v in one equation", m, k)
		got, want := safeAlpha(m, k), 1-math.Sqrt(k)/2
		t.Advise(mark.SameNumber(got, 1-math.Sqrt(m)/2) && m != k, "That is Lemma 15.2 as it stands. How many terms has one entry of σ?")
		t.Advise(math.Abs(got-want) < 0.005, "You are close. Return the formula, not a rounded number.")
		t.Advise(true, "Go through the proof of Lemma 15.2, and bound ‖σ‖² entry by entry.")
		t.Require(got > 0, "α must be a positive number, and yours is %v", got)
		t.Require(got < want+mark.Rounding, "α must be safe, and yours, %v, is not: some e has φ < α‖e‖² in the norm of H", got)
		t.Require(got > want-mark.Rounding, "α must be as large as is safe, and yours, %v, could be larger", got)
	}
	t.Given("m = 12 blocks, at most k = 2 in one equation")
	t.Note("On a ring of twelve, your step is %.1f times as long as the starter's.", safeAlpha(12, 2)/(1-math.Sqrt(12.0/13)))
}

func gradePowerStation(t *mark.Trial, station func(i float64) prox.Function) {
	const limit = 3
	p := admm.Problem{B: []float64{10}, Serial: true}
	for _, i := range []float64{1, 2, 3, 4, 5} {
		t.Given("i = %v", i)
		cost := station(i)
		t.Require(cost != nil, "the cost must be a function, and yours is nil")
		err := prox.Validate(cost, 1)
		t.Require(err == nil, "the library refuses your cost, as a function of one number: %v", err)

		// Each is what the station would make if it had no limits.
		for _, free := range []float64{t.Number(1, 2), t.Number(3.5, 6), t.Number(-3, -0.5), 0.01, limit - 0.01} {
			step := t.Number(0.2, 0.8)
			x, got := free*(1+step*i), make([]float64, 1)
			t.Given("i = %v, the prox at x = %v with the step %v", i, x, step)
			cost.Prox(got, []float64{x}, step)
			t.Advise(got[0] > limit, "Your station makes more than it can.")
			t.Advise(got[0] < 0, "Your station makes a negative amount.")
			t.Advise(true, "Between 0 and 3 the cost must be ½·i·x². A Weight in package prox already has the factor ½.")
			t.Equal("the prox", got[0], min(max(free, 0), limit))
		}
		p.Blocks = append(p.Blocks, admm.Identity(cost, 1))
	}

	t.Given("the five stations, and a demand of 10")
	res, err := admm.Solve(context.Background(), p, admm.Point{}, &solve.Settings{Tolerance: 1e-9}, admm.Parallel{})
	t.Require(err == nil, "the solver says: %v", err)
	t.Require(res.Status == solve.Solved, "parallel splitting must solve the problem, and it ends with: %v", res.Status)
	t.Note("The outputs are %v, at the price %.2f.", res.X, res.Multipliers[0])
}
