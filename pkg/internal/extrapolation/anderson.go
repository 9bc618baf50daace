// Package extrapolation speeds up a fixed-point iteration u⁺ = T(u) (Anderson,
// "Iterative procedures for nonlinear integral equations"). With g(u) = T(u) − u,
// and the latest changes of T(u) and of g(u) as the columns of ΔT and ΔG, the new point is
//
//	T(u) − ΔT·c,  where c minimizes ‖g(u) − ΔG·c‖.
//
// It need not be a better point. The caller decides whether to keep it.
package extrapolation

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"

	"github.com/contraction-methods/contraction/pkg/internal/check"
)

// ridge keeps c bounded when the unit columns of ΔG are dependent.
const ridge = 1e-10

// History holds ΔT and ΔG. Between two calls of Clear, all vectors have one length.
type History struct {
	memory          int
	dT, dG          []float64 // rings of columns, scaled so that each of ΔG has length 1
	changes         int       // put into the rings since they were last emptied
	gram, factor, c []float64
}

// NewHistory has room for memory changes of vectors with at most n entries.
// No method allocates.
func NewHistory(memory, n int) *History {
	return &History{
		memory: memory, dT: make([]float64, memory*n), dG: make([]float64, memory*n),
		gram: make([]float64, memory*memory), factor: make([]float64, memory*memory), c: make([]float64, memory),
	}
}

// Clear forgets all changes.
func (h *History) Clear() { h.changes = 0 }

// Add stores the changes t − lastT and g − lastG, in place of the oldest if there is
// no room. A change of g that is zero or not finite clears the history instead.
func (h *History) Add(t, lastT, g, lastG []float64) {
	scale := 1 / floats.Distance(g, lastG, 2)
	if !check.IsFinite(scale) || scale == 0 {
		h.Clear()
		return
	}
	i, n := h.changes%h.memory, len(g)
	h.changes++
	dT, dG := h.dT[i*n:][:n], h.dG[i*n:][:n]
	floats.Scale(scale, floats.SubTo(dT, t, lastT))
	floats.Scale(scale, floats.SubTo(dG, g, lastG))
	for j := range min(h.changes, h.memory) {
		h.gram[min(i, j)*h.memory+max(i, j)] = floats.Dot(dG, h.dG[j*n:][:n])
	}
}

// Extrapolate subtracts ΔT·c from dst. That makes the new point of T(u), and the move
// to it of zero. It reports false, and leaves dst alone, if there is no change to go by.
func (h *History) Extrapolate(dst, g []float64) bool {
	k, n := min(h.changes, h.memory), len(g)
	if k == 0 {
		return false
	}
	copy(h.factor, h.gram)
	for i := range k {
		h.factor[i*h.memory+i] += ridge
		h.c[i] = floats.Dot(h.dG[i*n:][:n], g)
	}
	factor, ok := lapack64.Potrf(blas64.Symmetric{N: k, Stride: h.memory, Uplo: blas.Upper, Data: h.factor})
	if !ok {
		return false
	}
	lapack64.Potrs(factor, blas64.General{Rows: k, Cols: 1, Stride: 1, Data: h.c})
	for i, c := range h.c[:k] {
		floats.AddScaled(dst, -c, h.dT[i*n:][:n])
	}
	return true
}
