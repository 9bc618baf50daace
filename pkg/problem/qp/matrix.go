package qp

import (
	"fmt"
	"math"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/linop"
)

// entriesOf returns a matrix in sparse form. Nil is zero, with at least one row.
func entriesOf(name string, a linop.Matrix, rows, cols int) (*linop.Sparse, error) {
	if check.IsNil(a) {
		return linop.NewSparse(max(rows, 1), cols, nil)
	}
	op, err := linop.New(a)
	if err != nil {
		return nil, fmt.Errorf("in %s: %w", name, err)
	}
	if m, n := op.Dims(); m != rows || n != cols {
		return nil, fmt.Errorf("%s is %d×%d; for the %d entries of C it must be %d×%[4]d", name, m, n, cols, rows)
	}
	if s, ok := op.(*linop.Sparse); ok {
		return s, nil
	}
	var entries []linop.Entry
	visit := func(i, j int, v float64) {
		if v != 0 {
			entries = append(entries, linop.Entry{Row: i, Col: j, Value: v})
		}
	}
	if s, ok := linop.Transpose(op).(*linop.Sparse); ok {
		s.DoNonZero(func(j, i int, v float64) { visit(i, j, v) })
	} else {
		visitEntries(a, op, visit)
	}
	s, err := linop.NewSparse(rows, cols, entries)
	if err != nil {
		return nil, fmt.Errorf("in %s: %w", name, err)
	}
	return s, nil
}

// visitEntries visits every entry of a, by products with op if a cannot be indexed.
func visitEntries(a linop.Matrix, op linop.Operator, visit func(i, j int, v float64)) {
	rows, cols := op.Dims()
	indexed, ok := a.(interface{ At(i, j int) float64 })
	unit, column := make([]float64, cols), make([]float64, rows)
	for j := range cols {
		if !ok {
			unit[j] = 1
			op.Apply(column, unit)
			unit[j] = 0
		}
		for i, v := range column {
			if ok {
				v = indexed.At(i, j)
			}
			visit(i, j, v)
		}
	}
}

// mapped returns the matrix with f applied to each nonzero entry of a. A result
// that overflows is cut to the largest number, and a run on it ends as diverged.
func mapped(a *linop.Sparse, f func(i, j int, v float64) float64) *linop.Sparse {
	entries := make([]linop.Entry, 0, a.NNZ())
	a.DoNonZero(func(i, j int, v float64) {
		if v = f(i, j, v); !check.IsFinite(v) {
			v = math.MaxFloat64
		}
		entries = append(entries, linop.Entry{Row: i, Col: j, Value: v})
	})
	rows, cols := a.Dims()
	s, _ := linop.NewSparse(rows, cols, entries) // a's own pattern with finite values is valid
	return s
}

func absolute(a *linop.Sparse) *linop.Sparse {
	return mapped(a, func(_, _ int, v float64) float64 { return math.Abs(v) })
}

// split returns the diagonal of a symmetric matrix and its entries below that.
func split(q *linop.Sparse) (diagonal []float64, below []linop.Entry) {
	below = make([]linop.Entry, 0, q.NNZ()/2)
	q.DoNonZero(func(i, j int, v float64) {
		if i > j {
			below = append(below, linop.Entry{Row: i, Col: j, Value: v})
		}
	})
	return diagonalOf(q), below
}

func diagonalOf(q *linop.Sparse) []float64 {
	n, _ := q.Dims()
	diagonal := make([]float64, n)
	for i := range diagonal {
		diagonal[i] = q.At(i, i)
	}
	return diagonal
}

// allocate gives each of the vectors n entries.
func allocate(n int, vectors ...*[]float64) {
	for _, v := range vectors {
		*v = make([]float64, n)
	}
}
