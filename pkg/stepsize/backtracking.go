package stepsize

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/contraction-methods/contraction/pkg/internal/check"
)

// Backtracking halves β until the prediction passes the problem's test (lecture 22).
type Backtracking struct {
	// Beta is the first β. Zero means 1.
	Beta float64

	// Growth is the factor, at least 1, by which β grows after each step. Zero
	// means 1.25.
	Growth float64
}

// Start implements [Rule].
func (r Backtracking) Start(t Trial) (*Search, error) {
	s, growth := &Search{Beta: cmp.Or(r.Beta, 1)}, cmp.Or(r.Growth, 1.25)
	switch {
	case t.Passes == nil:
		return nil, errors.New("backtracking needs a test of the step, which this problem does not give")
	case growth < 1 || !check.IsFinite(growth):
		return nil, fmt.Errorf("the Growth is %v; it must be finite and at least 1", growth)
	}
	s.Accept = func() bool {
		if !t.Passes() {
			s.Beta /= 2
			return false
		}
		s.Beta = max(s.Beta, min(growth*s.Beta, mostBeta))
		return true
	}
	return s, check.Positive("Beta", s.Beta)
}
