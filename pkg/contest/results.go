package contest

import (
	"fmt"
	"math"
	"time"

	"github.com/contraction-methods/contraction/pkg/solve"
)

// Results is the record of a race.
type Results struct {
	// Tolerance is the residual that a run had to reach.
	Tolerance float64

	// Cases and Entrants are the names, in the order given. Equal ones are numbered.
	Cases, Entrants []string

	// Outcomes[i][j] is how entrant j did on case i.
	Outcomes [][]Outcome
}

// Outcome is how one entrant did on one case.
type Outcome struct {
	// Failure is empty if the case was solved. Otherwise it is a solve.Status in words,
	// or "refused", "error" or "panic", and any details follow after a colon.
	Failure string

	// Sample is the last of History. If there is none, its Residual is NaN.
	Sample

	// History has the start, the first 256 steps, 128 steps for each doubling after
	// that, and the last step.
	History []Sample

	// PaidForTests means that the costs include every report and stopping test, because
	// the run could not be repeated without them.
	PaidForTests bool
}

// Solved reports whether the case's residual came within tolerance.
func (o Outcome) Solved() bool { return o.Failure == "" }

// Sample is a run after some steps: the case's residual, and the cost so far.
type Sample struct {
	Iterations int
	Residual   float64

	// Calls are as the race counted them. A product with the M or H of a problem is an
	// Operator call, and one with its transpose or with a constraint matrix is a Product.
	Calls   solve.Calls
	Elapsed time.Duration
}

// Cost is a measure of work.
type Cost int

const (
	// Calls counts every call of a part of the problem.
	Calls Cost = iota
	// Evaluations counts the calls of F or of a gradient, and the products with a matrix
	// or its transpose. For Mu + q, a product with Mᵀ thus costs as much as a call of F.
	Evaluations
	// Proxes counts projections, proxes and other subproblems.
	Proxes
	// Iterations counts steps, however much work each one is.
	Iterations
	// Seconds is the running time. It alone differs from one race to the next.
	Seconds
)

var costNames = [...]string{"calls", "evaluations", "projections and proxes", "iterations", "seconds"}

// String returns the cost in words, for a title or an axis.
func (c Cost) String() string {
	if c < 0 || int(c) >= len(costNames) {
		return fmt.Sprintf("Cost(%d)", int(c))
	}
	return costNames[c]
}

// Cost returns one measure of the work so far, or NaN if c is none of the constants.
func (s Sample) Cost(c Cost) float64 {
	switch n := s.Calls; c {
	case Calls:
		return float64(n.Operator + n.Product + n.Projection + n.Prox + n.Function)
	case Evaluations:
		return float64(n.Operator + n.Product)
	case Proxes:
		return float64(n.Projection + n.Prox)
	case Iterations:
		return float64(s.Iterations)
	case Seconds:
		return s.Elapsed.Seconds()
	}
	return math.NaN()
}

// String returns the table of [Calls].
func (r *Results) String() string { return r.Table(Calls).String() }
