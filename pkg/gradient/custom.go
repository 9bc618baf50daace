package gradient

import (
	"cmp"
	"errors"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/internal/custom"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/stepsize"
)

// Custom is a method given by its formulas. Every [Method] of this package is built on
// one. Polyak's heavy ball, which keeps its latest move in Memory, is
//
//	gradient.Custom{
//		Name: "heavy ball", Step: stepsize.Fixed{Beta: 0.1}, Memory: 1,
//		Correct: func(w *gradient.Iterator) {
//			for i, move := range w.Memory[0] {
//				w.Memory[0][i] = 0.5*move - w.E[i]
//				w.X[i] += w.Memory[0][i]
//			}
//		},
//	}
//
// The problem counts the calls and computes the residual, so a wrong formula cannot end in
// a false "solved". For a method with parameters, or with variables that runs must not
// share, write a struct whose Start builds a Custom and calls its Start.
type Custom struct {
	// Name is the method's name in results and legends. Empty means "custom".
	Name string

	// Step chooses β. Nil means stepsize.RuleS{}.
	Step stepsize.Rule

	// Ratio is the ρ that rule S keeps below ν. Nil means [Iterator.Rho].
	Ratio func(w *Iterator) float64

	// Passes is the test by which Step accepts a prediction, if it asks for one. Nil means
	//
	//	f(x̃) ≤ f(y) − g(y)ᵀe + ‖e‖²/(2β),
	//
	// or, if f has no Value, 2βeᵀ(g(y) − g(x̃)) ≤ ‖e‖², which implies it. For
	// stepsize.BarzilaiBorwein on an f with values, nil means the looser test of
	// [BarzilaiBorwein].
	Passes func(w *Iterator) bool

	// Extrapolated makes w.Y, where a prediction starts, a vector of its own. It is x at
	// first, and Correct must set it. Otherwise w.Y is w.X.
	Extrapolated bool

	// Memory is the number of vectors in w.Memory.
	Memory int

	// Init, if not nil, is called once, with w at the start. It may refuse the problem,
	// and may set w.Beta to replace the first β of Step.
	Init func(w *Iterator) error

	// Reset, if not nil, sets the method's own variables, such as FISTA's θ, to their first
	// values. It is called after Init, and whenever Anderson acceleration moves the point or
	// [Continuation] changes the objective. Each time y has been set to x.
	Reset func(w *Iterator)

	// Predict writes the predictor for w.Beta into w.XTilde. It is called again for each β
	// that Step rejects, and may change w.Beta for this one prediction. Nil means
	// x̃ = prox_{βh}(y − βg(y)). An error ends the run, as in solve.Iterator.
	Predict func(w *Iterator) error

	// Check, if not nil, sees the accepted prediction, and may end the run with an error.
	Check func(w *Iterator) error

	// Correct writes the next point into w.X. Nil means x⁺ = x̃.
	Correct func(w *Iterator)

	// AnswerPredictor makes x̃ the answer in place of x. A method that takes gradients
	// only at x̃ then needs no other for the residual.
	AnswerPredictor bool

	// Gain, if not nil, states the theorem Δ ≥ Gain. It is called after Correct.
	Gain func(w *Iterator) float64

	// Certificate, if not nil, states any other theorem, such as a certify.Lyapunov. Its
	// claims follow that of Gain. What it asks of w is not counted. It is called before the
	// first step, and again whenever a wrapper has moved or restarted the method.
	Certificate func(w *Iterator, solution certify.Solution) certify.Certificate
}

// Start implements [Method]. The iterator is an [*Iterator].
func (m Custom) Start(p Problem, start []float64) (solve.Iterator, error) {
	o, err := p.oracle("start", start)
	if err != nil {
		return nil, err
	}
	return m.start(o, start)
}

// start is Start for a problem that has been checked.
func (m Custom) start(o oracle, start []float64) (solve.Iterator, error) {
	if err := m.validate(); err != nil {
		return nil, err
	}
	if m.Name = cmp.Or(m.Name, "custom"); m.Step == nil {
		m.Step = stepsize.RuleS{}
	}
	w := newIterator(m, o)
	search, err := custom.StartSearch(m.Step, w.trial())
	if err != nil {
		return nil, err
	}
	w.search, w.Beta = search, search.Beta
	copy(w.X, start)
	w.values.enterDomain(w.X)
	copy(w.Y, w.X)
	copy(w.XTilde, w.X)
	w.rememberStart()
	if m.Init != nil {
		if err := cmp.Or(m.Init(w), w.intact(), check.Positive("Beta", w.Beta)); err != nil {
			return nil, err
		}
		search.Beta = w.Beta
	}
	if w.reset(); w.misuse != nil {
		return nil, w.misuse
	}
	return w, nil
}

func (m Custom) validate() error {
	switch {
	case m.Predict == nil && m.Correct == nil && m.Step == nil:
		return errors.New("the method has no Predict, no Correct and no Step")
	case m.Extrapolated && m.Correct == nil:
		return errors.New("the method is Extrapolated, and has no Correct to set w.Y")
	}
	return custom.CheckMemory(m.Memory)
}
