package exercise

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/exercise/internal/mark"
)

func init() {
	define("07-next-softness", gradeNextSoftness)
	define("07-multiplier-step", gradeLinearizedMultiplierStep)
}

func gradeNextSoftness(t *mark.Trial, next func(s float64) float64) {
	const stiffest, allowed, longestRun = 1e-4, 8, 100
	// schedule returns the softness of the first steps, having checked many more.
	schedule := func(first float64) []float64 {
		softness := []float64{first}
		for k := range longestRun {
			s := softness[k]
			t.Given("s = %v", s)
			got := next(s)
			t.Require(got >= stiffest*(1-mark.Rounding), "the next s must be at least %v, and yours is %v", stiffest, got)
			t.Require(got >= s/10*(1-mark.Rounding), "s must not fall more than tenfold at once, and your next s is %v", got)
			t.Advise(true, "A stiffer spring has a smaller s.")
			t.Require(got <= s*(1+mark.Rounding), "s must not rise, and your next s is %v", got)
			softness = append(softness, got)
		}
		return softness[:allowed]
	}

	for i, c := range []struct {
		pins  []float64
		first float64
	}{
		{[]float64{0, 1, 0.4, 0.9, 0.2}, 1},
		{t.Vector(4, 0, 1), t.Number(0.3, 0.9)},
		{t.Vector(6, 0, 1), t.Number(2, 9) / 100},
		{t.Vector(5, 0, 1), stiffest},
	} {
		softness := schedule(c.first)
		t.Given("pins at the heights %v, and your softness %v", c.pins, softness)
		misses := stripMisses(t, c.pins, softness)
		t.Advise(true, "Exercise 1 says how much a step with a given s achieves.")
		last := misses[len(misses)-1]
		t.Require(last < 1e-6, "after %d steps every miss must be below 1e-6, and the largest is %.2g", allowed, last)
		if i == 0 {
			t.Note("On the lecture's strip it takes %d steps, with s = %v.", len(misses), softness[:len(misses)])
			t.Note("The largest miss of each is %v.", fmt.Sprintf("%.1e", misses))
		}
	}
}

// stripMisses runs (7.4) on a strip like the lecture's, with a softness for each step.
// It returns the largest miss of each step, up to the first that is below 1e-6.
func stripMisses(t *mark.Trial, pins, softness []float64) (largest []float64) {
	nodes := 10*(len(pins)-1) + 1
	bend, A := mat.NewDense(nodes-2, nodes, nil), mat.NewDense(len(pins), nodes, nil)
	for j := range nodes - 2 {
		copy(bend.RawRowView(j)[j:], []float64{1, -2, 1})
	}
	for i := range pins {
		A.Set(i, 10*i, 1)
	}
	lambda := make([]float64, len(pins))
	for _, s := range softness {
		var K mat.SymDense
		K.SymOuterK(1000, bend.T())
		K.SymRankK(&K, 1/s, A.T())
		var x mat.VecDense
		err := x.SolveVec(&K, mat.NewVecDense(nodes, times(A.T(), plus(lambda, 1/s, pins))))
		t.Require(err == nil, "the solver says: %v", err)
		miss := plus(times(A, x.RawVector().Data), -1, pins)
		if largest = append(largest, floats.Norm(miss, math.Inf(1))); floats.Min(largest) < 1e-6 {
			break
		}
		lambda = plus(lambda, -1/s, miss)
	}
	return largest
}

func gradeLinearizedMultiplierStep(t *mark.Trial, matrixFor func(a, r, s, tau float64) (*mat.Dense, float64)) {
	for _, in := range [][4]float64{
		{t.Number(1.2, 1.9), t.Number(5, 9), t.Number(2.1, 3), t.Number(0.3, 0.9)},
		{t.Number(-0.9, -0.4), t.Number(3, 5), t.Number(0.3, 0.8), t.Number(1.7, 2.9)},
		{t.Number(-3, -2.1), t.Number(8, 12), t.Number(1.2, 1.9), t.Number(4, 7)},
	} {
		a, r, s, tau := in[0], in[1], in[2], in[3]
		want := mat.NewDense(2, 2, []float64{r - a*a/s, a * (1 - tau/s), 0, tau})

		t.Given("a = %v, r = %v, s = %v, τ = %v", a, r, s, tau)
		Q, symmetricAt := matrixFor(a, r, s, tau)
		if Q != nil && Q.RawMatrix().Rows == 2 && Q.RawMatrix().Cols == 2 {
			t.Advise(mat.EqualApprox(Q.T(), want, mark.Rounding), "This is the transpose. The first row belongs to x, and the second to λ.")
			t.Advise(!mark.Same(Q.RawRowView(1), want.RawRowView(1)), "The second row writes Ax̃ − b in terms of e. What does the changed line say about it?")
			t.Advise(true, "The second row is right. For the first, write λ̂ − λ̃ in terms of e again: the two now divide by different numbers.")
		}
		t.EqualMatrix("Q", Q, want)

		t.Given("a = %v, r = %v, s = %v, τ = %v", a, r, s, tau)
		t.Advise(true, "Q is right. Which τ makes the entries above and below the diagonal equal?")
		t.Require(mark.SameNumber(symmetricAt, s), "the τ that you return, %v, must make Q symmetric, but it gives %v above the diagonal and 0 below", symmetricAt, a*(1-symmetricAt/s))
	}
}
