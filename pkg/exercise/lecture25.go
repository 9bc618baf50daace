package exercise

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/exercise/internal/mark"
	"github.com/contraction-methods/contraction/pkg/set"
)

func init() {
	define("25-restart-period", gradeRestartPeriod)
	define("25-oven-rental", gradeOvenRental)
}

const bakerySteps = 200

func gradeRestartPeriod(t *mark.Trial, answer float64) {
	t.Given("period = %v", answer)
	t.Require(answer > 0 && math.Mod(answer, 1) == 0, "the period must be a positive whole number of steps")
	period := int(min(answer, bakerySteps)) // all longer periods end at the same predictor
	miss := bakeryShortbreadError(period)
	t.Advise(period >= bakerySteps, "With this period, none of the %d steps comes after a restart.", bakerySteps)
	t.Advise(period == 1, "Every predictor becomes the next point at once, so the anchor never pulls.")
	t.Advise(true, "A round must be long enough to cut across the circle, and short enough to leave time for many rounds.")
	t.Require(miss < 1e-3, "the error must be below 0.001 kg, and it is %.3g kg", miss)
	t.Note("A period of %d leaves an error of %.2g kg, and no restart %.2g kg.", period, miss, bakeryShortbreadError(bakerySteps))
}

// bakeryShortbreadError runs the lecture's halpern on the bakery, with the oven in minutes.
func bakeryShortbreadError(period int) float64 {
	const omega, shortbread = 0.002, 1600
	inf := math.Inf(1)
	c, A := []float64{-3, -2, -1}, mat.NewDense(2, 3, []float64{30.0 / 60, 40.0 / 60, 25.0 / 60, 0.4, 0.1, 0.1})
	X := set.Box{Lower: []float64{0, 500, 0}, Upper: []float64{inf, inf, 800}}
	B := set.Box{Lower: []float64{-inf, -inf}, Upper: []float64{1800, 790}}
	var svd mat.SVD
	svd.Factorize(A, mat.SVDNone)
	norm := svd.Values(nil)[0]
	r, s := 1.01*omega*norm, norm/omega

	u, ut, anchor := make([]float64, 5), make([]float64, 5), make([]float64, 5)
	for step := range bakerySteps {
		x, lambda := u[:3], u[3:]
		xt := projected(X, plus(x, -1/r, plus(c, -1, times(A.T(), lambda))))
		w := plus(times(A, plus(scaled(2, xt), -1, x)), -s, lambda)
		ut = slices.Concat(xt, scaled(1/s, plus(projected(B, w), -1, w)))
		k := float64(step % period)
		u = scaled(1/(k+2), plus(anchor, k+1, plus(scaled(2, ut), -1, u)))
		if step%period == period-1 {
			u, anchor = ut, ut
		}
	}
	return math.Abs(ut[0] - shortbread)
}

func gradeOvenRental(t *mark.Trial, predicted func(multipliers []float64) float64) {
	for _, weeks := range []int{2, 3, 1, 8} {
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
		t.Advise(true, "A multiplier is the rate at which the cost changes with its row's bound. In which unit does the oven report?")
		t.Equal("the predicted change", got, want)
	}
}
