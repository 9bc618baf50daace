package exercise

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/exercise/internal/mark"
	"github.com/contraction-methods/contraction/pkg/ppa"
	"github.com/contraction-methods/contraction/pkg/prox"
	"github.com/contraction-methods/contraction/pkg/set"
	"github.com/contraction-methods/contraction/pkg/solve"
)

func init() {
	define("05-rising-constraints", gradeRisingConstraints)
	define("05-scalar-step", gradeRelaxedScalarStep)
}

// gradeRisingConstraints accepts every matrix that describes the nondecreasing
// sequences, whatever the order, scale and number of its rows.
func gradeRisingConstraints(t *mark.Trial, rising func(n int) *mat.Dense) {
	for _, n := range []int{4, 2, 3, 5 + t.Rand.IntN(3), 8, 9 + t.Rand.IntN(3)} {
		t.Given("n = %d", n)
		A := rising(n)
		t.Require(A != nil && !A.IsEmpty(), "the function must return a matrix, and yours is nil or empty")
		_, columns := A.Dims()
		t.Require(columns == n, "A must have a column for each of the %d entries of x, and yours has %d", n, columns)
		t.Given("n = %d, for which your A is %v", n, A)
		t.Require(mat.Sum(A)*0 == 0, "the entries of A must be finite")
		requireRisingCone(t, A)
	}

	heights := []float64{100, 103, 102, 101, 106, 110, 108, 113}
	t.Given("n = %d", len(heights))
	p := ppa.Problem{Objective: prox.SquaredL2{Weight: 1, Center: heights}, A: rising(len(heights)), Set: set.Nonnegative{}}
	if res, err := ppa.Solve(context.Background(), p, ppa.Point{}, nil, nil); err == nil && res.Status == solve.Solved {
		toTwoDecimals := func(v []float64) []float64 {
			v = slices.Clone(v)
			for i := range v {
				v[i] = math.Round(100*v[i]) / 100
			}
			return v
		}
		t.Note("Measurements: %v", heights)
		t.Note("Fit:          %v", toTwoDecimals(res.X))
		t.Note("Multipliers:  %v", toTwoDecimals(res.Multipliers))
	}
}

// requireRisingCone refuses A, with a sequence that shows why, unless Ax ≥ 0
// holds for the nondecreasing x and for no others.
func requireRisingCone(t *mark.Trial, A *mat.Dense) {
	_, n := A.Dims()
	rounding := 1e-12 * mat.Norm(A, math.Inf(1))
	// jump(k) is 0 before entry k and 1 from there on.
	jump := func(k int) []float64 { return append(make([]float64, k), slices.Repeat([]float64{1}, n-k)...) }

	// Every nondecreasing sequence is a sum of positive multiples of these.
	edges, ramp := [][]float64{scaled(-1, jump(0)), jump(0)}, make([]float64, n)
	for k := 1; k < n; k++ {
		edges, ramp = append(edges, jump(k)), plus(ramp, 1, jump(k))
	}
	t.Advise(floats.Norm(times(A, jump(0)), 1) > rounding, "Adding one number to every entry of x must not change Ax.")
	for _, x := range edges {
		t.Require(floats.Min(times(A, x)) >= -rounding, "x = %v never falls, so Ax ≥ 0 must hold, and Ax is %v", x, times(A, x))
	}

	// Only a row that looks at one difference alone refuses its every small fall.
	for k := 1; k < n; k++ {
		level := plus(ramp, -1, jump(k))
		for _, fall := range []float64{1, 0.1, 1e-3, 1e-5} {
			x := plus(level, -fall, jump(k))
			t.Require(floats.Min(times(A, x)) < -rounding, "x = %v falls, so Ax ≥ 0 must fail, and Ax is %v", x, times(A, x))
		}
	}
}

func gradeRelaxedScalarStep(t *mark.Trial, step func(u []float64, r, s float64) float64) {
	try := func(u []float64, r, s float64) {
		inH := func(a, b []float64) float64 { return r*a[0]*b[0] + s*a[1]*b[1] }
		e := []float64{-u[1] / r, (u[0] + u[1]/r) / s}
		d := []float64{e[0] + e[1]/r, e[1]}
		phi := inH(e, d)
		alpha := phi / inH(d, d)
		euclidean := floats.Dot(e, d) / floats.Dot(d, d)

		t.Given("u = %v, r = %v, s = %v", u, r, s)
		got := slices.Clone(u)
		gain := step(got, r, s)

		length := floats.Dot(plus(u, -1, got), d) / floats.Dot(d, d)
		t.Advise(mark.Same(got, u), "u has not moved. Change its entries: assigning a new slice to u does not reach the caller.")
		t.Advise(mark.Same(got, plus(u, -1, d)), "This is the step with α = 1. It takes the squared distance to the solution, in the norm of H, from %.3g to %.3g.", inH(u, u), inH(got, got))
		t.Advise(mark.Same(got, plus(u, -euclidean, d)), "Your α is measured without H. That will do only when r = s.")
		t.Advise(mark.Same(got, plus(u, -length, d)), "The direction is right, but you go %.3g times α along it. See (5.6) and (5.9), with γ = 1.", length/alpha)
		t.Advise(true, "The step is not along d. See (5.4).")
		t.EqualVector("the new u", got, plus(u, -alpha, d))

		t.Given("u = %v, r = %v, s = %v", u, r, s)
		t.Advise(mark.SameNumber(gain, alpha*floats.Dot(e, d)), "The step is right, but your φ is measured without H.")
		t.Advise(true, "The step is right. Theorem 5.3 says what it guarantees.")
		t.Equal("the returned gain", gain, alpha*phi)
	}
	try([]float64{1, 0}, 0.7, 0.7)
	for range 2 {
		try(t.Vector(2, 0.5, 3), t.Number(0.5, 0.9), t.Number(1.2, 2))
		try([]float64{t.Number(-3, -1), t.Number(0.2, 1)}, t.Number(1.2, 2), t.Number(0.3, 0.6))
	}
	try([]float64{t.Number(0.5, 1), t.Number(2, 3)}, t.Number(1.5, 2), t.Number(2.2, 3)) // here α > 1

	u, promised := []float64{1, 0}, 0.0
	t.Given("ten steps from u = %v, r = s = 0.7", u)
	for range 10 {
		promised += step(u, 0.7, 0.7)
	}
	t.Note("With r = s = 0.7, ten steps from (1, 0) end %.1e from the solution.", floats.Norm(u, 2))
	t.Note("Their promises add up to %.4g, and the squared distance in the norm of H was 0.7.", promised)
}
