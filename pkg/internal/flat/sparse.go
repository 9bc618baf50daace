package flat

import (
	"github.com/contraction-methods/contraction/pkg/linop"
)

// A dense decomposition is more accurate than a sparse factorization, and serves
// every step size. It is preferred up to smallSize entries, and for a matrix
// that is more than mostFilled, as long as it fits.
const (
	smallSize  = 1 << 20
	mostFilled = 0.1
)

// Fits reports whether [Entries] takes a matrix of this size.
func Fits(rows, cols int) bool { return rows <= limit/max(cols, 1) }

// PrefersSparse reports whether a matrix with so many nonzeros should be factorized
// in sparse form.
func PrefersSparse(rows, cols, nonzeros int) bool {
	size := float64(rows) * float64(cols)
	return !Fits(rows, cols) || size > smallSize && float64(nonzeros) <= mostFilled*size
}

// Sparse returns a in sparse form, or nil if it is invalid or does not list its nonzeros.
func Sparse(a linop.Matrix) *linop.Sparse {
	op, err := linop.New(a)
	if err != nil {
		return nil
	}
	var entries []linop.Entry
	switch op := op.(type) {
	case *linop.Sparse:
		return op
	case linop.Identity:
		for i := range int(op) {
			entries = append(entries, linop.Entry{Row: i, Col: i, Value: 1})
		}
	default:
		s, ok := linop.Transpose(op).(*linop.Sparse)
		if !ok {
			return nil
		}
		entries = make([]linop.Entry, 0, s.NNZ())
		s.DoNonZero(func(i, j int, v float64) { entries = append(entries, linop.Entry{Row: j, Col: i, Value: v}) })
	}
	rows, cols := op.Dims()
	s, _ := linop.NewSparse(rows, cols, entries) // nil if it has too many columns
	return s
}

// LargeSparse is [Sparse] for a matrix that should be factorized in that form, and
// nil for any other.
func LargeSparse(a linop.Matrix) *linop.Sparse {
	if s := Sparse(a); s != nil {
		if rows, cols := s.Dims(); PrefersSparse(rows, cols, s.NNZ()) {
			return s
		}
	}
	return nil
}
