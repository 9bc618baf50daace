package qp

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// answer is a point in the caller's units, with what the evaluator found there. Its x is
// within the bounds, and its multipliers have the signs that the rows allow.
type answer struct {
	evaluator *evaluator
	sign      float64 // of the objective
	rows      int     // as the caller counts them

	u           pair      // for the minimization
	multipliers []float64 // for the problem as given
	evaluation  evaluation
	evaluated   bool
}

// newAnswer checks the problem and the start. The answer is not yet set.
func newAnswer(p Problem, start Point) (*answer, error) {
	g, err := p.program()
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(optional("start.X", start.X, g.n), check.Finite("start.X", start.X),
		optional("start.Multipliers", start.Multipliers, p.rowCount()), check.Finite("start.Multipliers", start.Multipliers)); err != nil {
		return nil, err
	}
	return answer{evaluator: newEvaluator(g, p.sign()*p.Offset), sign: p.sign(), rows: p.rowCount()}.another(), nil
}

// another returns an answer to the same problem that is not yet set.
func (a answer) another() *answer {
	g := a.evaluator.program
	a.u, a.multipliers, a.evaluated = newPair(g), make([]float64, g.m), false
	return &a
}

// setMultiplier sets that of row i from its value for the minimization.
func (a *answer) setMultiplier(i int, lambda float64) {
	a.u.lambda[i] = a.evaluator.rows.supported(i, lambda)
	a.multipliers[i] = a.sign*a.u.lambda[i] + 0 // + 0 turns −0 into 0
}

func (a *answer) evaluate() {
	a.evaluation, a.evaluated = a.evaluator.measure(a.u.x, a.u.lambda), true
}

// moveTo makes the nearest allowed point the answer. Nil multipliers are zero. The same
// point as before is not evaluated again.
func (a *answer) moveTo(x, multipliers []float64) error {
	if len(multipliers) == 0 {
		multipliers = nil
	}
	if err := cmp.Or(check.Length("X", x, len(a.u.x)), optional("Multipliers", multipliers, a.rows)); err != nil {
		return err
	}
	same, bounds := a.evaluated, a.evaluator.columns
	for j, v := range x {
		v = clamp(v, bounds.lower[j], bounds.upper[j])
		same, a.u.x[j] = same && v == a.u.x[j], v
	}
	for i, before := range a.u.lambda {
		var v float64
		if multipliers != nil {
			v = multipliers[i]
		}
		a.setMultiplier(i, a.sign*v)
		same = same && a.u.lambda[i] == before
	}
	if !same {
		a.evaluate()
	}
	return nil
}

// point returns the answer's own slices.
func (a *answer) point() Point {
	if a.rows == 0 {
		return Point{X: a.u.x}
	}
	return Point{X: a.u.x, Multipliers: a.multipliers}
}

// report sets the point, the residuals and the objective of s.
func (a *answer) report(s *solve.State) {
	s.X, s.Multipliers = a.u.x, a.point().Multipliers
	v := a.evaluation
	s.Residual, s.Primal, s.Dual, s.Objective = v.residual(), v.primal, v.dual, a.sign*v.objective+0
}

// result adds the gap and the reduced costs at the point of res.
func (a *answer) result(res *solve.Result) *Result {
	if a.evaluated = false; a.moveTo(res.X, res.Multipliers) != nil {
		return &Result{Result: res, Gap: 1}
	}
	r := &Result{Result: res, Gap: a.evaluation.gap, ReducedCosts: slices.Clone(a.evaluator.z)}
	floats.Scale(a.sign, r.ReducedCosts)
	return r
}
