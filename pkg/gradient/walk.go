package gradient

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/internal/step"
	"github.com/contraction-methods/contraction/pkg/set"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// point is a point with what is known about it, so that no oracle is asked the
// same question twice.
type point struct {
	x, g             []float64
	f, h             float64
	hasG, hasF, hasH bool
}

func newPoint(n int) *point { return &point{x: make([]float64, n), g: make([]float64, n)} }

// moved forgets what was known, after a change of x.
func (p *point) moved() { p.hasG, p.hasF, p.hasH = false, false, false }

// walk is the state that all the methods share.
type walk struct {
	oracle
	name   string
	calls  solve.Calls
	weight float64 // of the penalty in a step: 1, except in the early stages of Continuation

	now, next *point    // x and x̃
	from      *point    // where the latest prediction started: x, or an extrapolated y
	beta      float64   // its step size
	e         []float64 // from − x̃
	normE     float64
	longestE  float64 // of the run, as a yardstick for rounding

	unit set.Set // prox_h with step 1, as the residual uses it
	work []float64

	measured *point
}

// walk checks the problem and allocates the state of a run that stands at x.
func (p Problem) walk(name string, x []float64) (*walk, error) {
	o, err := p.oracle(name, x)
	if err != nil {
		return nil, err
	}
	w := &walk{
		oracle: o, weight: 1, now: newPoint(o.n), next: newPoint(o.n),
		e: make([]float64, o.n), work: make([]float64, o.n),
	}
	w.unit = set.Func(func(_, x []float64) { w.backward(x, 1) })
	copy(w.now.x, x)
	return w, nil
}

// newWalk checks the problem and stands at start, moved to where h is finite.
func newWalk(name string, p Problem, start []float64) (*walk, error) {
	w, err := p.walk("start", start)
	if err != nil {
		return nil, err
	}
	w.name = name
	if w.Penalty == nil || math.IsInf(w.penalty(w.now), 1) {
		w.backward(w.now.x, 1)
		w.now.moved()
	}
	w.eval(w.now)
	return w, nil
}

// eval makes sure that p.g is the gradient at p.
func (w *walk) eval(p *point) {
	if !p.hasG {
		w.calls.Operator++
		w.Gradient(p.g, p.x)
		p.hasG = true
	}
}

// smooth returns f at p.
func (w *walk) smooth(p *point) float64 {
	switch {
	case p.hasF:
	case w.hessian != nil:
		w.eval(p)
		p.f = (floats.Dot(p.x, p.g) + floats.Dot(p.x, w.C)) / 2
	default:
		w.calls.Function++
		p.f = w.Value(p.x)
	}
	p.hasF = true
	return p.f
}

// penalty returns h at p, taking a set's indicator for zero.
func (w *walk) penalty(p *point) float64 {
	if !p.hasH && w.Penalty != nil {
		p.h, p.hasH = w.Penalty.Value(p.x), true
	}
	return p.h
}

// backward sets x = prox_{th}(x), which for a set is P[x].
func (w *walk) backward(x []float64, t float64) {
	if w.Penalty != nil {
		w.calls.Prox++
		w.Penalty.Prox(x, x, t)
		return
	}
	w.calls.Projection++
	w.Set.Project(x, x)
}

const (
	leastStep = 1e-140 // the ‖e‖ below which ratios of squares underflow
	leastBeta = 1e-300 // ends a search that no step size satisfies
)

// predict sets x̃ = prox_{βh}(y − βg(y)) and e = y − x̃ for the point y it is
// given, and says if no step can be built on them.
func (w *walk) predict(y *point, beta float64) error {
	if beta < leastBeta {
		return solve.ErrStalled
	}
	w.from, w.beta = y, beta
	floats.AddScaledTo(w.next.x, y.x, -beta, y.g)
	w.backward(w.next.x, beta*w.weight)
	w.next.moved()
	floats.SubTo(w.e, y.x, w.next.x)
	switch w.normE = floats.Norm(w.e, 2); {
	case w.normE <= leastStep:
		return solve.ErrStalled
	case !check.IsFinite(w.normE * w.normE):
		return solve.ErrDiverged
	}
	return nil
}

// advance goes to the predictor. The point it leaves stays in w.next until the
// next prediction.
func (w *walk) advance() {
	w.now, w.next = w.next, w.now
	w.eval(w.now)
}

// move goes to x − a·e.
func (w *walk) move(a float64) {
	floats.AddScaledTo(w.next.x, w.now.x, -a, w.e)
	w.next.moved()
	w.advance()
}

// Report implements solve.Iterator.
func (w *walk) Report(s *solve.State) { w.report(s, w.now) }

// Measure implements solve.Measured.
func (w *walk) Measure(s *solve.State) {
	if w.measured == nil {
		w.measured = newPoint(w.n)
	}
	copy(w.measured.x, s.X)
	w.measured.moved()
	w.eval(w.measured)
	var at solve.State
	if w.report(&at, w.measured); w.valued() {
		s.Objective = at.Objective
	}
	s.Residual, s.Calls = at.Residual, at.Calls
}

// report gives p as the answer.
func (w *walk) report(s *solve.State, p *point) {
	if w.valued() {
		s.Objective = w.smooth(p) + w.penalty(p)
	}
	s.Residual = w.residual(p)
	s.Method, s.X, s.Calls = w.name, p.x, w.calls
}

func (w *walk) residual(p *point) float64 {
	if w.Problem.Measure != nil {
		return w.Problem.Measure(p.x, p.g)
	}
	r := step.Residual(w.unit, p.x, p.g, w.work)
	if w.Penalty != nil {
		// A prox moves even distant points, and rounding there can cancel the
		// gradient: a run on its way to infinity must not look solved.
		r = max(r, 0x1p-53*floats.Norm(p.x, math.Inf(1)))
	}
	return r
}

// inH returns vᵀHv.
func (w *walk) inH(v []float64) float64 {
	w.calls.Product++
	w.hessian.Apply(w.work, v)
	return floats.Dot(v, w.work)
}
