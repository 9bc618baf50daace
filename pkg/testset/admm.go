package testset

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/admm"
	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/linop"
	"github.com/contraction-methods/contraction/pkg/prox"
	"github.com/contraction-methods/contraction/pkg/set"
)

// TwoBlocks returns the problems min ½‖x − c‖² + ‖y‖₁ subject to Ax − y = b, with n
// entries in each block. Every block has an exact subproblem and a prox, so that every
// method applies. The residual is the largest of ‖Ax − y − b‖∞, ‖x − c − Aᵀλ‖∞ and
// ‖y − prox(y − λ)‖∞.
func TwoBlocks(n, count int, seed uint64) []ADMM {
	return family("two blocks", n, count, seed, func(r source) ADMM { return separable(r, n, false) })
}

// ThreeBlocks returns [TwoBlocks] with a third block z ≥ 0. It adds dᵀz to the objective
// and Qz to the left side, for an orthogonal Q, and ‖min(z, d − Qᵀλ)‖∞ to the terms of the
// residual.
func ThreeBlocks(n, count int, seed uint64) []ADMM {
	return family("three blocks", n, count, seed, func(r source) ADMM { return separable(r, n, true) })
}

func separable(r source, n int, third bool) ADMM {
	a, x := r.unitMatrix(n, n), r.vector(n, 1)
	y, lambda := l1.solution(r, n)
	pull := transposeTimes(a, lambda)
	c, b, bound := minus(x, pull), minus(times(a, x), y), norm(a)
	solution := certify.Solution{X: slices.Concat(x, y), Multipliers: lambda, Objective: dot(pull, pull)/2 + sumAbs(y)}
	lipschitz := math.Hypot(bound, 1)

	var q *mat.Dense
	var d []float64
	if third {
		z, slack := orthant.solution(r, n)
		q = r.orthogonal(n)
		d, b = minus(slack, negated(transposeTimes(q, lambda))), minus(b, negated(times(q, z)))
		solution.X, solution.Objective, lipschitz = append(solution.X, z...), solution.Objective+dot(d, z), math.Hypot(lipschitz, 1)
	}

	first, err := admm.LeastSquares(linop.Identity(n), c, a) // its Solve has no workspace
	return ADMM{
		Problem: func() admm.Problem {
			blocks := []admm.Block{
				{Theta: prox.SquaredL2{Weight: 1, Center: slices.Clone(c)}, A: mat.DenseCopyOf(a), Solve: first.Solve, Norm: bound},
				admm.Negated(prox.L1{Weight: 1}, n),
			}
			if third {
				theta := prox.PlusLinear{F: prox.Indicator{Set: set.Nonnegative{}}, C: slices.Clone(d)}
				blocks = append(blocks, admm.Block{Theta: theta, A: mat.DenseCopyOf(q), Norm: 1})
			}
			return admm.Problem{Blocks: blocks, B: slices.Clone(b)}
		},
		Start:    admm.Point{X: make([]float64, len(solution.X)), Multipliers: make([]float64, n)},
		Solution: solution, Lipschitz: lipschitz, err: err,
		Residual: sized(len(solution.X), n, func(all, lambda []float64) float64 {
			x, y, z := all[:n], all[n:2*n], all[2*n:]
			excess := minus(minus(times(a, x), y), b)
			worst := max(free.worst(x, minus(minus(x, c), transposeTimes(a, lambda))), l1.worst(y, lambda))
			if third {
				excess = minus(excess, negated(times(q, z)))
				worst = max(worst, orthant.worst(z, minus(d, transposeTimes(q, lambda))))
			}
			return max(worst, free.worst(lambda, excess))
		}),
	}
}
