package gradient

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/internal/custom"
	"github.com/contraction-methods/contraction/pkg/internal/foreign"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/stepsize"
)

// Iterator is any [Method] of this package at work. The functions of a [Custom] method
// are given it, and an observer finds it in its snapshot with solve.Find.
//
// A method writes into X, Y, XTilde and Memory, and only reads E, NormE and Steps.
type Iterator struct {
	// X is the current point x, and XTilde the predictor x̃.
	X, XTilde []float64

	// Y is the point y at which a prediction starts. It is the same slice as X, unless
	// the method is Extrapolated.
	Y []float64

	// E is e = y − x̃ and NormE its length, as they were after the latest prediction.
	E     []float64
	NormE float64

	// Beta is the β of the latest prediction.
	Beta float64

	// Memory holds the vectors that the method carries from step to step. They start as
	// zeros. Anderson acceleration moves them together with X.
	Memory [][]float64

	// Steps is the number of steps that have been completed.
	Steps int

	method    Custom
	values    *evaluator
	from      *point  // the y of the latest prediction
	weight    float64 // of the penalty: 1, except in the early stages of Continuation
	search    *stepsize.Search
	reference reference       // of the test of Barzilai–Borwein steps
	ctx       context.Context // of the prediction under way

	certifying bool
	uncounted  solve.Calls      // the negative of the calls that certificates have made
	counter    *foreign.Counter // if the Start that made this iterator could call the problem itself

	vectors    [][]float64 // X, XTilde, Y, E and Memory, as they were handed out
	misuse     error
	gY, gTilde []float64 // for GY and GTilde to return
}

func newIterator(m Custom, o oracle) *Iterator {
	w := &Iterator{method: m, values: newEvaluator(o), weight: 1, Memory: make([][]float64, m.Memory), ctx: context.Background()}
	w.values.current, w.values.predictor = newPoint(o.n), newPoint(o.n)
	for _, v := range []*[]float64{&w.X, &w.XTilde, &w.E, &w.gY, &w.gTilde} {
		*v = make([]float64, o.n)
	}
	if w.Y = w.X; m.Extrapolated {
		w.Y, w.values.extrapolated = make([]float64, o.n), newPoint(o.n)
	}
	for i := range w.Memory {
		w.Memory[i] = make([]float64, o.n)
	}
	w.vectors = append([][]float64{w.X, w.XTilde, w.Y, w.E}, w.Memory...)
	return w
}

// Context returns the run's context, for a Predict that can take long.
func (w *Iterator) Context() context.Context { return w.ctx }

// Predict implements solve.Iterator.
func (w *Iterator) Predict(ctx context.Context) error {
	if err := w.findStep(ctx); err != nil {
		return err
	}
	return w.checkStep()
}

// findStep predicts until the step rule accepts.
func (w *Iterator) findStep(ctx context.Context) error {
	if w.misuse != nil {
		return w.misuse
	}
	w.ctx = ctx
	w.rememberStart()
	first := w.search.Beta
	err := w.search.Find(ctx, w.try)
	if err != nil { // a wrapper may go on from another point, or with another objective
		w.search.Beta = first
	}
	return cmp.Or(w.intact(), err)
}

func (w *Iterator) checkStep() error {
	if w.method.Check == nil {
		return nil
	}
	err := w.method.Check(w)
	return cmp.Or(w.intact(), err)
}

// rememberStart notes the x and y of the coming prediction.
func (w *Iterator) rememberStart() {
	v := w.values
	switch {
	case v.current.is(w.X):
	case v.predictor.is(w.X):
		v.current, v.predictor = v.predictor, v.current
	default:
		v.store(&v.current, w.X)
	}
	if w.from = v.current; w.method.Extrapolated && !v.current.is(w.Y) {
		v.store(&v.extrapolated, w.Y)
		w.from = v.extrapolated
	}
}

// leastStep is the ‖e‖ below which ratios of squares underflow.
const leastStep = 1e-140

