package exercise

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/exercise/internal/mark"
	"github.com/contraction-methods/contraction/pkg/set"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/vi"
)

func init() {
	define("01-linear-program", gradeLinearProgramOperator)
	define("01-traffic-planner", gradeTrafficPlanner)
}

// learnersOperatorAt starts a case, and returns the value at u of an operator
// that must overwrite dst and leave u alone.
func learnersOperatorAt(t *mark.Trial, operator func(dst, u []float64), u []float64) []float64 {
	old := t.Vector(len(u), 101, 199)
	t.Given("u = %v, and dst holds the old numbers %v", u, old)
	got, copyOfU := slices.Clone(old), slices.Clone(u)
	operator(got, copyOfU)
	t.EqualVector("u, which must stay as it is,", copyOfU, u)
	t.Require(!slices.Equal(got, old), "dst has not changed. Set its entries, dst[i]: assigning a new slice to dst does not reach the caller")
	return got
}

// solvedWithOperator returns the solution of a problem whose operator has been accepted.
func solvedWithOperator(t *mark.Trial, p vi.Problem, start []float64) []float64 {
	t.Given("the points that vi.Solve visits from %v", start)
	res, err := vi.Solve(context.Background(), p, start, nil, nil)
	t.Require(err == nil, "the solver says: %v", err)
	t.Require(res.Status == solve.Solved, "the solver must find the solution, and it reports %v", res)
	return res.X
}

func gradeLinearProgramOperator(t *mark.Trial, operator func(dst, u []float64)) {
	A, b, c := mat.NewDense(2, 2, []float64{1, 3, 1, 1}), []float64{6, 4}, []float64{2, 3}
	// Small entries make c − Aᵀλ positive and Ax − b negative, and large ones the reverse.
	for _, u := range [][]float64{t.Vector(4, 0.1, 0.7), t.Vector(4, 3, 6), t.Vector(4, 0.1, 4), t.Vector(4, 0.1, 4)} {
		x, lambda := u[:2], u[2:]
		top, bottom := plus(c, -1, times(A.T(), lambda)), plus(times(A, x), -1, b)
		got := learnersOperatorAt(t, operator, u)

		if !mark.Same(got[:2], top) {
			t.Advise(mark.Same(got[:2], c), "These are the costs alone. The multipliers, u[2] and u[3], must enter too.")
			t.Advise(mark.Same(got[:2], plus(c, -1, times(A, lambda))), "Look at the transpose: the entry for x₁ needs the coefficients of x₁ in both constraints.")
			t.Advise(mark.Same(got[:2], plus(c, 1, times(A.T(), lambda))), "Look at the sign of λ in the Lagrangian.")
		}
		t.EqualVector("the part of F for x, dst[0] and dst[1],", got[:2], top)
		if !mark.Same(got[2:], bottom) {
			t.Advise(mark.Same(got[2:], scaled(-1, bottom)), "The sign is reversed: an entry must be positive where its constraint holds with room to spare.")
			t.Advise(mark.Same(got[2:], []float64{bottom[1], bottom[0]}), "Keep the constraints in the order of the statement.")
		}
		t.EqualVector("the part of F for λ, dst[2] and dst[3],", got[2:], bottom)
	}
	u := solvedWithOperator(t, vi.NCP(operator), make([]float64, 4))
	t.Note("With your F, vi.Solve finds x = (%.3f, %.3f) and λ = (%.3f, %.3f).", u[0], u[1], u[2], u[3])
}

func gradeTrafficPlanner(t *mark.Trial, operator func(dst, u []float64)) {
	const (
		cars      = 4
		tolerance = 1e-6 // a gradient by differences will do
	)
	// routes returns the costs of the routes when a narrow road costs slope times its flow.
	routes := func(u []float64, slope float64) []float64 {
		first, last := slope*(u[0]+u[2]), slope*(u[1]+u[2])
		return []float64{first + 45, 45 + last, first + last}
	}
	for _, ranges := range [][4]float64{{0.2, 0.9, 1.1, 1.9}, {2, 2.9, 0.2, 0.9}, {0.1, 0.3, 0.4, 0.7}, {1.1, 1.5, 1.6, 2.3}} {
		abbey, brook := t.Number(ranges[0], ranges[1]), t.Number(ranges[2], ranges[3])
		u := []float64{abbey, brook, cars - abbey - brook}
		got, want := learnersOperatorAt(t, operator, u), routes(u, 20)

		// On the simplex, adding one number to every route leaves the VI as it is.
		shifted := slices.Clone(want)
		floats.AddConst(got[0]-want[0], shifted)
		if floats.Distance(got, shifted, 1) <= tolerance*floats.Norm(want, 1) {
			continue
		}
		t.Advise(mark.Same(got, routes(u, 10)), "These are the drivers' own times. One more car also delays the others on its road.")
		t.Advise(mark.Same(got, scaled(1.0/cars, want)), "This is the gradient of the mean time. The statement asks for the total.")
		t.Advise(true, "Write the total time as a sum over the roads, and differentiate it by each entry of u.")
		t.EqualVector("the planner's operator", got, want)
	}
	u := solvedWithOperator(t, vi.Problem{F: operator, Set: set.Simplex{Sum: cars}}, []float64{2, 2, 0})
	t.Note("Your planner sends %.2f, %.2f and %.2f thousand cars along the three routes, and the mean journey takes %.2f minutes.",
		u[0], u[1], u[2], floats.Dot(u, routes(u, 10))/cars)
}
