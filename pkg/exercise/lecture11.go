package exercise

import "github.com/contraction-methods/contraction/pkg/exercise/internal/mark"

func init() { define("11-nonnegative-shrink", gradeNonnegativeShrink) }

func gradeNonnegativeShrink(t *mark.Trial, shrink func(z, threshold float64) float64) {
	for _, threshold := range []float64{t.Number(1.2, 1.9), t.Number(0.2, 0.8), t.Number(20, 90)} {
		// z lies on each piece of the ordinary shrinkage, and at each corner.
		for _, z := range []float64{
			t.Number(2.2*threshold, 4*threshold), t.Number(1.1*threshold, 1.4*threshold), t.Number(0.2*threshold, 0.8*threshold),
			-t.Number(0.2*threshold, 0.8*threshold), -t.Number(1.5*threshold, 4*threshold), threshold, 0, -threshold,
		} {
			t.Given("z = %v, t = %v", z, threshold)
			got := shrink(z, threshold)
			t.Advise(got < 0, "Your y is negative, which the constraint forbids.")
			t.Advise(z > 0 && got == z, "Your y is z itself, as if the charge μy were not there.")
			t.Advise(true, "Where is the derivative of μy + (β/2)(y − z)² zero? And if that point is not allowed?")
			t.Equal("the minimizer y", got, max(z-threshold, 0))
		}
	}
}
