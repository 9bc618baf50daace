package denoise

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/linalg"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// point is a picture x with multipliers λ in their discs, in the grid's units.
type point struct {
	grid
	x, lambda    []float64
	across, down []float64   // the halves of lambda; entries without a neighbour stay zero
	shown        solve.Point // x and λ in the caller's units, if those differ

	measures linalg.Tasks
	sums     []sums // one for each band
}

// newPoint returns the start, which is in the caller's units, or the solution if that is flat.
func newPoint(g grid, start solve.Point) *point {
	n := len(g.f)
	m := &point{grid: g, x: slices.Clone(g.f), lambda: make([]float64, 2*n), sums: make([]sums, (g.rows+bandRows-1)/bandRows)}
	m.across, m.down, m.measures.Do = m.lambda[:n], m.lambda[n:], m.measureBand
	if !m.flatten() {
		m.moveTo(start, g.unit)
	}
	if g.unit != 1 {
		m.shown = solve.Point{X: make([]float64, n), Multipliers: make([]float64, 2*n)}
	}
	return m
}

// report writes the point, its objective and its relative gap into s, in the caller's units.
func (m *point) report(s *solve.State) {
	objective, gap := m.measure()
	s.X, s.Multipliers, s.Objective, s.Residual = m.x, m.lambda, objective*m.unit*m.unit, 0
	if gap != 0 {
		s.Residual = gap / objective
	}
	if m.unit != 1 {
		s.X, s.Multipliers = floats.ScaleTo(m.shown.X, m.unit, m.x), floats.ScaleTo(m.shown.Multipliers, m.unit, m.lambda)
	}
}

// band returns the first and last row of a band.
func (m *point) band(k int) (first, last int) {
	return k * bandRows, min((k+1)*bandRows, m.rows) - 1
}

// moveTo takes the given point, divided by unit, and brings it to where the solution must
// lie: x between the darkest and the brightest pixel, λ in its discs. A nil part stays.
func (m *point) moveTo(from solve.Point, unit float64) {
	if from.X != nil {
		low, high := floats.Min(m.f), floats.Max(m.f)
		for k, v := range from.X {
			m.x[k] = min(max(v/unit, low), high)
		}
	}
	if from.Multipliers == nil {
		return
	}
	n, mu := len(m.f), m.mu*unit
	for k := range n {
		var a, d float64
		if k%m.cols < m.cols-1 {
			a = from.Multipliers[k]
		}
		if k < n-m.cols {
			d = from.Multipliers[n+k]
		}
		if length := math.Hypot(a, d); length > mu {
			a, d = a/length*mu, d/length*mu
		}
		m.across[k], m.down[k] = a/unit, d/unit
	}
}

// flatten reports whether running sums prove that the answer is the mean of f
// everywhere, and if so moves there. They solve f + Aᵀλ = mean, and that is a proof
// if they fit in the discs. Steps alone would have to cancel a huge μ·TV(x).
func (m *point) flatten() bool {
	mean := meanOf(m.f)
	var down float64
	for i := range m.rows {
		f := m.row(m.f, i)
		var across float64
		rowMean := meanOf(f)
		if down += rowMean - mean; i == m.rows-1 {
			down = 0
		}
		for j, v := range f {
			if across += v - rowMean; j == m.cols-1 {
				across = 0
			}
			if math.Hypot(across, down) > m.mu {
				clear(m.lambda)
				return false
			}
			m.across[i*m.cols+j], m.down[i*m.cols+j] = across, down
		}
	}
	for k := range m.x {
		m.x[k] = mean
	}
	return true
}

// meanOf is exact if all the entries are equal.
func meanOf(v []float64) float64 {
	var sum float64
	for _, x := range v {
		sum += x - v[0]
	}
	return v[0] + sum/float64(len(v))
}
