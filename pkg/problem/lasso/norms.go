package lasso

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/linop"
)

// columnNorms returns the lengths of the columns. Where only products are known
// it estimates them, which is enough for a change of units: for standard normal
// ξ, the mean of (aⱼᵀξ)² is ‖aⱼ‖².
func columnNorms(entries linop.Matrix, a linop.Operator) []float64 {
	m, n := a.Dims()
	norms := make([]float64, n)
	if sumSquares(norms, a) {
		for j, sum := range norms {
			norms[j] = math.Sqrt(sum)
		}
		return norms
	}
	clear(norms)
	add := func(_, j int, v float64) { norms[j] = math.Hypot(norms[j], v) }
	addRow := func(row []float64) {
		for j, v := range row {
			add(0, j, v)
		}
	}
	if sparse, ok := entries.(mat.NonZeroDoer); ok {
		sparse.DoNonZero(add)
	} else if dense, ok := a.(mat.RawRowViewer); ok {
		for i := range m {
			addRow(dense.RawRowView(i))
		}
	} else {
		const probes = 32
		random := rand.New(rand.NewPCG(1, 0)) //nolint:gosec // runs must be repeatable
		xi, product := make([]float64, m), make([]float64, n)
		for range probes {
			for i := range xi {
				xi[i] = random.NormFloat64() / math.Sqrt(probes)
			}
			a.ApplyT(product, xi)
			addRow(product)
		}
	}
	return norms
}

// A square below tiny may have lost digits.
const tiny = shortest * shortest

// sumSquares is the quick way to the columns' lengths. It reports false if the
// entries are not at hand, or if their squares may have overflowed or vanished.
func sumSquares(sums []float64, a linop.Operator) bool {
	exact := true
	switch entries := a.(type) {
	case *splitRows:
		exact = entries.columnSquares(sums)
	case mat.RawRowViewer:
		m, n := a.Dims()
		i := 0
		for ; i+4 <= m; i += 4 {
			p, q, r, s := entries.RawRowView(i)[:n], entries.RawRowView(i + 1)[:n], entries.RawRowView(i + 2)[:n], entries.RawRowView(i + 3)[:n]
			for j := range sums[:n] {
				sums[j] += (p[j]*p[j] + q[j]*q[j]) + (r[j]*r[j] + s[j]*s[j])
			}
		}
		for ; i < m; i++ {
			for j, v := range entries.RawRowView(i) {
				sums[j] += v * v
			}
		}
		for j, sum := range sums {
			for i := 0; i < m && sum < tiny && exact; i++ {
				exact = entries.RawRowView(i)[j] == 0
			}
		}
	default:
		return false
	}
	for _, sum := range sums {
		exact = exact && sum <= math.MaxFloat64
	}
	return exact
}
