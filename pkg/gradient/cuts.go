package gradient

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/set"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// cuts projects a fixed anchor onto at most three half-spaces Aw ≤ b, or onto
// their intersection with the set. Either way it works on the multipliers μ ≥ 0:
// the projection is w(μ) = P[anchor − Aᵀμ] where μ maximizes a concave function
// with gradient Aw(μ) − b. Without the set P is the identity, and that function
// is quadratic.
type cuts struct {
	w       *Iterator
	anchor  []float64
	count   int
	normal  [3][]float64 // the rows of A, of unit length
	bound   triple       // b
	free    []float64    // anchor − Aᵀμ
	nearest []float64    // w(μ)
	column  []float64
}

func newCuts(w *Iterator) *cuts {
	c := &cuts{w: w, anchor: slices.Clone(w.X)}
	for _, v := range []*[]float64{&c.normal[0], &c.normal[1], &c.normal[2], &c.free, &c.nearest, &c.column} {
		*v = make([]float64, len(w.X))
	}
	return c
}

func (c *cuts) reset() { c.count = 0 }

// add cuts along the plane with normal v through x − back·v. A zero v cuts nothing.
func (c *cuts) add(x, v []float64, back float64) {
	if length := floats.Norm(v, 2); length > leastStep {
		a := floats.ScaleTo(c.normal[c.count], 1/length, v)
		c.bound[c.count] = floats.Dot(a, x) - back*length
		c.count++
	}
}

// excess returns Aw − b.
func (c *cuts) excess(w []float64) (r triple) {
	for i := range c.count {
		r[i] = floats.Dot(c.normal[i], w) - c.bound[i]
	}
	return r
}

// at sets nearest = w(μ), and returns its excess.
func (c *cuts) at(mu triple, within bool) triple {
	copy(c.free, c.anchor)
	for i := range c.count {
		floats.AddScaled(c.free, -mu[i], c.normal[i])
	}
	copy(c.nearest, c.free)
	if within {
		c.w.Prox(c.nearest, c.nearest, 0)
	}
	return c.excess(c.nearest)
}

// project sets nearest to the projection of the anchor onto the cuts, or onto
// their part within the set. If that is empty, or too thin to find, it says so.
func (c *cuts) project(within bool) error {
	mu := c.hessian(false).minimize(c.excess(c.anchor), c.count)
	r := c.at(mu, within)
	size := floats.Norm(c.anchor, 2) + floats.Norm(c.w.X, 2) + c.w.NormE
	least := mu.violation(r)
	for range 50 {
		if !within || mu.violation(r) <= 1e-14*size {
			break
		}
		m := c.hessian(true)
		mu, r = c.lineSearch(mu, r, m.minimize(m.times(mu).plus(1, r), c.count).plus(-1, mu), least)
		least = min(least, mu.violation(r))
	}
	if !(mu.violation(r) <= 1e-8*size) {
		return solve.ErrStalled
	}
	return nil
}

// lineSearch moves μ along the Newton direction d: all the way if that halves the
// least violation so far, and otherwise until the slope has nearly vanished.
func (c *cuts) lineSearch(mu, r, d triple, least float64) (triple, triple) {
	slope, to := d.dot(r), mu.plus(1, d)
	if r = c.at(to, true); d.dot(r) >= 0 || to.violation(r) <= least/2 || slope <= 0 {
		return to, r
	}
	low, high := 0.0, 1.0
	for range 100 {
		s := (low + high) / 2
		to = mu.plus(s, d)
		switch r = c.at(to, true); {
		case d.dot(r) < 0:
			high = s
		case d.dot(r) > 0.1*slope:
			low = s
		default:
			return to, r
		}
	}
	return to, r
}

// hessian returns AJAᵀ, where J is the identity or, within the set, the Jacobian
// of P at the latest μ. A small ridge then keeps it invertible.
func (c *cuts) hessian(within bool) (m gram) {
	for i := range c.count {
		copy(c.column, c.normal[i])
		if within {
			m[i][i] = c.differentiate(c.column)
		}
		for j := range i + 1 {
			m[i][j] += floats.Dot(c.column, c.normal[j])
			m[j][i] = m[i][j]
		}
	}
	return m
}

// differentiate replaces v by Jv, and returns the size of its error.
func (c *cuts) differentiate(v []float64) float64 {
	switch c.w.values.Set.(type) {
	case set.Box, set.Nonnegative, set.Whole:
		for i, z := range c.free {
			if z != c.nearest[i] {
				v[i] = 0
			}
		}
		return 1e-13
	}
	h := 1e-7 * math.Max(floats.Norm(c.free, 2), c.w.NormE)
	floats.AddScaledTo(v, c.free, h, v)
	c.w.Prox(v, v, 0)
	floats.Sub(v, c.nearest)
	floats.Scale(1/h, v)
	return 1e-8
}
