package testset

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/internal/vitest"
	"github.com/contraction-methods/contraction/pkg/prox"
	"github.com/contraction-methods/contraction/pkg/set"
	"github.com/contraction-methods/contraction/pkg/vi"
)

// LCPs returns monotone linear complementarity problems u ≥ 0, Mu + q ≥ 0, uᵀ(Mu + q) = 0
// with M = AᵀA + B, where B is skew and the entries of A and B are uniform in (−5, 5).
// About half of a solution's entries are zero, and the others are below 10. The residual
// is ‖min(u, F(u))‖∞.
func LCPs(n, count int, seed uint64) []VI {
	return family("LCP", n, count, seed, func(r source) VI { return complementarity(r.seed, n, true) })
}

// NCPs returns nonlinear complementarity problems, given by F. They are as [LCPs], with
// dᵢ·arctan(aᵢuᵢ) added to Fᵢ, for aᵢ and dᵢ uniform in (0, 1).
func NCPs(n, count int, seed uint64) []VI {
	return family("NCP", n, count, seed, func(r source) VI { return complementarity(r.seed, n, false) })
}

func complementarity(seed uint64, n int, linear bool) VI {
	p := vitest.Planted(seed, n, linear)
	c := VI{
		Problem: func() vi.Problem { return vi.LCP(mat.DenseCopyOf(p.M), slices.Clone(p.Q)) },
		Start:   startFor(p.Solution), Solution: certify.Solution{X: p.Solution},
		Lipschitz: norm(p.M), Residual: orthant.natural(n, p.F),
	}
	if !linear {
		c.Problem = func() vi.Problem { return vi.NCP(p.F) }
		c.Lipschitz++ // no arctangent is steeper than 1
	}
	return c
}

// ConditionedLCPs returns strongly monotone LCPs that are as ill-conditioned as you ask.
// M is a symmetric matrix with eigenvalues from 1/condition to 1, plus a skew one whose
// norm is about 1/condition. The condition must be from 1 to 10¹². The residual is
// ‖min(u, F(u))‖∞.
func ConditionedLCPs(n, count int, seed uint64, condition float64) []VI {
	return conditionedFamily("LCP", n, count, seed, condition, func(r source) VI {
		m, b := r.definite(n, condition), r.skew(n)
		b.Scale(1/condition, b)
		m.Add(m, b)
		return linearVI(r, m, 1/condition, orthant, vi.Problem{Set: set.Nonnegative{}})
	})
}

// MixedVIs returns mixed variational inequalities with the Penalty θ(u) = ‖u‖₁ and
// F(u) = Mu + q. M is a symmetric matrix with eigenvalues from 0.1 to 1, plus a skew one
// whose norm is about 1. The residual is ‖u − prox_θ(u − F(u))‖∞.
func MixedVIs(n, count int, seed uint64) []VI {
	return family("mixed VI", n, count, seed, func(r source) VI {
		m := r.definite(n, 10)
		m.Add(m, r.skew(n))
		return linearVI(r, m, 0.1, l1, vi.Problem{Penalty: prox.L1{Weight: 1}})
	})
}

// linearVI plants a solution for the matrix m. The Set or Penalty of p must be h.
func linearVI(r source, m *mat.Dense, modulus float64, h term, p vi.Problem) VI {
	n, _ := m.Dims()
	solution, f := h.solution(r, n)
	q := minus(f, times(m, solution))
	return VI{
		Problem: func() vi.Problem {
			return vi.Problem{M: mat.DenseCopyOf(m), Q: slices.Clone(q), Set: p.Set, Penalty: p.Penalty}
		},
		Start: startFor(solution), Solution: certify.Solution{X: solution},
		Lipschitz: norm(m), Modulus: modulus, Residual: h.natural(n, affine(m, q)),
	}
}

// MatrixGames returns the games min_x max_y xᵀAy, where each player mixes n strategies,
// so that u = (x, y) has 2n entries. F(u) = (Ay, −Aᵀx) is skew: it is monotone, but the
// plain projection method circles the solution. The residual is the larger of the duality
// gap max(Aᵀx) − min(Ay) and the amount by which x or y fails to be a probability vector.
func MatrixGames(n, count int, seed uint64) []VI {
	return family("game", n, count, seed, func(r source) VI {
		x, lossX := mixedStrategy(r, n)
		y, lossY := mixedStrategy(r, n)

		// Two changes of rank one give Ay = lossX and Aᵀx = −lossY. They are compatible,
		// as each strategy that is played has no loss.
		a := r.unitMatrix(n, n)
		a.RankOne(a, 1/dot(y, y), mat.NewVecDense(n, minus(lossX, times(a, y))), mat.NewVecDense(n, y))
		a.RankOne(a, 1/dot(x, x), mat.NewVecDense(n, x), mat.NewVecDense(n, minus(negated(lossY), transposeTimes(a, x))))
		m := mat.NewDense(2*n, 2*n, nil)
		for i := range n {
			for j, v := range a.RawRowView(i) {
				m.Set(i, n+j, v)
				m.Set(n+j, i, -v)
			}
		}
		return VI{
			Problem: func() vi.Problem {
				player := set.Block{Size: n, Set: set.Simplex{Sum: 1}}
				return vi.Problem{M: mat.DenseCopyOf(m), Set: set.Product{player, player}}
			},
			Start:     slices.Repeat([]float64{1 / float64(n)}, 2*n),
			Solution:  certify.Solution{X: slices.Concat(x, y)},
			Lipschitz: norm(a),
			Residual: sized(2*n, 0, func(u, _ []float64) float64 {
				x, y := u[:n], u[n:]
				gap := slices.Max(transposeTimes(a, x)) - slices.Min(times(a, y))
				return max(gap, offSimplex(x), offSimplex(y))
			}),
		}
	})
}

// mixedStrategy plays the first half of n strategies, and gives the others a loss.
func mixedStrategy(r source, n int) (x, loss []float64) {
	x, loss = make([]float64, n), make([]float64, n)
	for i := range n {
		if v := 1 + r.uniform(0.5); 2*i < n {
			x[i] = v
		} else {
			loss[i] = v / float64(n)
		}
	}
	total := sumAbs(x)
	for i := range x {
		x[i] /= total
	}
	return x, loss
}

func offSimplex(x []float64) float64 {
	var sum float64
	for _, v := range x {
		sum += v
	}
	return max(math.Abs(sum-1), -slices.Min(x))
}