// try predicts with one β, and says if no step can be built on that.
func (w *Iterator) try(beta float64) error {
	if w.Beta = beta; w.method.Predict == nil {
		w.Descend(w.XTilde, w.from.x, beta, w.values.gradient(w.from))
	} else if err := w.method.Predict(w); w.intact() != nil || err != nil {
		return cmp.Or(w.misuse, err)
	}
	w.values.store(&w.values.predictor, w.XTilde)
	floats.SubTo(w.E, w.from.x, w.XTilde)
	switch w.NormE = floats.Norm(w.E, 2); {
	case w.NormE <= leastStep && !w.mayMoveOn():
		return solve.ErrStalled
	case !check.IsFinite(w.NormE * w.NormE):
		return solve.ErrDiverged
	}
	return nil
}

// mayMoveOn reports whether the method can still make progress, although x̃ = y.
func (w *Iterator) mayMoveOn() bool {
	if w.method.Extrapolated {
		return !slices.Equal(w.XTilde, w.X)
	}
	return w.method.Predict != nil && (w.method.Correct != nil || w.method.Memory > 0)
}

// Correct implements solve.Iterator.
func (w *Iterator) Correct() {
	if w.method.Correct == nil {
		copy(w.X, w.XTilde)
	} else {
		w.method.Correct(w)
		w.misuse = w.intact() // for the next Predict to return
	}
	w.Steps++
}

// reset drops the momentum, and what the method has learnt about the objective.
func (w *Iterator) reset() {
	copy(w.Y, w.X)
	if w.reference = (reference{}); w.method.Reset != nil {
		w.method.Reset(w)
		w.misuse = w.intact()
	}
}

// intact refuses a method that has replaced one of its vectors, and puts them back.
// After w.X = w.XTilde, each prediction would overwrite the point.
func (w *Iterator) intact() error {
	same := custom.SameSlice
	v := w.vectors
	if !same(w.X, v[0]) || !same(w.XTilde, v[1]) || !same(w.Y, v[2]) || !same(w.E, v[3]) || !slices.EqualFunc(w.Memory, v[4:], same) {
		w.X, w.XTilde, w.Y, w.E, w.Memory = v[0], v[1], v[2], v[3], slices.Clone(v[4:])
		w.misused("assigned to w.X, w.XTilde, w.Y, w.E or w.Memory; write into them instead, as in copy(w.X, x)")
	}
	return w.misuse
}

// misused ends the run with an error that says what the method did.
func (w *Iterator) misused(what string) {
	if w.misuse == nil {
		w.misuse = fmt.Errorf("gradient: %s %s", w.method.Name, what)
	}
}

func (w *Iterator) answer() []float64 {
	if w.method.AnswerPredictor {
		return w.XTilde
	}
	return w.X
}

// Report implements solve.Iterator.
func (w *Iterator) Report(s *solve.State) {
	s.Method, s.X = w.method.Name, w.answer()
	w.Measure(s)
}

// Measure implements solve.Measured. A point of the wrong length has the residual NaN.
func (w *Iterator) Measure(s *solve.State) {
	if s.Residual = math.NaN(); len(s.X) == w.values.n {
		w.values.measure(s)
	}
	s.Calls = w.counts()
}

func (w *Iterator) counts() solve.Calls {
	calls := w.values.calls
	if w.counter != nil {
		calls = w.counter.Calls(calls, solve.Calls{})
	}
	return calls.Plus(w.uncounted)
}

// AppendIterate implements solve.FixedPoint. The vector is X followed by Memory.
func (w *Iterator) AppendIterate(dst []float64) []float64 {
	dst = append(dst, w.X...)
	for _, v := range w.Memory {
		dst = append(dst, v...)
	}
	return dst
}

// SetIterate implements solve.FixedPoint. It moves x to where h is finite, as f may be
// undefined elsewhere. It sets y = x and calls the method's Reset, because momentum on top
// of Anderson's extrapolation can diverge.
func (w *Iterator) SetIterate(u []float64) {
	u = u[copy(w.X, u):]
	for _, v := range w.Memory {
		u = u[copy(v, u):]
	}
	w.values.enterDomain(w.X)
	w.reset()
}
