// Package prox provides functions known by their proximal operators,
//
//	prox_{th}(x) = argmin t·h(u) + ½‖u − x‖²,
//
// and the rules that make new ones from old. Lecture 21 derives them.
//
// A function is a plain value, such as L1{Weight: 0.1}, and is safe for
// concurrent use if its parts are. Those written as pointers, such as
// &Nuclear{…}, hold workspace and are not. The solvers check a function with
// [Validate] before they start. Matrices are flattened row by row.
//
// A Weight has no default. Value and Prox take it literally, zero included, but
// Validate rejects zero, so that a forgotten weight cannot quietly change the
// problem. To drop a term on purpose, use [Zero].
package prox

import (
	"errors"
	"fmt"
	"math"

	"github.com/contraction-methods/contraction/pkg/internal/check"
)

// Function is a closed proper function h, convex unless its comment says otherwise.
//
// One that can be ill-formed, or that fits only some dimensions, should also
// have a method Validate(n int) error, which [Validate] calls.
type Function interface {
	// Value returns h(x): +Inf outside the domain, and NaN if it is not known.
	Value(x []float64) float64
	// Prox writes the minimizer of t·h(u) + ½‖u − x‖² into dst, for t > 0.
	// The two vectors have the same length and may be the same slice.
	Prox(dst, x []float64, t float64)
}

// Validate checks that f is a well-formed function of vectors with n entries.
func Validate(f Function, n int) error {
	if check.IsNil(f) {
		return errors.New("the function is nil")
	}
	if v, ok := f.(interface{ Validate(n int) error }); ok {
		return v.Validate(n)
	}
	return check.NotNil("the function", f)
}

// validateInner is Validate for the function that a rule is applied to.
func validateInner(rule string, f Function, n int) error {
	if err := Validate(f, n); err != nil {
		return fmt.Errorf("in %s.F: %w", rule, err)
	}
	return nil
}

// Func makes a [Function] of your own formulas. ValueFunc is optional.
type Func struct {
	ValueFunc func(x []float64) float64
	ProxFunc  func(dst, x []float64, t float64)
}

// Value calls ValueFunc, or returns NaN if there is none.
func (f Func) Value(x []float64) float64 {
	if f.ValueFunc == nil {
		return math.NaN()
	}
	return f.ValueFunc(x)
}

// Prox calls ProxFunc.
func (f Func) Prox(dst, x []float64, t float64) { f.ProxFunc(dst, x, t) }

// Validate rejects a nil ProxFunc.
func (f Func) Validate(int) error {
	if f.ProxFunc == nil {
		return errors.New("Func.ProxFunc is nil")
	}
	return nil
}

// Zero is h(x) = 0.
type Zero struct{}

// Value returns 0.
func (Zero) Value([]float64) float64 { return 0 }

// Prox copies x to dst.
func (Zero) Prox(dst, x []float64, _ float64) { copy(dst, x) }
