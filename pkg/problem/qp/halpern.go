package qp

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/linop"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// Halpern is the customized proximal point algorithm of lectures 4 and 6,
// reflected, anchored and restarted (lecture 25). With X the box of x and
// [l, u] that of Ax, step k after the anchor u⁰ is
//
//	x̃ = P_X[x − R⁻¹(Qx + c − Aᵀλ)]
//	λ̃ = the point nearest 0 in λ + ([l, u] − A(2x̃ − x))/s
//	u⁺ = (k+1)/(k+2)·(u − γe) + 1/(k+2)·u⁰
//
// where s = ‖A‖/ω and R = 1.01ω‖A‖I + D, with a diagonal D ⪰ Q, so that
// G = [R − Q, Aᵀ; A, sI] is positive definite. For 0 < γ ≤ 2,
//
//	‖eᵏ‖_G ≤ 2‖u⁰ − u*‖_G / (γ(k+1)).
//
// When ‖e‖_G has fallen enough, the method restarts: ũ becomes the point and the
// anchor, and the weight ω is balanced anew. A certificate reports that step as
// uncovered. A step costs two products, or three with Q, and nothing is factorized.
//
// Evaluating a point costs more than a step. So the answer is renewed only after the
// first four steps, then at every 16th, and from step 1024 on at every 64th. A run that
// is cut short in between returns the latest answer, with that point's residual.
//
// Sources: Lu and Yang, "Restarted Halpern PDHG for linear programming";
// Applegate and others, "Practical large-scale linear programming using
// primal-dual hybrid gradient".
type Halpern struct {
	// Gamma is the relaxation factor γ, in (0, 2]. Zero means 2, a reflection.
	Gamma float64

	// Weight fixes ω, in the units that the method works in. Zero means that
	// it starts at 1 and follows ‖λ − λ⁰‖/‖x − x⁰‖ at each restart.
	Weight float64

	// NoScaling, NoRestarts and NoAnchor switch one part off, to see what it
	// buys. Without the anchor u⁺ = u − γe, γ must be below 2, and zero means 1.
	NoScaling, NoRestarts, NoAnchor bool

	// Unchecked allows any positive γ.
	Unchecked bool
}

// Start implements [Method].
func (m Halpern) Start(p Problem, start Point) (solve.Iterator, error) {
	var err error
	if m.NoAnchor {
		m.Gamma = cmp.Or(m.Gamma, 1)
		err = check.Below("Gamma", m.Gamma, 2, m.Unchecked)
	} else if m.Gamma > 2 && !m.Unchecked {
		err = fmt.Errorf("%s is %v; the method converges for 0 < Gamma ≤ 2 (set Unchecked to run it anyway)", "Gamma", m.Gamma)
	}
	if err := cmp.Or(err, check.Nonnegative("Gamma", m.Gamma), check.Nonnegative("Weight", m.Weight)); err != nil {
		return nil, err
	}
	w, err := newIterator(p, start, m.NoScaling)
	if err != nil {
		return nil, err
	}
	w.startStepper(func(p *program, start pair) stepper { return m.newStepper(p, start) })
	return w, nil
}

// Steps between two evaluations of the residual, and two tests of the drift. Each
// costs as much as a few steps.
const (
	evaluateEvery = 16
	driftEvery    = 128
)

type halpern struct {
	Halpern
	*program
	calls                  solve.Calls
	aRows, aColumns, qRows packed
	normA, omega, s        float64
	d, rInverse            []float64 // the diagonals of D and R⁻¹

	u, ut, e, anchor pair
	work             pair
	k, steps         int     // since the anchor, and in all
	first, last      float64 // ‖e‖_G at the anchor, and at the last restart test
}

func (m Halpern) newStepper(p *program, start pair) *halpern {
	m.Gamma = cmp.Or(m.Gamma, 2)
	h := &halpern{
		Halpern: m, program: p, normA: cmp.Or(linop.Norm(p.a), 1),
		aRows: pack(p.a, false), aColumns: pack(p.a, true), d: diagonalBound(p.q), rInverse: make([]float64, p.n),
		u: start, ut: newPair(p), e: newPair(p), anchor: newPair(p), work: newPair(p),
	}
	if p.q.NNZ() > 0 {
		h.qRows = pack(p.q, false)
	}
	h.anchor.set(start)
	h.setWeight(cmp.Or(m.Weight, 1))
	return h
}

func (h *halpern) Report(s *solve.State) { s.Method, s.Calls = "Halpern", h.calls }

func (h *halpern) point() pair { return h.u }

func (h *halpern) stepSize() float64 { return 1 / h.normA }

func (h *halpern) successor() stepper { return nil }

func (h *halpern) setWeight(omega float64) {
	h.omega, h.s = omega, h.normA/omega
	for j, d := range h.d {
		h.rInverse[j] = 1 / (1.01*omega*h.normA + d)
	}
}

// diagonalBound returns a diagonal D ⪰ Q: the sums of the magnitudes in each row, by
// Gershgorin's theorem, scaled down as far as they can be. A diagonal Q gets
// itself, which makes the step in x an exact prox.
func diagonalBound(q *linop.Sparse) []float64 {
	n, _ := q.Dims()
	d, diagonal := make([]float64, n), true
	q.DoNonZero(func(i, j int, v float64) { d[i], diagonal = d[i]+math.Abs(v), diagonal && i == j })
	if !diagonal {
		floats.Scale(min(1, linop.Norm(mapped(q, func(i, j int, v float64) float64 { return v / math.Sqrt(d[i]) / math.Sqrt(d[j]) }))), d)
	}
	return d
}

