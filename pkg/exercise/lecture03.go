package exercise

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/exercise/internal/mark"
	"github.com/contraction-methods/contraction/pkg/set"
	"github.com/contraction-methods/contraction/pkg/vi"
)

func init() {
	define("03-tseng-step", gradeTsengStep)
	define("03-uphill-point", gradeUphillPoint)
}

// orthantTwins returns the predictor and the twin directions for F(u) = Mu + q on the orthant.
func orthantTwins(M mat.Matrix, q, u []float64, beta float64) (ut, d1, d2 []float64) {
	ut = projected(set.Nonnegative{}, plus(u, -beta, plus(q, 1, times(M, u))))
	e := plus(u, -1, ut)
	return ut, plus(e, -beta, times(M, e)), scaled(beta, plus(q, 1, times(M, ut)))
}

func gradeTsengStep(t *mark.Trial, step func(p vi.Problem, u []float64, beta float64) ([]float64, float64)) {
	for sizes := []int{2, 3, 4, 3}; len(sizes) > 0; {
		n := sizes[0]
		M, q, u, beta := monotoneMatrix(t, n), t.Vector(n, -4, 4), t.Vector(n, 0.1, 2), t.Number(0.15, 0.45)
		ut, d1, d2 := orthantTwins(M, q, u, beta)
		want, ee := plus(u, -1, d1), certify.SquaredDistance(u, ut)
		phi := floats.Dot(plus(u, -1, ut), d1)
		gain := 2*phi - floats.Dot(d1, d1)
		// Draw again unless rule S holds, and the step crosses the wall at which the predictor stops.
		if gain < 0.19*ee || slices.Min(ut) > 0 || slices.Max(ut) == 0 || slices.Min(want) > -0.01 {
			continue
		}
		sizes = sizes[1:]

		t.Given("F(u) = Mu + q on the orthant, M = %v, q = %v, u = %v, β = %v", M, q, u, beta)
		copyOfU := slices.Clone(u)
		got, promised := step(vi.NCP(func(dst, v []float64) { copy(dst, plus(q, 1, times(M, v))) }), copyOfU, beta)
		t.EqualVector("u, which must stay as it is,", copyOfU, u)

		if !mark.Same(got, want) {
			t.Advise(mark.Same(got, ut), "This is the predictor. The sisters (3.2) start from u and correct it.")
			t.Advise(mark.Same(got, projected(set.Nonnegative{}, want)) || mark.Same(got, projected(set.Nonnegative{}, plus(u, -1, d2))),
				"Only the second sister projects her step. The first does not project, and may leave the set.")
			t.Advise(mark.Same(got, plus(u, -phi/floats.Dot(d1, d1), d1)), "This step has the length α. Tseng's has the length of extragradient's.")
		}
		t.EqualVector("the next point", got, want)
		t.Advise(true, "The point is right. What does Theorem 3.2 guarantee the first sister at this step length?")
		t.Equal("the returned gain", promised, gain)
	}
}

func gradeUphillPoint(t *mark.Trial, u []float64) {
	const beta = 0.7
	M, q, star := mat.NewDense(2, 2, []float64{0.4, 1, -1, 0.4}), []float64{0, -0.4}, []float64{0, 1}
	t.Given("u = %v", u)
	t.Require(len(u) == 2, "u must have 2 entries, and yours has %d", len(u))
	t.Require(math.Abs(u[0]) < 1e100 && math.Abs(u[1]) < 1e100, "the entries of u must be numbers of a size below 1e100")

	ut, d1, d2 := orthantTwins(M, q, u, beta)
	slope := floats.Dot(plus(u, -1, star), d2)
	t.Advise(slices.Min(u) >= 0, "What does Lemma 3.1 say about your point?")
	t.Advise(true, "Which way does d₂ point when u is near the solution?")
	t.Require(slope < 0, "(u − u*)ᵀd₂ must be negative, and it is %v", slope)

	phi := floats.Dot(plus(u, -1, ut), d1)
	alpha := phi / floats.Dot(d1, d1)
	first, second := plus(u, -alpha, d1), projected(set.Nonnegative{}, plus(u, -alpha, d2))
	t.Note("(u − u*)ᵀd₂ is %.3g. Yet with a = α the second sister gains %.3g, where Theorem 3.2 guarantees %.3g.", slope,
		certify.SquaredDistance(u, star)-certify.SquaredDistance(second, star), alpha*phi+certify.SquaredDistance(first, second))
}
