package ppa

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/custom"
	"github.com/contraction-methods/contraction/pkg/internal/foreign"
	"github.com/contraction-methods/contraction/pkg/internal/memo"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/stepsize"
)

// epsilon is the spacing of float64 at 1.
const epsilon = 0x1p-52

// Iterator is any [Method] of this package at work. The functions of a [Custom] method
// are given it, and an observer finds it in its snapshot.
//
// A method may set R and S, and write into the point, the predictor and Memory. It only
// reads the other fields.
type Iterator struct {
	// X and Lambda are the current point u, and XTilde and LambdaTilde the predictor ũ.
	X, Lambda, XTilde, LambdaTilde []float64

	// EX and ELambda are e = u − ũ, as it was after the latest prediction.
	EX, ELambda []float64

	// R and S are the r of the next primal step and the s of the next dual step.
	R, S float64

	// Memory holds the points that the method carries from step to step. They start as
	// zeros. Anderson acceleration moves them together with u.
	Memory []Point

	// Steps is the number of steps that have been completed.
	Steps int

	method  Custom
	oracle  *oracle
	counter *foreign.Counter // if the Start that made this iterator could call the problem itself
	search  *stepsize.Search // nil without a Step
	rho     float64
	ctx     context.Context // of the prediction under way

	u, tilde, e Point   // the public vectors, as they were handed out
	memory      []Point // likewise
	misuse      error

	x, lambda           multiplied // u, as it was when its products were last asked for
	predictor, other    *candidate // ũ, and the latest other point that was measured
	argmin              func(dst, c []float64)
	atE, extrapolated   []float64
	scaleX, scaleLambda float64 // of the vector that Anderson acceleration sees

	answered   bool // there is a predictor to report
	stuck      bool // the latest predictor was the point itself, to rounding
	skipValues bool // reports leave the objective out
}

func newIterator(m Custom, o *oracle, start Point) *Iterator {
	w := &Iterator{
		method: m, oracle: o, ctx: context.Background(), u: o.zero(), tilde: o.zero(), e: o.zero(),
		x: newMultiplied(o.n, o.m, o.apply), lambda: newMultiplied(o.m, o.n, o.applyT), predictor: newCandidate(o),
	}
	for range m.Memory {
		w.memory = append(w.memory, o.zero())
	}
	for _, p := range []Point{w.u, w.tilde} {
		copy(p.X, start.X)
		copy(p.Multipliers, start.Multipliers)
	}
	w.handOut()
	return w
}

// handOut sets the public vectors.
func (w *Iterator) handOut() {
	w.X, w.XTilde, w.EX = w.u.X, w.tilde.X, w.e.X
	w.Lambda, w.LambdaTilde, w.ELambda = w.u.Multipliers, w.tilde.Multipliers, w.e.Multipliers
	w.Memory = slices.Clone(w.memory)
}

// intact returns the method's first misuse of w. It refuses a method that has replaced
// one of its vectors, and puts them back: after w.X = w.XTilde, each prediction would
// overwrite the point.
func (w *Iterator) intact() error {
	is := custom.SameSlice
	kept := func(a, b Point) bool { return is(a.X, b.X) && is(a.Multipliers, b.Multipliers) }
	if !kept(Point{X: w.X, Multipliers: w.Lambda}, w.u) || !kept(Point{X: w.XTilde, Multipliers: w.LambdaTilde}, w.tilde) ||
		!kept(Point{X: w.EX, Multipliers: w.ELambda}, w.e) || !slices.EqualFunc(w.Memory, w.memory, kept) {
		w.handOut()
		w.refuse("assigned to a vector of w; write into it instead, as in copy(w.X, x)")
	}
	return w.misuse
}

// refuse notes a misuse, which ends the run when the method returns.
func (w *Iterator) refuse(format string, args ...any) {
	if w.misuse == nil {
		w.misuse = fmt.Errorf("ppa: %s %w", w.method.Name, fmt.Errorf(format, args...))
	}
}

// Context returns the run's context, for a Predict that can take long.
func (w *Iterator) Context() context.Context { return w.ctx }

// Predict implements solve.Iterator. A predictor that stays put is reported once, since
// it may be the solution. The second time, the run has stalled.
func (w *Iterator) Predict(ctx context.Context) error {
	if w.misuse != nil {
		return w.misuse
	}
	w.ctx = ctx
	predict := w.predict
	if w.search != nil {
		predict = w.predictWithSearch
	}
	if err := predict(); err != nil {
		return err
	}
	before := w.stuck
	w.stuck = negligible(w.e.X, w.u.X) && negligible(w.e.Multipliers, w.u.Multipliers)
	if w.method.Check != nil {
		if err := w.method.Check(w); w.intact() != nil || err != nil {
			return cmp.Or(w.misuse, err)
		}
	}
	if w.stuck && before {
		return solve.ErrStalled
	}
	return nil
}

// predict makes one prediction, and sets e.
func (w *Iterator) predict() error {
	w.answered = true
	if err := w.method.Predict(w); w.intact() != nil || err != nil {
		return cmp.Or(w.misuse, err)
	}
	floats.SubTo(w.e.X, w.u.X, w.tilde.X)
	floats.SubTo(w.e.Multipliers, w.u.Multipliers, w.tilde.Multipliers)
	return nil
}

// negligible reports whether e is mere rounding against v.
func negligible(e, v []float64) bool {
	for i, x := range v {
		if !(math.Abs(e[i]) <= epsilon*math.Abs(x)) {
			return false
		}
	}
	return true
}

// Correct implements solve.Iterator.
func (w *Iterator) Correct() {
	if c, gamma := w.predictor, w.method.Gamma; w.method.Correct == nil {
		c.moveTo(w.tilde)
		w.x.relax(&c.x, gamma)
		w.lambda.relax(&c.lambda, gamma)
		relax(w.u.X, w.tilde.X, gamma)
		relax(w.u.Multipliers, w.tilde.Multipliers, gamma)
	} else {
		w.method.Correct(w)
		_ = w.intact() // the next Predict returns a misuse
		w.x.reuse(&c.x, w.u.X)
		w.lambda.reuse(&c.lambda, w.u.Multipliers)
	}
	w.Steps++
}

// Report implements solve.Iterator.
func (w *Iterator) Report(s *solve.State) {
	if s.Method = w.method.Name; !w.answered {
		s.X, s.Multipliers, s.Residual, s.Calls = w.u.X, w.u.Multipliers, math.Inf(1), w.counts()
		return
	}
	s.X, s.Multipliers = w.tilde.X, w.tilde.Multipliers
	w.predictor.moveTo(w.tilde)
	w.predictor.report(s, !w.skipValues)
	s.Calls = w.counts()
}

// Measure implements solve.Measured.
func (w *Iterator) Measure(s *solve.State) {
	c, p := w.predictor, Point{X: s.X, Multipliers: s.Multipliers}
	if !memo.Equal(p.X, c.x.v) || !memo.Equal(p.Multipliers, c.lambda.v) {
		if w.other == nil {
			w.other = newCandidate(w.oracle)
		}
		c = w.other
	}
	c.measure(s)
	s.Calls = w.counts()
}

func (w *Iterator) counts() solve.Calls {
	if w.counter != nil {
		return w.counter.Calls(w.oracle.calls, solve.Calls{})
	}
	return w.oracle.calls
}

// Summand implements solve.Weighted. An average is of the predictors, with equal weights.
func (w *Iterator) Summand() (Point, float64) { return w.tilde, 1 }
