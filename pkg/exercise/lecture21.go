package exercise

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/exercise/internal/mark"
	"github.com/contraction-methods/contraction/pkg/set"
)

func init() {
	define("21-peak-shaving", gradePeakShaving)
	define("21-barrier-prox", gradeBarrierProx)
}

func gradePeakShaving(t *mark.Trial, shave func(x []float64, t float64) []float64) {
	try := func(x []float64, step float64) {
		t.Given("x = %v, t = %v", x, step)
		got := shave(slices.Clone(x), step)

		cut := projected(set.L1Ball{Radius: step}, x)
		want := plus(x, -1, cut)
		magnitudes := make([]float64, len(x))
		for i, v := range want {
			magnitudes[i] = math.Abs(v)
		}
		t.Advise(mark.Same(got, cut), "This is the part of x that the prox removes. Return what is left.")
		t.Advise(mark.Same(got, magnitudes), "The sizes are right, but some signs are lost.")
		t.Advise(mark.Same(got, softThreshold(x, step)), "This is the prox of the ℓ₁ norm. Which norm is the dual of ℓ∞?")
		t.Advise(mark.Same(got, plus(x, -1, projected(set.L1Ball{Radius: 1}, x))), "This is the prox for t = 1. See where t enters (21.13).")
		t.Advise(step >= floats.Norm(x, 1), "Here t is at least ‖x‖₁. How much of x is there to shave off?")
		t.Advise(floats.Count(func(v float64) bool { return v != 0 }, cut) > 1, "What happens when the largest |xᵢ| comes down to the second largest?")
		t.EqualVector("the prox", got, want)
	}
	for _, n := range []int{4, 3, 6} {
		// Two peaks of opposite sign and nearly one height, among lower entries.
		x, sign := t.Vector(n, -3, 3), float64(1-2*(n%2))
		x[0], x[1] = sign*t.Number(4.6, 5), -sign*t.Number(4, 4.3)
		t.Rand.Shuffle(n, func(i, j int) { x[i], x[j] = x[j], x[i] })
		for _, step := range []float64{t.Number(1.5, 2.5), t.Number(0.05, 0.25), t.Number(6, 8), t.Number(30, 40)} {
			try(x, step)
		}
	}
	tie := t.Number(1, 2)
	try([]float64{tie, 0, -tie, tie}, t.Number(0.3, 0.9))
	try(t.Vector(5, -3, -2), t.Number(6, 9))
	try(t.Vector(1, -3, -2), t.Number(0.3, 0.9))
	try(make([]float64, 3), t.Number(0.3, 0.9))
}

func gradeBarrierProx(t *mark.Trial, barrier func(x, t float64) float64) {
	points := []float64{t.Number(1, 5), t.Number(-5, -1), 0, -1e9, 1e9}
	for power := -2; power <= 12; power++ {
		size := t.Number(0.5, 1) * math.Pow10(power)
		points = append(points, -size, size)
	}
	for _, x := range points {
		for _, step := range []float64{t.Number(1.5, 4), t.Number(0.01, 0.1)} {
			t.Given("x = %v, t = %v", x, step)
			got := barrier(x, step)

			want := (math.Abs(x) + math.Sqrt(x*x+4*step)) / 2
			if x < 0 {
				want = step / want
			}
			t.Advise(mark.SameNumber(got, x-want) && got < 0, "This is the negative root of u² − xu − t.")
			t.Advise(x < -100, "Adding x to a root that is nearly −x cancels digits. What is the product of the two roots of u² − xu − t?")
			t.Advise(x > 100, "The starter's formula is accurate for a large positive x. Does yours subtract two nearly equal numbers here?")
			// Equal would take a tiny prox for 0.
			t.Require(math.Abs(got-want) <= 1e-9*want, "the prox must have a relative error below 1e-9: expected %.12g, got %.12g", want, got)
		}
	}
}
