package exercise

import (
	"slices"

	"github.com/contraction-methods/contraction/pkg/exercise/internal/mark"
)

func init() {
	define("13-scalar-y-step", gradeDouglasRachfordY)
	define("13-frame-step", gradeDeblurFrameStep)
}

func gradeDouglasRachfordY(t *mark.Trial, step func(xt, z, a, beta float64) float64) {
	for _, signs := range [][3]float64{{1, 1, 1}, {1, -1, 1}, {-1, 1, -1}, {-1, -1, 1}, {0, 1, -1}, {1, -1, -1}} {
		xt, z, a := signs[0]*t.Number(2, 4), signs[1]*t.Number(0.5, 1.5), signs[2]*t.Number(1, 3)
		beta := t.Number(1.5, 4)
		if z < 0 {
			beta = t.Number(0.2, 0.7)
		}
		mean := func(centre, weight float64) float64 { return (a + weight*centre) / (1 + weight) }

		t.Given("x̃ = %v, z = %v, a = %v, β = %v", xt, z, a, beta)
		got := step(xt, z, a, beta)
		t.Advise(mark.SameNumber(got, a), "That minimizes θ₂ alone. The y-step of (13.10) has a second square.")
		t.Advise(mark.SameNumber(got, mean(2*xt+z, 1)), "That is the step for β = 1. The two squares have different weights.")
		t.Advise(mark.SameNumber(got, mean(xt+z, beta)), "Look at the factor in front of Ax̃ in (13.10).")
		t.Advise(mark.SameNumber(got, mean(-2*xt-z, beta)), "That is the step for x + y = 0. What is B here?")
		t.Advise(true, "Write out the second line of (13.10) for this problem, and set its derivative to zero.")
		t.Equal("ỹ", got, mean(2*xt+z, beta))
	}

	t.Given("a run from z = 0, with a = 3, β = 1 and γ = 1.5")
	var xt, z float64
	for range 60 {
		xt = softThreshold([]float64{-z}, 1)[0]
		z += 1.5 * (xt - step(xt, z, 3, 1))
	}
	t.Equal("x̃ after 60 steps", xt, 2)
	t.Note("With a = 3, β = 1 and γ = 1.5, your method reaches x̃ = %v in 60 steps.", xt)
}

func gradeDeblurFrameStep(t *mark.Trial, step func(c, f []float64, margin int, beta float64) []float64) {
	for i, size := range []struct{ frame, margin int }{{3, 1}, {2, 2}, {4, 0}, {1, 3}, {5, 2}} {
		c, f := t.Vector(size.frame+2*size.margin, 1, 2), t.Vector(size.frame, 0.1, 0.9)
		beta := t.Number(1.5, 4)
		if i%2 == 1 { // a target, unlike a picture, may be negative
			c, beta = scaled(-1, c), t.Number(0.2, 0.7)
		}
		inside := func(y []float64) []float64 { return y[size.margin:][:size.frame] }
		minimizer := func(weight float64) []float64 {
			y := slices.Clone(c)
			copy(inside(y), scaled(1/(1+weight), plus(f, weight, inside(c))))
			return y
		}
		want := minimizer(beta)

		t.Given("c = %v, f = %v, margin = %d, β = %v", c, f, size.margin, beta)
		got := step(slices.Clone(c), slices.Clone(f), size.margin, beta)
		t.Require(len(got) == len(c), "y must have %d entries, as c has, and yours has %d", len(c), len(got))
		t.Advise(mark.Same(got, c), "That is c itself, which takes no notice of the photograph.")
		t.Advise(mark.Same(got, minimizer(1)), "That is the step for β = 1. The two squares have different weights.")
		t.Advise(mark.Same(got, minimizer(1/beta)), "You have exchanged the weights of the two squares.")
		t.Advise(mark.Same(inside(got), inside(want)), "The frame is right. Which of the two squares holds a pixel of the margin?")
		t.Advise(true, "The problem falls apart into one for each pixel. Which entry of f, if any, belongs to y[j]?")
		t.EqualVector("y", got, want)
	}
}
