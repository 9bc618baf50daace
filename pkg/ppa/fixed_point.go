package ppa

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/check"
)

// setScales fixes the scales of the fixed-point vector for the whole run.
func (w *Iterator) setScales() error {
	w.scaleX, w.scaleLambda = math.Sqrt(w.R), math.Sqrt(w.S)
	if w.search != nil && w.R == 0 { // λ alone needs no scale, and 1/β may be infinite
		w.scaleLambda = 1
		return nil
	}
	return cmp.Or(check.Nonnegative("R", w.R), check.Positive("S", w.S))
}

// AppendIterate implements solve.FixedPoint. The vector is (√r·x, √s·λ), whose length does
// not depend on the units of either part, and then each point of Memory in the same way.
// Here r and s are the first ones. If r is zero, x is left out.
func (w *Iterator) AppendIterate(dst []float64) []float64 {
	w.eachPart(func(v []float64, scale float64) {
		dst = append(dst, v...)
		floats.Scale(scale, dst[len(dst)-len(v):])
	})
	return dst
}

// SetIterate implements solve.FixedPoint.
func (w *Iterator) SetIterate(u []float64) {
	w.eachPart(func(v []float64, scale float64) {
		floats.ScaleTo(v, 1/scale, u[:len(v)])
		u = u[len(v):]
	})
	w.x.source, w.lambda.source = unknown, unknown
}

// eachPart visits the parts of the fixed-point vector in order.
func (w *Iterator) eachPart(visit func(v []float64, scale float64)) {
	point := func(p Point) {
		if w.scaleX > 0 {
			visit(p.X, w.scaleX)
		}
		visit(p.Multipliers, w.scaleLambda)
	}
	point(w.u)
	for _, p := range w.memory {
		point(p)
	}
}
