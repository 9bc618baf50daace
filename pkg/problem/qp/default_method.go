package qp

import (
	"context"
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
		first := Halpern{}.newStepper(p, start, &w.calls)
		return &switchingStepper{stepper: first, first: first}
	})
	return w, nil
}

// switchingStepper is Halpern up to step switchAt, and Newton from there.
type switchingStepper struct {
	stepper
	first    *halpern // nil once Newton has started
	system   *system
	switchAt int
}

func (s *switchingStepper) Predict(ctx context.Context) error {
	h := s.first
	if h != nil && h.steps == minHalpernSteps {
		if s.system = newSystem(h.program); s.system != nil {
			step := float64(2*h.a.NNZ() + h.q.NNZ() + 4*(h.m+h.n))
			s.switchAt = int(min(halpernBudget*(s.system.Work/(3*step)+2), maxHalpernSteps))
		}
	}
	if h != nil && s.system != nil && h.steps >= s.switchAt {
		s.stepper, s.first = newNewton(h.program, s.system, h.ut, h.omega, h.calls), nil
	}
	return s.stepper.Predict(ctx)
}

// candidate holds a point back for the reason that Newton's does, if Newton is to
// follow: the multipliers are still far from their limit.
func (s *switchingStepper) candidate() (pair, bool) {
	u, due := s.stepper.candidate()
	if h := s.first; due && h != nil && (s.system != nil || h.steps <= minHalpernSteps) {
		dualStep := floats.Norm(h.e.lambda, math.Inf(1))
		due = h.s*dualStep >= smallViolation || dualStep <= max(negligibleDualStep, 0.1*floats.Norm(u.lambda, math.Inf(1))/float64(h.steps))
	}
	return u, due
}
