package exercise

import (
	"math"

	"gonum.org/v1/gonum/mat"
)

func init() {
	// pair makes an answer from the entries of Q and then of M.
	pair := func(entries func(r float64) []float64) func(float64) (Q, M *mat.Dense) {
		return func(r float64) (Q, M *mat.Dense) {
			v := entries(r)
			return mat.NewDense(2, 2, v[:4]), mat.NewDense(2, 2, v[4:])
		}
	}
	expect("24-fair-matrices",
		right("Q as HM", func(r float64) (Q, M *mat.Dense) {
			Q, M = new(mat.Dense), mat.NewDense(2, 2, []float64{1, 0, -r, r + r})
			Q.Mul(mat.NewDense(2, 2, []float64{1 - r/2, -0.5, -0.5, 0.5 / r}), M)
			return Q, M
		}),
		wrong("the starter", pair(func(float64) []float64 { return []float64{1, 0, -1, 1, 1, 0, -1, 1} }), "p₂ − λ̃"),
		wrong("another Q that contracts", pair(func(r float64) []float64 { return []float64{1.6, -1.2, -1.35, 1.2, 1, 0, -r, 2 * r} }), "Qe is not right"),
		wrong("twice Q", pair(func(r float64) []float64 { return []float64{2, -2 * r, -2, 2, 1, 0, -r, 2 * r} }), "(24.3)"),
		wrong("r = 0.8 only", pair(func(float64) []float64 { return []float64{1, -0.8, -1, 1, 1, 0, -0.8, 1.6} }), "Qe is not right"),
		wrong("Q transposed", pair(func(r float64) []float64 { return []float64{1, -1, -r, 1, 1, 0, -r, 2 * r} }), "Q is transposed"),
		wrong("M transposed", pair(func(r float64) []float64 { return []float64{1, -r, -1, 1, 1, -r, 0, 2 * r} }), "M is transposed"),
		wrong("only the second move", pair(func(r float64) []float64 { return []float64{1, -r, -1, 1, 1, 0, -r, r} }), "two moves"),
		wrong("a full second move", pair(func(r float64) []float64 { return []float64{1, -r, -1, 1, 1, 0, -1, 1 + r} }), "two moves"),
		wrong("r on the image too", pair(func(r float64) []float64 { return []float64{1, -r, -1, 1, r, 0, -r, 2 * r} }), "the predicted one"),
		wrong("no matrices", func(float64) (Q, M *mat.Dense) { return nil, nil }, "nil"),
		wrong("the leader kept", func(float64) (Q, M *mat.Dense) { return mat.NewDense(3, 3, nil), mat.NewDense(3, 3, nil) }, "2×2"),
	)

	// recipe spends a share of the budget that the brake tau gives.
	recipe := func(tau, share float64) *mat.Dense {
		Q := twoTurnsMethod(tau, nil).Q
		var D, M mat.Dense
		D.Add(Q.T(), Q)
		D.Scale(share, &D)
		if err := M.Solve(Q.T(), &D); err != nil {
			panic(err)
		}
		return &M
	}
	accept := func(step float64) *mat.Dense {
		M := mat.NewDense(6, 6, nil)
		for i := range 5 {
			M.Set(i, i, step)
			M.Set(5, i, -0.5*step)
		}
		M.Set(5, 5, step)
		return M
	}
	design := func(tau float64, M *mat.Dense) func() (float64, *mat.Dense) {
		return func() (float64, *mat.Dense) { return tau, M }
	}
	var euclidean mat.Dense
	euclidean.Scale(0.1, twoTurnsMethod(2, nil).Q)
	expect("24-two-turns-design",
		right("half of the budget", design(0.5, recipe(0.5, 0.5))),
		right("a heavy brake", design(10, recipe(10, 0.9))),
		right("a short step along Qe", design(2, &euclidean)),
		wrong("the starter", design(0, accept(1)), "no M can pass"),
		wrong("the recipe without a brake", design(0, recipe(0, 0.5)), "no M can pass"),
		wrong("only a brake", design(5, accept(1)), "not symmetric"),
		wrong("a brake and a short step", design(1, accept(0.01)), "not symmetric"),
		wrong("the M of another brake", design(2, recipe(1, 0.5)), "this τ"),
		wrong("the whole budget", design(1, recipe(1, 1)), "too long"),
		wrong("γ in place of γ/2", design(1, recipe(1, 1.5)), "too long"),
		wrong("the wrong sign", design(1, recipe(1, -0.5)), "signs"),
		wrong("hardly a step", design(1, recipe(1, 1e-6)), "at most 5000"),
		wrong("no step", design(1, accept(0)), "singular"),
		wrong("a negative brake", design(-1, accept(1)), "not negative"),
		wrong("a brake that is no number", design(math.NaN(), accept(1)), "finite"),
		wrong("an M that holds NaN", design(1, accept(math.NaN())), "cannot be judged"),
		wrong("no M", design(1, nil), "nil"),
	)
}

