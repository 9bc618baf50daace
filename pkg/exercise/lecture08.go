package exercise

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/exercise/internal/mark"
	"github.com/contraction-methods/contraction/pkg/set"
)

func init() {
	define("08-quadratic-step", gradeQuadraticContractionStep)
	define("08-momentum", gradeTwoStepMomentum)
}

// valleyHessian draws a symmetric matrix with no zero entry and, for n ≤ 3, eigenvalues in (0, 4).
func valleyHessian(t *mark.Trial, n int) *mat.Dense {
	return mirroredMatrix(t, n, [2]float64{1.3, 2.7}, [2]float64{0.2, 0.6}, 1)
}

func gradeQuadraticContractionStep(t *mark.Trial, step func(H *mat.Dense, c, x *mat.VecDense, beta float64)) {
	const gamma = 1.5
	vector := func(v []float64) *mat.VecDense { return mat.NewVecDense(len(v), slices.Clone(v)) }
	// With the last β, γα is above 1 and the step leaves the orthant.
	for i, beta := range []float64{10, t.Number(2, 5), t.Number(0.3, 0.8), 0.1} {
		n := 2 + i%2
		H, x, c := valleyHessian(t, n), t.Vector(n, 0.5, 3), t.Vector(n, -3, 3)
		// The projection stops the first entry, and not the second.
		c[0], c[1] = math.Ceil(x[0]/beta-times(H, x)[0])+1, math.Floor(-times(H, x)[1])-1
		g := plus(times(H, x), 1, c)
		e := plus(x, -1, projected(set.Nonnegative{}, plus(x, -beta, g)))
		alpha := floats.Dot(e, e) / (floats.Dot(e, e) + beta*floats.Dot(e, times(H, e)))
		want := plus(x, -gamma*alpha, e)

		t.Given("H = %v, c = %v, x = %v, β = %v", H, c, x, beta)
		copyOfH, copyOfC, moved := mat.DenseCopyOf(H), vector(c), vector(x)
		step(copyOfH, copyOfC, moved, beta)
		got := mat.Col(nil, 0, moved)
		t.Require(len(got) == n, "x must keep its %d entries, and now has %d", n, len(got))

		length := floats.Dot(plus(x, -1, got), e) / floats.Dot(e, e)
		t.Advise(mark.Same(got, x), "x has not moved. Change it with its methods: assigning a new vector to x does not reach the caller.")
		t.Advise(mark.Same(got, plus(x, -1, e)), "This is the plain step to the predictor. See (8.3) for how far to go along −e.")
		t.Advise(mark.Same(got, projected(set.Nonnegative{}, want)), "Step (8.3) ends with no projection: x may leave the set.")
		t.Advise(length < 0 && mark.Same(got, plus(x, -length, e)), "You go along e, away from the predictor. Step (8.3) goes along −e.")
		t.Advise(mark.Same(got, plus(x, -length, e)), "The direction is right, but you go %.3g times the α of (8.3) along it. This exercise has γ = %v.", length/alpha, gamma)
		t.Advise(true, "The step is not along e, the difference between x and its predictor.")
		t.EqualVector("the new x", got, want)

		t.Given("H = %v, c = %v, x = %v, β = %v", H, c, x, beta)
		t.EqualMatrix("H, which the step must leave as it is,", copyOfH, H)
		t.EqualVector("c, which the step must leave as it is,", mat.Col(nil, 0, copyOfC), c)
	}

	H, c, x, star := mat.NewDense(2, 2, []float64{2, 1, 1, 2}), []float64{-4, 1}, vector([]float64{5, 5}), []float64{2, 0}
	t.Given("H = %v, c = %v, β = 10, from x = (5, 5)", H, c)
	for k := range 1000 {
		if floats.Distance(mat.Col(nil, 0, x), star, 2) < 1e-6 {
			t.Note("With H = %v, c = %v and β = 10, which is 15 times 2/L, your step goes from (5, 5) to within 1e-6 of the solution in %d steps.", H, c, k)
			break
		}
		step(H, vector(c), x, 10)
	}
}

// gradientStep returns the map from y to y − βg(y).
func gradientStep(g func(dst, x []float64), beta float64) func(y []float64) []float64 {
	return func(y []float64) []float64 {
		gy := make([]float64, len(y))
		g(gy, y)
		return plus(y, -beta, gy)
	}
}

func gradeTwoStepMomentum(t *mark.Trial, accelerate func(g func(dst, x []float64), start []float64, beta float64, steps int) []float64) {
	for _, steps := range []int{3, 1, 2, 6, 15} {
		n := 2 + steps%2
		H, c, start, beta := valleyHessian(t, n), t.Vector(n, 1, 3), t.Vector(n, 1, 3), t.Number(0.03, 0.12)
		// A linear g would let different orders of the steps give the same point.
		g := func(dst, x []float64) {
			for i, v := range plus(times(H, x), 1, c) {
				dst[i] = v + math.Tanh(x[i])
			}
		}
		want, y := withMomentum(gradientStep(g, beta), start, steps, nesterovWeight)
		plain, _ := withMomentum(gradientStep(g, beta), start, steps, zeroWeight)
		early, _ := withMomentum(gradientStep(g, beta), start, steps, func(_, next float64) float64 { return (next - 1) / next })

		t.Given("g(x) = Hx + c + tanh(x) with H = %v, c = %v; start = %v, β = %v, steps = %d", H, c, start, beta, steps)
		got := accelerate(g, slices.Clone(start), beta, steps)
		t.Advise(mark.Same(got, plain), "This is gradient descent with no momentum. Keep θ from step to step, and push y beyond the new x while you still have the old one.")
		t.Advise(mark.Same(got, y), "This is y. Return x.")
		t.Advise(mark.Same(got, early), "The weight of the push needs both the old θ and the new one.")
		t.Advise(true, "Follow (8.16) line by line: θ starts at 1 and changes once a step, and the gradient is taken at y.")
		t.EqualVector("the returned x", got, want)
	}

	const beads, steps = 200, 100
	chain := func(dst, x []float64) {
		held := slices.Concat([]float64{1}, x, []float64{0})
		for i := range dst {
			dst[i] = 2*held[i+1] - held[i] - held[i+2]
		}
	}
	// On a quadratic, f − f* = (x − x*)ᵀg(x)/2.
	excess := func(x []float64) float64 {
		g := make([]float64, beads)
		chain(g, x)
		return floats.Dot(plus(x, -1, floats.Span(make([]float64, beads+2), 1, 0)[1:beads+1]), g) / 2
	}
	t.Given("the chain of %d beads, from 0, with β = 0.125 and %d steps", beads, steps)
	want, _ := withMomentum(gradientStep(chain, 0.125), make([]float64, beads), steps, nesterovWeight)
	plain, _ := withMomentum(gradientStep(chain, 0.125), make([]float64, beads), steps, zeroWeight)
	got := accelerate(chain, make([]float64, beads), 0.125, steps)
	t.Require(mark.Same(got, want), "the returned x is right on short runs, but not on this one")
	t.Note("After %d steps on the chain, f − f* is %.2g with your momentum, and %.2g without.", steps, excess(got), excess(plain))
}
