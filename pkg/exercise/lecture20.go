package exercise

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/admm"
	"github.com/contraction-methods/contraction/pkg/exercise/internal/mark"
	"github.com/contraction-methods/contraction/pkg/lesson"
	"github.com/contraction-methods/contraction/pkg/prox"
	"github.com/contraction-methods/contraction/pkg/set"
	"github.com/contraction-methods/contraction/pkg/solve"
)

func init() {
	define("20-best-penalty", gradeRateBoundPenalty)
	define("20-spiral-journey", gradeSpiralJourney)
}

func gradeRateBoundPenalty(t *mark.Trial, penalty func(y, lambda []float64) float64) {
	for _, c := range []struct {
		n         int
		y, lambda float64
	}{{2, 9, 1}, {3, 1, 9}, {5, 3, 2}, {4, 20, 1}} {
		y, lambda := t.Vector(c.n, -c.y, c.y), t.Vector(c.n, -c.lambda, c.lambda)
		y[0], lambda[c.n-1] = t.Number(c.y/2, c.y), t.Number(-c.lambda, -c.lambda/2) // neither is zero
		want := floats.Norm(lambda, 2) / floats.Norm(y, 2)
		t.Given("y* = %v, λ* = %v", y, lambda)
		got := penalty(slices.Clone(y), slices.Clone(lambda))
		t.Advise(mark.SameNumber(got, 1/want), "That is 1/β. Which part of v does H weigh with β?")
		t.Advise(mark.SameNumber(got, want*want), "That is β².")
		t.Advise(true, "Write out D₀ for a start at zero, as a function of β, and find where it is least.")
		// A numerical search finds a smooth minimum only to about the root of the rounding error.
		if !(math.Abs(got/want-1) < 1e-6) {
			t.Equal("β", got, want)
		}
	}

	t.Given("the solution of the battery's problem")
	p := batteryProblem()
	run := func(beta, tolerance float64) *solve.Result {
		res, err := admm.Solve(context.Background(), p, admm.Point{}, &solve.Settings{Tolerance: tolerance}, admm.Classical{Beta: beta, Fixed: true})
		t.Require(err == nil, "the solver says: %v", err)
		return res
	}
	best := run(0.1, 1e-12)
	beta := penalty(p.Split(best.X)[1], best.Multipliers)
	t.Note("On the battery, with the lecture's settings, you advise β = %.2g.", beta)
	for _, b := range []float64{beta, 1} {
		t.Note("With β = %.2g, %v.", b, run(b, 1e-6))
	}
}

// batteryProblem is (20.1), with the lecture's battery and prices.
func batteryProblem() admm.Problem {
	const n = 48
	A, c, box := mat.NewDense(2*n, n, nil), make([]float64, n), set.Box{Lower: make([]float64, 2*n), Upper: make([]float64, 2*n)}
	random := lesson.Rand(1)
	for t := range n {
		bump := func(hour, width float64) float64 {
			return math.Exp(-(float64(t)/2 - hour) * (float64(t)/2 - hour) / width)
		}
		c[t] = 2 + 1.5*bump(8, 4) + 3*bump(19, 5) - 1.5*bump(13, 6) + 0.2*random.NormFloat64()
		A.Set(t, t, 1)
		A.Set(n+t, t, 1)
		if t > 0 {
			A.Set(n+t, t-1, -1)
			c[t-1] -= c[t]
		}
		box.Upper[t], box.Lower[n+t], box.Upper[n+t] = 10, -1.5, 1.5
	}
	var inverse mat.Dense
	inverse.Mul(A.T(), A)
	_ = inverse.Inverse(&inverse) // the eigenvalues of AᵀA lie between 1 and 5
	plan := admm.Block{A: A, Solve: func(x, target []float64, beta float64) {
		copy(x, times(&inverse, plus(times(A.T(), target), -1/beta, c)))
	}}
	return admm.Problem{Blocks: []admm.Block{plan, admm.Negated(prox.Indicator{Set: box}, 2*n)}}
}

// A spiralLeg takes some steps of ADMM, and returns the last point and the average.
type spiralLeg = func(from admm.Point, steps int) (last, mean admm.Point)

func gradeSpiralJourney(t *mark.Trial, journey func(start admm.Point, leg spiralLeg) admm.Point) {
	const psi, budget, target = 0.05, 1000, 1e-4
	var used, legs int
	var share float64
	for range 3 {
		// The lines cross at a point that the answer can find only by taking steps.
		xStar, yStar, y0 := t.Number(-2, 2), t.Number(1, 3), t.Number(-3, -1)
		p := admm.Problem{
			Blocks: []admm.Block{{A: mat.NewDense(2, 1, []float64{math.Cos(psi), math.Sin(psi)})}, {A: mat.NewDense(2, 1, []float64{-1, 0})}},
			B:      []float64{xStar*math.Cos(psi) - yStar, xStar * math.Sin(psi)},
		}
		used, legs = 0, 0
		leg := func(from admm.Point, steps int) (last, mean admm.Point) {
			t.Require(steps > 0, "a leg must take at least one step, and you ask for %d", steps)
			t.Require(steps <= budget-used, "the legs may take %d steps in all, and after %d you ask for %d more", budget, used, steps)
			used, legs = used+steps, legs+1
			var average admm.Average
			settings := &solve.Settings{Tolerance: 1e-14, MaxIterations: steps, Observers: []solve.Observer{&average}}
			res, err := admm.Solve(context.Background(), p, from, settings, admm.Classical{Fixed: true})
			t.Require(err == nil, "the solver refuses the start of leg %d: %v", legs, err)
			return admm.Point{X: res.X, Multipliers: res.Multipliers}, average.Point
		}

		t.Given("a start at (x, y) = %v, λ = (0, 0)", []float64{0, y0})
		end := journey(admm.Point{X: []float64{0, y0}, Multipliers: make([]float64, 2)}, leg)
		t.Require(len(end.X) == 2, "the returned X must hold x and y, and yours has %d entries", len(end.X))
		share = math.Hypot(end.X[1]-yStar, floats.Norm(end.Multipliers, 2)) / (yStar - y0)
		t.Advise(legs == 0, "The solution is not the origin here. Only leg can lead you to it.")
		t.Advise(legs == 1, "One leg is not enough, whichever of its two points you take. You may call leg more than once.")
		t.Advise(true, "Which point does each leg start from, and about how many steps does one turn of the spiral take?")
		t.Require(share <= target, "the distance must fall to %v of what it was, and after %d steps it is %.2g of it", target, used, share)
	}
	t.Note("%d legs, of %d steps in all, cut the distance to %.1e of what it was.", legs, used, share)
}
