package stepsize

import (
	"cmp"
	"errors"

	"github.com/contraction-methods/contraction/pkg/internal/check"
)

// BarzilaiBorwein fits β to the latest step (lecture 22). With s = u − ũ and
// y = F(u) − F(ũ), it tries the long step sᵀs/sᵀy and the short step sᵀy/yᵀy in
// turn, and halves β until the prediction passes the problem's test. Where F is
// flat along s it doubles β.
type BarzilaiBorwein struct {
	// Beta is the first β. Zero means 1.
	Beta float64

	// Long or Short keeps to one of the two formulas.
	Long, Short bool
}

// Start implements [Rule].
func (r BarzilaiBorwein) Start(t Trial) (*Search, error) {
	switch {
	case t.Passes == nil || t.Secant == nil:
		return nil, errors.New("the Barzilai–Borwein steps need a Secant and a test of the step, which this problem does not give")
	case r.Long && r.Short:
		return nil, errors.New("both Long and Short are set; set neither to take them in turn")
	}
	s, long := &Search{Beta: cmp.Or(r.Beta, 1)}, false
	s.Accept = func() bool {
		if !t.Passes() {
			s.Beta /= 2
			return false
		}
		ss, sy, yy := t.Secant()
		switch long = r.Long || !r.Short && !long; {
		case !(sy > 0):
			s.Beta *= 2
		case long:
			s.Beta = ss / sy
		default:
			s.Beta = sy / yy
		}
		s.Beta = min(max(s.Beta, 1/mostBeta), mostBeta)
		return true
	}
	return s, check.Positive("Beta", s.Beta)
}
