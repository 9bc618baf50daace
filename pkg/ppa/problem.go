package ppa

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/internal/memo"
	"github.com/contraction-methods/contraction/pkg/linop"
	"github.com/contraction-methods/contraction/pkg/prox"
	"github.com/contraction-methods/contraction/pkg/set"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// Problem is to minimize Objective(x) subject to Ax − B ∈ Set.
type Problem struct {
	// Objective is θ. A constraint on x alone is part of it, as a
	// prox.Indicator. Nil is zero, which asks for any feasible point.
	Objective prox.Function

	// A and B are the two sides of the constraints. A nil B is zero.
	A linop.Matrix
	B []float64

	// Set is where Ax − B must lie. Nil means Ax = B, set.Nonnegative{} means
	// Ax ≥ B, and set.Ball{Radius: δ} means ‖Ax − B‖ ≤ δ.
	Set set.Set

	// Norm is ‖A‖ or a bound above it. It is taken on trust. Zero means that
	// [linop.Norm] estimates it, at the cost of up to 300 products.
	Norm float64

	// Weight is about how large the multipliers are against x, ‖λ*‖/‖x*‖.
	// A method that is given neither r nor s takes r = Weight·‖A‖. Zero means 1.
	// Any weight converges, but one that is far off is slow.
	Weight float64

	// Gradient, if not nil, writes ∇f(x) into dst, for a smooth convex f that is
	// added to the objective. Only a [Custom] method, or one of your own, takes it.
	// Value returns f(x), and serves only to report the objective.
	Gradient func(dst, x []float64)
	Value    func(x []float64) float64
}

// oracle is a problem that has been checked. It counts the calls of its parts.
type oracle struct {
	problem      Problem // as it was given
	m, n         int
	theta        prox.Function
	a            linop.Operator
	b            []float64
	set          set.Set        // nil for equations
	gradient     *memo.Operator // nil without a smooth term
	norm, weight float64        // norm is zero until it is known
	calls        solve.Calls
}

// oracle checks the problem and a start.
func (p Problem) oracle(start Point) (*oracle, error) {
	a, err := linop.New(p.A)
	if err != nil {
		return nil, fmt.Errorf("in A: %w", err)
	}
	o := &oracle{problem: p, theta: p.Objective, a: a, b: p.B, set: p.Set, norm: p.Norm, weight: cmp.Or(p.Weight, 1)}
	o.m, o.n = a.Dims()
	if o.theta == nil {
		o.theta = prox.Zero{}
	}
	if o.b == nil {
		o.b = make([]float64, o.m)
	}
	if err := prox.Validate(o.theta, o.n); err != nil {
		return nil, fmt.Errorf("in Objective: %w", err)
	}
	if o.set != nil {
		if err := set.Validate(o.set, o.m); err != nil {
			return nil, fmt.Errorf("in Set: %w", err)
		}
	}
	if p.Gradient != nil {
		o.gradient = memo.New(func(dst, x []float64) { o.calls.Operator++; p.Gradient(dst, x) }, o.n)
	} else if p.Value != nil {
		return nil, errors.New("the problem has a Value but no Gradient; the two describe one smooth term")
	}
	return o, cmp.Or(
		check.Vector("B", o.b, o.m), check.Nonnegative("Norm", o.norm), check.Positive("Weight", o.weight),
		optional("start.X", start.X, o.n), optional("start.Multipliers", start.Multipliers, o.m),
	)
}

// optional checks a vector that may be nil.
func optional(name string, v []float64, n int) error {
	if v == nil {
		return nil
	}
	return check.Vector(name, v, n)
}

// zero returns a new point at the origin.
func (o *oracle) zero() Point {
	return Point{X: make([]float64, o.n), Multipliers: make([]float64, o.m)}
}

// apply sets dst = Ax.
func (o *oracle) apply(dst, x []float64) {
	o.calls.Product++
	o.a.Apply(dst, x)
}

// applyT sets dst = Aᵀλ.
func (o *oracle) applyT(dst, lambda []float64) {
	o.calls.Product++
	o.a.ApplyT(dst, lambda)
}

func (o *oracle) prox(dst, x []float64, t float64) {
	o.calls.Prox++
	o.theta.Prox(dst, x, t)
}

func (o *oracle) project(dst, y []float64) {
	if o.set == nil {
		clear(dst)
		return
	}
	o.calls.Projection++
	o.set.Project(dst, y)
}

// value returns the objective at x.
func (o *oracle) value(x []float64) float64 {
	if o.gradient != nil && o.problem.Value == nil {
		return math.NaN()
	}
	o.calls.Function++
	if o.gradient != nil {
		return o.theta.Value(x) + o.problem.Value(x)
	}
	return o.theta.Value(x)
}
