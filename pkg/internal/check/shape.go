package check

import (
	"fmt"
	"math"
	"reflect"
)

// Shape rejects a rows×cols matrix that a vector of n entries cannot hold.
func Shape(name string, rows, cols, n int) error {
	if rows <= 0 || cols <= 0 || n%rows != 0 || n/rows != cols {
		return fmt.Errorf("%s is for %d×%d matrices, but the vector has %d entries", name, rows, cols, n)
	}
	return nil
}

// Side returns the order of the square matrix that has n entries.
func Side(n int) int { return int(math.Sqrt(float64(n))) }

// Square rejects a number of entries that no square matrix has.
func Square(name string, n int) error {
	if side := Side(n); n <= 0 || side*side != n {
		return fmt.Errorf("%s is for square matrices, but the vector has %d entries", name, n)
	}
	return nil
}

// IsNil reports whether v is nil or holds a nil pointer.
func IsNil(v any) bool {
	r := reflect.ValueOf(v)
	return v == nil || r.Kind() == reflect.Pointer && r.IsNil()
}

// NotNil rejects nil, a nil pointer and a nil function, and names the type.
func NotNil(name string, v any) error {
	switch r := reflect.ValueOf(v); {
	case v == nil:
		return fmt.Errorf("%s is nil", name)
	case IsNil(v) || r.Kind() == reflect.Func && r.IsNil():
		return fmt.Errorf("%s is a nil %T", name, v)
	}
	return nil
}

// Columns rejects a type whose matrix does not have n columns. None means that
// it is a zero value, which its constructor never returns without an error.
func Columns(name string, cols, n int) error {
	switch {
	case cols == 0:
		return fmt.Errorf("the %s has no matrix; make it with New%s", name, name)
	case cols != n:
		return fmt.Errorf("the matrix of the %s has %d columns; it must have %d", name, cols, n)
	}
	return nil
}
