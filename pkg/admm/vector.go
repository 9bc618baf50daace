package admm

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
)

const epsilon = 0x1p-52

// vector holds what a correction moves: every image uᵢ, the multiplier, and xᵢ
// itself for the linearized blocks. For the other blocks x[i] is empty.
type vector struct {
	x, u   [][]float64
	lambda []float64
	all    []float64 // the same memory, end to end
}

func newVector(blocks []*block) *vector {
	rows := blocks[0].rows
	size := rows * (len(blocks) + 1)
	for _, b := range blocks {
		size += b.keptEntries()
	}
	v := &vector{all: make([]float64, size)}
	rest := v.all
	take := func(n int) (part []float64) {
		part, rest = rest[:n:n], rest[n:]
		return part
	}
	for _, b := range blocks {
		v.x, v.u = append(v.x, take(b.keptEntries())), append(v.u, take(rows))
	}
	v.lambda = take(rows)
	return v
}

// keptEntries is the number of entries of x that pass from one step to the next.
func (b *block) keptEntries() int {
	if b.linear == nil {
		return 0
	}
	return b.cols
}

// sumTo sets dst to the sum of the parts.
func sumTo(dst []float64, parts [][]float64) {
	if len(parts) == 0 {
		clear(dst)
		return
	}
	copy(dst, parts[0])
	for _, part := range parts[1:] {
		floats.Add(dst, part)
	}
}

// scaledDifference sets dst = t(x − y), in one pass.
func scaledDifference(dst []float64, t float64, x, y []float64) {
	x, y = x[:len(dst)], y[:len(dst)]
	for i := range dst {
		dst[i] = t * (x[i] - y[i])
	}
}

// square returns ‖x‖².
func square(x []float64) float64 { return floats.Dot(x, x) }

// squares returns the sum of the parts' squared norms.
func squares(parts [][]float64) float64 {
	var sum float64
	for _, part := range parts {
		sum += square(part)
	}
	return sum
}

// norm returns ‖x‖. The careful sum is several times slower, so it is used only
// where the plain one leaves the range of float64.
func norm(x []float64) float64 {
	if s := square(x); s > 1e-280 && s < 1e280 {
		return math.Sqrt(s)
	}
	return floats.Norm(x, 2)
}

// randomUnitVector returns the same vector every time, so that results are repeatable.
func randomUnitVector(n int) []float64 {
	random := rand.New(rand.NewPCG(11, 12)) //nolint:gosec // nothing is secret
	z := make([]float64, n)
	for i := range z {
		z[i] = random.NormFloat64()
	}
	floats.Scale(1/norm(z), z)
	return z
}
