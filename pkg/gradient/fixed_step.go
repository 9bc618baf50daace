package gradient

import (
	"fmt"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/stepsize"
)

// fixedStep is a step size that a theorem allows up to limit/L.
type fixedStep struct {
	name      string  // of the field that gives it
	beta      float64 // zero means share/L
	share     float64
	limit     float64
	unchecked bool
}

// rule returns the Step and the Check of a method. It refuses a step that is too long for
// a known L, and the Check refuses one that the run proves too long.
func (s fixedStep) rule(o oracle) (stepsize.Rule, func(*Iterator) error, error) {
	l := o.lipschitz()
	switch {
	case s.beta != 0:
	case l != 0:
		s.beta = s.share / l
	case o.hessian != nil:
		s.beta = 1 // f is linear, and any step will do
	default:
		return nil, nil, fmt.Errorf("a fixed step needs a %s, or the problem's Lipschitz constant to derive one from", s.name)
	}
	slack := 1 + 1e-12
	if o.Lipschitz == 0 {
		slack = 1.006 // linop.Norm may be this much too large
	}
	if s.beta*l > s.limit*slack && !s.unchecked {
		return nil, nil, fmt.Errorf("%s is %v; the method's theorem needs at most %v/L = %.6g (set Unchecked to run it anyway)",
			s.name, s.beta, s.limit, s.limit/l)
	}
	return stepsize.Fixed{Beta: s.beta}, s.check(), check.Positive(s.name, s.beta)
}

// check returns the Check of one run. It ignores very short steps, over which the
// curvature is rounding noise.
func (s fixedStep) check() func(*Iterator) error {
	if s.unchecked {
		return nil
	}
	var longest float64
	return func(w *Iterator) error {
		longest = max(longest, w.NormE)
		if rho := w.Curvature(); rho > 1.01*s.limit && w.NormE > 1e-6*max(longest, floats.Norm(w.XTilde, 2)) {
			return fmt.Errorf("gradient: the fixed %s %v is too large: it must be at most %v/L, and the run shows that L is at least %.3g "+
				"(lower it, let the method search, or set Unchecked to run it anyway)", s.name, w.Beta, s.limit, rho/w.Beta)
		}
		return nil
	}
}
