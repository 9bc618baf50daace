package exercise

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/exercise/internal/mark"
	"github.com/contraction-methods/contraction/pkg/ppa"
	"github.com/contraction-methods/contraction/pkg/problem/pursuit"
	"github.com/contraction-methods/contraction/pkg/prox"
	"github.com/contraction-methods/contraction/pkg/set"
	"github.com/contraction-methods/contraction/pkg/solve"
)

func init() {
	define("06-refit-spikes", gradeRefitSpikes)
	define("06-rounding-set", gradeRoundingSet)
}

func gradeRefitSpikes(t *mark.Trial, refit func(A mat.Matrix, b, x []float64) []float64) {
	for _, x := range [][]float64{
		{0, t.Number(0.5, 2), t.Number(0.02, 0.08), t.Number(-2, -0.5)},
		{-0.099, 0.101, 0, t.Number(0.5, 2), -0.101, 0.099},
		{t.Number(-2, -0.5), 0, t.Number(-0.08, -0.02)},
	} {
		m := 2 + len(x)/2
		A, b := t.Matrix(m, len(x), -2, 2), t.Vector(m, -3, 3)
		want, kept := spikesRefitted(t, A, b, x), slices.Clone(x)
		for j, v := range x {
			if math.Abs(v) <= 0.1 {
				kept[j] = 0
			}
		}

		t.Given("A = %v, b = %v, x = %v", A, b, x)
		got := refit(mat.DenseCopyOf(A), slices.Clone(b), slices.Clone(x))
		t.Advise(len(got) != len(x), "Put each fitted value at its place in a vector as long as x.")
		t.Advise(mark.Same(got, kept), "These are the old values. Find new ones from b and the columns of A at those places.")
		t.Advise(!slices.EqualFunc(got, kept, func(g, k float64) bool { return (g == 0) == (k == 0) }),
			"Your nonzeros are not at the places where |xⱼ| > 0.1.")
		t.Advise(true, "The places are right, but other values there make ‖Ax − b‖ smaller. Fit them all at once, with only their columns of A.")
		t.Near("the refitted x", got, want, 1e-6)
	}

	t.Given("the lecture's problem, with 60 measurements of 200 entries")
	p, signal := pursuit.Random(60, 200, 8, 0.3, 1)
	res, err := pursuit.Solve(context.Background(), p, ppa.Point{}, nil, nil)
	t.Require(err == nil, "the solver says: %v", err)
	A, _ := p.A.(mat.Matrix)
	want, got := spikesRefitted(t, A, p.B, res.X), refit(A, p.B, slices.Clone(res.X))
	t.Require(len(got) == len(want) && floats.EqualApprox(got, want, 1e-5), "the refitted x is right on small problems, but not on this one")
	t.Note("On the lecture's problem, refitting takes the error from %.2f to %.2f.", floats.Distance(res.X, signal, 2), floats.Distance(got, signal, 2))
}

// spikesRefitted fits b by least squares with the columns at which |xⱼ| > 0.1.
func spikesRefitted(t *mark.Trial, A mat.Matrix, b, x []float64) []float64 {
	places, _ := floats.Find(nil, func(v float64) bool { return math.Abs(v) > 0.1 }, x, -1)
	columns := mat.NewDense(len(b), len(places), nil)
	for k, j := range places {
		columns.SetCol(k, mat.Col(nil, j, A))
	}
	var values mat.VecDense
	err := values.SolveVec(columns, mat.NewVecDense(len(b), b))
	t.Require(err == nil, "the solver says: %v", err)
	better := make([]float64, len(x))
	for k, j := range places {
		better[j] = values.AtVec(k)
	}
	return better
}

// gradeRoundingSet knows a set only by its projection, so any way to write it will do.
func gradeRoundingSet(t *mark.Trial, roundingErrors func(unit float64, m int) set.Set) {
	const tolerance = 1e-6 // an intersection is projected by an iteration
	for i, unit := range []float64{0.1, t.Number(0.2, 0.9), t.Number(2, 5)} {
		m, half := i+2, unit/2
		t.Given("unit = %v, m = %d", unit, m)
		errs := roundingErrors(unit, m)
		err := set.Validate(errs, m)
		t.Require(err == nil, "the library refuses your set: %v", err)
		holds := func(y []float64) bool { return floats.Distance(projected(errs, slices.Clone(y)), y, 2) <= tolerance }

		// A convex set that holds every corner holds all that lies between them.
		for signs := range 1 << m {
			corner := make([]float64, m)
			for j := range corner {
				corner[j] = half * float64(1-2*(signs>>j&1))
			}
			t.Require(holds(corner), "rounding can cause the errors %v, and your set leaves them out", corner)
		}
		for j := range m {
			for _, size := range []float64{1.2, -1.2, 1.001, -1.001} {
				y := make([]float64, m)
				y[j] = size * half
				t.Require(!holds(y), "rounding cannot cause the errors %v, and your set holds them", y)
			}
		}
		for range 4 {
			y := scaled(unit, t.Vector(m, -1.2, 1.2))
			t.Given("unit = %v, m = %d, y = %v", unit, m, y)
			t.Advise(true, "A projection leaves a point of the set where it is, and takes any other to the nearest one.")
			t.Near("the projection of y", projected(errs, slices.Clone(y)), projected(set.LInfBall{Radius: half}, y), tolerance)
		}
	}

	t.Given("unit = 0.1, m = 60")
	p, signal := pursuit.Random(60, 200, 8, 0, 1)
	for i, v := range p.B {
		p.B[i] = math.Round(10*v) / 10
	}
	model := ppa.Problem{Objective: prox.L1{Weight: 1}, A: p.A, B: p.B, Set: roundingErrors(0.1, 60), Weight: 10}
	res, err := ppa.Solve(context.Background(), model, ppa.Point{}, &solve.Settings{Tolerance: 1e-4, MaxIterations: 20000}, nil)
	t.Require(err == nil, "the library refuses your set: %v", err)
	if A, ok := p.A.(mat.Matrix); ok && res.Status == solve.Solved {
		t.Note("On the lecture's signal, rounded to 0.1, the largest misfit is now %.3f, and the error %.2f.",
			floats.Distance(times(A, res.X), p.B, math.Inf(1)), floats.Distance(res.X, signal, 2))
	}
}
