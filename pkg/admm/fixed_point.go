package admm

import "gonum.org/v1/gonum/floats"

// AppendIterate implements solve.FixedPoint, for solve.Anderson. That works best
// with a Fixed β, since a change of β changes the map that it is learning. The
// vector leaves out the intermediate blocks, and has λ/β in the units of the Aᵢxᵢ.
func (w *Iterator) AppendIterate(dst []float64) []float64 {
	for i := range w.blocks {
		if w.isIntermediate(i) {
			continue
		}
		dst = append(append(dst, w.v.u[i]...), w.v.x[i]...)
	}
	dst = append(dst, w.v.lambda...)
	floats.Scale(1/w.scheme.beta, dst[len(dst)-len(w.b):])
	return dst
}

// SetIterate implements solve.FixedPoint.
func (w *Iterator) SetIterate(u []float64) {
	for i, b := range w.blocks {
		if w.isIntermediate(i) {
			continue
		}
		u = u[copy(w.v.u[i], u):]
		if u = u[copy(w.v.x[i], u):]; b.linear != nil && w.scheme.recomputeImages {
			b.apply(w.v.u[i], w.v.x[i])
		}
	}
	floats.ScaleTo(w.v.lambda, w.scheme.beta, u)
	w.unmoved = false
}
