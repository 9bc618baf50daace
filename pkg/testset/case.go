// Package testset provides families of test problems whose solutions are known.
//
// A family is a function of (n, count, seed). It returns count cases of size n, drawn
// with the seeds seed, seed+1, and so on. The solution is chosen first, and the data are
// then fitted to it, so it is exact to rounding. Join families with slices.Concat.
//
// The matrices are dense, so n must be from 1 to 2000, and count·n² at most 10⁸. For
// arguments out of range, a family returns one case whose [Case.Validate] says what is
// wrong. Packages contest and methodtest return that error.
package testset

import (
	"errors"
	"fmt"

	"github.com/contraction-methods/contraction/pkg/admm"
	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/gradient"
	"github.com/contraction-methods/contraction/pkg/ppa"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/vi"
)

// Case is a problem of type P with a start of type S. For a case of your own, fill in
// Name, Problem and Start, and whatever else you know.
type Case[P, S any] struct {
	// Name names the case in tables and reports.
	Name string

	// Problem returns the problem for one run. In this package's families, no two
	// results share anything that a run could change.
	Problem func() P

	// Start is where every run starts.
	Start S

	// Solution is one solution. There may be others.
	Solution certify.Solution

	// Lipschitz is an upper bound on the Lipschitz constant of F or of the gradient, or
	// on ‖A‖ for linear constraints. Modulus is a lower bound on the modulus of strong
	// monotonicity or strong convexity. Zero means that none is known.
	Lipschitz, Modulus float64

	// Residual says how far a point is from solving the problem, and is zero exactly at
	// the solutions. The families compute it with plain loops that share no code with
	// the solvers, and return NaN for a point of the wrong size. Nil means the problem's
	// own Residual method, which vi.Problem and gradient.Problem have.
	Residual func(at solve.Point) float64

	err error // in the arguments of the family
}

// The cases of the four packages of methods.
type (
	// VI is a case for package vi.
	VI = Case[vi.Problem, []float64]
	// Gradient is a case for package gradient.
	Gradient = Case[gradient.Problem, []float64]
	// PPA is a case for package ppa.
	PPA = Case[ppa.Problem, ppa.Point]
	// ADMM is a case for package admm.
	ADMM = Case[admm.Problem, admm.Point]
)

// Validate rejects a case that cannot be run.
func (c Case[P, S]) Validate() error {
	var p P
	_, measurable := any(p).(interface {
		Residual(x []float64) (float64, error)
	})
	switch {
	case c.err != nil:
		return c.err
	case c.Problem == nil:
		return errors.New("the case has no Problem")
	case c.Residual == nil && !measurable:
		return fmt.Errorf("the case has no Residual, and a %T has none of its own", p)
	}
	return nil
}

// ForCase returns a method whose parameters depend on the case, as a fixed step does:
//
//	testset.ForCase(func(c testset.VI) vi.Method {
//		return vi.Extragradient{Beta: 0.9 / c.Lipschitz, Fixed: true}
//	})
//
// Only packages contest and methodtest can run it. They call choose before every run, so
// it also gives each run a new copy of a method that holds state. A wrapper such as
// solve.WithAnderson goes inside choose.
func ForCase[P, S any, M solve.Method[P, S]](choose func(c Case[P, S]) M) solve.Method[P, S] {
	if choose == nil {
		return forCase[P, S](nil)
	}
	return forCase[P, S](func(c Case[P, S]) solve.Method[P, S] { return choose(c) })
}

type forCase[P, S any] func(Case[P, S]) solve.Method[P, S]

// For returns the method to run on c.
func (choose forCase[P, S]) For(c Case[P, S]) solve.Method[P, S] { return choose(c) }

func (forCase[P, S]) Start(P, S) (solve.Iterator, error) {
	return nil, errors.New("a method from testset.ForCase needs a case: give it straight to contest.Run or methodtest.Check, with any wrapper inside its function")
}
