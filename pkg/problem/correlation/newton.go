package correlation

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/internal/spectral"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// newton climbs the dual function of lecture 9, for a problem without limits, along
// Newton's direction instead of the gradient:
//
//	X(λ) = (C + Diag λ − εI)₊ + εI,  Vd = 1 − diag X(λ),  λ⁺ = λ + td − θ(1, …, 1).
//
// V is the [jacobian] of diag X, and t falls from 1 until the dual function rises
// enough. The shift θ makes the trace of X equal to n. It maximizes the dual function
// along (1, …, 1), where it curves most, and needs no eigendecomposition of its own.
// C's diagonal does not affect the answer and is taken to be 1, so the multipliers of
// X are λ + 1 − diag C.
//
// Source: Qi and Sun, "A quadratically convergent Newton method for computing the
// nearest correlation matrix".
type newton struct {
	*model
	positive spectral.Positive
	jacobian *jacobian

	lambda, multipliers, x []float64
	gradient               []float64 // of the cost: diag X − 1
	direction, logDiagonal []float64
	cost, rounding         float64 // minus the dual function, less a constant; and its error
	gain                   float64 // that the latest step guarantees

	trial          []float64 // the latest λ tried
	matrix, values []float64 // its C + Diag λ − εI before the shift, and the eigenvalues after
	theta          float64   // its shift

	residual, least float64
	idle            int // steps since the residual or the cost last fell
	calls           solve.Calls
}

const (
	// A step must bring this share of the rise that its slope promises.
	armijo = 1e-4
	// A run has stalled after so many tries at one step, or so many idle steps.
	maxTries, maxIdle = 40, 3
)

// newton starts at the given multipliers of X, or for nil at λ = 0.
func (m *model) newton(multipliers []float64) *newton {
	vector := func() []float64 { return make([]float64, m.n) }
	a := &newton{
		model: m, jacobian: newJacobian(m.n), x: make([]float64, m.n*m.n), residual: math.Inf(1), least: math.Inf(1),
		lambda: vector(), multipliers: vector(), gradient: vector(), direction: vector(), logDiagonal: vector(),
		trial: vector(), matrix: slices.Clone(m.c), values: vector(),
	}
	m.shift(a.x, 1)
	for i, v := range multipliers {
		a.multipliers[i], a.lambda[i] = v, v-(1-m.c[i*m.n+i])
	}
	return a
}

// Predict finds the next λ. The first is the start, but for its shift.
func (a *newton) Predict(ctx context.Context) error {
	if a.calls.Prox == 0 {
		a.cost, a.rounding = a.evaluate(0)
		return nil
	}
	if a.idle >= maxIdle {
		return solve.ErrStalled
	}
	fall, t := a.chooseDirection(ctx), 1.0
	for range maxTries {
		cost, rounding := a.evaluate(t)
		if a.gain = armijo * t * fall; cost <= a.cost-a.gain+a.rounding {
			if cost < a.cost-a.rounding {
				a.idle = 0
			}
			a.cost, a.rounding = cost, rounding
			return nil
		}
		// Go to the least point of the parabola with these two costs and this slope.
		t *= min(max(t*fall/(2*(cost-a.cost+t*fall)), 0.1), 0.5)
	}
	return solve.ErrStalled
}

// chooseDirection sets d, and returns the rate at which the cost falls along it.
//
// Xᵢᵢ is convex in λᵢ, and its logarithm is nearer to a line. So Newton's method for
// log diag X = 0 comes first. Near the solution the two directions agree.
func (a *newton) chooseDirection(ctx context.Context) float64 {
	room := 1 - a.floor
	for i, g := range a.gradient {
		excess := max(g/room, -0.99) // a zero row of X has no logarithm
		a.logDiagonal[i] = room * (1 + excess) * math.Log1p(excess)
	}
	a.jacobian.at(a.values, a.positive.Vectors())
	damping, accuracy := 1e-3*min(a.residual/room, 1), min(max(0.1*a.residual/room, 1e-3), 0.1)
	a.calls.Product += a.jacobian.solve(ctx, a.direction, a.logDiagonal, damping, accuracy)
	if !(floats.Dot(a.gradient, a.direction) < 0.1*floats.Dot(a.logDiagonal, a.direction)) { // too little of a descent
		a.calls.Product += a.jacobian.solve(ctx, a.direction, a.gradient, damping, accuracy)
	}
	return -floats.Dot(a.gradient, a.direction)
}

// evaluate decomposes the matrix at λ + td, leaves the shifted point in trial, and
// returns its cost and a bound on the rounding in that.
func (a *newton) evaluate(t float64) (cost, rounding float64) {
	n, room := a.n, 1-a.floor
	for i, lambda := range floats.AddScaledTo(a.trial, a.lambda, t, a.direction) {
		a.matrix[i*n+i] = room + lambda
	}
	a.calls.Prox++
	a.positive.Factorize(a.matrix, n)
	copy(a.values, a.positive.Values)
	a.theta = level(a.values, float64(n)*room)
	rounding = 0x1p-48 * float64(n) * room * floats.Norm(a.values, math.Inf(1))
	floats.AddConst(-a.theta, a.values)
	floats.AddConst(-a.theta, a.trial)
	for _, v := range a.values {
		cost += max(v, 0) * max(v, 0) / 2
	}
	return cost - room*floats.Sum(a.trial), rounding
}

// level returns the θ at which the parts of the ascending values above it add up to total.
func level(values []float64, total float64) float64 {
	var sum, theta float64
	for i, v := range slices.Backward(values) {
		sum += v
		if theta = (sum - total) / float64(len(values)-i); i > 0 && values[i-1] <= theta {
			break
		}
	}
	return theta
}

// Correct moves to the latest trial, and forms its X.
func (a *newton) Correct() {
	n := a.n
	copy(a.lambda, a.trial)
	a.positive.Part(a.x, a.theta)
	a.shift(a.x, a.floor)
	for i, lambda := range a.lambda {
		a.gradient[i], a.multipliers[i] = a.x[i*n+i]-1, 1-a.c[i*n+i]+lambda
	}
	if a.residual, a.idle = floats.Norm(a.gradient, math.Inf(1)), a.idle+1; a.residual < a.least {
		a.least, a.idle = a.residual, 0
	}
}

func (a *newton) Report(s *solve.State) {
	s.Method, s.X, s.Multipliers, s.Residual, s.Calls = "dual Newton", a.x, a.multipliers, a.residual, a.calls
	if a.calls.Prox > 0 {
		s.Primal, s.Dual = a.residual, 0
	}
}

// Certificate claims the rise of the dual function, from the second step on. It
// takes that function from X, not from the eigenvalues that the line search used,
// and makes no use of the solution.
func (a *newton) Certificate(certify.Solution) certify.Certificate {
	n, room, cost := a.n, 1-a.floor, math.NaN()
	return func() []certify.Inequality {
		before := cost
		square := floats.Dot(a.x, a.x) - a.floor*(2*(floats.Sum(a.gradient)+float64(n))-a.floor*float64(n)) // ‖X − εI‖²
		if cost = square/2 - room*floats.Sum(a.lambda); a.calls.Prox == 1 {
			return nil
		}
		return []certify.Inequality{certify.Contraction("dual ascent", before, cost, a.gain)}
	}
}
