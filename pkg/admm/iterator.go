package admm

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/custom"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// Iterator is any method of this package at work. The functions of a [Custom] method
// are given it, and an observer finds it in its snapshot:
//
//	w := snapshot.Iterator.(*admm.Iterator)
//
// Each step overwrites the slices. A Predict may write a λ̃ of its own into LambdaTilde.
// The other fields are for reading: writing into them can spoil a Custom method, but not
// its residuals.
type Iterator struct {
	// X, U and Lambda are the current point, with U[i] = Aᵢxᵢ. X[i] is xᵢ for a
	// linearized block, and empty for any other, since only its image matters. After a
	// step they are the corrected point, which the next prediction starts from.
	X, U   [][]float64
	Lambda []float64

	// UTilde and LambdaTilde are the predictor, and Rho is ρ = Σũᵢ − b. While they are
	// being computed, the parts not yet reached equal those of the current point.
	UTilde      [][]float64
	LambdaTilde []float64
	Rho         []float64

	// DX, DU and DLambda are the point at which the latest step began, less its predictor.
	DX, DU  [][]float64
	DLambda []float64

	// Beta and Alpha are the penalty and the step length of the latest step.
	Beta, Alpha float64

	*oracles
	scheme  scheme
	job     *blockJob
	counter *callCounter // if the Start that made this iterator could call the problem itself

	v, vt  *vector // the point and the predictor
	d, g   *vector // v − ṽ and the direction, which is d or spare
	spare  *vector
	rho    []float64 // Σũᵢ − b
	phi, n float64

	// The residuals belong to answer. Nothing outside the package can reach it, and a
	// report holds a copy.
	answer, reported        Point
	xt                      [][]float64 // answer.X, by block
	primal, dual, objective float64
	duals                   []float64 // ‖sᵢ‖

	steps, changes int  // so far, and of β
	unmoved        bool // the latest correction did not move
	predicting     bool
	minimized      []bool // the blocks that this prediction has minimized
	misuse         error  // by a function of a Custom
}

// newIterator returns the method at a start that has been checked.
func newIterator(s scheme, o *oracles, start Point) *Iterator {
	blocks, p := o.blocks, o.problem
	w := &Iterator{
		Beta: s.beta, scheme: s, oracles: o,
		v: newVector(blocks), vt: newVector(blocks), d: newVector(blocks), spare: newVector(blocks),
		rho: make([]float64, len(o.b)), answer: o.filled(start), reported: o.filled(start),
		duals: make([]float64, len(blocks)), minimized: make([]bool, len(blocks)),
		primal: math.Inf(1), dual: math.Inf(1), objective: math.NaN(),
	}
	w.X, w.U, w.Lambda = slices.Clone(w.v.x), slices.Clone(w.v.u), w.v.lambda
	w.UTilde, w.LambdaTilde, w.Rho = slices.Clone(w.vt.u), w.vt.lambda, w.rho
	w.DX, w.DU, w.DLambda = slices.Clone(w.d.x), slices.Clone(w.d.u), w.d.lambda
	for i, b := range blocks {
		if b.image = w.vt.u[i]; s.custom {
			b.image = make([]float64, b.rows)
			if b.linear != nil {
				b.linear.dx = make([]float64, b.cols)
			}
		}
	}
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
	if changed := w.adapt(); w.unmoved && !changed {
		return solve.ErrStalled
	}
	copy(w.vt.all, w.v.all)
	w.sumImages()
	clear(w.minimized)

	w.predicting = true
	w.scheme.predict(w)
	w.predicting = false

	if w.misuse == nil {
		w.misuse = w.checkPrediction()
	}
	if w.misuse != nil {
		w.primal, w.dual = math.Inf(1), math.Inf(1)
		return w.misuse
	}
	floats.SubTo(w.d.all, w.v.all, w.vt.all)
	w.measurePredictor()
	return nil
}

// checkPrediction refuses one that has left a block out, or has replaced a slice. After
// w.Lambda = x, the method would read a vector that no step moves.
func (w *Iterator) checkPrediction() error {
	if i := slices.Index(w.minimized, false); i >= 0 {
		return fmt.Errorf("admm: the prediction never minimized block %d", i)
	}
	same := custom.SameSlice
	all := func(a, b [][]float64) bool { return slices.EqualFunc(a, b, same) }
	if all(w.X, w.v.x) && all(w.U, w.v.u) && same(w.Lambda, w.v.lambda) &&
		all(w.UTilde, w.vt.u) && same(w.LambdaTilde, w.vt.lambda) && same(w.Rho, w.rho) &&
		all(w.DX, w.d.x) && all(w.DU, w.d.u) && same(w.DLambda, w.d.lambda) {
		return nil
	}
	return fmt.Errorf("admm: %s assigned to a slice of the iterator; write into it instead, as in copy(w.LambdaTilde, x)", w.scheme.name)
}

// isIntermediate reports whether the next prediction is independent of block i.
func (w *Iterator) isIntermediate(i int) bool {
	return i < w.scheme.intermediate && w.blocks[i].linear == nil
}

// Correct implements solve.Iterator.
func (w *Iterator) Correct() {
	w.g = w.d
	w.phi, w.n = w.scheme.correction.direction(w)

	w.Alpha = w.scheme.step.alpha
	if w.Alpha == 0 && w.n > leastSquare {
		w.Alpha = w.scheme.step.gamma * w.phi / w.n
	}
	w.unmoved = math.Abs(w.n) <= leastSquare && (w.Alpha == 0 || square(w.d.all) <= leastSquare)
	floats.AddScaled(w.v.all, -w.Alpha, w.g.all)

	for i, b := range w.blocks {
		switch {
		case w.isIntermediate(i):
			copy(w.v.u[i], w.vt.u[i])
		case b.linear != nil && w.scheme.recomputeImages:
			b.apply(w.v.u[i], w.v.x[i])
		}
	}
	if w.scheme.reset != nil && w.scheme.step.alpha == 0 && w.Alpha > 2 {
		w.scheme.reset(w)
	}
	w.steps++
}

// separateDirection makes g a copy of d, for a correction that moves in another direction.
func (w *Iterator) separateDirection() {
	if w.g == w.d {
		w.g = w.spare
		copy(w.g.all, w.d.all)
	}
}

// leastSquare is the N below which φ/N is a ratio of underflows.
const leastSquare = 1e-280

// measurePredictor computes the residuals at the predictor. Whatever the order was,
// Aᵢᵀpᵢ + rᵢdxᵢ is a subgradient of θᵢ there, so sᵢ = Aᵢᵀ(pᵢ − λ̃) + rᵢdxᵢ.
// Only λ̃ is read from a vector that a Custom method can write into, and it becomes the
// answer's multiplier as it is.
func (w *Iterator) measurePredictor() {
	copy(w.rho, w.blocks[0].image)
	for _, b := range w.blocks[1:] {
		floats.Add(w.rho, b.image)
	}
	floats.Sub(w.rho, w.b)
	for i, b := range w.blocks {
		floats.SubTo(w.work, b.multiplier, w.vt.lambda)
		b.applyT(b.work, w.work)
		if l := b.linear; l != nil && l.dx != nil {
			floats.AddScaled(b.work, l.r, l.dx)
		} else if l != nil {
			floats.AddScaled(b.work, l.r, w.d.x[i])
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
