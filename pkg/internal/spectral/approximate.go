package spectral

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/linalg"
	"github.com/contraction-methods/contraction/pkg/internal/scratch"
)

// LeastOrder is the fewest rows and columns for which Approximate saves enough.
const LeastOrder = 128

const maxPasses = 6

// width returns how many vectors follow a result of the given rank, or zero if so
// many would save nothing. The extra ones detect singular values that rise above τ.
func (s *Shrinker) width(rank int) int {
	if w := rank + max(8, rank/4); s.m.Rows >= LeastOrder && w <= s.m.Rows/4 {
		return w
	}
	return 0
}

// saveGuess makes a guess of the vectors found and the next ones of the last round.
func (s *Shrinker) saveGuess(found, last int) {
	if p, w := s.m.Rows, s.width(found); w > 0 {
		s.guess = scratch.Resize(s.guess, p/4*p)[:w*p]
		copy(s.guess, s.u[:found*p])
		s.eigen.Vectors(s.guess[found*p:], p-last-(w-found), p-last)
	}
}

// Approximate is Shrink for a matrix of the same size as the latest one, and near
// it. It refines the latest singular vectors by subspace iteration, until their
// residuals promise an error of about accuracy in the Frobenius norm. That is no
// proof, for a new singular vector can be missed by the iteration: only Shrink
// guarantees its answer. Values are those of the result in any case.
//
// It reports false, and leaves dst alone, if it has no vectors or they do not serve.
func (s *Shrinker) Approximate(dst, a []float64, tau, accuracy float64) bool {
	p, q := s.m.Rows, s.m.Cols
	m := s.m
	m.Data = a[:p*q]
	for pass := 0; pass < maxPasses && len(s.guess) > 0; pass++ {
		w := len(s.guess) / p
		s.rotation, s.projected = scratch.Resize(s.rotation, p*p/16), scratch.Resize(s.projected, p/4*q)

		// The best vectors within the guess, largest first.
		linalg.Mul(s.projected, linalg.Of(s.guess, w, p), m)
		if size := floats.Dot(s.projected[:w*q], s.projected[:w*q]); !(size > 1e-60 && size < 1e60) || !s.reduce(linalg.Of(s.projected, w, q), true) {
			break
		}
		rank := s.above(tau)
		if rank == w {
			break
		}
		s.eigen.Vectors(s.rotation, 0, w)
		slices.Reverse(s.eigen.Values)
		for i := range w * (w / 2) {
			mirror := (w-1-i/w)*w + i%w
			s.rotation[i], s.rotation[mirror] = s.rotation[mirror], s.rotation[i]
		}
		linalg.Mul(s.u, linalg.Of(s.rotation, w, w), linalg.Of(s.guess, w, p))
		linalg.Mul(s.b, linalg.Of(s.rotation, w, w), linalg.Of(s.projected, w, q))

		// MMᵀuᵢ shows how good they are, and is the next guess.
		linalg.Mul(s.guess, linalg.Of(s.b, w, q), m.T())
		var errorEstimate float64
		for i, square := range s.eigen.Values[:rank] {
			sigma, image := math.Sqrt(square), s.guess[i*p:(i+1)*p]
			off := floats.Norm(floats.AddScaledTo(s.projected[:p], image, -square, s.u[i*p:(i+1)*p]), 2)
			errorEstimate = math.Hypot(errorEstimate, off/sigma*(1-tau/sigma))
		}
		enough := errorEstimate <= max(accuracy, 1e-13*math.Sqrt(s.eigen.Values[0]))
		s.orthonormalizeGuess(s.width(rank))
		if enough {
			s.compose(dst, s.u[:rank*p], s.b, tau, 1)
			return true
		}
	}
	return false
}

// orthonormalizeGuess cuts the guess to w rows, or pads it with random ones, and makes
// them orthonormal. It drops a guess whose rows are dependent.
func (s *Shrinker) orthonormalizeGuess(w int) {
	p := s.m.Rows
	for len(s.guess) < w*p {
		s.guess = append(s.guess, float64(int64(s.random.Uint64())))
	}
	s.guess = s.guess[:w*p]
	for i := range w {
		row, earlier := s.guess[i*p:(i+1)*p], linalg.Of(s.guess, i, p)
		for range 3 { // the first may leave little but rounding, which is a direction too
			linalg.MulVec(s.rotation, earlier, row)
			linalg.MulVec(s.projected, earlier.T(), s.rotation)
			floats.Sub(row, s.projected[:p])
			before := floats.Norm(s.rotation[:i], 2)
			length := floats.Norm(row, 2)
			if !(length > 1e-200) {
				s.guess = s.guess[:0]
				return
			}
			if floats.Scale(1/length, row); before <= length {
				break
			}
		}
	}
}
