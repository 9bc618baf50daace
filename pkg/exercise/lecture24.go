package exercise

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/admm"
	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/exercise/internal/mark"
	"github.com/contraction-methods/contraction/pkg/lesson"
	"github.com/contraction-methods/contraction/pkg/prox"
	"github.com/contraction-methods/contraction/pkg/set"
	"github.com/contraction-methods/contraction/pkg/solve"
)

func init() {
	define("24-fair-matrices", gradeFairMatrices)
	define("24-two-turns-design", gradeTwoTurnsDesign)
}

// The entries of Q and M would give the formula away, so the grader compares
// their products with a vector.
func gradeFairMatrices(t *mark.Trial, matrices func(r float64) (Q, M *mat.Dense)) {
	for _, r := range []float64{t.Number(0.55, 0.95), t.Number(0.05, 0.45), t.Number(1.05, 1.9)} {
		t.Given("r = %v", r)
		Q, M := matrices(r)
		requireDesignMatrix(t, "Q", Q, 2)
		requireDesignMatrix(t, "M", M, 2)

		// The two vectors are independent, so the products fix the matrices.
		for _, sign := range []float64{1, -1} {
			e := []float64{t.Number(0.5, 1.4), sign * t.Number(1.6, 3)}
			rho := e[1] - e[0]
			residuals := []float64{(1-r)*e[1] - rho, rho}
			move := []float64{e[0], r*e[1] + r*rho}

			t.Given("r = %v, e = (e₂, e_λ) = %v", r, e)
			got := times(Q, e)
			t.Advise(mark.Same(times(Q.T(), e), residuals), "Your Q is transposed. mat.NewDense takes the entries row by row.")
			t.Advise(!mark.SameNumber(got[1], rho), "The second entry is ρ. See (24.3).")
			t.Advise(true, "The first entry is p₂ − λ̃. Block 2's price starts from the multiplier that it uses, which is neither λ nor λ̃.")
			t.EqualVector("Qe", got, residuals)

			t.Given("r = %v, e = (e₂, e_λ) = %v", r, e)
			got = times(M, e)
			t.Advise(mark.Same(times(M.T(), e), move), "Q fits, but your M is transposed. mat.NewDense takes the entries row by row.")
			t.Advise(!mark.SameNumber(got[0], move[0]), "Q fits. Me is v − v⁺, and the new image u₂ is the predicted one.")
			t.Advise(true, "Q fits. The second entry of Me is λ − λ⁺, the sum of two moves: one after each block, by r times the violation at that time.")
			t.EqualVector("Me", got, move)
		}
		verdict, err := certify.Matrices(Q, M)
		t.Require(err == nil, "the matrices cannot be judged: %v", err)
		t.Note("r = %v: %v.", r, verdict)
	}
}

func requireDesignMatrix(t *mark.Trial, name string, M *mat.Dense, n int) {
	t.Require(M != nil, "%s must be a %d×%d matrix, and yours is nil", name, n, n)
	rows, columns := M.Dims()
	t.Require(rows == n && columns == n, "%s must be %d×%d, and yours is %d×%d", name, n, n, rows, columns)
}

