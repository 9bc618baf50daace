package admm

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/solve"
)

// Iterator is any method of this package at work. A [Custom] method predicts
// with it, and an observer finds it in its snapshot:
//
//	w := snapshot.Iterator.(*admm.Iterator)
//
// The fields are for reading. Their slices are overwritten by each step.
type Iterator struct {
	// U[i] = Aᵢxᵢ and Lambda are the current point. After a step they are the
	// corrected one, which the next prediction starts from.
	U      [][]float64
	Lambda []float64

	// UTilde and LambdaTilde are the predictor. While it is being computed,
	// the parts not yet reached equal those of the current point.
	UTilde      [][]float64
	LambdaTilde []float64

	// Beta and Alpha are the penalty and the step length of the latest step.
	Beta, Alpha float64

	*oracles
	scheme  scheme
	job     *blockJob
	counter *callCounter // if the Start that made this iterator could call the problem itself

	v, vt  *vector   // the point and the predictor
	d, g   *vector   // v − ṽ and the direction
	rho    []float64 // Σũᵢ − b
	phi, n float64

	// The residuals belong to answer. Nothing outside the package can reach it, and a
	// report holds a copy.
	answer, reported        Point
	xt                      [][]float64 // answer.X, by block
	primal, dual, objective float64
	duals                   []float64 // ‖sᵢ‖

	steps, changes int    // so far, and of β
	stuck          bool   // the latest correction did not move
	reached        []bool // the blocks that this prediction has minimized
	misuse         error  // of Minimize
}

// newIterator returns the method at a start that has been checked.
func newIterator(s scheme, o *oracles, start Point) *Iterator {
	blocks, p := o.blocks, o.problem
	w := &Iterator{
		Beta: s.beta, scheme: s, oracles: o,
		v: newVector(blocks), vt: newVector(blocks), d: newVector(blocks), g: newVector(blocks),
		rho: make([]float64, len(o.b)), answer: o.filled(start), reported: o.filled(start),
		duals: make([]float64, len(blocks)), reached: make([]bool, len(blocks)),
		primal: math.Inf(1), dual: math.Inf(1), objective: math.NaN(),
	}
	w.U, w.Lambda, w.UTilde, w.LambdaTilde = w.v.u, w.v.lambda, w.vt.u, w.vt.lambda
	w.xt = p.Split(w.answer.X)
	w.job = newBlockJob(len(blocks), p.Serial || shareWorkspace(p.Blocks), w.minimizeBlock)

	copy(w.v.lambda, start.Multipliers)
	if norm(start.X) != 0 {
		for i, b := range blocks {
			copy(w.v.x[i], w.xt[i])
			b.apply(w.v.u[i], w.xt[i])
		}
	}
	copy(w.vt.all, w.v.all)
	return w
}

// load writes a checked point into a vector of zeros. Its products are not counted.
func (w *Iterator) load(v *vector, p Point) {
	copy(v.lambda, p.Multipliers)
	for i, x := range w.problem.Split(p.X) {
		copy(v.x[i], x)
		w.blocks[i].a.Apply(v.u[i], x)
	}
}

// Predict implements solve.Iterator.
func (w *Iterator) Predict(context.Context) error {
	if changed := w.adapt(); w.stuck && !changed {
		return solve.ErrStalled
	}
	copy(w.vt.all, w.v.all)
	w.sumImages()
	clear(w.reached)

	w.scheme.order(w)

	if i := slices.Index(w.reached, false); i >= 0 && w.misuse == nil {
		w.misuse = fmt.Errorf("admm: the prediction never minimized block %d", i)
	}
	if w.misuse != nil {
		w.primal, w.dual = math.Inf(1), math.Inf(1)
		return w.misuse
	}
	floats.SubTo(w.d.all, w.v.all, w.vt.all)
	w.measure()
	return nil
}

