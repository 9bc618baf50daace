package vi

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
	"github.com/contraction-methods/contraction/pkg/internal/memo"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/stepsize"
)

// Iterator is any [Method] of this package at work. The functions of a [Custom] method
// are given it, and an observer finds it in its snapshot.
//
// A method writes into U, UTilde and Memory, and only reads the other fields.
type Iterator struct {
	// U is the current point u, and UTilde the predictor ũ.
	U, UTilde []float64

	// E is e = u − ũ and NormE its length, as they were after the latest prediction.
	E     []float64
	NormE float64

	// Beta is the β of the latest prediction.
	Beta float64

	// Memory holds the vectors that the method carries from step to step. They start as
	// zeros. Anderson acceleration moves them together with U.
	Memory [][]float64

	// Steps is the number of steps that have been completed.
	Steps int

	method  Custom
	problem Problem
	oracle  oracle
	search  *stepsize.Search
	ctx     context.Context // of the prediction under way

	values  *memo.Operator   // F
	calls   solve.Calls      // without those of F, which values counts
	counter *foreign.Counter // if the Start that made this iterator could call the problem itself

	certifying bool
	uncounted  oracle // the problem without the counter, for certificates

	vectors    [][]float64 // U, UTilde, E and Memory, as they were handed out
	misuse     error
	from       []float64 // u at the latest prediction
	fu, fTilde []float64 // for FU and FTilde to return
	rho        float64
	knownRho   bool

	measured      []float64 // the latest point whose residual was computed
	residual      float64
	knownResidual bool
	work          []float64
}

func newIterator(m Custom, o oracle) *Iterator {
	w := &Iterator{method: m, oracle: o, uncounted: o, values: memo.New(o.f, o.n), Memory: make([][]float64, m.Memory), ctx: context.Background()}
	for _, v := range []*[]float64{&w.U, &w.UTilde, &w.E, &w.from, &w.fu, &w.fTilde, &w.measured, &w.work} {
		*v = make([]float64, o.n)
	}
	for i := range w.Memory {
		w.Memory[i] = make([]float64, o.n)
	}
	w.vectors = append([][]float64{w.U, w.UTilde, w.E}, w.Memory...)
	return w
}

// Context returns the run's context, for a Predict that can take long.
func (w *Iterator) Context() context.Context { return w.ctx }

// leastStep is the ‖e‖ below which step lengths, being ratios of squares, underflow.
const leastStep = 1e-140

// Predict implements solve.Iterator.
func (w *Iterator) Predict(ctx context.Context) error {
	if w.misuse != nil {
		return w.misuse
	}
	w.ctx = ctx
	copy(w.from, w.U)
	if err := w.search.Find(ctx, w.try); err != nil || w.method.Check == nil {
		return err
	}
	err := w.method.Check(w)
	return cmp.Or(w.intact(), err)
}

// try predicts with one β, and says if no step can be built on that.
func (w *Iterator) try(beta float64) error {
	w.Beta, w.knownRho = beta, false
	if w.method.Predict == nil {
		w.Descend(w.UTilde, w.U, beta, w.values.At(w.U))
	} else if err := w.method.Predict(w); w.intact() != nil {
		return w.misuse
	} else if err != nil {
		return err
	}
	floats.SubTo(w.E, w.U, w.UTilde)
	switch w.NormE = floats.Norm(w.E, 2); {
	case w.NormE <= leastStep && w.method.Predict == nil: // a method with memory may move on from ũ = u
		return solve.ErrStalled
	case !check.IsFinite(w.NormE * w.NormE):
		return solve.ErrDiverged
	}
	return nil
}

// Correct implements solve.Iterator.
func (w *Iterator) Correct() {
	if w.method.Correct == nil {
		copy(w.U, w.UTilde)
	} else {
		w.method.Correct(w)
		w.misuse = w.intact() // for the next Predict to return
	}
	w.Steps++
}

// intact refuses a method that has replaced one of its vectors, and puts them back.
// After w.U = w.UTilde, each prediction would overwrite the point.
func (w *Iterator) intact() error {
	same := custom.SameSlice
	v := w.vectors
	if !same(w.U, v[0]) || !same(w.UTilde, v[1]) || !same(w.E, v[2]) || !slices.EqualFunc(w.Memory, v[3:], same) {
		w.U, w.UTilde, w.E, w.Memory = v[0], v[1], v[2], slices.Clone(v[3:])
		w.misused("assigned to w.U, w.UTilde, w.E or w.Memory; write into them instead, as in copy(w.U, x)")
	}
	return w.misuse
}

// misused ends the run with an error that says what the method did.
func (w *Iterator) misused(what string) {
	if w.misuse == nil {
		w.misuse = fmt.Errorf("vi: %s %s", w.method.Name, what)
	}
}

func (w *Iterator) answer() []float64 {
	if w.method.AnswerPredictor {
		return w.UTilde
	}
	return w.U
}

// Report implements solve.Iterator.
func (w *Iterator) Report(s *solve.State) {
	s.Method, s.X = w.method.Name, w.answer()
	w.measure(s, (*memo.Operator).At)
}

// Measure implements solve.Measured. The point does not displace the method's own from
// the values that are remembered. A point of the wrong length has the residual NaN.
func (w *Iterator) Measure(s *solve.State) {
	if len(s.X) != w.oracle.n {
		s.Residual, s.Calls = math.NaN(), w.counts()
		return
	}
	w.measure(s, (*memo.Operator).Aside)
}

func (w *Iterator) measure(s *solve.State, f func(*memo.Operator, []float64) []float64) {
	if !w.knownResidual || !memo.Equal(s.X, w.measured) {
		copy(w.measured, s.X)
		w.countProx()
		w.residual, w.knownResidual = w.oracle.residual(s.X, f(w.values, s.X), w.work), true
	}
	s.Residual, s.Calls = w.residual, w.counts()
}

func (w *Iterator) counts() solve.Calls {
	calls := w.calls.Plus(solve.Calls{Operator: w.values.Calls})
	if w.counter != nil {
		return w.counter.Calls(calls, solve.Calls{})
	}
	return calls
}

// Summand implements solve.Weighted.
func (w *Iterator) Summand() (solve.Point, float64) {
	if !w.method.AnswerPredictor {
		w.values.At(w.U) // a step counts the same calls whether or not it is averaged
	}
	if w.method.Weight == nil {
		return solve.Point{X: w.UTilde}, w.Beta
	}
	return solve.Point{X: w.UTilde}, w.method.Weight(w)
}

// AppendIterate implements solve.FixedPoint. The vector is U followed by Memory.
func (w *Iterator) AppendIterate(dst []float64) []float64 {
	dst = append(dst, w.U...)
	for _, v := range w.Memory {
		dst = append(dst, v...)
	}
	return dst
}

// SetIterate implements solve.FixedPoint. It moves the point into Ω, as F may be
// undefined outside.
func (w *Iterator) SetIterate(u []float64) {
	w.moveTo(u)
	for i, v := range w.Memory {
		copy(v, u[(i+1)*len(v):])
	}
}

// moveTo stands at the point of Ω, or of the domain of θ, that the problem gives for u.
func (w *Iterator) moveTo(u []float64) {
	copy(w.U, u)
	if w.oracle.enter(w.U) {
		w.countProx()
	}
}