func gradeTwoTurnsDesign(t *mark.Trial, design func() (tau float64, M *mat.Dense)) {
	const limit = 5000
	tau, M := design()
	t.Given("τ = %v", tau)
	t.Require(tau >= 0 && !math.IsInf(tau, 0), "the brake τ must be a finite number, and not negative")
	requireDesignMatrix(t, "M", M, 6)

	method := twoTurnsMethod(tau, M)
	verdict, err := certify.Matrices(method.Q, M)
	t.Require(err == nil, "the matrices cannot be judged: %v", err)
	t.Advise(verdict.SignQ != certify.Definite, "With this brake Qᵀ + Q is not positive definite, so by Theorem 24.3 no M can pass.")
	t.Advise(!verdict.Symmetric, "This brake allows a correction. Theorem 24.3 gives every one, from the Q that has this τ and β = %v.", method.Beta)
	t.Advise(verdict.SignH != certify.Definite, "This brake allows a correction, but D = QᵀM must be positive definite. Look at the signs.")
	t.Advise(true, "H is fine, but the step is too long: D = QᵀM must leave a part of the budget Qᵀ + Q.")
	t.Require(verdict.Strict(), "H and G must be symmetric and positive definite, and the verdict is %q", verdict)

	t.Given("τ = %v", tau)
	run := func(settings *solve.Settings, method admm.Method) *solve.Result {
		res, err := admm.Solve(context.Background(), islandOnDayOne(), admm.Point{}, settings, method)
		t.Require(err == nil, "the solver says: %v", err)
		return res
	}
	star := run(&solve.Settings{Tolerance: 1e-12}, nil)
	record := certify.New(certify.Solution{X: star.X, Multipliers: star.Multipliers})
	res := run(&solve.Settings{MaxIterations: limit, Observers: []solve.Observer{record}}, method)
	t.Require(record.Holds(), "the certificate must hold on day 1 (%v)", record)
	t.Advise(true, "The design is safe, but slow. A heavy brake does that, and so does a D that spends almost none, or almost all, of the budget.")
	t.Require(res.Status == solve.Solved, "day 1 must be solved in at most %d steps, and after %d the residual is %.2g", limit, res.Iterations, res.Residual)
	t.Note("Your design solves day 1 in %d steps, and its certificate holds at each.", res.Iterations)
}

// twoTurnsMethod has the order "1 L 23 456", with β = 0.5.
func twoTurnsMethod(tau float64, M *mat.Dense) admm.Custom {
	const b = 0.5
	d := (1 + tau) * b
	return admm.Custom{
		Beta: b, Proximal: []float64{0, tau, tau, tau, tau, tau}, M: M,
		Q: mat.NewDense(6, 6, []float64{
			d, 0, 0, 0, 0, 0,
			0, d, 0, 0, 0, 0,
			b, b, d, 0, 0, 0,
			b, b, 0, d, 0, 0,
			b, b, 0, 0, d, 0,
			-1, -1, -1, -1, -1, 1 / b,
		}),
		Predict: func(w *admm.Iterator) {
			w.Minimize(w.Lambda, 0)
			w.UpdateMultiplier()
			w.Minimize(w.Lambda, 1, 2)
			w.Minimize(w.Lambda, 3, 4, 5)
		},
	}
}

// islandOnDayOne is island(1) of the lecture.
func islandOnDayOne() admm.Problem {
	const hours = 24
	random := lesson.Rand(1)
	peak, sun, gust := 3.5+1.5*random.Float64(), 4+3*random.Float64(), 6*random.Float64()
	var demand, sunshine, wind []float64
	for hour := range hours {
		h := float64(hour)
		bump := func(at, width float64) float64 { return math.Exp(-(h - at) * (h - at) / (2 * width * width)) }
		demand = append(demand, 4+2*bump(8, 2)+peak*bump(19, 2.5))
		sunshine = append(sunshine, max(0, sun*math.Cos((h-13)/4)))
		wind = append(wind, 1.5+math.Cos(h/3+gust))
	}
	flat := func(c float64) []float64 { return slices.Repeat([]float64{c}, hours) }
	firm := func(limits set.Set, fuel, wear float64) admm.Block {
		return admm.Identity(prox.PlusLinear{F: prox.PlusQuadratic{F: prox.Indicator{Set: limits}, Weight: wear}, C: flat(fuel)}, hours)
	}
	upTo := func(upper []float64) set.Set { return set.Box{Lower: flat(0), Upper: upper} }
	store := func(low, high, total float64) set.Set {
		return set.BoxSlice{Box: set.Box{Lower: flat(low), Upper: flat(high)}, Plane: set.Hyperplane{Normal: flat(1), Offset: total}}
	}
	return admm.Problem{B: demand, Serial: true, Blocks: []admm.Block{
		firm(upTo(flat(6)), 2, 1), firm(upTo(sunshine), 0, 0.1), firm(upTo(wind), 0, 0.1),
		firm(store(0, 2, 14), 0, 0.2), firm(store(-1.5, 1.5, 0), 0, 0.5), firm(store(-2, 0, -12), 0, 0.2),
	}}
}