// Correct implements solve.Iterator.
func (w *Iterator) Correct() {
	copy(w.g.all, w.d.all)
	w.phi, w.n = w.scheme.correction.direct(w)

	w.Alpha = w.scheme.step.alpha
	if w.Alpha == 0 && w.n > leastSquare {
		w.Alpha = w.scheme.step.gamma * w.phi / w.n
	}
	w.stuck = math.Abs(w.n) <= leastSquare && (w.Alpha == 0 || square(w.d.all) <= leastSquare)
	floats.AddScaled(w.v.all, -w.Alpha, w.g.all)

	for i, b := range w.blocks {
		switch {
		case i < w.scheme.intermediate:
			copy(w.v.u[i], w.vt.u[i])
		case b.linear != nil && w.scheme.movesX():
			b.apply(w.v.u[i], w.v.x[i])
		}
	}
	if w.scheme.settle != nil && w.scheme.step.alpha == 0 && w.Alpha > 2 {
		w.scheme.settle(w)
	}
	w.steps++
}

// leastSquare is the N below which φ/N is a ratio of underflows.
const leastSquare = 1e-280

// measure computes the residuals at the predictor. Whatever the order was,
// Aᵢᵀpᵢ + rᵢdxᵢ is a subgradient of θᵢ there, so sᵢ = Aᵢᵀ(pᵢ − λ̃) + rᵢdxᵢ.
func (w *Iterator) measure() {
	w.sumImages()
	for i, b := range w.blocks {
		floats.SubTo(w.work, b.price, w.vt.lambda)
		b.applyT(b.work, w.work)
		if b.linear != nil {
			floats.AddScaled(b.work, w.r(i), w.d.x[i])
		}
		w.duals[i] = norm(b.work) + b.rounding
	}
	w.primal, w.dual = norm(w.rho), norm(w.duals)
	copy(w.answer.Multipliers, w.vt.lambda)
	w.objective = w.tracedObjective(w.answer.X)
}

// sumImages sets ρ = Σũᵢ − b.
func (w *Iterator) sumImages() {
	sumTo(w.rho, w.vt.u)
	floats.Sub(w.rho, w.b)
}

// Report implements solve.Iterator.
func (w *Iterator) Report(s *solve.State) {
	copy(w.reported.X, w.answer.X)
	copy(w.reported.Multipliers, w.answer.Multipliers)
	s.Method, s.X, s.Multipliers, s.Calls = w.scheme.name, w.reported.X, w.reported.Multipliers, w.counts()
	w.reportResiduals(s)
}

// Measure implements solve.Measured. At the latest predictor the residuals are known. At
// any other point the dual one is the natural residual, the length of the vector with
// the blocks xᵢ − prox_{θᵢ}(xᵢ + Aᵢᵀλ). That costs a prox and two products for each
// block, or, if Theta is unknown, a call of Solve and three products. A point of the
// wrong size has NaN residuals.
func (w *Iterator) Measure(s *solve.State) {
	switch nan := math.NaN(); {
	case len(s.X) != w.size || len(s.Multipliers) != len(w.b):
		s.Residual, s.Primal, s.Dual, s.Objective = nan, nan, nan, nan
	case w.isAnswer(s):
		w.reportResiduals(s)
	default:
		w.measureNatural(s)
	}
	s.Calls = w.counts()
}

// isAnswer reports whether s stands at the point whose residuals are known.
func (w *Iterator) isAnswer(s *solve.State) bool {
	return !math.IsInf(w.primal, 1) && slices.Equal(s.X, w.answer.X) && slices.Equal(s.Multipliers, w.answer.Multipliers)
}

func (w *Iterator) reportResiduals(s *solve.State) {
	s.Residual, s.Primal, s.Dual, s.Objective = max(w.primal, w.dual), w.primal, w.dual, w.objective
}

func (w *Iterator) counts() solve.Calls {
	if w.counter != nil {
		return w.counter.calls(w.calls(), solve.Calls{})
	}
	return w.calls()
}
