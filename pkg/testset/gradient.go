package testset

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/gradient"
	"github.com/contraction-methods/contraction/pkg/prox"
	"github.com/contraction-methods/contraction/pkg/set"
)

// Quadratics returns the problems min ½xᵀHx + cᵀx, where the eigenvalues of H fall
// geometrically from 1 to 1/condition. The condition must be from 1 to 10¹². The residual
// is ‖∇f(x)‖∞.
func Quadratics(n, count int, seed uint64, condition float64) []Gradient {
	return conditionedFamily("quadratic", n, count, seed, condition, func(r source) Gradient {
		return quadratic(r, n, condition, free, func(*gradient.Problem) {})
	})
}

// BoxQuadratics returns [Quadratics] over the box −1 ≤ x ≤ 1, with about half of a
// solution's entries at a bound. The residual is ‖x − P[x − ∇f(x)]‖∞.
func BoxQuadratics(n, count int, seed uint64, condition float64) []Gradient {
	return conditionedFamily("box quadratic", n, count, seed, condition, func(r source) Gradient {
		return quadratic(r, n, condition, box, func(p *gradient.Problem) {
			p.Set = set.Box{Lower: slices.Repeat([]float64{-1}, n), Upper: slices.Repeat([]float64{1}, n)}
		})
	})
}

// L1Quadratics returns [Quadratics] with the Penalty h(x) = ‖x‖₁, which is the form of a
// LASSO. About a fifth of a solution's entries are not zero. The residual is
// ‖x − prox_h(x − ∇f(x))‖∞.
func L1Quadratics(n, count int, seed uint64, condition float64) []Gradient {
	return conditionedFamily("ℓ₁ quadratic", n, count, seed, condition, func(r source) Gradient {
		c := quadratic(r, n, condition, l1, func(p *gradient.Problem) { p.Penalty = prox.L1{Weight: 1} })
		c.Solution.Objective += sumAbs(c.Solution.X)
		return c
	})
}

// quadratic plants a solution. The Set or Penalty that complete adds must be h.
func quadratic(r source, n int, condition float64, h term, complete func(*gradient.Problem)) Gradient {
	hessian := r.definite(n, condition)
	x, g := h.solution(r, n)
	c := minus(g, times(hessian, x))
	return Gradient{
		Problem: func() gradient.Problem {
			p := gradient.Problem{H: mat.DenseCopyOf(hessian), C: slices.Clone(c), Lipschitz: 1}
			complete(&p)
			return p
		},
		Start: startFor(x), Solution: certify.Solution{X: x, Objective: (dot(x, g) + dot(x, c)) / 2},
		Lipschitz: 1, Modulus: 1 / condition, Residual: h.natural(n, affine(hessian, c)),
	}
}

// LogisticLosses returns smooth problems that are not quadratic, given by Gradient and Value:
//
//	min Σᵢ log(1 + exp(aᵢᵀx)) + 0.005‖x‖² + cᵀx,
//
// with 2n terms in the sum. The residual is ‖∇f(x)‖∞.
func LogisticLosses(n, count int, seed uint64) []Gradient {
	const ridge = 0.01
	return family("logistic", n, count, seed, func(r source) Gradient {
		a, solution, c := r.matrix(2*n, n, 3/math.Sqrt(float64(n))), r.vector(n, 1), make([]float64, n)
		value := func(x []float64) float64 {
			sum := ridge*dot(x, x)/2 + dot(c, x)
			for i := range 2 * n {
				t := dot(a.RawRowView(i), x)
				sum += max(t, 0) + math.Log1p(math.Exp(-math.Abs(t)))
			}
			return sum
		}
		slope := func(dst, x []float64) {
			for j := range dst {
				dst[j] = ridge*x[j] + c[j]
			}
			for i := range 2 * n {
				row := a.RawRowView(i)
				weight := 1 / (1 + math.Exp(-dot(row, x)))
				for j, v := range row {
					dst[j] += weight * v
				}
			}
		}
		withoutC := make([]float64, n)
		slope(withoutC, solution)
		copy(c, negated(withoutC))
		lipschitz := math.Pow(norm(a), 2)/4 + ridge
		return Gradient{
			Problem: func() gradient.Problem { return gradient.Problem{Gradient: slope, Value: value, Lipschitz: lipschitz} },
			Start:   make([]float64, n), Solution: certify.Solution{X: solution, Objective: value(solution)},
			Lipschitz: lipschitz, Modulus: ridge, Residual: free.natural(n, slope),
		}
	})
}
