package qp

import (
	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// stepper is a method at work on the scaled program. It knows nothing of units,
// residuals or proofs, and reports only its name and its counts.
type stepper interface {
	solve.Iterator
	certify.Certifier

	// point returns the point from which the next step starts.
	point() pair
	// moveTo makes a copy of u that point.
	moveTo(u pair)
	// successor returns the method that is to take the next step instead, or nil.
	successor() stepper
	// restartIfDue may move the point before a step, and reports whether it did.
	restartIfDue() bool
	// candidate returns the last predictor, and whether it is due to be evaluated.
	candidate() (u pair, due bool)
	// stepSize returns about 1/√(rs) for the last step, which is its weight in an average.
	stepSize() float64
	// drift returns the direction in which the points move, if it is due to be tested for a ray.
	drift() (d pair, due bool)
	// suspectsInfeasible reports that a feasible problem should have been solved by now.
	suspectsInfeasible() bool
}

// pair is a point u = (x, λ), or a difference of two.
type pair struct{ x, lambda []float64 }

func newPair(p *program) pair { return pair{make([]float64, p.n), make([]float64, p.m)} }

func (u pair) set(v pair) {
	copy(u.x, v.x)
	copy(u.lambda, v.lambda)
}

// sub sets u = v − w and returns it.
func (u pair) sub(v, w pair) pair {
	floats.SubTo(u.x, v.x, w.x)
	floats.SubTo(u.lambda, v.lambda, w.lambda)
	return u
}
