package vi

import (
	"errors"
	"fmt"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/stepsize"
)

// ratioBelowOne returns the Step and the Check of a method whose theorem needs ρ < 1:
// rule S, or a fixed β that is refused once the run shows it to be too large.
func ratioBelowOne(beta, nu float64, fixed, unchecked bool) (stepsize.Rule, func(*Iterator) error) {
	rule := stepsize.RuleS{Beta: beta, Nu: nu, Unchecked: unchecked}
	switch {
	case !fixed:
		return rule, nil
	case unchecked:
		return fixedStep(rule), nil
	}
	return fixedStep(rule), checkRatio
}

// fixedStep keeps the first β of rule S.
type fixedStep stepsize.RuleS

func (r fixedStep) Start(t stepsize.Trial) (*stepsize.Search, error) {
	if r.Beta == 0 {
		return nil, errors.New("a Fixed step needs a Beta, below 1/L for an L-Lipschitz F")
	}
	if _, err := stepsize.RuleS(r).Start(t); err != nil {
		return nil, err
	}
	return stepsize.Fixed{Beta: r.Beta}.Start(t)
}

func checkRatio(w *Iterator) error {
	switch {
	case w.Rho() < 1:
		return nil
	case w.NormE < 1e-12*floats.Norm(w.U, 2): // ρ is rounding noise
		return solve.ErrStalled
	}
	return fmt.Errorf("vi: the fixed Beta %v is too large: β‖F(u) − F(ũ)‖/‖u − ũ‖ reached %.3g and must stay below 1 "+
		"(lower Beta, drop Fixed, or set Unchecked to run it anyway)", w.Beta, w.Rho())
}
