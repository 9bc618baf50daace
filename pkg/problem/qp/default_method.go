package qp

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/solve"
)

// halpernThenNewton is the default method. Nobody can tell beforehand whether Halpern will
// need a thousand steps or a billion, but Newton tends to need about a hundred
// factorizations. Spending a part of that on Halpern first settles the easy
// problems, and gives Newton a good start on the others.
type halpernThenNewton struct{}

// halpernBudget is the work given to Halpern, in factorizations. A multiplication
// costs about a third as much in a factorization as in a step.
const halpernBudget = 20

// Halpern takes at least the steps that pay for analysing the pattern, and
// at most half of the default iteration limit.
const (
	minHalpernSteps = 64
	maxHalpernSteps = solve.DefaultMaxIterations / 2
)

func (halpernThenNewton) Start(p Problem, start Point) (solve.Iterator, error) {
	w, err := newIterator(p, start, false)
	if err != nil {
		return nil, err
	}
	w.startStepper(func(p *program, start pair) stepper {
		return &halpernBeforeNewton{halpern: Halpern{}.newStepper(p, start)}
	})
	return w, nil
}

// halpernBeforeNewton is Halpern, with Newton as its successor from step switchAt.
type halpernBeforeNewton struct {
	*halpern
	system   *system // nil until it is analysed, and if it is too large
	switchAt int
}

func (h *halpernBeforeNewton) successor() stepper {
	if h.steps == minHalpernSteps {
		if h.system = newSystem(h.program); h.system != nil {
			step := float64(2*h.a.NNZ() + h.q.NNZ() + 4*(h.m+h.n))
			h.switchAt = int(min(halpernBudget*(h.system.Work/(3*step)+2), maxHalpernSteps))
		}
	}
	if h.system == nil || h.steps < h.switchAt {
		return nil
	}
	return newNewton(h.program, h.system, h.ut, h.omega)
}

// candidate holds a point back for the reason that Newton's does, if Newton is to
// follow: the multipliers are still far from their limit.
func (h *halpernBeforeNewton) candidate() (pair, bool) {
	u, due := h.halpern.candidate()
	if due && (h.system != nil || h.steps <= minHalpernSteps) {
		dualStep := floats.Norm(h.e.lambda, math.Inf(1))
		due = h.s*dualStep >= smallViolation || dualStep <= max(negligibleDualStep, 0.1*floats.Norm(u.lambda, math.Inf(1))/float64(h.steps))
	}
	return u, due
}
