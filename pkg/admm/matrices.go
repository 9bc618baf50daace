package admm

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/certify"
)

// matrices is the correction M·dv of a [Custom] method, in the norm H.
type matrices struct {
	q, m, h *mat.Dense
	first   int // the first block of v
}

// part returns entry i of v.
func (c *matrices) part(v *vector, i int) []float64 {
	if c.first+i == len(v.u) {
		return v.lambda
	}
	return v.u[c.first+i]
}

// mu returns the factor by which M moves a linearized block.
func (c *matrices) mu(block int) float64 {
	if block < c.first {
		return 1
	}
	return c.m.At(block-c.first, block-c.first)
}

// form returns xᵀAy.
func (c *matrices) form(x *vector, a *mat.Dense, y *vector) float64 {
	var sum float64
	n, _ := a.Dims()
	for i := range n {
		for j, entry := range a.RawRowView(i) {
			if entry != 0 {
				sum += entry * floats.Dot(c.part(x, i), c.part(y, j))
			}
		}
	}
	return sum
}

func (c *matrices) direction(w *Iterator) (phi, n float64) {
	w.separateDirection()
	rows, _ := c.m.Dims()
	for i := range rows {
		g := c.part(w.g, i)
		clear(g)
		for j, entry := range c.m.RawRowView(i) {
			floats.AddScaled(g, entry, c.part(w.d, j))
		}
	}
	phi = c.form(w.d, c.q, w.d)
	for i, b := range w.blocks {
		if b.linear != nil {
			floats.Scale(c.mu(i), w.g.x[i])
			phi += w.formR(w.d, i)
		}
	}
	return phi, c.distance(w, w.g)
}

func (c *matrices) distance(w *Iterator, e *vector) float64 {
	sum := c.form(e, c.h, e)
	for i, b := range w.blocks {
		if b.linear != nil {
			sum += w.formR(e, i) / c.mu(i)
		}
	}
	return sum
}

// prediction claims that Q is the matrix of the prediction.
func (c *matrices) prediction(w *Iterator, a *distances) certify.Certificate {
	return func() []certify.Inequality {
		floats.SubTo(a.e.all, w.vt.all, a.star.all)
		gain := c.form(a.e, c.q, w.d)
		for i, b := range w.blocks {
			if b.linear != nil { // (x̃ − x*)ᵀR·dx
				gain += w.R(i)*floats.Dot(a.e.x[i], w.d.x[i]) - w.penalty(i)*floats.Dot(a.e.u[i], w.d.u[i])
			}
		}
		return []certify.Inequality{{Name: "prediction", Gain: gain, Scale: a.before}}
	}
}