// Predict finds ũ and e = u − ũ.
func (h *halpern) Predict(context.Context) error {
	u, ut, e, xBar := h.u, h.ut, h.e, h.work.x
	h.predictX(ut.x, e.x, xBar, u.x, u.lambda)
	h.predictLambda(ut.lambda, e.lambda, u.lambda, xBar)
	h.calls.Product += 2 + min(h.q.NNZ(), 1)
	return nil
}

// predictX sets x̃ = P_X[x − R⁻¹(Qx + c − Aᵀλ)], e = x − x̃ and x̄ = 2x̃ − x.
func (h *halpern) predictX(xt, e, xBar, x, lambda []float64) {
	n := len(x) // equal lengths spare the loop its bounds checks
	xt, e, xBar, c, rInverse := xt[:n], e[:n], xBar[:n], h.c[:n], h.rInverse[:n]
	for j, column := range h.aColumns[:n] {
		g := c[j] - dot(column, lambda)
		if h.qRows != nil {
			g += dot(h.qRows[j], x)
		}
		v := clamp(x[j]-g*rInverse[j], h.columns.lower[j], h.columns.upper[j])
		xt[j], e[j], xBar[j] = v, x[j]-v, 2*v-x[j]
	}
}

// predictLambda sets λ̃ to the point nearest 0 in λ + ([l, u] − Ax̄)/s, and e = λ − λ̃.
func (h *halpern) predictLambda(lambdat, e, lambda, xBar []float64) {
	l, u, sInverse := h.rows.lower, h.rows.upper, 1/h.s
	for i, row := range h.aRows[:len(lambda)] {
		ax := dot(row, xBar)
		v := clamp(0, lambda[i]+(l[i]-ax)*sInverse, lambda[i]+(u[i]-ax)*sInverse)
		lambdat[i], e[i] = v, lambda[i]-v
	}
}

// Correct sets u⁺ = (k+1)/(k+2)·(u − γe) + 1/(k+2)·u⁰.
func (h *halpern) Correct() {
	t := 1 / float64(h.k+2)
	if h.NoAnchor {
		t = 0
	}
	relaxAndAnchor(h.u.x, h.Gamma, h.e.x, t, h.anchor.x)
	relaxAndAnchor(h.u.lambda, h.Gamma, h.e.lambda, t, h.anchor.lambda)
	h.k++
	h.steps++
}

// relaxAndAnchor sets u = (1 − t)(u − γe) + t·u⁰.
func relaxAndAnchor(u []float64, gamma float64, e []float64, t float64, u0 []float64) {
	for i, v := range u {
		v -= gamma * e[i]
		u[i] = v + t*(u0[i]-v)
	}
}

// squared returns ‖v‖²_G.
func (h *halpern) squared(v pair) (sum float64) {
	for j, x := range v.x {
		sum += x * x / h.rInverse[j]
	}
	for j, row := range h.qRows {
		sum -= v.x[j] * dot(row, v.x)
	}
	for i, lambda := range v.lambda {
		sum += lambda * (2*dot(h.aRows[i], v.x) + h.s*lambda)
	}
	return sum
}

func (h *halpern) candidate() (pair, bool) {
	every := evaluateEvery
	if h.steps > 64*evaluateEvery {
		every *= 4
	}
	return h.ut, h.steps <= 4 || h.steps%every == 0
}

func (h *halpern) suspectsInfeasible() bool { return false }

// drift alternates between the last step and the displacement from the anchor, which
// depends on the start for longer but averages out rotation.
func (h *halpern) drift() (pair, bool) {
	switch {
	case h.steps == 0 || h.steps%driftEvery != 0:
		return pair{}, false
	case h.steps%(2*driftEvery) == 0:
		return h.work.sub(h.ut, h.anchor), true
	}
	floats.ScaleTo(h.work.x, -1, h.e.x)
	floats.ScaleTo(h.work.lambda, -1, h.e.lambda)
	return h.work, true
}

func (h *halpern) Certificate(solution certify.Solution) certify.Certificate {
	return func() []certify.Inequality { return h.inequalities(pair{solution.X, solution.Multipliers}) }
}

// inequalities states the theorem for the last step.
func (h *halpern) inequalities(star pair) []certify.Inequality {
	v := newPair(h.program)
	distance := func(t float64) float64 { // of ũ + te from the solution
		floats.AddScaled(v.sub(h.ut, star).x, t, h.e.x)
		floats.AddScaled(v.lambda, t, h.e.lambda)
		return h.squared(v)
	}
	step := h.squared(h.e)
	contraction := certify.Contraction("contraction", distance(1), distance(1-h.Gamma), max(h.Gamma*(2-h.Gamma)*step, 0))
	if h.NoAnchor {
		return []certify.Inequality{contraction}
	}
	rate := 2 / (h.Gamma * float64(h.k))
	return []certify.Inequality{certify.Bound("rate", step, rate*rate*h.squared(v.sub(h.anchor, star))), contraction}
}
