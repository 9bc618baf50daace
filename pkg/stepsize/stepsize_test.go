package stepsize_test

import (
	"context"
	"errors"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/stepsize"
)

// tried returns the step sizes that a rule tries in three steps on an operator of slope 10.
func tried(t *testing.T, rule stepsize.Rule) (betas []float64) {
	var beta float64
	search, err := rule.Start(stepsize.Trial{
		Ratio:  func() float64 { return 10 * beta },
		Passes: func() bool { return beta <= 0.3 },
		Secant: func() (ss, sy, yy float64) { return 1, 5, 100 },
	})
	for range 3 {
		if err == nil {
			err = search.Find(t.Context(), func(b float64) error { beta, betas = b, append(betas, b); return nil })
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	return betas
}

func TestRulesFollowTheirFormulas(t *testing.T) {
	for rule, want := range map[stepsize.Rule][]float64{
		stepsize.Fixed{Beta: 2}:                           {2, 2, 2},
		stepsize.RuleS{}:                                  {1, 0.08, 0.08, 0.08},
		stepsize.RuleS{Beta: 0.04}:                        {0.04, 0.06, 0.06},
		stepsize.Backtracking{}:                           {1, 0.5, 0.25, 0.3125, 0.15625, 0.1953125},
		stepsize.BarzilaiBorwein{Beta: 0.5}:               {0.5, 0.25, 0.2, 0.05},
		stepsize.BarzilaiBorwein{Beta: 0.1, Long: true}:   {0.1, 0.2, 0.2},
		stepsize.BarzilaiBorwein{Beta: 0.25, Short: true}: {0.25, 0.05, 0.05},
	} {
		if got := tried(t, rule); len(got) != len(want) || !floats.EqualApprox(got, want, 1e-15) {
			t.Errorf("%#v tried %v, want %v", rule, got, want)
		}
	}
}

func TestASearchEnds(t *testing.T) {
	search, _ := stepsize.RuleS{}.Start(stepsize.Trial{Ratio: math.NaN})
	if err := search.Find(t.Context(), func(float64) error { return nil }); !errors.Is(err, solve.ErrStalled) {
		t.Error(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	search.Beta = 1
	if err := search.Find(ctx, func(float64) error { cancel(); return nil }); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

func TestBadRulesAreNamed(t *testing.T) {
	full := stepsize.Trial{Ratio: math.NaN, Passes: func() bool { return true }, Secant: func() (_, _, _ float64) { return }}
	for want, rule := range map[string]stepsize.Rule{
		"Beta is 0": stepsize.Fixed{}, "Nu is 1": stepsize.RuleS{Nu: 1}, "Growth is 0.5": stepsize.Backtracking{Growth: 0.5},
		"Beta is -1": stepsize.BarzilaiBorwein{Beta: -1}, "Long and Short": stepsize.BarzilaiBorwein{Long: true, Short: true},
	} {
		if _, err := rule.Start(full); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v, want %q", err, want)
		}
	}
	for _, rule := range []stepsize.Rule{stepsize.RuleS{}, stepsize.Backtracking{}, stepsize.BarzilaiBorwein{}} {
		if _, err := rule.Start(stepsize.Trial{}); err == nil {
			t.Errorf("%T started with nothing to ask", rule)
		}
	}
}
