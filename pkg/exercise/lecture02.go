package exercise

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/exercise/internal/mark"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/vi"
)

func init() {
	define("02-linear-step", gradeLinearStep)
	define("02-museum-beta", gradeMuseumBeta)
}

func gradeLinearStep(t *mark.Trial, step func(M *mat.Dense, u []float64) float64) {
	const gamma = 1.5
	for _, n := range []int{2, 3, 4, 3} {
		M, u := monotoneMatrix(t, n), t.Vector(n, 0.5, 3)
		e := times(M, u)
		d := plus(e, 1, times(M.T(), e))
		phi := floats.Dot(e, e)
		alpha := phi / floats.Dot(d, d)

		t.Given("M = %v, u = %v", M, u)
		got, copyOfM := slices.Clone(u), mat.DenseCopyOf(M)
		gain := step(copyOfM, got)
		t.EqualMatrix("M, which the step must leave as it is,", copyOfM, M)

		length := floats.Dot(plus(u, -1, got), d) / floats.Dot(d, d)
		t.Advise(mark.Same(got, u), "u has not moved. Change its entries: assigning a new slice to u does not reach the caller.")
		parallel := mark.Same(got, plus(u, -length, d))
		t.Advise(parallel && length < 0, "You go along d₁ the wrong way. Look at the signs in (2.4).")
		t.Advise(parallel, "The direction is right, but you go %.3g times α along it. This exercise has γ = %v, and α takes its φ from (2.5).", length/alpha, gamma)
		t.Advise(true, "The step is not along d₁. See (2.5).")
		t.EqualVector("the new u", got, plus(u, -gamma*alpha, d))

		t.Given("M = %v, u = %v", M, u)
		t.Advise(true, "The step is right. Theorem 2.3 says what it guarantees.")
		t.Equal("the returned gain", gain, gamma*(2-gamma)*alpha*phi)
	}
}

func gradeMuseumBeta(t *mark.Trial, beta float64) {
	t.Given("β = %v", beta)
	t.Require(beta > 0 && !math.IsInf(beta, 0), "β must be a positive number")
	run := func(method vi.Method) *solve.Result {
		res, err := vi.Solve(context.Background(), museumGame(), nil, nil, method)
		t.Require(err == nil, "the solver says: %v", err)
		return res
	}
	adaptive := run(vi.LinearProjectionContraction{Gamma: 1, Beta: 1}).Iterations
	fixed := run(vi.LinearProjectionContraction{Gamma: 1, Beta: beta, Fixed: true})
	t.Advise(true, "By how much does M stretch a vector? β should about undo that.")
	t.Require(fixed.Status == solve.Solved, "the game must be solved in at most %d steps, and the solver reports %v", 2*adaptive, fixed)
	t.Require(fixed.Iterations <= 2*adaptive, "the game must be solved in at most %d steps, and it takes %d", 2*adaptive, fixed.Iterations)
	t.Note("β = %v takes %d steps, and the adaptive method %d.", beta, fixed.Iterations, adaptive)
}

// museumGame is the game of the lecture, with the lecture's rooms.
func museumGame() vi.Problem {
	worth := []float64{10, 9, 8, 7, 6.5, 5, 4, 3, 2.5, 2, 1.5, 1}
	return matrixGame(len(worth), len(worth), func(i, j int) float64 {
		if i == j {
			return 0
		}
		return worth[j]
	})
}
