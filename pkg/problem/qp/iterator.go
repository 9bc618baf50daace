package qp

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// feasible is the primal residual of the point from which an unbounded ray starts.
const feasible = 1e-8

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

// stepper is a method at work on the scaled program. It knows nothing of units,
// residuals or proofs.
type stepper interface {
	name() string
	Predict(ctx context.Context) error
	Correct()
	// candidate returns the last predictor, and whether it is due to be evaluated.
	candidate() (u pair, due bool)
	// drift returns the direction in which the points move, if it is due to be tested for a ray.
	drift() (d pair, due bool)
	// suspectsInfeasible reports that a feasible problem should have been solved by now.
	suspectsInfeasible() bool
	// inequalities states the theorem for the last step.
	inequalities(star pair) []certify.Inequality
}

// iterator is what the methods share: it scales the problem for a stepper,
// evaluates its points in the caller's units, and tests for rays.
type iterator struct {
	stepper
	newStepper func(p *program, start pair) stepper
	calls      solve.Calls

	evaluator *evaluator
	units     scaling
	scaled    *program
	sign      float64
	rows      int // as the caller counts them

	u           pair // the answer, for the minimization
	multipliers []float64
	evaluation  evaluation

	ray                pair // candidates: a descent direction, and Farkas's weights
	descent            bool // ray.x is proved, and only feasibility is in question
	feasibilityChecked bool // proveInfeasible has run
}

func newIterator(p Problem, start Point, unscaled bool) (*iterator, error) {
	g, err := p.program()
	if err != nil {
		return nil, err
	}
	w := &iterator{sign: p.sign(), rows: p.rowCount(), u: newPair(g), ray: newPair(g), multipliers: make([]float64, g.m)}
	if err := cmp.Or(optional("start.X", start.X, g.n), check.Finite("start.X", start.X),
		optional("start.Multipliers", start.Multipliers, w.rows), check.Finite("start.Multipliers", start.Multipliers)); err != nil {
		return nil, err
	}
	w.evaluator = newEvaluator(g, w.sign*p.Offset)
	w.units = w.evaluator.units
	if unscaled {
		w.units = noScaling(g)
	}
	w.scaled = g.in(w.units)
	w.setAnswer(w.toScaled(start.X, start.Multipliers))
	return w, nil
}

// startStepper starts a stepper from the present answer.
func (w *iterator) startStepper(newStepper func(p *program, start pair) stepper) {
	w.newStepper = newStepper
	w.stepper = newStepper(w.scaled, w.toScaled(w.u.x, w.multipliers))
}

func (w *iterator) toScaled(x, multipliers []float64) pair {
	u := newPair(w.scaled)
	for j, v := range x {
		u.x[j] = v / w.units.column[j]
	}
	for i, v := range multipliers {
		u.lambda[i] = w.sign * v / w.units.multiplier(i)
	}
	return u
}

// setAnswer makes a scaled point the answer, and evaluates it.
func (w *iterator) setAnswer(u pair) {
	bounds := w.evaluator.columns
	for j, v := range u.x {
		switch {
		case v <= w.scaled.columns.lower[j]:
			w.u.x[j] = bounds.lower[j]
		case v >= w.scaled.columns.upper[j]:
			w.u.x[j] = bounds.upper[j]
		default:
			w.u.x[j] = clamp(v*w.units.column[j], bounds.lower[j], bounds.upper[j])
		}
	}
	for i, v := range u.lambda {
		w.u.lambda[i] = w.evaluator.rows.supported(i, v*w.units.multiplier(i))
		w.multipliers[i] = w.sign*w.u.lambda[i] + 0 // + 0 turns −0 into 0
	}
	w.evaluation = w.evaluator.measure(w.u.x, w.u.lambda)
}

func (w *iterator) Predict(ctx context.Context) error {
	if d, due := w.drift(); due {
		if findRay(w.ray.lambda, d.lambda, w.units.multiplier, w.evaluator.infeasible) {
			return solve.ErrInfeasible
		}
		if !w.descent && findRay(w.ray.x, d.x, func(j int) float64 { return w.units.column[j] }, w.evaluator.descends) {
			w.seekFeasible()
		}
	}
	if w.descent && w.evaluation.primal <= feasible {
		return solve.ErrUnbounded
	}
	if w.suspectsInfeasible() {
		if err := w.checkFeasibilityOnce(ctx); err != nil {
			return err
		}
	}
	err := w.stepper.Predict(ctx)
	if errors.Is(err, solve.ErrStalled) {
		return cmp.Or(w.checkFeasibilityOnce(ctx), err)
	}
	return err
}

// checkFeasibilityOnce calls proveInfeasible once in a run, if no feasible point is known.
func (w *iterator) checkFeasibilityOnce(ctx context.Context) error {
	if w.feasibilityChecked || w.evaluation.primal <= feasible {
		return nil
	}
	w.feasibilityChecked = true
	return w.proveInfeasible(ctx)
}

// proveInfeasible looks for Farkas's weights in a run of its own without the objective,
// which can hide the drift of the multipliers for a very long time.
func (w *iterator) proveInfeasible(ctx context.Context) error {
	p := w.scaled.withoutObjective()
	k := newSystem(p)
	if k == nil {
		return nil
	}
	m := newNewton(p, k, newPair(p), 1, &w.calls)
	m.activeSetOnly = true // the path ends too far from the active set for a ray of eleven digits
	for !m.suspectsInfeasible() && m.Predict(ctx) == nil {
		m.Correct()
		if d, _ := m.drift(); findRay(w.ray.lambda, d.lambda, w.units.multiplier, w.evaluator.infeasible) {
			return solve.ErrInfeasible
		}
		if m.s*m.dualStep < rounding { // the constraints are met
			break
		}
	}
	return ctx.Err()
}

// seekFeasible starts afresh without the objective. A problem with a descent
// ray is unbounded only if it has a feasible point, and the iterates have run
// too far along the ray to tell.
func (w *iterator) seekFeasible() {
	start := newPair(w.scaled)
	w.descent, w.stepper = true, w.newStepper(w.scaled.withoutObjective(), start)
	w.setAnswer(start)
}

func (w *iterator) Correct() {
	w.stepper.Correct()
	if u, due := w.candidate(); due {
		w.setAnswer(u)
	}
}

func (w *iterator) Report(s *solve.State) {
	s.Method, s.X, s.Calls = w.name(), w.u.x, w.calls
	s.Calls.Product += w.evaluator.products
	if w.rows > 0 {
		s.Multipliers = w.multipliers
	}
	s.Residual, s.Primal, s.Dual, s.Objective = w.evaluation.residual(), w.evaluation.primal, w.evaluation.dual, w.sign*w.evaluation.objective+0
	if w.descent {
		s.Residual, s.Dual = 1, 1 // no multipliers exist
	}
}

func (w *iterator) Certificate(solution certify.Solution) certify.Certificate {
	star := w.toScaled(solution.X, solution.Multipliers)
	return func() []certify.Inequality { return w.inequalities(star) }
}

func (w *iterator) result(res *solve.Result) *Result {
	r := &Result{Result: res, Gap: w.evaluator.measure(w.u.x, w.u.lambda).gap, ReducedCosts: slices.Clone(w.evaluator.z)}
	floats.Scale(w.sign, r.ReducedCosts)
	if res.Status == solve.Infeasible && w.stepper != nil {
		r.Ray = w.ray.lambda
	} else if res.Status == solve.Unbounded && w.descent {
		r.Ray = w.ray.x
	}
	return r
}
