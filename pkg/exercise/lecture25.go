package exercise

import (
	"math"
	"slices"

	"github.com/contraction-methods/contraction/pkg/exercise/internal/mark"
)

func init() {
	define("25-restart-period", gradeRestartPeriod)
	define("25-oven-rental", gradeOvenRental)
}

func gradeRestartPeriod(t *mark.Trial, periodFor func(r float64) int) {
	try := func(r float64) (period int, left float64) {
		t.Given("r = %v", r)
		period = periodFor(r)
		t.Require(period > 0 && float64(period) <= 4*r, "the period must be between 1 and 4r = %v, and yours is %d", 4*r, period)

		t.Given("r = %v, for which you return %d", r, period)
		left = leftAfterAnchoredRound(r, period)
		t.Advise(period == 1, "Every predictor becomes the next point at once, so the anchor never pulls.")
		t.Advise(true, "By what angle does one reflection turn u? And when is the average of points on a circle its centre?")
		t.Require(left <= 1/(2*r), "one round must leave at most 1/(2r) = %.3g of the distance, and yours leaves %.3g", 1/(2*r), left)
		return period, left
	}
	for _, r := range []float64{t.Number(5, 12), t.Number(2, 4), t.Number(20, 40), t.Number(200, 300)} {
		period, left := try(r)
		t.Note("With r = %v, a round of %d steps leaves %.2g of the distance.", r, period, left)
	}
	// A period that is a step or two off fails only for some r, and a rounded π only for a large one.
	for r := 2.0; r <= 20; r += 0.25 {
		try(r)
	}
	try(t.Number(2000, 2100))
}

// leftAfterAnchoredRound runs (25.4) on "minimize 0 subject to x = 0" with s = r.
// It returns ‖ũ‖/‖u⁰‖ in the norm of G, which is the same for every start.
func leftAfterAnchoredRound(r float64, period int) float64 {
	anchor := []float64{1, 0}
	u, ut := anchor, anchor
	for k := range period {
		xt := u[0] + u[1]/r
		ut = []float64{xt, u[1] - (2*xt-u[0])/r}
		u = scaled(1/float64(k+2), plus(anchor, float64(k+1), plus(scaled(2, ut), -1, u)))
	}
	return math.Sqrt(ut[0]*ut[0] + ut[1]*ut[1] + 2*ut[0]*ut[1]/r)
}

func gradeOvenRental(t *mark.Trial, predicted func(multipliers []float64) float64) {
	for _, weeks := range []int{2, 3, 1, 8, 11} {
		// The signs are those of a real plan: orders add to the cost, and capacity takes from it.
		var multipliers []float64
		var perSecond float64
		for range weeks {
			oven := t.Number(-0.9, -0.1)
			multipliers = slices.Concat(multipliers, t.Vector(5, 2, 4), []float64{oven, t.Number(-9, -2)})
			perSecond += oven
		}
		want := 60 * perSecond

		t.Given("multipliers = %v, which is %d × 7 rows", multipliers, weeks)
		got := predicted(slices.Clone(multipliers))
		t.Advise(mark.SameNumber(got, -want), "The size is right. More oven time lowers the cost, and the multipliers carry that sign already.")
		t.Advise(mark.SameNumber(got, perSecond), "That is the change for one more second in every week.")
		t.Advise(weeks > 1 && mark.SameNumber(got, 60*multipliers[5]), "That is the change for the first week alone.")
		t.Advise(true, "A multiplier is the rate at which the cost changes with its row's bound. Does every week's oven row count, and in which unit does the oven report?")
		t.Equal("the predicted change", got, want)
	}
}
