package testset

import (
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/ppa"
	"github.com/contraction-methods/contraction/pkg/prox"
	"github.com/contraction-methods/contraction/pkg/set"
)

// BasisPursuits returns the problems min ‖x‖₁ subject to Ax = b, with n unknowns and
// ⌈2n/3⌉ equations. The residual is the larger of ‖Ax − b‖∞ and ‖x − prox(x + Aᵀλ)‖∞.
func BasisPursuits(n, count int, seed uint64) []PPA {
	return family("basis pursuit", n, count, seed, func(r source) PPA {
		m := (2*n + 2) / 3
		a, lambda := r.unitMatrix(m, n), r.vector(m, 3)
		x, g := l1.solution(r, n)
		x[0], g[0] = 1, -1 // so that b is not zero

		// A change of rank one makes Aᵀλ the subgradient −g.
		a.RankOne(a, 1/dot(lambda, lambda), mat.NewVecDense(m, lambda), mat.NewVecDense(n, minus(negated(g), transposeTimes(a, lambda))))
		b, bound := times(a, x), norm(a)
		return PPA{
			Problem: func() ppa.Problem {
				return ppa.Problem{Objective: prox.L1{Weight: 1}, A: mat.DenseCopyOf(a), B: slices.Clone(b), Norm: bound}
			},
			Start:    ppa.Point{X: make([]float64, n), Multipliers: make([]float64, m)},
			Solution: certify.Solution{X: x, Multipliers: lambda, Objective: sumAbs(x)}, Lipschitz: bound,
			Residual: sized(n, m, func(x, lambda []float64) float64 {
				return max(free.worst(lambda, minus(times(a, x), b)), l1.worst(x, negated(transposeTimes(a, lambda))))
			}),
		}
	})
}

// NearestPoints returns the strongly convex problems min ½‖x − c‖² subject to Ax ≥ b, with
// n unknowns and n inequalities, about half of which are active. The residual is the
// larger of ‖min(λ, Ax − b)‖∞ and ‖x − c − Aᵀλ‖∞.
func NearestPoints(n, count int, seed uint64) []PPA {
	return family("nearest point", n, count, seed, func(r source) PPA {
		a, x := r.unitMatrix(n, n), r.vector(n, 1)
		lambda, slack := orthant.solution(r, n)
		pull := transposeTimes(a, lambda)
		b, c, bound := minus(times(a, x), slack), minus(x, pull), norm(a)
		return PPA{
			Problem: func() ppa.Problem {
				return ppa.Problem{
					Objective: prox.SquaredL2{Weight: 1, Center: slices.Clone(c)},
					A:         mat.DenseCopyOf(a), B: slices.Clone(b), Set: set.Nonnegative{}, Norm: bound,
				}
			},
			Start:    ppa.Point{X: make([]float64, n), Multipliers: make([]float64, n)},
			Solution: certify.Solution{X: x, Multipliers: lambda, Objective: dot(pull, pull) / 2}, Lipschitz: bound, Modulus: 1,
			Residual: sized(n, n, func(x, lambda []float64) float64 {
				return max(orthant.worst(lambda, minus(times(a, x), b)), free.worst(x, minus(minus(x, c), transposeTimes(a, lambda))))
			}),
		}
	})
}
