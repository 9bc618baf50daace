// Package solve is the one loop that every method of the library runs in.
//
// A method is an [Iterator]: it predicts a point, corrects along a direction
// and reports where it stands. [Run] does the rest: stopping, limits,
// cancellation, traces and observers. An Iterator of your own gets all of it.
//
// [WithAverage], [WithAnderson] and [WithRestarts] make a new method of any other.
package solve

import (
	"context"
	"errors"
	"math"
)

// Iterator is a method at work on one problem.
type Iterator interface {
	// Predict computes the predictor from the current point. If there is no
	// step to take it returns an error that wraps ErrStalled, ErrDiverged,
	// ErrInfeasible or ErrUnbounded, and Correct is not called. Only a
	// predictor that can take long needs to look at ctx.
	Predict(ctx context.Context) error

	// Correct moves to the next point.
	Correct()

	// Report writes the answer that the method would give if it stopped now.
	// It is called before the first step and after each one. The slices it
	// stores in s may be the method's own.
	Report(s *State)
}

// The reasons for which a predictor may end a run. Each becomes the [Status]
// of the same name. None says "solved": only the residual can.
var (
	ErrStalled    = errors.New("the step shrank to nothing")
	ErrDiverged   = errors.New("the iteration left the finite numbers")
	ErrInfeasible = errors.New("the constraints cannot be met")
	ErrUnbounded  = errors.New("the objective has no lower bound")
)

// State is where a method stands.
type State struct {
	// Method is the method's name, as legends and tables show it.
	Method string

	// X is the point, and Multipliers are those of its linear constraints, or
	// nil if the problem has none. Both can start another run.
	X, Multipliers []float64

	// Residual measures how far X and Multipliers are from solving the
	// original problem; each solver package defines it. It is +Inf before the
	// first step of a method whose answer is its predictor.
	Residual float64

	// Primal and Dual are the residuals of feasibility and of optimality, and
	// Objective is the value at X. Each is NaN where the problem has none.
	Primal, Dual, Objective float64

	// Calls counts the work done so far.
	Calls Calls
}

// unknown returns a state of which nothing has been reported.
func unknown() State {
	nan := math.NaN()
	return State{Residual: nan, Primal: nan, Dual: nan, Objective: nan}
}

// Point is a point with the multipliers of its linear constraints. As a start, a
// nil slice is zero, and the fields of the same names in a result make a warm start.
type Point struct {
	X, Multipliers []float64
}

// Calls counts the calls of each oracle, those made for the stopping test
// included.
type Calls struct {
	Operator   int // the operator F of a variational inequality, or a gradient
	Function   int // the value of an objective
	Projection int // projections onto a set
	Prox       int // proximal operators and other subproblems
	Product    int // products with a matrix or its transpose, outside the oracles above
}

// Plus returns the sum of two counts.
func (c Calls) Plus(d Calls) Calls {
	return Calls{c.Operator + d.Operator, c.Function + d.Function, c.Projection + d.Projection, c.Prox + d.Prox, c.Product + d.Product}
}
