package qp

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// feasible is the primal residual of the point from which an unbounded ray starts.
const feasible = 1e-8

// iterator is what the methods share: it scales the problem for a stepper,
// evaluates its points in the caller's units, and tests for rays.
type iterator struct {
	*answer
	measured *answer // the latest point that Measure was asked about
	summand  *answer // the latest predictor, for an average; it is never evaluated

	stepper    stepper
	run        solve.Wrapper // of the stepper; it notes each restart and change of method
	newStepper func(p *program, start pair) stepper

	problem Problem
	units   scaling
	scaled  *program

	ray                pair         // candidates: a descent direction, and Farkas's weights
	proved             solve.Status // Infeasible or Unbounded, once a ray proves it
	descent            bool         // ray.x is proved, and only feasibility is in question
	feasibilityChecked bool         // proveInfeasible has run
	proofCalls         solve.Calls  // those of proveInfeasible
}

func newIterator(p Problem, start Point, unscaled bool) (*iterator, error) {
	a, err := newAnswer(p, start)
	if err != nil {
		return nil, err
	}
	g := a.evaluator.program
	w := &iterator{answer: a, measured: a.another(), summand: a.another(), problem: p, units: a.evaluator.units, ray: newPair(g)}
	if unscaled {
		w.units = noScaling(g)
	}
	w.scaled = g.in(w.units)
	w.setAnswer(w.toScaled(start.X, start.Multipliers))
	return w, nil
}

// startStepper starts the first stepper from the present answer.
func (w *iterator) startStepper(newStepper func(p *program, start pair) stepper) {
	w.newStepper = newStepper
	w.stepper = newStepper(w.scaled, w.toScaled(w.u.x, w.multipliers))
	w.run = solve.Wrap(w.stepper)
}

func (w *iterator) replaceStepper(next stepper) {
	w.stepper = next
	w.run.Replace(next)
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
	w.unscale(w.answer, u)
	w.evaluate()
}

// unscale writes a scaled point into a, in the caller's units.
func (w *iterator) unscale(a *answer, u pair) {
	bounds := w.evaluator.columns
	for j, v := range u.x {
		switch {
		case v <= w.scaled.columns.lower[j]:
			a.u.x[j] = bounds.lower[j]
		case v >= w.scaled.columns.upper[j]:
			a.u.x[j] = bounds.upper[j]
		default:
			a.u.x[j] = clamp(v*w.units.column[j], bounds.lower[j], bounds.upper[j])
		}
	}
	for i, v := range u.lambda {
		a.setMultiplier(i, v*w.units.multiplier(i))
	}
}

func (w *iterator) Predict(ctx context.Context) error {
	if d, due := w.stepper.drift(); due {
		if w.provesInfeasible(d) {
			return solve.ErrInfeasible
		}
		if !w.descent && findRay(w.ray.x, d.x, func(j int) float64 { return w.units.column[j] }, w.evaluator.descends) {
			w.seekFeasible()
		}
	}
	if w.descent && w.evaluation.primal <= feasible {
		w.proved = solve.Unbounded
		return solve.ErrUnbounded
	}
	if w.stepper.suspectsInfeasible() {
		if err := w.checkFeasibilityOnce(ctx); err != nil {
			return err
		}
	}
	if next := w.stepper.successor(); next != nil {
		w.replaceStepper(next)
	}
	if w.stepper.restartIfDue() {
		w.run.Moved()
	}
	err := w.stepper.Predict(ctx)
	if errors.Is(err, solve.ErrStalled) {
		return cmp.Or(w.checkFeasibilityOnce(ctx), err)
	}
	return err
}

// provesInfeasible reports whether it can make Farkas's weights of a drift.
func (w *iterator) provesInfeasible(d pair) bool {
	found := findRay(w.ray.lambda, d.lambda, w.units.multiplier, w.evaluator.infeasible)
	if found {
		w.proved = solve.Infeasible
	}
	return found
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
	m := newNewton(p, k, newPair(p), 1)
	defer func() { w.proofCalls = m.calls }()
	m.activeSetOnly = true // the path ends too far from the active set for a ray of eleven digits
	for !m.suspectsInfeasible() && m.Predict(ctx) == nil {
		m.Correct()
		if d, _ := m.drift(); w.provesInfeasible(d) {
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
	w.descent = true
	w.replaceStepper(w.newStepper(w.scaled.withoutObjective(), start))
	w.setAnswer(start)
}

func (w *iterator) Correct() {
	w.stepper.Correct()
	if u, due := w.stepper.candidate(); due {
		w.setAnswer(u)
	}
}

func (w *iterator) Report(s *solve.State) {
	w.run.Report(s)
	w.reportAnswer(s, w.answer)
}

// Measure implements solve.Measured.
func (w *iterator) Measure(s *solve.State) {
	name, err := s.Method, w.measured.moveTo(s.X, s.Multipliers)
	w.run.Report(s)
	if s.Method = name; err != nil {
		s.Residual = math.NaN()
		return
	}
	w.reportAnswer(s, w.measured)
}

// reportAnswer completes a report that has the steppers' counts.
func (w *iterator) reportAnswer(s *solve.State, a *answer) {
	a.report(s)
	s.Calls = s.Calls.Plus(w.proofCalls)
	s.Calls.Product += w.evaluator.products
	if w.descent {
		s.Residual, s.Dual = 1, 1 // no multipliers exist
	}
}

// Summand implements solve.Weighted. It is the latest predictor, which the answer often is not.
func (w *iterator) Summand() (solve.Point, float64) {
	u, _ := w.stepper.candidate()
	w.unscale(w.summand, u)
	return w.summand.point(), w.stepper.stepSize()
}

// AppendIterate implements solve.FixedPoint. The vector is (x, λ), in scaled units.
func (w *iterator) AppendIterate(dst []float64) []float64 {
	u := w.stepper.point()
	return append(append(dst, u.x...), u.lambda...)
}

// SetIterate implements solve.FixedPoint.
func (w *iterator) SetIterate(u []float64) {
	w.stepper.moveTo(pair{u[:w.scaled.n], u[w.scaled.n:]})
	w.run.Moved()
}

// Certificate implements certify.Certifier. Once the run only seeks a feasible point, its
// steps are about another problem, and so are uncovered.
func (w *iterator) Certificate(solution certify.Solution) certify.Certificate {
	star := w.toScaled(solution.X, solution.Multipliers)
	claims := certify.Of(&w.run, certify.Solution{X: star.x, Multipliers: star.lambda})
	return func() []certify.Inequality {
		if w.descent {
			return nil
		}
		return claims()
	}
}
