package exercise

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/exercise/internal/mark"
	"github.com/contraction-methods/contraction/pkg/ppa"
	"github.com/contraction-methods/contraction/pkg/problem/correlation"
	"github.com/contraction-methods/contraction/pkg/solve"
)

func init() {
	define("09-trips-response", gradeTripsResponse)
	define("09-warm-start", gradeDualAscentRestart)
}

func gradeTripsResponse(t *mark.Trial, trips func(old, price float64) float64) {
	// The extremes show an answer that is clipped, or only right near a price of zero.
	for _, c := range []struct{ old, price float64 }{
		{t.Number(3, 60), t.Number(0.3, 0.9)},
		{t.Number(3, 60), t.Number(-2, -1.1)},
		{t.Number(0.1, 0.9), t.Number(-6, -3)},
		{t.Number(100, 900), t.Number(3, 6)},
		{t.Number(3, 60), 0},
	} {
		t.Given("old = %v, price = %v", c.old, c.price)
		got := trips(c.old, c.price)
		t.Advise(mark.SameNumber(got, c.old+c.price), "That is the response of least squares. Differentiate this exercise's Lagrangian by one entry.")
		t.Advise(mark.SameNumber(got, c.old*math.Exp(-c.price)), "The price has the wrong sign. In (9.2) the Lagrangian subtracts λᵀ(Ax − b).")
		t.Advise(mark.SameNumber(got, c.old*math.Exp(c.price-1)), "The objective has a second term, −x. Differentiate that too.")
		t.Advise(true, "The response is where the derivative of the Lagrangian by this entry is zero.")
		t.Equal("the response", got, c.old*math.Exp(c.price))
	}
	t.Note("With it, dual ascent turns the table [50 10 2; 20 40 10; 5 15 60] into %v, to meet row totals (40, 90, 110) and column totals (85, 90, 65).", updatedTrips(trips))
}

// updatedTrips runs dual ascent on the lecture's table, and rounds to one decimal.
func updatedTrips(trips func(old, price float64) float64) *mat.Dense {
	old, totals := []float64{50, 10, 2, 20, 40, 10, 5, 15, 60}, []float64{40, 90, 110, 85, 90, 65}
	x, prices := mat.NewDense(3, 3, nil), make([]float64, 6)
	for range 500 {
		excess := scaled(-1, totals)
		for k, p := range old {
			row, column := k/3, k%3
			v := trips(p, prices[row]+prices[3+column])
			excess[row], excess[3+column] = excess[row]+v, excess[3+column]+v
			x.Set(row, column, math.Round(10*v)/10)
		}
		prices = plus(prices, -0.004, excess)
	}
	return x
}

func gradeDualAscentRestart(t *mark.Trial, restart func(today *solve.Result) ppa.Point) {
	run := func(C mat.Matrix, start ppa.Point) *solve.Result {
		model, _, err := correlation.Problem{C: C}.Model()
		t.Require(err == nil, "the solver says: %v", err)
		res, err := ppa.Solve(context.Background(), model, start, &solve.Settings{Tolerance: 1e-3, MaxIterations: 100}, ppa.DualAscent{})
		t.Require(err == nil, "the solver says: %v", err)
		return res
	}
	for _, n := range []int{20, 12, 30} {
		// Shifting the diagonal shifts the prices, so that no guess suits every matrix.
		C := mat.DenseCopyOf(correlation.Random(n, t.Rand.Uint64()).C)
		for i := range n {
			C.Set(i, i, C.At(i, i)+t.Number(-2, 2))
		}
		var next mat.Dense
		next.Scale(0.005, correlation.Random(n, t.Rand.Uint64()).C)
		next.Add(&next, C)
		today, cold := run(C, ppa.Point{}), run(&next, ppa.Point{}).Calls.Prox

		t.Given("today's result for a %d×%d matrix, whose entries change by at most 0.01 overnight", n, n)
		start := restart(today)
		t.Advise(len(start.X) > 0 && len(start.Multipliers) == 0, "Dual ascent makes no use of a starting X: it computes x from the prices.")
		t.Advise(!slices.ContainsFunc(start.Multipliers, func(v float64) bool { return v != 0 }), "Your point has no price other than zero. See which fields a ppa.Point has.")
		t.Advise(true, "Tomorrow's run needs %d prices, near to those at which it will end.", n)
		warm, allowed := run(&next, start), 3*cold/4
		t.Require(warm.Status == solve.Solved, "tomorrow's run must converge, and from your point it ends with the status %q", warm.Status)
		t.Require(warm.Calls.Prox <= allowed, "a start from zero takes %d eigendecompositions, so yours may take %d, and it takes %d", cold, allowed, warm.Calls.Prox)
		t.Note("n = %d: %d eigendecompositions from zero, and %d from your point.", n, cold, warm.Calls.Prox)
	}
}
