// Package custom holds the checks that the Custom methods of several packages share.
package custom

import (
	"fmt"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/stepsize"
)

// maxMemory guards against a mistyped number. Methods need a few vectors.
const maxMemory = 1000

// CheckMemory rejects a Memory that is out of range.
func CheckMemory(memory int) error {
	if memory < 0 || memory > maxMemory {
		return fmt.Errorf("the Memory is %d; it must be from 0 to %d", memory, maxMemory)
	}
	return nil
}

// StartSearch is rule.Start, with errors in place of nil pointers.
func StartSearch(rule stepsize.Rule, t stepsize.Trial) (*stepsize.Search, error) {
	if err := check.NotNil("the Step", rule); err != nil {
		return nil, err
	}
	search, err := rule.Start(t)
	if err == nil && (search == nil || search.Accept == nil) {
		err = fmt.Errorf("the Start of %T returned no Search with an Accept", rule)
	}
	return search, err
}

// SameSlice reports whether a and b are the same memory, so that a method has not
// replaced a vector that it was given.
func SameSlice(a, b []float64) bool { return len(a) == len(b) && (len(a) == 0 || &a[0] == &b[0]) }
