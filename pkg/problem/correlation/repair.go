package correlation

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/internal/linalg"
)

// normalize sets dst = D(X − εI)D + εI, with the diagonal D that makes the
// diagonal of dst one. Unlike overwriting the diagonal, that keeps X ⪰ εI.
func (m *model) normalize(dst, x, scale []float64) {
	n, room := m.n, 1-m.floor
	for i := range n {
		if scale[i] = math.Sqrt(room / (x[i*n+i] - m.floor)); !check.IsFinite(scale[i]) {
			scale[i] = 0 // the row is zero
		}
	}
	for i := range n {
		dst[i*n+i] = 1
		for j := range i {
			v := min(max(scale[i]*x[i*n+j]*scale[j], -room), room)
			if math.IsNaN(v) {
				v = 0
			}
			dst[i*n+j] = v
		}
	}
	linalg.Mirror(dst, n)
}

// makeDefinite moves a correlation matrix towards the identity until its least
// eigenvalue clears ε by a few roundings. A nearest matrix is nearly always
// singular, and Cholesky's method would fail on it. The move is about 4e-15·n.
// It reports whether the move was far larger, so that rounding does not explain it.
func (m *model) makeDefinite(x []float64) (far bool) {
	margin := 8 * float64(m.n) * 0x1p-52
	trial := make([]float64, len(x))
	for share := 2 * margin; ; share = min(4*share, 1) {
		copy(trial, x)
		m.shift(trial, -m.floor-margin*(1-m.floor))
		if m.floor == 1 || linalg.Definite(trial, m.n) {
			return share > 1000*margin
		}
		floats.Scale(1-share, x)
		for i := range m.n {
			x[i*m.n+i] = 1
		}
	}
}
