package ppa

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/linop"
)

// defaultGamma is lower than the 1.8 of package vi: these predictors often land
// close to the solution, and then an error shrinks only by |1 − γ| a step.
const defaultGamma = 1.5

// chooseRS sets r and s from the method's. One that is zero is filled in so that rs is
// the method's Product.
func (w *Iterator) chooseRS() error {
	m := w.method
	if err := cmp.Or(check.Nonnegative("R", m.R), check.Nonnegative("S", m.S), check.Positive("Product", m.Product)); err != nil {
		return err
	}
	if w.R, w.S = m.R, m.S; m.R > 0 && m.S > 0 || m.Step != nil {
		return nil
	}
	norm, err := w.NormA()
	if err != nil {
		return err
	}
	norm = cmp.Or(norm, 1) // any r and s will do for A = 0
	if m.S > 0 {
		w.R = m.Product * norm * (norm / m.S)
	} else {
		w.R = cmp.Or(m.R, w.oracle.weight*norm)
		w.S = m.Product * norm * (norm / w.R)
	}
	return cmp.Or(check.Positive("R", w.R), check.Positive("S", w.S))
}

// NormA returns ‖A‖: the problem's Norm, or else an estimate from above, which is made once.
func (w *Iterator) NormA() (float64, error) {
	o := w.oracle
	if o.norm == 0 {
		o.norm = linop.Norm(linop.Func{Rows: o.m, Cols: o.n, Forward: o.apply, Adjoint: o.applyT})
	}
	if !check.IsFinite(o.norm) {
		return 0, errors.New("a product with A is not finite")
	}
	return o.norm, nil
}

// checkProduct refuses an R and an S, both given, unless rs > least·‖AᵀA‖.
func (w *Iterator) checkProduct(least float64, unchecked bool) error {
	r, s := w.method.R, w.method.S
	if unchecked || r == 0 || s == 0 {
		return nil
	}
	norm, err := w.NormA()
	if err != nil || (r/norm)*(s/norm) > least {
		return err
	}
	return fmt.Errorf("the product R·S is %.6g; the method converges for R·S > %v·‖AᵀA‖ = %.6g "+
		"(leave S zero, give the problem a sharper Norm, or set Unchecked to run it anyway)", r*s, least, least*norm*norm)
}

// refuseGradient is for a method whose theorem does not cover a smooth term.
func (w *Iterator) refuseGradient() error {
	if w.oracle.gradient == nil {
		return nil
	}
	return fmt.Errorf("the problem has a Gradient, which %s does not take; put that term into the Objective, or use a Custom method", w.method.Name)
}
