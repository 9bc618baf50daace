package admm

import "github.com/contraction-methods/contraction/pkg/solve"

// Reordered is a method with its prediction replaced, and its correction and
// certificate kept. The tests build misprinted variants with it.
type Reordered struct {
	Method
	Order func(w *Iterator)
}

func (m Reordered) Start(p Problem, start Point) (solve.Iterator, error) {
	it, err := m.Method.Start(p, start)
	if err == nil {
		it.(*Iterator).scheme.predict = m.Order
	}
	return it, err
}

// Substitute makes the prediction under way see u as the image of block i.
func (w *Iterator) Substitute(i int, u []float64) {
	copy(w.vt.u[i], u)
	w.sumImages()
}
