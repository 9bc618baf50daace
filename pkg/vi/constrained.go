package vi

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/internal/foreign"
	"github.com/contraction-methods/contraction/pkg/linop"
	"github.com/contraction-methods/contraction/pkg/set"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// Constrained is a variational inequality on {x in X : Ax = b} or
// {x in X : Ax ≥ b}, sets that are hard to project onto (lecture 10). With
// multipliers λ it becomes one in u = (x, λ):
//
//	F(u) = (f(x) − Aᵀλ, Ax − b),  Ω = X × Λ,
//
// where Λ leaves the multiplier of an equation free and keeps that of an
// inequality nonnegative.
type Constrained struct {
	// Problem gives the operator f and the set X.
	Problem Problem

	// A and B give the constraints, one a row. A nil B is zero.
	A linop.Matrix
	B []float64

	// Inequalities is the number of rows, the last ones, that read Ax ≥ b. The
	// rows before them are equations.
	Inequalities int
}

// ConstrainedMethod is a method for [Constrained] problems, with its parameters.
type ConstrainedMethod interface {
	// Start checks the problem, the starting point and the parameters, and
	// returns the method ready for its first step. It changes none of them.
	Start(p Constrained, start, multipliers []float64) (solve.Iterator, error)
}

// SolveConstrained runs a method from the projection of (start, multipliers)
// onto Ω. A nil start or nil multipliers are zero, nil settings are the
// defaults, and a nil method is [GaussSeidel].
//
// The result's Residual is ‖u − P[u − F(u)]‖∞: the larger of Dual, its part in
// x, and Primal, its part in λ, which no constraint's violation exceeds.
// Constraints that cannot be met to within the tolerance are therefore never
// solved, but neither are they proved infeasible.
func SolveConstrained(ctx context.Context, p Constrained, start, multipliers []float64, settings *solve.Settings, method ConstrainedMethod) (*solve.Result, error) {
	if method == nil {
		method = GaussSeidel{}
	}
	it, err := p.start(start, multipliers, method)
	if err != nil {
		return nil, fmt.Errorf("vi: %w", err)
	}
	return solve.Run(ctx, it, settings)
}

// SolveConstrainedFrom is [SolveConstrained] with the start in one piece, as other
// packages take it.
func SolveConstrainedFrom(ctx context.Context, p Constrained, start solve.Point, settings *solve.Settings, method ConstrainedMethod) (*solve.Result, error) {
	return SolveConstrained(ctx, p, start.X, start.Multipliers, settings, method)
}

// start returns the method with the problem's own residual in its reports.
func (p Constrained) start(start, multipliers []float64, method ConstrainedMethod) (solve.Iterator, error) {
	if err := check.NotNil("the method", method); err != nil {
		return nil, err
	}
	if !foreign.Is[Constrained](method) {
		return method.Start(p, start, multipliers)
	}
	c, err := p.check(start, multipliers)
	if err != nil {
		return nil, err
	}
	counter := new(foreign.Counter)
	p.Problem.F, p.Problem.Set = counter.Operator(p.Problem.F, c.n), counter.Set(p.Problem.Set)
	if p.Problem.M == nil { // the products with M and with A would share one count
		p.A = counter.Matrix(p.A)
	}
	if c, err = p.check(start, multipliers); err != nil {
		return nil, err
	}
	own := newGaussSeidel(c, start, multipliers)
	it, err := method.Start(p, slices.Clone(own.u.x), slices.Clone(own.u.lambda))
	if err := cmp.Or(err, check.NotNil("the method's iterator", it)); err != nil {
		return nil, err
	}
	return solve.Checked(it, func(s *solve.State) error {
		if err := cmp.Or(check.Length("X", s.X, c.n), check.Length("Multipliers", s.Multipliers, len(c.b))); err != nil {
			return err
		}
		copy(own.u.x, s.X)
		copy(own.u.lambda, s.Multipliers)
		own.eval()
		own.measure(s)
		s.Calls = counter.Calls(s.Calls, own.calls)
		return nil
	}), nil
}

// Stacked returns the problem in u = (x, λ), which [Solve] and every [Method]
// accept. Its starting point must have an entry for each column of A, followed
// by one for each row.
func (p Constrained) Stacked() (Problem, error) {
	c, err := p.check(nil, nil)
	if err != nil {
		return Problem{}, fmt.Errorf("vi: %w", err)
	}
	f := func(dst, u []float64) {
		price := make([]float64, c.n) // not kept between calls, so that runs can share the problem
		c.a.ApplyT(price, u[c.n:])
		c.f(dst[:c.n], u[:c.n])
		floats.Sub(dst[:c.n], price)
		c.slack(dst[c.n:], u[:c.n])
	}
	return Problem{F: f, Set: set.Product{{Size: c.n, Set: c.omega}, {Size: len(c.b), Set: c.cone}}}, nil
}

// constrained is a [Constrained] that has been checked.
type constrained struct {
	oracle // f and X
	a      linop.Operator
	b      []float64
	cone   set.Set // Λ
}

func (p Constrained) check(start, multipliers []float64) (constrained, error) {
	a, err := linop.New(p.A)
	if err != nil {
		return constrained{}, fmt.Errorf("in A: %w", err)
	}
	rows, n := a.Dims()
	c := constrained{a: a, b: orZeros(p.B, rows), cone: signs(rows - p.Inequalities)}
	if p.Inequalities < 0 || p.Inequalities > rows {
		return c, fmt.Errorf("the number of Inequalities is %d; it must be from 0 to %d, the rows of A", p.Inequalities, rows)
	}
	if p.Problem.Penalty != nil {
		return c, errors.New("a Constrained problem takes a Set, not a Penalty")
	}
	if p.Problem.M != nil {
		if m, err := linop.New(p.Problem.M); err == nil {
			if order, _ := m.Dims(); order != n {
				return c, fmt.Errorf("the matrix M has %d rows; it must have %d, the columns of A", order, n)
			}
		}
	}
	start = orZeros(start, n)
	if err := cmp.Or(
		check.Vector("B", c.b, rows),
		check.Length("start", start, n),
		check.Vector("multipliers", orZeros(multipliers, rows), rows),
	); err != nil {
		return c, err
	}
	c.oracle, err = p.Problem.oracle("start", start)
	return c, err
}

// slack sets dst = Ax − b.
func (c *constrained) slack(dst, x []float64) {
	c.a.Apply(dst, x)
	floats.Sub(dst, c.b)
}

// signs is Λ: so many free entries, and nonnegative ones after them.
type signs int

func (free signs) Project(dst, x []float64) {
	copy(dst[:free], x)
	set.Nonnegative{}.Project(dst[free:], x[free:])
}

func orZeros(x []float64, n int) []float64 {
	if x == nil {
		return make([]float64, n)
	}
	return x
}
