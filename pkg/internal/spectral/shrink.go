package spectral

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/linalg"
	"github.com/contraction-methods/contraction/pkg/internal/scratch"
	"github.com/contraction-methods/contraction/pkg/linop"
)

// Shrinker lowers the singular values of a matrix by τ, and drops those below it.
//
// With M the matrix or its transpose, whichever is wide, the left singular vectors
// are eigenvectors of MMᵀ. Forming that squares the condition number, so a round
// trusts only the singular values within a factor trustedRatio of the largest, takes their
// part out of M, and leaves the rest to another round. The error is then about
// trustedRatio roundings of the largest singular value.
type Shrinker struct {
	// Values holds the singular values of the latest result that are not zero.
	Values []float64

	svd       linop.SVD
	eigen     linalg.Symmetric
	m         linalg.Matrix
	remainder []float64 // the storage of m, less the parts that earlier rounds found
	gram      []float64
	u, b      []float64 // rows uᵢ, and rows uᵢᵀM = σᵢvᵢᵀ

	guess               []float64 // orthonormal rows near the leading uᵢ, for Approximate
	rotation, projected []float64
	random              rand.PCG
}

const (
	trustedRatio = 256
	maxRounds    = 3 // more would cost as much as a full decomposition
)

// Shrink sets dst = U·diag(max(σ − τ, 0))·Vᵀ for the rows×cols matrix a. The two
// may be the same.
func (s *Shrinker) Shrink(dst, a []float64, rows, cols int, tau float64) {
	s.guess = s.guess[:0]
	if min(rows, cols) >= linalg.Large && s.shrinkInRounds(dst, a, rows, cols, tau) {
		return
	}
	s.svd.Factorize(a, rows, cols)
	s.Values = scratch.Resize(s.Values, min(rows, cols))[:0]
	for i, sigma := range s.svd.Values {
		if s.svd.Values[i] = max(sigma-tau, 0); s.svd.Values[i] != 0 {
			s.Values = append(s.Values, s.svd.Values[i])
		}
	}
	s.svd.Compose(dst)
}

// SingularValues returns those of a, or none if a is zero. They last until the
// next call of any method.
func (s *Shrinker) SingularValues(a []float64, rows, cols int) []float64 {
	if !slices.ContainsFunc(a, func(v float64) bool { return v != 0 }) {
		return nil
	}
	s.svd.FactorizeValues(a, rows, cols)
	return s.svd.Values
}

// Norm returns the largest singular value of a.
func (s *Shrinker) Norm(a []float64, rows, cols int) float64 {
	if min(rows, cols) < linalg.Large {
		s.svd.FactorizeValues(a, rows, cols)
		return s.svd.Values[0]
	}
	unit, ok := s.load(a, rows, cols)
	if !ok || !s.reduce(s.m, false) {
		return math.NaN()
	}
	return unit * math.Sqrt(s.eigen.Values[s.m.Rows-1])
}

func wide(a []float64, rows, cols int) linalg.Matrix {
	if rows > cols {
		return linalg.Of(a, rows, cols).T()
	}
	return linalg.Of(a, rows, cols)
}

// load makes M a copy of a, divided by unit.
func (s *Shrinker) load(a []float64, rows, cols int) (unit float64, ok bool) {
	p := min(rows, cols)
	s.remainder, s.b = scratch.Resize(s.remainder, rows*cols), scratch.Resize(s.b, rows*cols)
	s.gram, s.u = scratch.Resize(s.gram, p*p), scratch.Resize(s.u, p*p)
	s.m = wide(s.remainder, rows, cols)
	return linalg.Normalize(s.remainder, a[:rows*cols])
}

// reduce finds the eigenvalues of MMᵀ.
func (s *Shrinker) reduce(m linalg.Matrix, vectors bool) bool {
	clear(s.gram[:m.Rows*m.Rows])
	linalg.GramAdd(s.gram, m)
	return s.eigen.Reduce(s.gram, m.Rows, vectors)
}

// above counts the eigenvalues whose square roots exceed level.
func (s *Shrinker) above(level float64) (count int) {
	for _, v := range s.eigen.Values {
		if v > level*level {
			count++
		}
	}
	return count
}

// shrinkInRounds reports false, and leaves dst alone, if the method does not suit.
func (s *Shrinker) shrinkInRounds(dst, a []float64, rows, cols int, tau float64) bool {
	unit, ok := s.load(a, rows, cols)
	p, q, level, found := s.m.Rows, s.m.Cols, tau/unit, 0
	for ok && level > 0 && s.reduce(s.m, true) {
		top := math.Sqrt(max(s.eigen.Values[p-1], 0))
		if top > level*math.Pow(trustedRatio, maxRounds) {
			break
		}
		count := min(s.above(max(level, top/trustedRatio)), p-found)
		u, b := s.u[found*p:], s.b[found*q:]
		s.eigen.Vectors(u, p-count, p)
		linalg.Mul(b, linalg.Of(u, count, p), s.m)
		found += count
		if top/trustedRatio <= level || found == p {
			s.saveGuess(found, count)
			s.compose(dst, s.u[:found*p], s.b, level, unit)
			return true
		}
		s.add(s.remainder, -1, u[:count*p], b)
	}
	return false
}

// add adds alpha·Σ uᵢbᵢᵀ to dst, which is stored as M is.
func (s *Shrinker) add(dst []float64, alpha float64, u, b []float64) {
	count := len(u) / s.m.Rows
	left, right := linalg.Of(u, count, s.m.Rows), linalg.Of(b, count, s.m.Cols)
	if s.m.Transposed {
		left, right = right, left
	}
	linalg.MulAdd(dst, alpha, left.T(), right)
}

// compose sets dst and Values from the vectors of M = a/unit. It destroys b.
func (s *Shrinker) compose(dst, u, b []float64, level, unit float64) {
	p, q := s.m.Rows, s.m.Cols
	s.Values = scratch.Resize(s.Values, p)[:0]
	for i := range len(u) / p {
		row := b[i*q : (i+1)*q]
		if sigma := floats.Norm(row, 2); sigma > level {
			floats.Scale(unit*(1-level/sigma), row)
			s.Values = append(s.Values, unit*(sigma-level))
		} else {
			clear(row)
		}
	}
	clear(dst)
	s.add(dst, 1, u, b)
}
