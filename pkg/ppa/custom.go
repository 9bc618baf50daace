package ppa

import (
	"cmp"
	"errors"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/internal/custom"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/stepsize"
)

// Custom is a method given by its formulas (lecture 24). Every [Method] of this package
// is one. The method of Chambolle and Pock, with its theorem, is
//
//	ppa.Custom{
//		Name: "Chambolle–Pock",
//		Predict: func(w *ppa.Iterator) error {
//			w.PrimalStep(w.ATLambda())
//			w.DualStep(w.Extrapolate(w.AX(), w.AXTilde()))
//			return nil
//		},
//		Metric: func(w *ppa.Iterator, x, lambda []float64) float64 {
//			ax := make([]float64, len(lambda))
//			w.A(ax, x)
//			return w.R*floats.Dot(x, x) + 2*floats.Dot(lambda, ax) + w.S*floats.Dot(lambda, lambda)
//		},
//	}
//
// The answer is the predictor. The problem counts the calls and computes the residual, so
// a wrong formula cannot make a wrong point "solved". For a method with parameters, write
// a struct whose Start builds a Custom and calls its Start.
type Custom struct {
	// Name is the method's name in results and legends. Empty means "custom".
	Name string

	// R and S are the first r and s. One that is zero is chosen so that
	// rs = Product·‖AᵀA‖; if both are, r = ‖A‖ times the problem's Weight. A zero Product
	// means 1.01. With both given, ‖A‖ is not needed, and their product is not checked.
	R, S, Product float64

	// Step, if not nil, chooses β = 1/s for each prediction, by the ratio [Iterator.Rho].
	// A prediction passes the test of Backtracking and BarzilaiBorwein when ρ ≤ 0.9.
	// S and Product must then be zero, and R is taken as it is, even if it is zero.
	Step stepsize.Rule

	// Gamma is the γ of a nil Correct and of a nil Gain. Zero means 1.
	Gamma float64

	// Memory is the number of points in w.Memory.
	Memory int

	// Init, if not nil, is called once, with w at the start. It may refuse the problem.
	Init func(w *Iterator) error

	// Predict sets w.XTilde and w.LambdaTilde, usually with [Iterator.PrimalStep] and
	// [Iterator.DualStep]. It is called again for each β that Step rejects. An error ends
	// the run, as in solve.Iterator.
	Predict func(w *Iterator) error

	// Check, if not nil, sees the accepted prediction, and may end the run with an error.
	Check func(w *Iterator) error

	// Correct writes the next point into w.X and w.Lambda. Nil means u⁺ = u − γe, and
	// moves Ax and Aᵀλ in the same way, so that they cost no product.
	Correct func(w *Iterator)

	// Metric and Gain state the theorem Δ_G ≥ Gain, unless both are nil. Metric returns
	// ‖(x, λ)‖²_G; nil means r‖x‖² + s‖λ‖². Gain is called after Correct; nil means
	// γ(2−γ)‖e‖²_G. A given Metric is also claimed not to be negative.
	Metric func(w *Iterator, x, lambda []float64) float64
	Gain   func(w *Iterator) float64

	// Certificate, if not nil, states any other theorem, such as a certify.Lyapunov. Its
	// claims come last. What it, Metric and Gain ask of w is not counted.
	Certificate func(w *Iterator, solution certify.Solution) certify.Certificate
}

// Start implements [Method]. The iterator is an [*Iterator].
func (m Custom) Start(p Problem, start Point) (solve.Iterator, error) {
	o, err := p.oracle(start)
	if err != nil {
		return nil, err
	}
	m.Name, m.Gamma = cmp.Or(m.Name, "custom"), cmp.Or(m.Gamma, 1)
	if err := m.check(); err != nil {
		return nil, err
	}
	m.Product = cmp.Or(m.Product, 1.01)
	w := newIterator(m, o, start)
	if err := cmp.Or(w.chooseRS(), w.startSearch()); err != nil {
		return nil, err
	}
	if m.Init != nil {
		if err := cmp.Or(m.Init(w), w.intact()); err != nil {
			return nil, err
		}
	}
	if err := w.setScales(); err != nil {
		return nil, err
	}
	return w, nil
}

func (m Custom) check() error {
	switch err := custom.CheckMemory(m.Memory); {
	case m.Predict == nil:
		return errors.New("the method has no Predict")
	case err != nil:
		return err
	case m.Step != nil && (m.S != 0 || m.Product != 0):
		return errors.New("the method has a Step, which chooses s; leave S and Product zero")
	}
	return check.Positive("Gamma", m.Gamma)
}
