package lcp

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/internal/application"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/vi"
)

// programStep is the step at which a run turns to package qp.
const programStep = 2000

// iterator runs a method on the scaled problem, and reports on the given one.
type iterator struct {
	solve.Wrapper
	*scaled
	spectral   *spectral // the running method, or nil
	isMonotone bool
	mayJump    bool
	jumped     bool
	steps      int
	u, w, z    []float64
}

func newIterator(s *scaled, start []float64, method vi.Method) (*iterator, error) {
	n := len(s.q)
	r := &iterator{scaled: s, isMonotone: s.monotone(), u: make([]float64, n), w: make([]float64, n), z: make([]float64, n)}
	r.mayJump = method == nil && r.isMonotone
	var first solve.Iterator
	var err error
	if _, full := s.m.(*dense); full && r.mayJump {
		r.spectral, err = newSpectral(s, start)
		first = r.spectral
	} else {
		first, err = vi.LCP(s.m, s.q).Start(start, method)
	}
	r.Wrapper = solve.Wrap(first)
	return r, err
}

func (r *iterator) Predict(ctx context.Context) error {
	r.steps++
	if r.spectral != nil && (r.spectral.stagnates() || r.steps == programStep) {
		if err := r.restart(r.spectral.best); err != nil {
			return err
		}
		r.spectral = nil
	}
	if r.steps == programStep && r.infeasible(ctx) {
		return solve.ErrInfeasible
	}
	if r.steps == programStep && r.mayJump {
		r.jump(ctx)
	}
	if r.justJumped() {
		return nil
	}
	err := r.Wrapper.Predict(ctx)
	if r.steps < programStep && errors.Is(err, solve.ErrStalled) && r.infeasible(ctx) {
		return solve.ErrInfeasible
	}
	// Only a monotone problem is sure to have a solution once it is feasible.
	return application.CheckVerdict("lcp", err, func() bool { return r.isMonotone && r.feasibilityStatus(ctx) == solve.Solved })
}

func (r *iterator) Correct() {
	if !r.justJumped() {
		r.Wrapper.Correct()
	}
}

// justJumped reports whether the jump was this step.
func (r *iterator) justJumped() bool { return r.jumped && r.steps == programStep }

// jump restarts the method from the quadratic program's answer, if that is better.
func (r *iterator) jump(ctx context.Context) {
	var now solve.State
	r.Wrapper.Report(&now)
	u := r.minimize(ctx)
	if u == nil || !(r.residual(u) < r.residual(now.X)) {
		return
	}
	r.jumped = r.restart(u) == nil
}

// restart goes on with the default method of package vi, started at u.
func (r *iterator) restart(u []float64) error {
	next, err := vi.LCP(r.m, r.q).Start(u, nil)
	if err == nil {
		r.Replace(next)
	}
	return err
}

// residual returns that of the nearest nonnegative point, as a method's point may have
// negative entries. It leaves that point in u, and Mu + q in w.
func (r *iterator) residual(point []float64) float64 {
	for i, v := range point {
		r.u[i] = max(v, 0)
	}
	r.evaluate(r.w, r.u)
	var worst float64
	for i, w := range r.w {
		worst = max(worst, math.Abs(min(r.u[i], w)))
	}
	return worst
}

func (r *iterator) Report(s *solve.State) {
	r.Wrapper.Report(s)
	if s.X != nil && len(s.X) != len(r.u) {
		return // package vi ends the run with an error
	}
	s.Residual = r.residual(s.X)
	for i, u := range r.u {
		r.z[i] = r.size * r.d[i] * u
	}
	s.X, s.Objective = r.z, r.size*(r.size*floats.Dot(r.u, r.w))
	s.Calls.Operator += r.steps + 1 // for the residuals
	if full, ok := r.m.(*dense); ok {
		s.Calls.Operator = full.products
	}
	if r.jumped {
		s.Method = "PC-II with a QP step"
	}
}

// Convert implements certify.Converter.
func (r *iterator) Convert(solution certify.Solution) certify.Solution {
	return certify.Solution{X: r.scale(solution.X)}
}
