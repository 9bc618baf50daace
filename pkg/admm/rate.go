package admm

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// Average is an observer that keeps the ergodic average w̄ of a run of
// [Classical] with a Fixed β (lecture 20): the mean over the steps so far of
// (x̃, ỹ, λ − β(Ax̃ + By − b)). After k steps, for every w = (x, y, λ),
//
//	θ(w̄) − θ(w) + (w̄ − w)ᵀF(w) ≤ ‖v − v⁰‖²_H/(2k),
//
// where F(w) = (−Aᵀλ, −Bᵀλ, Ax + By − b), v = (y, λ) and H = diag(βBᵀB, I/β).
// Source: He and Yuan, "On the O(1/n) convergence rate of the Douglas–Rachford
// alternating direction method".
//
// The zero value is ready for Settings.Observers. A new run starts it afresh.
type Average struct {
	// Point is w̄. Its slices are overwritten by each step.
	Point

	w     *Iterator
	start []float64 // v⁰
	steps int
}

// Observe implements solve.Observer.
func (a *Average) Observe(s *solve.Snapshot) error {
	if s.Iteration > 0 {
		a.add()
		return nil
	}
	w, ok := s.Iterator.(*Iterator)
	if !ok || !w.scheme.ergodic {
		return errors.New("admm: an Average needs the method Classical with Fixed set")
	}
	a.begin(w)
	return nil
}

func (a *Average) begin(w *Iterator) {
	*a = Average{Point: w.filled(Point{X: w.answer.X, Multipliers: w.Lambda}), w: w, start: slices.Clone(w.v.all)}
}

// add takes in the latest step. Its multiplier is λ̃ − βB·dy.
func (a *Average) add() {
	w := a.w
	a.steps++
	weight := 1 / float64(a.steps)
	floats.Scale(1-weight, a.X)
	floats.AddScaled(a.X, weight, w.answer.X)
	floats.Scale(1-weight, a.Multipliers)
	floats.AddScaled(a.Multipliers, weight, w.vt.lambda)
	floats.AddScaled(a.Multipliers, -weight*w.Beta, w.d.u[1])
}

// Gap returns the two sides of the inequality for w = at. The gap is NaN if a θ
// is unknown.
func (a *Average) Gap(at Point) (gap, bound float64, err error) {
	w := a.w
	if a.steps == 0 {
		return 0, 0, errors.New("admm: the Average has not seen a step")
	}
	if err := w.checkPoint("at", at); err != nil {
		return 0, 0, fmt.Errorf("admm: %w", err)
	}
	if at.X == nil {
		at.X = make([]float64, len(a.X))
	}
	gap, bound = a.gap(at)
	return gap, bound, nil
}

// gap uses that the left side is L(x̄, ȳ, λ) − L(x, y, λ̄), L being the Lagrangian.
func (a *Average) gap(at Point) (gap, bound float64) {
	w := a.w
	mean, v := newVector(w.blocks), newVector(w.blocks)
	w.load(mean, a.Point)
	w.load(v, at)
	lagrangian := func(x []float64, images *vector, lambda []float64) float64 {
		sumTo(w.work, images.u)
		floats.Sub(w.work, w.b)
		return w.problem.Objective(x) - floats.Dot(lambda, w.work)
	}
	gap = lagrangian(a.X, mean, v.lambda) - lagrangian(at.X, v, mean.lambda)
	floats.Sub(v.all, a.start)
	return gap, w.scheme.correction.distance(w, v) / float64(2*a.steps)
}

// rates claims what lectures 11 and 20 prove about ADMM with a fixed β.
func rates(w *Iterator, a *distances) certify.Certificate {
	whole, first := wholeStep(w, a), a.at(w, w.v.all)
	objective := w.problem.Objective(a.solution.X)
	var average Average
	average.begin(w)
	var last float64
	return func() []certify.Inequality {
		claims := whole()
		if k := float64(a.steps - 1); k > 0 {
			claims = append(claims, certify.Bound("steps shrink", w.n, last), certify.Bound("step rate", w.n, first/k))
		}
		last = w.n
		if !math.IsNaN(objective) {
			average.add()
			gap, bound := average.gap(a.solution)
			claim := certify.Bound("ergodic rate", gap, bound)
			claim.Scale += math.Abs(objective) // the gap is a difference of objectives
			claims = append(claims, claim)
		}
		return claims
	}
}
