package exercise

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/exercise/internal/mark"
	"github.com/contraction-methods/contraction/pkg/set"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/vi"
)

func init() { define("10-change-of-units", gradeTollUnits) }

// gradeTollUnits compares predictions, not runs: rule S would hide a first β that is too large.
func gradeTollUnits(t *mark.Trial, convert func(unit, tau, beta float64) (newTau, newBeta float64)) {
	for _, unit := range []float64{60, t.Number(2.5, 9), t.Number(0.1, 0.6), t.Number(100, 900)} {
		tau, beta := t.Number(0.5, 0.9), t.Number(0.15, 0.4)
		t.Given("unit = %v, τ = %v, β = %v", unit, tau, beta)
		newTau, newBeta := convert(unit, tau, beta)
		t.Require(newTau > 0 && newBeta > 0 && !math.IsInf(newTau+newBeta, 0), "τ and β must be positive numbers, and yours are %v and %v", newTau, newBeta)

		compare := func(x []float64, advice string) {
			t.Given("unit = %v, τ = %v, β = %v, on the roundabout with x = %v and λ = 0. You return τ = %v, β = %v", unit, tau, beta, x, newTau, newBeta)
			t.Advise(mark.SameNumber(newTau*unit, beta) && mark.SameNumber(newBeta*unit*unit, tau), "Return τ first, and then β.")
			t.Advise(true, "%s", advice)
			t.EqualVector("the prediction x̃ in the new unit", schoolPrediction(x, unit, newTau, newBeta), schoolPrediction(x, 1, tau, beta))
		}
		compare([]float64{0.6, 1.3, 1.1}, "Road 1 is under its limit here, so there is no toll and only β matters. See the second line of (10.6).")
		compare([]float64{1.2, 0.9, 0.9}, "Your β is right. Here road 1 is over its limit, and a toll is a time too. See the first line of (10.6).")
	}
	t.Given("unit = 60, τ = 0.5, β = 1")
	tau, beta := convert(60, 0.5, 1)
	minutes, seconds := schoolTollSteps(t, 1, 0.5, 1), schoolTollSteps(t, 60, tau, beta)
	t.Note("The school's flows are right after %d steps in minutes, and after %d in seconds.", minutes, seconds)
}

// roundaboutTimes writes the journey times (10.1) for κ = 1.5, multiplied by unit.
func roundaboutTimes(dst, x []float64, unit float64) {
	for i := range 3 {
		dst[i] = unit * (10 + x[i] + 1.5*x[(i+2)%3])
	}
}

// schoolPrediction returns the x̃ of (10.6), from x and no toll.
func schoolPrediction(x []float64, unit, tau, beta float64) []float64 {
	cost := make([]float64, 3)
	roundaboutTimes(cost, x, unit)
	cost[0] += max(-beta/tau*(0.8-x[0]), 0)
	return projected(set.Simplex{Sum: 3}, plus(x, -beta, cost))
}

// schoolTollSteps counts the steps until the flows are right.
func schoolTollSteps(t *mark.Trial, unit, tau, beta float64) int {
	p := vi.Constrained{
		Problem: vi.Problem{F: func(dst, x []float64) { roundaboutTimes(dst, x, unit) }, Set: set.Simplex{Sum: 3}},
		A:       mat.NewDense(1, 3, []float64{-1, 0, 0}), B: []float64{-0.8}, Inequalities: 1,
	}
	settings := &solve.Settings{Tolerance: 1e-9, MaxIterations: 1000, Path: true}
	res, err := vi.SolveConstrained(context.Background(), p, []float64{1, 1, 1}, nil, settings, vi.GaussSeidel{Tau: tau, Beta: beta})
	t.Require(err == nil, "the solver says: %v", err)
	steps := slices.IndexFunc(res.Path, func(x []float64) bool { return floats.Distance(x, []float64{0.8, 2, 0.2}, 2) < 1e-4 })
	t.Require(steps >= 0, "the run must find the school's flows, and after %d steps it has not", res.Iterations)
	return steps
}
