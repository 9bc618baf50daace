package pursuit

import (
	"cmp"
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/application"
	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/linop"
	"github.com/contraction-methods/contraction/pkg/ppa"
	"github.com/contraction-methods/contraction/pkg/prox"
	"github.com/contraction-methods/contraction/pkg/set"
	"github.com/contraction-methods/contraction/pkg/solve"
)

const (
	// A round has this many steps, or a quarter of those before it if that is more.
	shortestRound = 50

	// maxRestarts lets the method's theorem take over in the end.
	maxRestarts = 30

	// After its first round, a run spends one step in this many on feasibility too.
	feasibilityEvery = 4
)

// iterator runs a method of package ppa, and tests from time to time whether the problem
// is feasible. It restarts the default method in rounds, each with an r that suits how far
// x and λ moved in the round before. The best r varies a thousandfold with δ, so no formula
// will do.
type iterator struct {
	solve.Wrapper
	model        ppa.Problem
	length       float64 // ‖b‖
	restartsLeft int
	products     int // those of the norm's estimate and of the feasibility test

	steps, roundEnd int
	roundStart      ppa.Point
	now             solve.State // the method's latest report
	feasibility     feasibility
}

func (p Problem) start(from ppa.Point, method ppa.Method, tolerance float64) (*iterator, error) {
	a, err := p.operator(from)
	if err != nil {
		return nil, err
	}
	m, n := a.Dims()
	r := &iterator{
		length: floats.Norm(p.B, 2), roundEnd: shortestRound,
		roundStart: ppa.Point{X: make([]float64, n), Multipliers: make([]float64, m)},
	}
	if p.Delta < r.length {
		copy(r.roundStart.X, from.X)
		copy(r.roundStart.Multipliers, from.Multipliers)
	}
	r.length = cmp.Or(r.length, 1)
	counted := linop.Func{
		Rows: m, Cols: n,
		Forward: func(dst, x []float64) { r.products++; a.Apply(dst, x) },
		Adjoint: func(dst, y []float64) { r.products++; a.ApplyT(dst, y) },
	}
	norm := linop.Norm(counted)
	if !check.IsFinite(norm) {
		return nil, errors.New("a product with A is not finite")
	}
	r.feasibility = newFeasibility(counted, norm, p.B, r.length, p.Delta/r.length+tolerance)

	// ‖x*‖ is about ‖b‖/‖A‖, and ‖λ*‖ about √m/‖A‖. The factor 3 is empirical.
	r.model = ppa.Problem{Objective: prox.L1{Weight: 1}, A: a, B: p.B, Norm: norm, Weight: 3 * math.Sqrt(float64(m)) / r.length}
	if p.Delta > 0 {
		r.model.Set = set.Ball{Radius: p.Delta}
	}
	if method == nil {
		method, r.restartsLeft = ppa.Relaxed{}, maxRestarts
	}
	it, err := r.model.Start(r.roundStart, method)
	r.Wrapper = solve.Wrap(it)
	return r, err
}

func (r *iterator) Predict(ctx context.Context) error {
	if r.steps >= shortestRound && r.steps%feasibilityEvery == 0 && r.feasibility.provesInfeasible() {
		return solve.ErrInfeasible
	}
	if r.steps == r.roundEnd && r.restartsLeft > 0 {
		if err := r.nextRound(); err != nil {
			return err
		}
	}
	r.steps++
	return application.CheckVerdict("pursuit", r.Wrapper.Predict(ctx), func() bool { return r.feasibility.provesFeasible(ctx) })
}

func (r *iterator) nextRound() error {
	ratio := floats.Distance(r.now.Multipliers, r.roundStart.Multipliers, 2) / floats.Distance(r.now.X, r.roundStart.X, 2)
	copy(r.roundStart.X, r.now.X)
	copy(r.roundStart.Multipliers, r.now.Multipliers)
	r.roundEnd += max(shortestRound, r.steps/4)
	if math.IsNaN(ratio) {
		return nil
	}

	// Go halfway to the observed ratio, on a logarithmic scale, as Applegate and
	// others do in "Practical large-scale linear programming using primal-dual
	// hybrid gradient".
	r.restartsLeft--
	r.model.Weight *= min(max(math.Sqrt(ratio/r.model.Weight), 0.1), 10)
	next, err := r.model.Start(r.roundStart, ppa.Relaxed{})
	if err != nil {
		return solve.ErrDiverged // only a weight that has overflowed can be refused
	}
	r.Replace(next)
	return nil
}

func (r *iterator) Report(s *solve.State) {
	r.Wrapper.Report(s)
	r.now = *s
	s.Calls.Product += r.products
	if !math.IsInf(s.Residual, 1) {
		s.Primal *= math.Sqrt(float64(len(r.model.B))) / r.length
		s.Residual = max(s.Primal, s.Dual)
	}
}
