package exercise

import (
	"cmp"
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
	define("19-average-residual", gradeErgodicResidual)
	define("19-restart-rounds", gradeColonelsRounds)
}

func gradeErgodicResidual(t *mark.Trial, residual func(first, last []float64, W float64) float64) {
	for _, n := range []int{2, 3, 5, 4} {
		first, last, W := t.Vector(n, -3, 3), t.Vector(n, -3, 3), t.Number(3, 20)
		want := floats.Distance(first, last, 2) / W
		t.Given("u⁰ = %v, uᵏ = %v, W = %v", first, last, W)
		got := residual(slices.Clone(first), slices.Clone(last), W)
		t.Advise(mark.SameNumber(got, want/2) || mark.SameNumber(got, want*want*W/2), "The bound (19.5) is not needed. This is an identity, which comes from the step itself.")
		t.Advise(mark.SameNumber(got, want*W), "That is the norm of the weighted sum of the F(ũ), and not of their average.")
		t.Advise(true, "Write down one step without a projection, in terms of its weight and F(ũ). Then add up the steps.")
		t.Equal("‖F(ū)‖", got, want)
	}
}

func gradeColonelsRounds(t *mark.Trial, answer float64) {
	const budget, target = 2000, 1e-8
	t.Given("rounds = %v", answer)
	t.Require(1 <= answer && answer <= budget && answer == math.Floor(answer), "the rounds must be a whole number from 1 to %d", budget)
	rounds := int(answer)
	p, u, weak := colonelsGame()
	for range rounds {
		res, err := vi.Solve(context.Background(), p, u, &solve.Settings{Tolerance: 1e-12, MaxIterations: budget / rounds}, vi.Ergodic{})
		t.Require(err == nil, "the solver says: %v", err)
		u = res.X
	}
	f := times(p.M.(*mat.Dense), u)
	gap := -slices.Min(f[weak:]) - slices.Min(f[:weak])
	t.Advise(true, "Each round should cut the gap by a factor. That takes enough rounds, and enough steps in each to average over.")
	t.Require(gap < target, "the gap must fall below %v, and in rounds of length %d it ends at %.1e", target, budget/rounds, gap)
	t.Note("%d rounds of %d steps leave a gap of %.1e.", rounds, budget/rounds, gap)
}

// colonelsGame returns the lecture's game, its start, and the number of the weak colonel's plans.
func colonelsGame() (p vi.Problem, start []float64, m int) {
	plans := func(troops int) (all [][3]int) {
		for a := range troops + 1 {
			for b := range troops - a + 1 {
				all = append(all, [3]int{a, b, troops - a - b})
			}
		}
		return all
	}
	weak, strong := plans(10), plans(12)
	m, n := len(weak), len(strong)
	p = matrixGame(m, n, func(i, j int) float64 {
		x, y := weak[i], strong[j]
		return float64(cmp.Compare(y[0], x[0]) + cmp.Compare(y[1], x[1]) + cmp.Compare(y[2], x[2]))
	})
	start = append(slices.Repeat([]float64{1 / float64(m)}, m), slices.Repeat([]float64{1 / float64(n)}, n)...)
	return p, start, m
}
