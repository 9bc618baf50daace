package ppa

import "github.com/contraction-methods/contraction/pkg/internal/memo"

// multiplied is a private copy of a vector, with its product by A or Aᵀ once that is known.
type multiplied struct {
	v, product []float64
	source     source
	multiply   func(dst, v []float64)
	public     []float64 // a copy of product, for the method
}

// source says where a product came from.
type source int

const (
	unknown  source = iota
	computed        // by the matrix
	combined        // from other products, by linearity
)

func newMultiplied(size, productSize int, multiply func(dst, v []float64)) multiplied {
	return multiplied{v: make([]float64, size), product: make([]float64, productSize), multiply: multiply}
}

// set makes the vector a copy of v, and reports whether that changed it.
func (m *multiplied) set(v []float64) (changed bool) {
	if memo.Equal(m.v, v) {
		return false
	}
	copy(m.v, v)
	m.source = unknown
	return true
}

// get returns the product, which must not reach a method.
func (m *multiplied) get() []float64 {
	if m.source == unknown {
		m.multiply(m.product, m.v)
		m.source = computed
	}
	return m.product
}

// getCopy returns the product in a slice that a method may overwrite.
func (m *multiplied) getCopy() []float64 {
	m.public = append(m.public[:0], m.get()...)
	return m.public
}

// relax moves the vector and its product, if that is known, the share γ of the way to
// target. Rounding errors do not pile up: each step multiplies the old ones by 1 − γ.
func (m *multiplied) relax(target *multiplied, gamma float64) {
	if m.source != unknown {
		relax(m.v, target.v, gamma)
		relax(m.product, target.get(), gamma)
		m.source = combined
	}
}

// reuse takes the product from other if that was computed at v, and otherwise forgets it.
func (m *multiplied) reuse(other *multiplied, v []float64) {
	if m.source = unknown; other.source == computed && memo.Equal(other.v, v) {
		copy(m.v, v)
		copy(m.product, other.product)
		m.source = computed
	}
}

// relax sets v = v − γ(v − target).
func relax(v, target []float64, gamma float64) {
	target = target[:len(v)]
	for i, x := range v {
		v[i] = x - gamma*(x-target[i])
	}
}

// same reports whether two vectors have the same bits. It is several times as fast as
