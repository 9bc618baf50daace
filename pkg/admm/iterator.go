package admm

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/check"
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

	scheme  scheme
	problem Problem
	blocks  []*block
	b       []float64
	job     *blockJob

	v, vt  *vector     // the point and the predictor
	d, g   *vector     // v − ṽ and the direction
	answer []float64   // x̃, end to end
	xt     [][]float64 // the same, by block
	rho    []float64   // Σũᵢ − b
	work   []float64   // as long as b
	phi, n float64

	primal, dual, objective float64
	duals                   []float64 // ‖sᵢ‖
	evaluations             int       // of the objective

	steps, changes int    // so far, and of β
	stuck          bool   // the latest correction did not move
	reached        []bool // the blocks that this prediction has minimized
	misuse         error  // of Minimize
}

func newIterator(s scheme, p Problem, blocks []*block, b []float64) *Iterator {
	w := &Iterator{
		Beta: s.beta, scheme: s, problem: p, blocks: blocks, b: b,
		v: newVector(blocks), vt: newVector(blocks), d: newVector(blocks), g: newVector(blocks),
		rho: make([]float64, len(b)), work: make([]float64, len(b)),
		duals: make([]float64, len(blocks)), reached: make([]bool, len(blocks)),
		primal: math.Inf(1), dual: math.Inf(1), objective: math.NaN(),
	}
	w.U, w.Lambda, w.UTilde, w.LambdaTilde = w.v.u, w.v.lambda, w.vt.u, w.vt.lambda
	var size int
	for _, b := range blocks {
		size += b.cols
	}
	w.answer = make([]float64, size)
	w.xt = p.Split(w.answer)
	w.job = newBlockJob(len(blocks), p.Serial || shareWorkspace(p.Blocks), w.minimizeBlock)
	return w
}

// stand moves to the starting point.
func (w *Iterator) stand(start Point) error {
	if err := w.checkPoint("start", start); err != nil {
		return err
	}
	copy(w.answer, start.X)
	w.load(w.v, start)
	if start.X != nil {
		for _, b := range w.blocks {
			b.count() // load does not, as certificates use it too
		}
	}
	copy(w.vt.all, w.v.all)
	return nil
}

func (w *Iterator) checkPoint(name string, p Point) error {
	var errX, errMultipliers error
	if p.X != nil {
		errX = check.Vector(name+".X", p.X, len(w.answer))
	}
	if p.Multipliers != nil {
		errMultipliers = check.Vector(name+".Multipliers", p.Multipliers, len(w.b))
	}
	return cmp.Or(errX, errMultipliers)
}

// load writes a checked point into a vector of zeros.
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
	if w.problem.TraceObjective {
		w.evaluations++
		w.objective = w.problem.value(w.xt)
	}
}

// sumImages sets ρ = Σũᵢ − b.
func (w *Iterator) sumImages() {
	sumTo(w.rho, w.vt.u)
	floats.Sub(w.rho, w.b)
}

// Report implements solve.Iterator.
func (w *Iterator) Report(s *solve.State) {
	s.Method, s.X, s.Multipliers = w.scheme.name, w.answer, w.vt.lambda
	s.Residual, s.Primal, s.Dual, s.Objective = max(w.primal, w.dual), w.primal, w.dual, w.objective
	s.Calls = solve.Calls{Function: w.evaluations}
	for _, b := range w.blocks {
		s.Calls.Prox += b.calls.Prox
		s.Calls.Product += b.calls.Product
	}
}
