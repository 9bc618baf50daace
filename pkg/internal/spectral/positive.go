// Package spectral cuts the spectrum of a matrix at a threshold, and computes only
// the vectors on one side of the cut. Its types hold workspace: the zero value is
// ready for use, and is not for concurrent use. Input that is not finite gives NaN.
package spectral

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/linalg"
	"github.com/contraction-methods/contraction/pkg/internal/scratch"
	"github.com/contraction-methods/contraction/pkg/linop"
)

// Positive finds (A − θI)₊, the positive part of a shifted symmetric matrix.
type Positive struct {
	// Values holds the eigenvalues of A in ascending order.
	Values []float64

	small               linop.Eigen
	eigen               linalg.Symmetric
	a, reduced, vectors []float64
	first, last         int // of the vectors that Part computed
	ok                  bool
}

// Factorize takes A to be the symmetric part of the n×n matrix a.
func (p *Positive) Factorize(a []float64, n int) {
	if n < linalg.Large {
		p.ok = p.small.Factorize(a, n)
		p.Values = p.small.Values
		return
	}
	p.a, p.reduced, p.vectors = scratch.Resize(p.a, n*n), scratch.Resize(p.reduced, n*n), scratch.Resize(p.vectors, n*n)
	linalg.Symmetrize(p.a, a, n)
	unit, ok := linalg.Normalize(p.reduced, p.a)
	if p.ok = ok && p.eigen.Reduce(p.reduced, n, true); !p.ok {
		p.Values = p.vectors[:n]
		linalg.FillNaN(p.Values)
		return
	}
	p.Values = p.eigen.Values
	floats.Scale(unit, p.Values)
}

// Part sets dst = (A − θI)₊, exactly symmetric. It uses up the factorization, and
// overwrites Values.
func (p *Positive) Part(dst []float64, theta float64) {
	n, values := len(p.Values), p.Values
	if !p.ok {
		linalg.FillNaN(dst)
		return
	}
	floats.AddConst(-theta, values)
	cut := 0
	for cut < n && values[cut] <= 0 {
		cut++
	}
	if n < linalg.Large {
		clear(values[:cut])
		p.small.Compose(dst)
		return
	}
	// The other side is added to A − θI, unless it is so much the larger that the
	// answer would be lost in its rounding errors.
	first, last := cut, n
	if 2*cut < n && -values[0] <= 16*values[n-1] {
		first, last = 0, cut
		copy(dst, p.a)
		for i := range n {
			dst[i*n+i] -= theta
		}
	} else {
		clear(dst)
	}
	p.first, p.last = first, last
	side, scaled := p.vectors[first*n:], p.a
	p.eigen.Vectors(side, first, last)
	for k, v := range values[first:last] {
		floats.ScaleTo(scaled[k*n:(k+1)*n], math.Sqrt(math.Abs(v)), side[k*n:(k+1)*n])
	}
	linalg.GramAdd(dst, linalg.Of(scaled, last-first, n).T())
	linalg.Mirror(dst, n)
}

// Vectors may follow Part, and computes the side that Part did without. Row k of
// the result is the unit eigenvector of the kth eigenvalue.
func (p *Positive) Vectors() []float64 {
	n := len(p.Values)
	switch {
	case n < linalg.Large:
		return p.small.Vectors
	case p.ok:
		p.eigen.Vectors(p.vectors, 0, p.first)
		p.eigen.Vectors(p.vectors[p.last*n:], p.last, n)
	default:
		linalg.FillNaN(p.vectors)
	}
	return p.vectors
}
