package ppa

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// AugmentedLagrangian is the method of multipliers of Hestenes and Powell, which
// Rockafellar showed to be the proximal point method on the dual (lecture 7).
// For Ax = b,
//
//	x̃ = argmin θ(x) − λᵀ(Ax − b) + ‖Ax − b‖²/(2s)
//	λ̃ = λ − (Ax̃ − b)/s,  λ⁺ = λ − γ(λ − λ̃).
//
// For a set, x̃ minimizes θ(x) + (s/2)‖D(Ax)‖² and λ̃ = D(Ax̃). For any s > 0,
//
//	‖λ − λ*‖² − ‖λ⁺ − λ*‖² ≥ γ(2−γ)‖λ − λ̃‖².
//
// Steps are few and costly. Unless Subproblem finds x̃, an accelerated proximal
// gradient method does, in up to 10,000 inner steps of one prox and three
// products each. What error it leaves is the dual residual.
type AugmentedLagrangian struct {
	// S is s; the smaller, the fewer and harder the subproblems. Zero means ‖A‖
	// over the problem's Weight.
	S float64

	// Gamma is the relaxation factor γ, in (0, 2). Zero means 1: an exact
	// predictor is often the solution itself.
	Gamma float64

	// Subproblem, for Ax = b only, writes the minimizer of θ(x) + ‖Ax − v‖²/(2s)
	// into dst, which holds the last one. Like a prox it is trusted to be exact.
	Subproblem func(dst, v []float64, s float64)

	// InnerTolerance ends the inner steps when the dual residual is within it
	// and within a tenth of the primal one. Zero means 1e-10. A large value
	// saves much work, but the inequality above is for exact subproblems.
	InnerTolerance float64

	// Unchecked allows γ ≥ 2.
	Unchecked bool
}

const maxInnerSteps = 10_000

// Start implements [Method].
func (m AugmentedLagrangian) Start(p Problem, start Point) (solve.Iterator, error) {
	m.Gamma, m.InnerTolerance = cmp.Or(m.Gamma, 1), cmp.Or(m.InnerTolerance, 1e-10)
	it := &augmented{AugmentedLagrangian: m}
	return Custom{
		Name: "augmented Lagrangian", S: m.S, Product: 1,
		Init: func(w *Iterator) error {
			if m.Subproblem != nil && p.Set != nil {
				return errors.New("the problem has a Set, and a Subproblem serves only Ax = B; leave it nil")
			}
			it.ax, it.lastAx, it.lastX = slices.Clone(w.AX()), make([]float64, len(w.Lambda)), make([]float64, len(w.X))
			return cmp.Or(w.refuseGradient(), check.Below("Gamma", m.Gamma, 2, m.Unchecked), check.Positive("InnerTolerance", m.InnerTolerance))
		},
		Predict: func(w *Iterator) error {
			if m.Subproblem == nil {
				return it.minimize(w)
			}
			w.subproblemStep(m.Subproblem)
			return nil
		},
		Correct: func(w *Iterator) {
			copy(w.X, w.XTilde) // only to start the next subproblem from
			floats.AddScaled(w.Lambda, -m.Gamma, w.ELambda)
		},
		Certificate: func(w *Iterator, solution certify.Solution) certify.Certificate {
			return certify.Lyapunov{
				Value: func() float64 { return certify.SquaredDistance(w.Lambda, solution.Multipliers) },
				Gain:  func() float64 { return m.Gamma * (2 - m.Gamma) * square(w.ELambda) },
			}.Certificate()
		},
	}.Start(p, start)
}

// augmented is one run of [AugmentedLagrangian].
type augmented struct {
	AugmentedLagrangian
	ax            []float64 // Ax, which the momentum moves together with x
	lastX, lastAx []float64 // x̃ and Ax̃ of the previous inner step
}

// minimize repeats the linearized step with λ held still. It adds Nesterov's
// momentum, and drops it whenever it points uphill (O'Donoghue and Candès).
func (m *augmented) minimize(w *Iterator) error {
	copy(m.ax, w.AX())
	copy(m.lastAx, m.ax)
	copy(m.lastX, w.X)
	for inner, run := 1, 0.0; ; inner++ {
		linearizedStep(w, m.ax)
		primal, dual := w.Residuals()
		noise := 16 * epsilon * (w.R*largest(w.XTilde) + largest(w.ATLambdaTilde()))
		unfinished := dual > max(min(m.InnerTolerance, primal/10), noise)
		if err := w.Context().Err(); !unfinished || inner == maxInnerSteps || err != nil {
			return err
		}
		var uphill float64
		for i, x := range w.XTilde {
			uphill += (w.X[i] - x) * (x - m.lastX[i])
		}
		if run++; uphill > 0 {
			run = 0
		}
		addMomentum(w.X, w.XTilde, m.lastX, run/(run+3))
		addMomentum(m.ax, w.AXTilde(), m.lastAx, run/(run+3))
	}
}

// addMomentum sets dst = v + momentum·(v − last), and then last = v.
func addMomentum(dst, v, last []float64, momentum float64) {
	for i, x := range v {
		dst[i], last[i] = x+momentum*(x-last[i]), x
	}
}

// largest returns ‖v‖∞.
func largest(v []float64) (worst float64) {
	for _, x := range v {
		worst = larger(worst, math.Abs(x))
	}
	return worst
}
