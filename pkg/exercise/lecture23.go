package exercise

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/exercise/internal/mark"
	"github.com/contraction-methods/contraction/pkg/set"
)

func init() { define("23-halpern", gradeHalpernBand) }

func gradeHalpernBand(t *mark.Trial, halpern func(V func(x []float64) []float64, start []float64, steps int) []float64) {
	for _, n := range []int{2, 3, 4} {
		// Neither affine nor idempotent, so that the order of band and map matters.
		M, q := monotoneMatrix(t, n), t.Vector(n, -3, 3)
		start := t.Vector(n, 0.5, 3)
		start[0] = -start[0]
		V := func(x []float64) []float64 {
			return projected(set.Nonnegative{}, plus(x, -0.1, plus(times(M, x), 1, q)))
		}

		x, plain := start, start
		for k := range 30 {
			band := 1 / float64(k+2)
			x, plain = plus(scaled(band, start), 1-band, V(x)), V(plain)

			t.Given("V(x) = max(x − 0.1·(Mx + q), 0) with M = %v and q = %v, start = %v, steps = %d", M, q, start, k+1)
			called := false
			got := halpern(func(x []float64) []float64 { called = true; return V(x) }, slices.Clone(start), k+1)
			t.Advise(!called, "You never call V, the map that is handed to your function.")
			t.Advise(mark.Same(got, plain), "This is the point without a band. The band comes after V. And Go divides whole numbers without remainder, so convert them with float64 first.")
			t.Advise(mark.Same(got, make([]float64, n)), "Both weights may be 0: Go divides whole numbers without remainder, so convert them with float64 first.")
			t.Advise(k == 0, "The first step has k = 0. It mixes start with V(start).")
			t.Advise(true, "Your answer is right with fewer steps. The weights change with k, and the band is tied to x⁰ itself: if you change x in place, start from slices.Clone(start).")
			t.EqualVector("the returned point", got, x)
		}
	}

	t.Given("the lecture's wedge, start = (1, 1)")
	beta := 0.9 / ((3 + math.Sqrt(5)) / 2)
	onWedge := func(x []float64) []float64 {
		both := max(x[0]+x[1], 0)
		return plus(x, -beta, []float64{max(x[0], 0) + both, both})
	}
	miss := func(steps int) float64 { return floats.Norm(halpern(onWedge, []float64{1, 1}, steps), 2) }
	early, late := miss(1000), miss(10000)
	t.Require(late < 1e-3, "10,000 steps must end within 0.001 of the tip, and yours end %v away", late)
	t.Note("On the wedge, from (1, 1), you are %.1e from the tip after 1,000 steps, and %.1e after 10,000.", early, late)
}
