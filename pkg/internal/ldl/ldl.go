// Package ldl factorizes sparse symmetric matrices as LDLᵀ, in an order chosen
// for sparsity alone. That suits positive definite matrices, and quasi-definite
// ones, [H, Aᵀ; A, −S] with H and S positive definite, which have such a factor
// in every order (Vanderbei, "Symmetric quasidefinite matrices").
//
// Columns of L with the same rows are kept together in dense panels, so that
// most of a costly factorization is matrix products (Ng and Peyton, "Block sparse
// Cholesky algorithms on advanced uniprocessor computers").
package ldl

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/linop"
)

// MostWork is a limit for a caller that has no other way to go: some seconds, or a
// dense matrix of order 5000.
const MostWork = 2e10

// Factor is the factorization of matrices that share one pattern.
type Factor struct {
	// Work is about the number of multiplications in one factorization.
	Work float64

	order  []int // order[k] is the k-th row to be eliminated
	panels []panel
	value  []float64 // of all panels
	slots  []int     // where in value each of the caller's entries goes
	d, y   []float64

	offset          []int // of each row in the panel being computed
	scaled, product []float64
}

// panel is a run of columns of L, stored by rows.
type panel struct {
	first, width int
	rows         []int // ascending, from first on
	value        []float64
	updates      []update
}

// update says that rows[from:to] of an earlier panel are columns of this one.
type update struct{ source, from, to int }

// Analyze prepares for n×n matrices that have a diagonal and the given entries
// off it, each pair listed once. It returns nil if Work would exceed limit.
// The first block rows are those of H, which it may pay to eliminate first.
func Analyze(n, block int, entries []linop.Entry, limit float64) *Factor {
	dense := 16 + 10*math.Sqrt(float64(n))
	p := newPattern(order(n, rules{dense: dense}, entries, limit), entries, limit)
	if p != nil {
		limit = p.work
	}
	if block > 0 && limit > 50*float64(n+len(entries)) { // a second order costs little beside that
		if other := newPattern(order(n, rules{block: block, dense: dense}, entries, limit), entries, limit); other != nil {
			p = other
		}
	}
	if p == nil {
		return nil
	}
	return newFactor(p, entries)
}

// AnalyzeBordered is Analyze for a matrix that may have a border of rows far longer
// than the others, as [H, Aᵀ; A, −S] has for a very tall or very wide A. Ordering such
// rows takes longer than factorizing them, so it first tries to put them last.
func AnalyzeBordered(n int, entries []linop.Entry, limit float64) *Factor {
	counts, long, border := make([]int, n), 16+20*float64(len(entries))/float64(n), 0.0
	for _, e := range entries {
		counts[e.Row]++
		counts[e.Col]++
	}
	for _, count := range counts {
		if float64(count) > long {
			border++
		}
	}
	if border > 0 {
		expected := min(border*border*border+200*float64(n+len(entries)), limit)
		if p := newPattern(order(n, rules{dense: long, chains: true}, entries, expected), entries, expected); p != nil {
			return newFactor(p, entries)
		}
	}
	return Analyze(n, 0, entries, limit)
}

// SymmetricPart returns the diagonal of the n×n matrix (A + Aᵀ)/2 and its entries
// below that, as Analyze and Factorize take them.
func SymmetricPart(n int, a interface {
	mat.Matrix
	mat.NonZeroDoer
}) (diagonal []float64, below []linop.Entry) {
	diagonal = make([]float64, n)
	a.DoNonZero(func(i, j int, v float64) {
		if i == j {
			diagonal[i] = v
		} else if opposite := a.At(j, i); (i > j || opposite == 0) && v != -opposite {
			below = append(below, linop.Entry{Row: max(i, j), Col: min(i, j), Value: v/2 + opposite/2})
		}
	})
	return diagonal, below
}

func newFactor(p *pattern, entries []linop.Entry) *Factor {
	p = newPattern(p.postorder(), entries, math.Inf(1))
	n := len(p.order)
	panels, owner := p.panels()
	f := &Factor{
		Work: p.work, order: p.order, panels: panels, slots: make([]int, len(entries)),
		d: make([]float64, n), y: make([]float64, n), offset: make([]int, n),
	}
	start, wide, large := make([]int, len(panels)+1), 0, 0
	for s, b := range panels {
		start[s+1], wide = start[s]+len(b.rows)*b.width, max(wide, b.width)
		large = max(large, len(b.rows)*b.width)
		for from, to := b.width, b.width; from < len(b.rows); from = to {
			target := owner[b.rows[from]]
			for to < len(b.rows) && owner[b.rows[to]] == target {
				to++
			}
			panels[target].updates = append(panels[target].updates, update{s, from, to})
		}
	}
	f.value, f.scaled, f.product = make([]float64, start[len(panels)]), make([]float64, wide*wide), make([]float64, large)
	for s := range panels {
		panels[s].value = f.value[start[s]:start[s+1]]
	}
	for k, e := range entries {
		i, j := p.place(e)
		b := &panels[owner[j]]
		row, _ := slices.BinarySearch(b.rows, i)
		f.slots[k] = start[owner[j]] + row*b.width + j - b.first
	}
	return f
}
