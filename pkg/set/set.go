// Package set provides closed convex sets, each known by its projection.
//
// A set is a plain value, such as Box{Lower: l, Upper: u}. The solvers check it
// with [Validate] before they start. Projections allocate nothing once warm.
// Sets written as pointers, such as &PSD{}, hold workspace and are not for
// concurrent use. Matrices are flattened row by row.
package set

import (
	"errors"

	"github.com/contraction-methods/contraction/pkg/internal/check"
)

// Set is a nonempty closed convex set.
//
// A set that can be ill-formed, or that fits only some dimensions, should also
// have a method Validate(n int) error, which [Validate] calls.
type Set interface {
	// Project writes the point of the set nearest to x into dst. The two have
	// the same length and may be the same slice.
	Project(dst, x []float64)
}

// Validate checks that s is a well-formed set of vectors with n entries.
func Validate(s Set, n int) error {
	if check.IsNil(s) {
		return errors.New("the set is nil")
	}
	if v, ok := s.(interface{ Validate(n int) error }); ok {
		return v.Validate(n)
	}
	return check.NotNil("the set", s)
}

// Func makes a [Set] of a function that projects.
type Func func(dst, x []float64)

// Project calls f.
func (f Func) Project(dst, x []float64) { f(dst, x) }

// Validate rejects a nil function.
func (f Func) Validate(int) error {
	if f == nil {
		return errors.New("the set.Func is nil")
	}
	return nil
}

// Whole is the whole space: no constraint.
type Whole struct{}

// Project copies x to dst.
func (Whole) Project(dst, x []float64) { copy(dst, x) }