func init() {
	// entries reads Q and then M, row by row.
	entries := func(f func(r float64) []float64) func(float64) (Q, M *mat.Dense) {
		return func(r float64) (Q, M *mat.Dense) { return mat.NewDense(2, 2, f(r)[:4]), mat.NewDense(2, 2, f(r)[4:]) }
	}
	// Invented from the statement alone, by a model that had not seen the grader.
	expect("24-fair-matrices",
		right("Q as HM", func(r float64) (Q, M *mat.Dense) {
			Q, M = new(mat.Dense), mat.NewDense(2, 2, []float64{1, 0, -r, r + r})
			Q.Mul(mat.NewDense(2, 2, []float64{1 - r/2, -0.5, -0.5, 0.5 / r}), M)
			return Q, M
		}),
		wrong("Q transposed", entries(func(r float64) []float64 { return []float64{1, -1, -r, 1, 1, 0, -r, 2 * r} }), ""),
		wrong("the sign of r in Q", entries(func(r float64) []float64 { return []float64{1, r, -1, 1, 1, 0, -r, 2 * r} }), ""),
		wrong("1 − r in Q", entries(func(r float64) []float64 { return []float64{1, 1 - r, -1, 1, 1, 0, -r, 2 * r} }), ""),
		wrong("one move of λ", entries(func(r float64) []float64 { return []float64{1, -r, -1, 1, 1, 0, -r, r} }), ""),
		wrong("a full second move", entries(func(r float64) []float64 { return []float64{1, -r, -1, 1, 1, 0, -1, 1 + r} }), ""),
		wrong("M before Q", entries(func(r float64) []float64 { return []float64{1, 0, -r, 2 * r, 1, -r, -1, 1} }), ""),
		wrong("r capped at 1", entries(func(r float64) []float64 {
			r = min(r, 1)
			return []float64{1, -r, -1, 1, 1, 0, -r, 2 * r}
		}), ""),
	)

	// byRecipe returns the brake tau, and M = Q⁻ᵀD for the Q with the brake assumed.
	// heard is how many firms go in the first turn.
	byRecipe := func(tau, assumed float64, heard int, split func(budget *mat.Dense)) func() (float64, *mat.Dense) {
		return func() (float64, *mat.Dense) {
			Q := mat.NewDense(6, 6, nil)
			for i := range 5 {
				Q.Set(i, i, 0.5*(1+assumed))
				Q.Set(5, i, -1)
				for j := 0; j < heard && i >= heard; j++ {
					Q.Set(i, j, 0.5)
				}
			}
			Q.Set(5, 5, 2)
			var D, M mat.Dense
			D.Add(Q, Q.T())
			split(&D)
			if err := M.Solve(Q.T(), &D); err != nil {
				panic(err)
			}
			return tau, &M
		}
	}
	part := func(c float64) func(*mat.Dense) { return func(D *mat.Dense) { D.Scale(c, D) } }
	// Invented from the statement alone, by a model that had not seen the grader.
	expect("24-two-turns-design",
		right("most of the budget", byRecipe(2, 2, 2, part(0.9))),
		right("a light brake", byRecipe(0.4, 0.4, 2, part(0.5))),
		right("a diagonal D", byRecipe(3, 3, 2, func(D *mat.Dense) { D.Copy(mat.NewDiagDense(6, []float64{1, 1, 1, 1, 1, 1})) })),
		wrong("the whole budget", byRecipe(1, 1, 2, part(1)), ""),
		wrong("more than the budget", byRecipe(1, 1, 2, part(1.05)), ""),
		wrong("the brake on the boundary", byRecipe(0.25, 0.25, 2, part(0.5)), ""),
		wrong("no brake", byRecipe(0, 0, 2, part(0.5)), ""),
		wrong("M for another brake", byRecipe(1, 1.1, 2, part(0.5)), ""),
		wrong("M for the lecture's order", byRecipe(1, 1, 5, part(0.5)), ""),
		wrong("a step that hardly moves", byRecipe(1, 1, 2, part(1e-4)), ""),
		wrong("no step", byRecipe(1, 1, 2, part(0)), ""),
		wrong("backwards", byRecipe(1, 1, 2, part(-0.5)), ""),
		wrong("a brake that is NaN", byRecipe(math.NaN(), 1, 2, part(0.5)), ""),
	)
}
