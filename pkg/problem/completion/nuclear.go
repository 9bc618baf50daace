package completion

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/spectral"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// nuclear is h = μ‖X‖_*, like prox.Nuclear, but it remembers what its latest prox
// found out. The objective and the duality gap of an iterate then need no
// decomposition of their own.
//
// If it is inexact, a prox refines the singular vectors of the one before. A residual
// that rests on such a prox must add [nuclear.subgradientError] before it can end a run.
type nuclear struct {
	rows, cols int
	mu         float64
	inexact    bool
	shrinker   spectral.Shrinker

	from, at []float64 // the latest argument and result: (from − at)/t is a subgradient at at
	t        float64
	values   []float64 // the singular values of at that are not zero
	used     bool

	spare      []float64
	moved      float64 // how far the result moved in the latest prox
	unverified bool    // the latest prox was inexact, and its error is not known
	err        float64 // otherwise that error, in the Frobenius norm
}

// allowedError is the error allowed to a prox, as a share of the move before it.
const allowedError = 1e-3

func newNuclear(rows, cols int, mu float64, inexact bool) *nuclear {
	n := rows * cols
	return &nuclear{
		rows: rows, cols: cols, mu: mu, inexact: inexact, values: make([]float64, 0, min(rows, cols)),
		from: make([]float64, n), at: make([]float64, n), spare: make([]float64, n),
	}
}

func (h *nuclear) Prox(dst, x []float64, t float64) {
	copy(h.from, x)
	h.t, h.err, h.used = t, 0, true
	if h.unverified = h.inexact && h.shrinker.Approximate(dst, h.from, t*h.mu, allowedError*h.moved); !h.unverified {
		h.shrinker.Shrink(dst, h.from, h.rows, h.cols, t*h.mu)
	}
	h.values = append(h.values[:0], h.shrinker.Values...)
	var square float64
	for i, v := range dst {
		d := v - h.at[i]
		square, h.at[i] = square+d*d, v
	}
	h.moved = math.Sqrt(square)
}

// subgradientError returns the distance from the subgradient of the latest prox to that of
// an exact one. It may cost a decomposition. Every later prox is exact, as the run is nearly over.
func (h *nuclear) subgradientError() float64 {
	if h.unverified {
		h.shrinker.Shrink(h.spare, h.from, h.rows, h.cols, h.t*h.mu)
		h.err, h.unverified, h.inexact = floats.Distance(h.spare, h.at, 2), false, false
	}
	return h.err / cmp.Or(h.t, 1)
}

// tolerance returns the residual that ends a run.
func tolerance(settings *solve.Settings) float64 {
	if settings == nil {
		return solve.DefaultTolerance
	}
	return cmp.Or(settings.Tolerance, solve.DefaultTolerance)
}

func (h *nuclear) remembers(x []float64) bool { return h.used && slices.Equal(x, h.at) }

// singularValues returns those of x, less any number of zeros.
func (h *nuclear) singularValues(x []float64) []float64 {
	if h.remembers(x) {
		return h.values
	}
	return h.shrinker.SingularValues(x, h.rows, h.cols)
}

func (h *nuclear) Value(x []float64) float64 { return h.mu * floats.Sum(h.singularValues(x)) }

// spectralBound bounds ‖g‖₂ from above, tightly if −g is a subgradient at x.
// Every subgradient v has ‖v‖₂ ≤ μ, so ‖g‖₂ ≤ μ + ‖g + v‖. It reports whether the
// bound rests on the latest prox, so that subgradientError must be added to it.
func (h *nuclear) spectralBound(x, g []float64) (bound float64, fromProx bool) {
	if !h.remembers(x) {
		return h.shrinker.Norm(g, h.rows, h.cols), false
	}
	var sum float64
	perT, perMu := 1/h.t, 1/h.mu
	for i, v := range h.from {
		d := (g[i] + (v-h.at[i])*perT) * perMu
		sum += d * d
	}
	return h.mu * (1 + math.Sqrt(sum)), true
}
