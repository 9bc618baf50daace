package gradient

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/internal/foreign"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// Continuation reaches a light penalty through heavier ones (lecture 22), whose
// solutions are sparser and quicker to find. It runs Method on f + w·h for a
// falling sequence of weights w that ends at 1. A stage ends when its steps
// satisfy ‖e‖∞/t ≤ Accuracy·w‖v‖∞, where v is a subgradient of h found at the
// start; for h = μ‖x‖₁, ‖v‖∞ is μ.
//
// The residual and the objective are always those of the problem itself. The
// certificate is that of Method, over the last stage. The steps of earlier stages
// work on other problems, and are reported as uncovered.
type Continuation struct {
	// Method is any method of this package that takes a Penalty, or a [Custom]
	// one. Nil means FISTA with Restart.
	Method Method

	// Weight is the first w, at least 1. Zero means Factor·‖g‖∞/‖v‖∞ at the
	// start: for a LASSO from the origin, one stage below the weight at which
	// the origin is the solution, and near the solution, 1. Leave it at zero
	// under solve.WithRestarts, or every restart goes back to the first stage.
	Weight float64

	// Factor multiplies w after each stage. It is in (0, 1); zero means 0.1.
	Factor float64

	// Accuracy says how well a stage is solved. Zero means 0.1.
	Accuracy float64
}

// Start implements [Method].
func (m Continuation) Start(p Problem, start []float64) (solve.Iterator, error) {
	m.Factor, m.Accuracy = cmp.Or(m.Factor, 0.1), cmp.Or(m.Accuracy, 0.1)
	switch {
	case p.Penalty == nil:
		return nil, errors.New("the problem has no Penalty for Continuation to weigh")
	case !(m.Factor > 0 && m.Factor < 1):
		return nil, fmt.Errorf("the Factor is %v; it must be between 0 and 1", m.Factor)
	case m.Weight != 0 && (m.Weight < 1 || !check.IsFinite(m.Weight)):
		return nil, fmt.Errorf("the Weight is %v; it must be finite and at least 1", m.Weight)
	}
	it, err := p.Start(start, m.Method)
	if err = cmp.Or(err, check.Positive("Accuracy", m.Accuracy)); err != nil {
		return nil, err
	}
	w, ok := it.(*Iterator)
	if inner, _ := solve.Unwrap(it); !ok && foreign.Is[Problem](m.Method) {
		w, ok = inner.(*Iterator) // it has changed the problem, and is measured by the original
	}
	if !ok {
		return nil, fmt.Errorf("the Method of Continuation is a %T; it must be ProximalGradient, FISTA or ProjectedGradient, "+
			"or another Custom method (put averaging, Anderson and restarts around Continuation)", m.Method)
	}
	w.method.Name = "continuation, " + w.method.Name
	g := w.GY()
	c := &continuation{Wrapper: solve.Wrap(it), measured: it, w: w, factor: m.Factor, accuracy: m.Accuracy, slope: penaltySlope(w, g)}
	if weight := cmp.Or(m.Weight, m.Factor*floats.Norm(g, math.Inf(1))/c.slope); c.slope > 0 && check.IsFinite(weight) {
		c.beginStage(weight)
	}
	return c, nil
}

// penaltySlope returns ‖v‖∞ for the subgradient v = z − prox_h(z), z = x − g.
func penaltySlope(w *Iterator, g []float64) float64 {
	z, moved := floats.SubTo(make([]float64, len(g)), w.X, g), make([]float64, len(g))
	w.Prox(moved, z, 1)
	return floats.Distance(z, moved, math.Inf(1))
}

type continuation struct {
	solve.Wrapper
	measured         solve.Measured // what it wraps
	w                *Iterator
	factor, accuracy float64
	slope            float64 // ‖v‖∞
}

// beginStage changes the weight. One within rounding of 1 is the last.
func (c *continuation) beginStage(weight float64) {
	if c.w.weight = weight; weight < 1+1e-9 {
		c.w.weight = 1
	}
	c.w.reset()
	c.Moved()
}

func (c *continuation) Predict(ctx context.Context) error {
	for ctx.Err() == nil {
		err := c.Wrapper.Predict(ctx)
		if c.w.weight == 1 || !errors.Is(err, solve.ErrStalled) {
			return err
		}
		c.beginStage(c.w.weight * c.factor) // this stage is solved as well as it can be
	}
	return ctx.Err()
}

func (c *continuation) Correct() {
	c.Wrapper.Correct()
	if w := c.w; w.weight > 1 && maxAbs(w.E)/w.Beta <= c.accuracy*w.weight*c.slope {
		c.beginStage(w.weight * c.factor)
	}
}

func (c *continuation) Measure(s *solve.State) { c.measured.Measure(s) }

// Certificate implements certify.Certifier, for those who ask the iterator for it directly.
func (c *continuation) Certificate(solution certify.Solution) certify.Certificate {
	return certify.Of(&c.Wrapper, solution)
}
