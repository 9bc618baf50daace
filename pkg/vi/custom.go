package vi

import (
	"cmp"
	"errors"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/internal/custom"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/stepsize"
)

// Custom is a method given by its formulas (lecture 24). Every [Method] of this package
// is one. Tseng's method is
//
//	vi.Custom{
//		Name: "Tseng",
//		Correct: func(w *vi.Iterator) {
//			f, ft := w.FU(), w.FTilde()
//			for i, ut := range w.UTilde {
//				w.U[i] = ut + w.Beta*(f[i]-ft[i])
//			}
//		},
//		Gain: func(w *vi.Iterator) float64 { return (1 - w.Rho()*w.Rho()) * w.NormE * w.NormE },
//	}
//
// The problem counts the calls and computes the residual, so a wrong formula is never
// called solved wrongly. For a method with parameters, write a struct whose Start builds
// a Custom and calls its Start.
type Custom struct {
	// Name is the method's name in results and legends. Empty means "custom".
	Name string

	// Step chooses β. Nil means stepsize.RuleS{}. A prediction passes the test of
	// Backtracking and BarzilaiBorwein when ρ ≤ 0.9.
	Step stepsize.Rule

	// Memory is the number of vectors in w.Memory.
	Memory int

	// Init, if not nil, is called once, with w at the start. It may refuse the problem.
	Init func(w *Iterator) error

	// Predict writes the predictor for w.Beta into w.UTilde. It is called again for each
	// β that Step rejects. Nil means ũ = P[u − βF(u)]. An error ends the run, as in
	// solve.Iterator.
	Predict func(w *Iterator) error

	// Check, if not nil, sees the accepted prediction, and may end the run with an error.
	Check func(w *Iterator) error

	// Correct writes the next point into w.U. Nil means u⁺ = ũ.
	Correct func(w *Iterator)

	// AnswerPredictor makes ũ the answer in place of u. A method that calls F only at ũ
	// then needs no other call for the residual.
	AnswerPredictor bool

	// Gain, if not nil, states the theorem Δ ≥ Gain. It is called after Correct.
	Gain func(w *Iterator) float64

	// Certificate, if not nil, states any other theorem, such as a certify.Lyapunov. Its
	// claims follow that of Gain. What it asks of w is not counted.
	Certificate func(w *Iterator, solution certify.Solution) certify.Certificate

	// Weight, if not nil, returns the latest predictor's weight in an [Ergodic] average,
	// and claims the rate that is stated there. Nil means the weight β, and no claim.
	Weight func(w *Iterator) float64
}

// Start implements [Method]. The iterator is an [*Iterator].
func (m Custom) Start(p Problem, start []float64) (solve.Iterator, error) {
	o, err := p.oracle("start", start)
	if err != nil {
		return nil, err
	}
	w, err := m.iterator(o)
	if err != nil {
		return nil, err
	}
	w.problem = p
	w.moveTo(start)
	copy(w.UTilde, w.U)
	if m.Init != nil {
		if err := cmp.Or(m.Init(w), w.intact()); err != nil {
			return nil, err
		}
	}
	return w, nil
}

// iterator checks the method, and returns it standing at the origin.
func (m Custom) iterator(o oracle) (*Iterator, error) {
	switch m.Name = cmp.Or(m.Name, "custom"); {
	case m.Predict == nil && m.Correct == nil && m.Step == nil:
		return nil, errors.New("the method has no Predict, no Correct and no Step")
	case m.Step == nil:
		m.Step = stepsize.RuleS{}
	}
	if err := custom.CheckMemory(m.Memory); err != nil {
		return nil, err
	}
	w := newIterator(m, o)
	search, err := custom.StartSearch(m.Step, stepsize.Trial{Ratio: w.Rho, Passes: func() bool { return w.Rho() <= 0.9 }, Secant: w.secant})
	if err != nil {
		return nil, err
	}
	w.search, w.Beta = search, search.Beta
	return w, nil
}
