package certify

import (
	"slices"

	"github.com/contraction-methods/contraction/pkg/solve"
)

// Converter is a wrapper whose method works in other units or variables than it reports.
type Converter interface {
	// Convert returns a solution of the reported problem as the wrapped method sees it.
	Convert(solution Solution) Solution
}

// Of returns the certificate of a running iterator, or nil if it states no theorem. It is
// that of the first [Certifier] among it and the iterators that it wraps.
//
// When a solve.Wrapper replaces its method or moves its point, that step is left
// uncovered, and the certificate starts afresh on the method that is then running. So a
// wrapper needs no Certificate method, unless it adds claims of its own.
func Of(it solve.Iterator, solution Solution) Certificate {
	current, seen := bind(it, solution), restarts(it, nil)
	if current == nil {
		return nil
	}
	var now []int
	return func() []Inequality {
		if now = restarts(it, now[:0]); !slices.Equal(now, seen) {
			current, seen, now = bind(it, solution), now, seen
			return nil
		}
		if current == nil {
			return nil
		}
		return current()
	}
}

func bind(it solve.Iterator, solution Solution) Certificate {
	for ; it != nil; it, _ = solve.Unwrap(it) {
		if c, ok := it.(Certifier); ok {
			return c.Certificate(solution)
		}
		if c, ok := it.(Converter); ok {
			solution = c.Convert(solution)
		}
	}
	return nil
}

// restarts appends the count of each wrapper to dst. Their sum would not do: a wrapper
// that is replaced takes its count with it.
func restarts(it solve.Iterator, dst []int) []int {
	for it != nil {
		var n int
		it, n = solve.Unwrap(it)
		dst = append(dst, n)
	}
	return dst
}
