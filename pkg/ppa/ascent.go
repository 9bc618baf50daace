package ppa

import (
	"cmp"
	"errors"
	"fmt"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/internal/memo"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/stepsize"
)

// DualAscent is He's self-adaptive dual ascent for a [StronglyConvex] objective
// (lecture 9): Uzawa's method, or the projected gradient method on the dual
// function q, with the step size found as it goes. With s = 1/β,
//
//	x(λ) = argmin θ(x) − λᵀAx,  λ⁺ = D(Ax(λ)),
//
// which for Ax = b is λ⁺ = λ − β(Ax(λ) − b). While
// ρ = β‖Ax(λ) − Ax(λ⁺)‖/‖λ − λ⁺‖ ≤ ν < 1,
//
//	q(λ⁺) − q(λ) ≥ (1−ν)‖λ − λ⁺‖²/β.
//
// It needs no ‖A‖ and no starting x, and its dual residual is zero. Each trial
// of β costs two products and one x(λ), which is counted as a prox.
type DualAscent struct {
	// Beta is the first step size. Zero means 1. It shrinks until ρ ≤ ν, and
	// grows after a step with a small ρ.
	Beta float64

	// Nu is the largest ρ that is accepted, in (0, 1). Zero means 0.9.
	Nu float64

	// Fixed keeps Beta as it is, and ρ takes the place of ν in the inequality.
	// A step with ρ > 1 ends the run with an error.
	Fixed bool

	// Unchecked allows ν ≥ 1, and a Fixed β that gives ρ > 1.
	Unchecked bool
}

// Start implements [Method].
func (m DualAscent) Start(p Problem, start Point) (solve.Iterator, error) {
	it := &ascent{DualAscent: m}
	method := Custom{
		Name: "dual ascent", Step: stepsize.RuleS{Beta: m.Beta, Nu: m.Nu, Unchecked: m.Unchecked},
		Init: it.init, Predict: it.predict, Correct: it.correct, Certificate: it.certificate,
	}
	it.Nu = cmp.Or(m.Nu, 0.9)
	if m.Fixed && m.Beta != 0 { // init refuses a Fixed step without a Beta
		method.Step, method.Check = stepsize.Fixed{Beta: m.Beta}, it.checkFixed
	}
	return method.Start(p, start)
}

// ascent is one run of [DualAscent]. Its r is zero, so a primal step gives x(λ).
type ascent struct {
	DualAscent
	xOf []float64 // the λ for which w.X is x(λ)
}

func (m *ascent) init(w *Iterator) error {
	if _, err := argmin(w.oracle.theta); err != nil {
		return err
	}
	if m.Fixed && m.Beta == 0 {
		return errors.New("a Fixed step needs a Beta, at most μ/‖AᵀA‖ for a μ-strongly convex objective")
	}
	if err := cmp.Or(w.refuseGradient(), check.Below("Nu", m.Nu, 1, m.Unchecked)); err != nil {
		return err
	}
	m.xOf = make([]float64, len(w.Lambda))
	m.findX(w)
	return nil
}

// findX sets x = x(λ), and computes Ax.
func (m *ascent) findX(w *Iterator) {
	w.PrimalStep(w.ATLambda())
	copy(w.X, w.XTilde)
	copy(m.xOf, w.Lambda)
	w.AX()
}

func (m *ascent) predict(w *Iterator) error {
	if !memo.Equal(w.Lambda, m.xOf) { // Anderson acceleration has moved λ
		m.findX(w)
	}
	w.DualStep(w.AX())
	w.PrimalStep(w.ATLambdaTilde())
	return nil
}

// checkFixed refuses a fixed β once the run shows it to be outside the theorem.
func (m *ascent) checkFixed(w *Iterator) error {
	noise := 1e-12 * (floats.Norm(w.AX(), 2) + w.S*floats.Norm(w.Lambda, 2))
	if excess := (w.Rho() - 1) * w.S * floats.Norm(w.ELambda, 2); excess > noise && !m.Unchecked {
		return fmt.Errorf("ppa: the fixed Beta %v is too large: β‖Ax − Ax⁺‖/‖λ − λ⁺‖ reached %.3g and must not exceed 1 "+
			"(lower Beta, drop Fixed, or set Unchecked to run it anyway)", m.Beta, w.Rho())
	}
	return nil
}

func (m *ascent) correct(w *Iterator) {
	copy(w.X, w.XTilde)
	copy(w.Lambda, w.LambdaTilde)
	copy(m.xOf, w.Lambda)
}

// q returns the dual function at λ, and whether it is known. It needs x(λ), and for a
// set the point z at which −λ is normal, which only a step yields.
func (m *ascent) q(w *Iterator) (q float64, known bool) {
	o := w.oracle
	if !memo.Equal(w.Lambda, m.xOf) || o.set != nil && w.Steps == 0 && square(w.Lambda) != 0 {
		return 0, false
	}
	q, ax := o.theta.Value(w.X), w.AX()
	for i, lambda := range w.Lambda {
		q -= lambda * (ax[i] - o.b[i] - w.predictor.z[i])
	}
	return q, true
}

// certificate makes no use of the solution. A step from a λ at which q is not known
// is uncovered.
func (m *ascent) certificate(w *Iterator, _ certify.Solution) certify.Certificate {
	now, known := m.q(w)
	return func() []certify.Inequality {
		before, knownBefore, nu := now, known, m.Nu
		if now, known = m.q(w); !known || !knownBefore {
			return nil
		}
		if m.Fixed {
			nu = w.Rho()
		}
		return []certify.Inequality{certify.Contraction("ascent", -before, -now, max(1-nu, 0)*w.S*square(w.ELambda))}
	}
}
