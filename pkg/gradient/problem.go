package gradient

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/linop"
	"github.com/contraction-methods/contraction/pkg/prox"
	"github.com/contraction-methods/contraction/pkg/set"
)

// Problem is the minimization of f + h. Give f either by Gradient, with Value
// if you have it, or by H and C. Give h by at most one of Set and Penalty.
type Problem struct {
	// Gradient writes ∇f(x) into dst, which never overlaps x. It must not
	// change or keep x.
	Gradient func(dst, x []float64)

	// Value returns f(x). Only the Barzilai–Borwein steps need it. With it,
	// results report the objective and certificates check it.
	Value func(x []float64) float64

	// H and C give a quadratic, f(x) = ½xᵀHx + Cᵀx, with H symmetric and
	// positive semidefinite. A nil C is zero.
	H linop.Matrix
	C []float64

	// Lipschitz is an upper bound on L, from which fixed steps are derived and
	// against which they are checked. Zero means unknown, or for a quadratic
	// ‖H‖, computed when a method needs it.
	Lipschitz float64

	// Set is Ω. Nil is the whole space.
	Set set.Set

	// Penalty is h. Nil is zero.
	Penalty prox.Function

	// Measure, if not nil, replaces the residual on which a run stops, and
	// saves the projection or prox that this costs. It is given a point and the
	// gradient of f there, and must change neither.
	Measure func(x, gradient []float64) float64
}

// Residual returns the residual at x, which is zero exactly at the solutions.
func (p Problem) Residual(x []float64) (float64, error) {
	o, err := p.oracle("x", x)
	if err != nil {
		return 0, fmt.Errorf("gradient: %w", err)
	}
	at := newPoint(o.n)
	at.set(x)
	return newEvaluator(o).residual(at), nil
}

// oracle is a problem that has been checked, in the form the methods use. For a
// quadratic, Gradient and C are filled in; without a Penalty, so is Set.
type oracle struct {
	Problem
	given   Problem // before anything was filled in
	n       int
	hessian linop.Operator // nil unless f is quadratic
}

// oracle checks the problem together with a point, which for a quadratic may be
// nil. The point's name is for error messages.
func (p Problem) oracle(name string, x []float64) (oracle, error) {
	o := oracle{Problem: p, given: p, n: len(x)}
	switch {
	case (p.Gradient != nil || p.Value != nil) && (p.H != nil || p.C != nil):
		return o, errors.New("the problem has both Gradient or Value, and H or C; give f in one way")
	case p.Set != nil && p.Penalty != nil:
		return o, errors.New("the problem has both a Set and a Penalty; give one, or a Penalty whose prox includes the constraint")
	case p.H != nil:
		if err := o.quadratic(); err != nil {
			return o, err
		}
	case p.Gradient == nil:
		return o, errors.New("the problem has no gradient; give either Gradient, or H and C")
	case len(x) == 0:
		return o, fmt.Errorf("%s is empty; with Gradient it must be given, as it sets the dimension", name)
	}
	if err := check.Vector(name, x, o.n); err != nil && x != nil {
		return o, err
	}
	if err := check.Nonnegative("Lipschitz", p.Lipschitz); err != nil {
		return o, err
	}
	if p.Penalty != nil {
		return o, prox.Validate(p.Penalty, o.n)
	}
	if p.Set == nil {
		o.Set = set.Whole{}
	}
	return o, set.Validate(o.Set, o.n)
}

func (o *oracle) quadratic() error {
	h, err := linop.New(o.H)
	if err != nil {
		return fmt.Errorf("in H: %w", err)
	}
	n, cols := h.Dims()
	if n != cols {
		return fmt.Errorf("the matrix H is %d×%d; it must be square", n, cols)
	}
	if !symmetric(h) {
		return errors.New("the matrix H is not symmetric, so Hx + C is not a gradient; use (H + Hᵀ)/2, or package vi")
	}
	if o.C == nil {
		o.C = make([]float64, n)
	}
	c := o.C
	o.n, o.hessian = n, h
	o.Gradient = func(dst, x []float64) {
		h.Apply(dst, x)
		floats.Add(dst, c)
	}
	return check.Vector("C", c, n)
}

// symmetric compares Hv with Hᵀv for one v that has no pattern.
func symmetric(h linop.Operator) bool {
	n, _ := h.Dims()
	v, hv, htv := make([]float64, n), make([]float64, n), make([]float64, n)
	for i := range v {
		v[i] = math.Sin(float64(i+1) * float64(i+1))
	}
	h.Apply(hv, v)
	h.ApplyT(htv, v)
	// Written so that a NaN passes: the run then ends as diverged.
	return !(floats.Distance(hv, htv, 2) > 1e-8*floats.Norm(hv, 2))
}

// valued reports whether f can be evaluated.
func (o *oracle) valued() bool { return o.Value != nil || o.hessian != nil }

// lipschitz returns a bound on L, or zero if none is known.
func (o *oracle) lipschitz() float64 {
	if o.Lipschitz == 0 && o.hessian != nil {
		return linop.Norm(o.hessian)
	}
	return o.Lipschitz
}

// objective returns ψ(x) for a certificate, from the problem alone. It allocates.
func (o *oracle) objective(x []float64) float64 {
	var value float64
	if o.hessian != nil {
		hx := make([]float64, o.n)
		o.hessian.Apply(hx, x)
		value = floats.Dot(x, hx)/2 + floats.Dot(x, o.C)
	} else {
		value = o.Value(x)
	}
	if o.Penalty != nil {
		value += o.Penalty.Value(x)
	}
	return value
}

// needSet refuses a penalty on behalf of a method that can only project.
func (p Problem) needSet(method string) error {
	if p.Penalty != nil {
		return fmt.Errorf("%s takes a Set, not a Penalty; use ProximalGradient or FISTA", method)
	}
	return nil
}
