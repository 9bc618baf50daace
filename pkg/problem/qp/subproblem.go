package qp

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/solve"
)

// outcome says how a subproblem went.
type outcome int

const (
	easy     outcome = iota // solved with few factorizations
	hard                    // solved with many
	slow                    // given up after too many
	unstable                // r and s are too small to solve it
)

// subproblem finds one exact proximal step. Its unknown is the step dx and not
// the new point: multipliers are residuals divided by a tiny s, and only small
// numbers have residuals exact enough for that. Vectors over the constraints
// list the rows of A, then the variables.
type subproblem struct {
	*program
	system *system
	calls  solve.Calls
	r, s   float64

	fullAccuracy bool // refine the step to the last digits

	slackBounds box       // how far each constraint can move before it meets a bound
	g0          []float64 // the gradient of the Lagrangian at the centre
	dx, dy      []float64
	moved       []float64 // by dx, of each constraint
	weight      []float64 // 1/s if active and 0 if not; in between along the path

	g, step, work []float64
	rate          []float64 // at which step moves each constraint
}

func newSubproblem(p *program, k *system) *subproblem {
	b := &subproblem{program: p, system: k}
	allocate(p.n, &b.g0, &b.dx, &b.g, &b.step, &b.work)
	allocate(p.m+p.n, &b.slackBounds.lower, &b.slackBounds.upper, &b.dy, &b.moved, &b.rate, &b.weight)
	return b
}

// squared returns ‖(x, y)‖²_H.
func (b *subproblem) squared(x, y []float64) float64 {
	return b.r*floats.Dot(x, x) + b.s*floats.Dot(y, y)
}

// minimize leaves the proximal step from (x, y) in dx and dy, unless it needs
// more factorizations than the budget.
func (b *subproblem) minimize(ctx context.Context, x, y []float64, r, s float64, budget int) (outcome, error) {
	b.setCentre(x, y, r, s)
	return b.activeSetSteps(ctx, y, budget)
}

// activeSetSteps takes Newton steps from the present dx.
func (b *subproblem) activeSetSteps(ctx context.Context, y []float64, budget int) (outcome, error) {
	b.multipliers(y)
	factorizations, repeats, polished := 0, 0, 0
	for changed := true; ; {
		if err := ctx.Err(); err != nil {
			return unstable, err
		}
		// With the same active set, a further step only refines the last solve.
		if repeats++; changed {
			factorizations, repeats = factorizations+1, 0
			b.calls.Prox++
		}
		if factorizations > budget {
			return slow, nil
		}
		if repeats > 10 || factorizations > 200+b.n || changed && !b.system.factorize(b.program, b.weight, b.r) {
			return unstable, nil
		}
		decrease := b.newtonStep(y)
		changed = b.multipliers(y)
		switch size := b.squared(b.dx, b.dy); {
		case math.IsNaN(decrease + size):
			return unstable, nil
		case decrease > 1e-14*size:
		case b.fullAccuracy && polished < 3 && decrease > 1e-28*size:
			polished, repeats = polished+1, 0
		case factorizations <= 20:
			return easy, nil
		default:
			return hard, nil
		}
	}
}

func (b *subproblem) setCentre(x, y []float64, r, s float64) {
	b.r, b.s = r, s
	b.calls.Product += b.gradient(b.g0, x, y[:b.m], b.work)
	floats.Sub(b.g0, y[b.m:])
	b.constraints(b.moved, x)
	copy(b.slackBounds.lower[copy(b.slackBounds.lower, b.rows.lower):], b.columns.lower)
	copy(b.slackBounds.upper[copy(b.slackBounds.upper, b.rows.upper):], b.columns.upper)
	floats.Sub(b.slackBounds.lower, b.moved)
	floats.Sub(b.slackBounds.upper, b.moved)
	clear(b.dx)
	clear(b.moved)
}

// constraints sets dst = (Av, v).
func (b *subproblem) constraints(dst, v []float64) {
	b.a.Apply(dst[:b.m], v)
	copy(dst[b.m:], v)
	b.calls.Product++
}

// multiplier returns the change in multiplier y of constraint i, if that has
// moved so far, and whether the constraint is then active.
func (b *subproblem) multiplier(i int, y, moved float64) (dy float64, active bool) {
	if dy = (b.slackBounds.lower[i] - moved) / b.s; dy >= -y {
		return dy, true
	}
	if dy = (b.slackBounds.upper[i] - moved) / b.s; dy <= -y {
		return dy, true
	}
	return -y, false
}

// multipliers updates dy and the active set, and reports whether that changed.
func (b *subproblem) multipliers(y []float64) (changed bool) {
	for i, was := range b.weight {
		dy, active := b.multiplier(i, y[i], b.moved[i])
		b.dy[i], b.weight[i] = dy, 0
		if active {
			b.weight[i] = 1 / b.s
		}
		changed = changed || was != b.weight[i]
	}
	return changed
}

// applyHessian sets dst = (Q + rI)v.
func (b *subproblem) applyHessian(dst, v []float64) {
	b.q.Apply(dst, v)
	floats.AddScaled(dst, b.r, v)
	b.calls.Product += min(b.q.NNZ(), 1)
}

// updateGradient sets g to the gradient for the present dx and dy.
func (b *subproblem) updateGradient() {
	b.applyHessian(b.g, b.dx)
	b.a.ApplyT(b.work, b.dy[:b.m])
	b.calls.Product++
	for j := range b.g {
		b.g[j] += b.g0[j] - b.work[j] - b.dy[b.m+j]
	}
}

// newtonStep takes one Newton step, and returns twice the decrease that the
// quadratic model promised.
func (b *subproblem) newtonStep(y []float64) float64 {
	b.updateGradient()
	b.system.newtonStep(b.step, b.g)
	slope := floats.Dot(b.g, b.step)
	if slope < 0 {
		b.constraints(b.rate, b.step)
		b.applyHessian(b.work, b.step)
		t := b.lineSearch(y, slope, floats.Dot(b.step, b.work))
		floats.AddScaled(b.dx, t, b.step)
		floats.AddScaled(b.moved, t, b.rate)
	}
	return math.Abs(slope)
}

// lineSearch finds the minimum along step. The derivative is piecewise linear and
// increasing, so Newton's method, kept in a bracket, lands on its zero.
func (b *subproblem) lineSearch(y []float64, slope, curvature float64) float64 {
	t, low, high := 1.0, 0.0, math.Inf(1)
	for range 100 {
		first, second := slope+t*curvature, curvature
		for i, rate := range b.rate {
			dy, active := b.multiplier(i, y[i], b.moved[i]+t*rate)
			first -= rate * (dy - b.dy[i])
			if active {
				second += rate * rate / b.s
			}
		}
		if first < 0 {
			low = t
		} else {
			high = t
		}
		next := t - first/second
		if math.Abs(first) <= -1e-6*slope || math.Abs(next-t) <= 1e-14*t || high-low <= 1e-14*t {
			break
		}
		if t = next; next <= low || next >= high {
			t = (low + high) / 2
		}
	}
	return t
}
