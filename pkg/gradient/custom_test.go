package gradient_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/gradient"
	"github.com/contraction-methods/contraction/pkg/linop"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/stepsize"
)

type iterator = gradient.Iterator

// heavyBall takes the share of its latest move again, before the prox.
func heavyBall(beta, share float64) gradient.Custom {
	return gradient.Custom{
		Name: "heavy ball", Step: stepsize.Fixed{Beta: beta}, Memory: 1,
		Predict: func(w *iterator) error {
			w.Descend(w.XTilde, floats.AddScaledTo(w.XTilde, w.X, share, w.Memory[0]), w.Beta, w.GY())
			return nil
		},
		Correct: func(w *iterator) {
			floats.SubTo(w.Memory[0], w.XTilde, w.X)
			copy(w.X, w.XTilde)
		},
		Certificate: func(w *iterator, _ certify.Solution) certify.Certificate {
			return certify.Lyapunov{Value: func() float64 {
				return w.Objective(w.X) + share/(2*beta)*floats.Dot(w.Memory[0], w.Memory[0])
			}}.Certificate()
		},
	}
}

func TestHeavyBallHoldsItsTheoremOnlyForShortSteps(t *testing.T) {
	for h := range sparse + 1 {
		p, star := planted(1, 8, h, false)
		m := heavyBall(1/p.Lipschitz, 0.5) // the theorem needs β ≤ 2(1 − share)/L
		if r := run(t, p, filled(8, 4), solve.Settings{Tolerance: 1e-10}, m); !floats.EqualApprox(r.X, star, 1e-9) || r.Calls.Operator != r.Iterations+1 {
			t.Errorf("%v, %+v", r, r.Calls)
		}
		if record := certified(t, p, filled(8, 4), star, m); !record.Holds() {
			t.Error(record)
		}
		if record := certified(t, p, filled(8, 4), star, heavyBall(6/p.Lipschitz, 0.5)); record.Violation == nil {
			t.Error(record)
		}
	}
}

func TestAStepRuleAloneIsTheLibrarysMethod(t *testing.T) {
	for rule, m := range map[stepsize.Rule]gradient.Method{
		stepsize.RuleS{}:                       gradient.ProjectedGradient{},
		stepsize.Backtracking{}:                gradient.ProximalGradient{Rule: gradient.Backtracking},
		stepsize.BarzilaiBorwein{}:             gradient.ProximalGradient{},
		&stepsize.BarzilaiBorwein{Short: true}: gradient.ProximalGradient{Rule: gradient.BarzilaiBorweinShort},
		stepsize.Fixed{Beta: 0.01}:             gradient.ProximalGradient{Rule: gradient.Fixed, Step: 0.01},
	} {
		p, star := planted(2, 8, sparse, false)
		s := solve.Settings{Tolerance: 1e-10}
		if got, want := run(t, p, filled(8, 4), s, gradient.Custom{Step: rule}), run(t, p, filled(8, 4), s, m); !slices.Equal(got.X, want.X) || got.Calls != want.Calls {
			t.Errorf("%T: %v, want %v", rule, got, want)
		}
		p.Value = nil
		if r := run(t, p, filled(8, 4), s, gradient.Custom{Step: rule}); !floats.EqualApprox(r.X, star, 1e-9) {
			t.Errorf("%T without values: %v", rule, r)
		}
	}
}

// On f = x²/2 the curvature is β, and so is the ratio.
func TestAMethodsOwnTestsChooseTheStep(t *testing.T) {
	for want, m := range map[float64]gradient.Custom{
		0.125: {Step: stepsize.Backtracking{}, Passes: func(w *iterator) bool { return w.Curvature() < 0.2 }},
		0.08:  {Step: stepsize.RuleS{}, Ratio: func(w *iterator) float64 { return 10 * w.Rho() }},
		0.3:   {Step: stepsize.Backtracking{}, Init: func(w *iterator) error { w.Beta = 0.3; return nil }},
	} {
		if r := run(t, gradient.Problem{H: linop.Identity(1)}, []float64{1}, solve.Settings{MaxIterations: 1}, m); math.Abs(1-r.X[0]-want) > 1e-15 {
			t.Errorf("the step is %v, want %v", 1-r.X[0], want)
		}
	}
}

func TestExtrapolateSavesTheGradientOfAQuadratic(t *testing.T) {
	p, _ := planted(3, 8, orthant, true)
	h, _ := linop.New(p.H)
	m, want := gradient.Custom{Step: stepsize.Fixed{Beta: 0.01}, Extrapolated: true}, make([]float64, 8)
	m.Correct = func(w *iterator) {
		w.Extrapolate(0.7)
		if h.Apply(want, w.Y); !floats.EqualApprox(floats.AddTo(want, want, p.C), w.GY(), 1e-12) {
			t.Errorf("g(y) is %v, want %v", w.GY(), want)
		}
		copy(w.X, w.XTilde)
	}
	if r := run(t, p, nil, solve.Settings{MaxIterations: 20}, m); r.Calls.Operator != 21 {
		t.Errorf("%d gradients in 20 steps", r.Calls.Operator)
	}
}

