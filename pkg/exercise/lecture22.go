package exercise

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/exercise/internal/mark"
	"github.com/contraction-methods/contraction/pkg/problem/lasso"
)

func init() {
	define("22-nonnegative-prox", gradeNonnegativeProx)
	define("22-fista", gradeLassoFISTA)
}

func gradeNonnegativeProx(t *mark.Trial, shrink func(v, threshold float64) float64) {
	for _, threshold := range []float64{t.Number(1.2, 1.9), t.Number(0.3, 0.8), t.Number(20, 40), 0} {
		far, near := math.Ceil(threshold)+t.Number(0.1, 3), t.Number(0.2*threshold, 0.8*threshold)
		for _, v := range []float64{far, -far, near, -near, threshold, threshold + 0.01, 0, 100 * far} {
			t.Given("v = %v, threshold = %v", v, threshold)
			got := shrink(v, threshold)
			t.Advise(got < 0, "The restriction allows no negative result.")
			t.Advise(v > 0 && got == v, "You leave v as it is, but the penalty μ‖x‖₁ still acts on positive entries.")
			t.Advise(v < 0 && got > 0, "From a negative v, a positive result is both farther away and more heavily penalized than it need be.")
			t.Equal("the prox", got, max(v-threshold, 0))
		}
	}
}

func gradeLassoFISTA(t *mark.Trial, fista func(p lasso.Problem, t float64, steps int) []float64) {
	for _, size := range [][2]int{{2, 3}, {3, 2}, {3, 4}} {
		A, b := t.Matrix(size[0], size[1], -2, 2), t.Vector(size[0], 2, 5)
		// μ is well below μmax, and the step below 1/L.
		mu := math.Ceil(100*t.Number(0.1, 0.2)*floats.Norm(times(A.T(), b), math.Inf(1))) / 100
		step := math.Floor(1000*t.Number(0.5, 0.9)/math.Pow(mat.Norm(A, 2), 2)) / 1000
		forwardBackward := func(x []float64) []float64 {
			return softThreshold(plus(x, -step, times(A.T(), plus(times(A, x), -1, b))), step*mu)
		}

		origin := make([]float64, size[1])
		for k := 1; k <= 50; k++ {
			x, y := withMomentum(forwardBackward, origin, k, nesterovWeight)
			plain, _ := withMomentum(forwardBackward, origin, k, zeroWeight)

			t.Given("A = %v, b = %v, μ = %v, t = %v, steps = %d", A, b, mu, step, k)
			got := fista(lasso.Problem{A: mat.DenseCopyOf(A), B: slices.Clone(b), Mu: mu}, step, k)
			t.Advise(len(got) != len(x), "x has one entry for each column of A.")
			t.Advise(mark.Same(got, plain), "This is the point without momentum. Each step must start from y. Note that y := x shares the entries of x, and slices.Clone(x) copies them.")
			t.Advise(mark.Same(got, y), "This is y. Return x.")
			t.Advise(k == 1, "One step of FISTA is one plain step from the origin.")
			t.Advise(k == 2, "One step is right. Since θ₀ = 1, the second has no momentum yet.")
			t.Advise(true, "Your answer is right with fewer steps. Check which θ and which x enter y in (22.10), and do not restart or stop early.")
			t.EqualVector("the returned point", got, x)
		}
	}
}
