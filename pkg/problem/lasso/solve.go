package lasso

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/gradient"
	"github.com/contraction-methods/contraction/pkg/internal/application"
	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// Solve solves a LASSO. A nil start is zero, and nil settings are the defaults.
// The method is any that takes a penalty. It works in units that give b and the
// columns of A length 1, and a Step or a certificate refers to those. Points and
// objectives are reported in the caller's units.
//
// A nil method is gradient.Continuation around restarted gradient.FISTA. But with
// a positive μ and more than 1000 columns, dense or sparse, it is coordinate descent
// on working sets of columns. It copies each column that it uses, into a store that
// grows. An iteration is up to 100 sweeps over one set, which Calls.Prox counts.
//
// The residual is the duality gap divided by ψ(x), so it bounds the relative
// error of the objective. At μ = 0, which has no such gap, it is the largest
// |aⱼᵀ(Ax − b)|/(‖aⱼ‖‖b‖). Calls.Operator counts products with AᵀA.
//
// The start is ignored where the answer is plain: a zero column has a zero
// coefficient, and from [Problem.MuMax] upward all have. An error means bad input.
func Solve(ctx context.Context, p Problem, start []float64, settings *solve.Settings, method gradient.Method) (*solve.Result, error) {
	s, err := p.scaled()
	if err == nil && start != nil {
		err = check.Vector("start", start, len(s.c))
	}
	if err != nil {
		return nil, fmt.Errorf("lasso: %w", err)
	}
	return s.objective(p.Mu).solve(ctx, start, settings, method)
}

func (o *objective) solve(ctx context.Context, start []float64, settings *solve.Settings, method gradient.Method) (*solve.Result, error) {
	if o.zeroSolves() {
		start = nil
	}
	z := o.scale(start)
	x := o.unscale(make([]float64, len(z)), z)
	it, err := o.start(z, method)
	if err != nil {
		return nil, fmt.Errorf("lasso: %w", err)
	}
	res, err := application.Run(ctx, &unscaled{solve.Wrap(it), o, x}, settings)
	if res == nil {
		return nil, err
	}
	if w, ok := it.(*workingSet); ok { // it has Ax − b at hand
		res.Objective = w.fit()*o.normB*o.normB + o.mu*floats.Norm(res.X, 1)
	} else {
		res.Objective = o.misfit(res.X) + o.mu*floats.Norm(res.X, 1)
	}
	return res, err
}

// start returns the method, or the default one, standing at z.
func (o *objective) start(z []float64, method gradient.Method) (solve.Iterator, error) {
	if method == nil && len(z) > gramLimit && o.penalizesAll() && o.columns() != nil {
		return newWorkingSet(o, o.columns(), z), nil
	}
	p := gradient.Problem{H: o.h, C: o.c, Penalty: o.w, Measure: o.measure}
	if method == nil {
		method, p.Lipschitz = gradient.Continuation{Method: gradient.FISTA{Restart: true}}, o.lipschitz()
	}
	return p.Start(z, method)
}

// penalizesAll reports whether every column but the zero ones has a weight that
// is safe to divide by.
func (o *objective) penalizesAll() bool {
	for j, w := range o.w {
		if w < shortest && o.inverse[j] != 0 {
			return false
		}
	}
	return true
}

// zeroSolves reports whether μ ≥ ‖Aᵀb‖∞, to rounding.
func (o *objective) zeroSolves() bool {
	for j, c := range o.c {
		if math.Abs(c) > o.w[j]*(1+0x1p-50) {
			return false
		}
	}
	return true
}

// unscaled is a method that works on z and reports x.
type unscaled struct {
	solve.Wrapper
	o *objective
	x []float64 // the latest point, at first the start
}

func (u *unscaled) Report(s *solve.State) {
	// A method may have no point before its first step. After that it is an error, which
	// the run reports.
	if u.Wrapper.Report(s); len(s.X) == len(u.x) {
		u.o.unscale(u.x, s.X)
	}
	if s.X = u.x; !math.IsNaN(s.Objective) {
		s.Objective = u.o.value * u.o.normB * u.o.normB
	}
}

// Convert implements certify.Converter.
func (u *unscaled) Convert(solution certify.Solution) certify.Solution {
	// The scaled objective leaves out the constant ½‖b‖².
	return certify.Solution{X: u.o.scale(solution.X), Objective: solution.Objective/(u.o.normB*u.o.normB) - u.o.constant}
}