func TestAMethodCannotChangeItsResidualOrCounts(t *testing.T) {
	erase := func(w *iterator) { clear(w.GY()); clear(w.GTilde()); clear(w.E); w.NormE = 0 }
	for name, m := range map[string]gradient.Custom{
		"erases gradients":           {Correct: func(w *iterator) { copy(w.X, w.XTilde); erase(w) }},
		"moves x when x̃ is done":    {Correct: func(w *iterator) { w.GTilde(); w.XTilde[0]++; copy(w.X, w.XTilde) }},
		"moves the predictor":        {AnswerPredictor: true, Correct: func(w *iterator) { w.GTilde(); w.XTilde[0]++ }},
		"answers with y":             {Extrapolated: true, Correct: func(w *iterator) { w.Extrapolate(0.3); copy(w.X, w.Y) }},
		"moves x, then fails":        {Step: stepsize.RuleS{}, Check: func(w *iterator) error { w.X[0]++; return solve.ErrStalled }},
		"moves x in its certificate": {Step: stepsize.RuleS{}, Gain: func(w *iterator) float64 { w.X[0]++; return 0 }},
	} {
		p, star := planted(4, 6, sparse, true)
		if m.Gain == nil {
			m.Gain = func(*iterator) float64 { return 0 }
		}
		r := run(t, p, nil, solve.Settings{MaxIterations: 9, Observers: []solve.Observer{certify.New(certify.Solution{X: star})}}, m)
		if want, _ := p.Residual(r.X); r.Residual != want {
			t.Errorf("%s: %v, but the residual is %v", name, r, want)
		}
	}
}

func TestCertificatesAreNotCounted(t *testing.T) {
	p, star := planted(5, 6, sparse, false)
	curious := heavyBall(1/p.Lipschitz, 0.5)
	curious.Gain = func(w *iterator) float64 {
		for i := range 4 {
			x := filled(6, float64(i))
			w.Gradient(x, x)
			w.Prox(x, x, 1)
		}
		return 0
	}
	for _, m := range []gradient.Method{curious, startFunc(curious.Start), gradient.FISTA{}, startFunc(gradient.FISTA{}.Start)} {
		s := solve.Settings{MaxIterations: 20}
		want := run(t, p, filled(6, 4), s, m).Calls
		s.Observers = []solve.Observer{certify.New(certify.Solution{X: star})}
		if got := run(t, p, filled(6, 4), s, m).Calls; got != want {
			t.Errorf("%T: %+v with a certificate, %+v without", m, got, want)
		}
	}
}

func TestMisuseIsNamed(t *testing.T) {
	p := gradient.Problem{Gradient: func(dst, x []float64) { copy(dst, x) }}
	step := stepsize.Backtracking{Beta: 0.1}
	for _, c := range []struct {
		words string
		m     gradient.Custom
	}{
		{"no Predict", gradient.Custom{}},
		{"no Correct to set w.Y", gradient.Custom{Step: step, Extrapolated: true}},
		{"Memory is -1", gradient.Custom{Step: step, Memory: -1}},
		{"nil *stepsize.Fixed", gradient.Custom{Step: (*stepsize.Fixed)(nil)}},
		{"Beta is 0", gradient.Custom{Step: stepsize.Fixed{}}},
		{"Beta is -1", gradient.Custom{Step: step, Init: func(w *iterator) error { w.Beta = -1; return nil }}},
		{"assigned to", gradient.Custom{Correct: func(w *iterator) { w.X = w.XTilde }}},
		{"assigned to", gradient.Custom{Predict: func(w *iterator) error { w.XTilde = nil; return nil }}},
		{"assigned to", gradient.Custom{Step: step, Reset: func(w *iterator) { w.Y = nil }}},
		{"assigned to", gradient.Custom{Step: step, Passes: func(w *iterator) bool { w.E = nil; return false }}},
		{"assigned to", gradient.Custom{Step: stepsize.RuleS{}, Ratio: func(w *iterator) float64 { w.E = nil; return 2 }}},
		{"must set Extrapolated", gradient.Custom{Correct: func(w *iterator) { w.Extrapolate(1) }}},
		{"needs the problem's Value", gradient.Custom{Correct: func(w *iterator) { w.Objective(w.X) }}},
		{"given by H and C", gradient.Custom{Correct: func(w *iterator) { w.QuadraticForm(w.X) }}},
		{"Gradient a vector with 1 entries", gradient.Custom{Correct: func(w *iterator) { w.Gradient(w.X, w.X[:1]) }}},
		{"Descend a vector with 0 entries", gradient.Custom{Correct: func(w *iterator) { w.Descend(w.X, w.X, 1, nil) }}},
	} {
		rejects(t, p, []float64{3, 4}, c.m, c.words)
	}
	record := certify.New(certify.Solution{X: []float64{0, 0}})
	_, err := gradient.Solve(t.Context(), p, []float64{3, 4}, &solve.Settings{Observers: []solve.Observer{record}}, heavyBall(0.5, 0.5))
	if err == nil || !strings.Contains(err.Error(), "heavy ball asks for the objective") {
		t.Error(err)
	}
}
