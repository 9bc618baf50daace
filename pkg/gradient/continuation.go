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
// certificate is that of Method, over the last stage.
type Continuation struct {
	// Method is ProximalGradient, FISTA or ProjectedGradient. Nil means FISTA
	// with Restart.
	Method Method

	// Weight is the first w, at least 1. Zero means Factor·‖g‖∞/‖v‖∞ at the
	// start: for a LASSO from the origin, one stage below the weight at which
	// the origin is the solution, and near the solution, 1.
	Weight float64

	// Factor multiplies w after each stage. It is in (0, 1); zero means 0.1.
	Factor float64

	// Accuracy says how well a stage is solved. Zero means 0.1.
	Accuracy float64
}

// stage is an iterator that can go on after the weight of its penalty changed.
type stage interface {
	solve.Measured
	certify.Certifier
	state() *walk
	// forget drops what the method has learnt about the old objective.
	forget()
}

func (w *walk) state() *walk { return w }
func (*proximal) forget()    {}
func (*projected) forget()   {}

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
	case m.Method == nil:
		m.Method = p.best()
	}
	it, err := foreign.Start(m.Method, p, start)
	if err = cmp.Or(err, check.Positive("Accuracy", m.Accuracy)); err != nil {
		return nil, err
	}
	inner, ok := it.(stage)
	if _, nested := it.(*continuation); nested || !ok {
		return nil, fmt.Errorf("the Method of Continuation is a %T; it must be ProximalGradient, FISTA or ProjectedGradient", m.Method)
	}
	c := &continuation{stage: inner, Continuation: m, w: inner.state()}
	c.w.name = "continuation, " + c.w.name
	c.slope = c.w.penaltySlope()
	if weight := cmp.Or(m.Weight, m.Factor*floats.Norm(c.w.now.g, math.Inf(1))/c.slope); c.slope > 0 && check.IsFinite(weight) {
		c.weigh(weight)
	}
	return c, nil
}

// penaltySlope returns ‖v‖∞ for the subgradient v = z − prox_h(z), z = x − g(x).
func (w *walk) penaltySlope() float64 {
	z := floats.SubTo(w.e, w.now.x, w.now.g)
	copy(w.work, z)
	w.backward(w.work, 1)
	return floats.Distance(z, w.work, math.Inf(1))
}

type continuation struct {
	stage
	Continuation
	w     *walk
	slope float64 // ‖v‖∞
	begin func()  // tells a certificate that the last stage begins
}

// weigh begins a stage. A weight within rounding of 1 is the last.
func (m *continuation) weigh(weight float64) {
	if m.w.weight = weight; weight < 1+1e-9 {
		m.w.weight = 1
	}
	m.forget()
}

func (m *continuation) Predict(ctx context.Context) error {
	for ctx.Err() == nil {
		if m.w.weight == 1 && m.begin != nil {
			m.begin()
			m.begin = nil
		}
		err := m.stage.Predict(ctx)
		if m.w.weight == 1 || !errors.Is(err, solve.ErrStalled) {
			return err
		}
		m.weigh(m.w.weight * m.Factor) // this stage is solved as well as it can be
	}
	return ctx.Err()
}

func (m *continuation) Correct() {
	m.stage.Correct()
	if w := m.w; w.weight > 1 && floats.Norm(w.e, math.Inf(1))/w.beta <= m.Accuracy*w.weight*m.slope {
		m.weigh(w.weight * m.Factor)
	}
}

func (m *continuation) Certificate(solution certify.Solution) certify.Certificate {
	last := m.stage.Certificate(solution)
	if last == nil {
		return nil
	}
	m.begin = func() { last = m.stage.Certificate(solution) }
	return func() []certify.Inequality {
		if m.begin != nil {
			return nil
		}
		return last()
	}
}
