package completion

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/gradient"
	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/internal/spectral"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// Solve minimizes ψ(X) = ½ Σ (Xᵢⱼ − Mᵢⱼ)² + μ‖X‖_* for a positive Mu. A nil start
// is zero, and nil settings are the defaults. A nil method is restarted
// gradient.FISTA, under gradient.Continuation if the start is nil.
//
// The residual is a duality gap divided by ψ(X), so it bounds the relative error
// of the objective and does not depend on the data's units. Calls.Prox counts
// the decompositions, exact or refined. An error means bad input.
func Solve(ctx context.Context, p Problem, start mat.Matrix, settings *solve.Settings, method gradient.Method) (*Result, error) {
	s, err := p.samples()
	if err = cmp.Or(err, check.Positive("Mu", p.Mu)); err != nil {
		return nil, fmt.Errorf("completion: %w", err)
	}
	x, err := s.start(start)
	if err != nil {
		return nil, fmt.Errorf("completion: %w", err)
	}
	r := regularized{s, newNuclear(s.rows, s.cols, p.Mu, method == nil), tolerance(settings)}
	if method == nil {
		method = gradient.FISTA{Restart: true}
		if check.IsNil(start) {
			method = s.continuation(method)
		}
	}
	model := gradient.Problem{Gradient: r.gradient, Value: r.misfit, Lipschitz: 1, Penalty: r.h, Measure: r.gap}
	res, err := gradient.Solve(ctx, model, x, settings, method)
	if res != nil && len(res.X) != len(x) { // the method has no point yet, or err says what is wrong with it
		res.X = x
	}
	return s.result(res, r.h), err
}

// continuation takes a large matrix through more and better solved stages. They keep
// the rank low all the way, and then few steps need a decomposition of their own.
func (s *samples) continuation(method gradient.Method) gradient.Method {
	if min(s.rows, s.cols) >= spectral.LeastOrder {
		return gradient.Continuation{Method: method, Factor: 0.65, Accuracy: 0.01}
	}
	return gradient.Continuation{Method: method, Factor: 0.25}
}

// start checks and flattens a starting point.
func (s *samples) start(start mat.Matrix) ([]float64, error) {
	x := make([]float64, s.rows*s.cols)
	if check.IsNil(start) {
		return x, nil
	}
	if rows, cols := start.Dims(); rows != s.rows || cols != s.cols {
		return nil, fmt.Errorf("the start is %d×%d; it must be %d×%d", rows, cols, s.rows, s.cols)
	}
	mat.NewDense(s.rows, s.cols, x).Copy(start)
	return x, check.Finite("start", x)
}

// regularized is the problem as f + h.
type regularized struct {
	*samples
	h         *nuclear
	tolerance float64
}

func (r regularized) misfit(x []float64) float64 {
	var sum float64
	for k, place := range r.places {
		d := x[place] - r.values[k]
		sum += d * d
	}
	return sum / 2
}

func (r regularized) gradient(dst, x []float64) {
	clear(dst)
	for k, place := range r.places {
		dst[place] = x[place] - r.values[k]
	}
}

// gap is the relative duality gap at x and the dual point −s·g, which is feasible
// if s‖g‖₂ ≤ μ.
func (r regularized) gap(x, g []float64) float64 {
	f, h := r.misfit(x), r.h.Value(x)
	if f+h == 0 && floats.Norm(g, math.Inf(1)) == 0 {
		return 0
	}
	slope := floats.Dot(g, x)
	gap := func(bound float64) float64 {
		s := min(1, r.h.mu/bound)
		return math.Abs((1-s)*(1-s)*f+h+s*slope) / (f + h)
	}
	bound, approximate := r.h.spectralBound(x, g)
	if approximate && gap(bound) <= r.tolerance {
		bound += r.h.subgradientError()
	}
	return gap(bound)
}
