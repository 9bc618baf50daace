package gradient

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/memo"
	"github.com/contraction-methods/contraction/pkg/internal/residual"
	"github.com/contraction-methods/contraction/pkg/set"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// point is a private copy of a point, with what is known about it.
type point struct {
	x, g           []float64
	f, h, residual float64
	known          knowledge
}

type knowledge struct {
	x, g, f, h, residual, measured bool
	derived                        bool // g was combined from other gradients, and not evaluated
}

func newPoint(n int) *point { return &point{x: make([]float64, n), g: make([]float64, n)} }

// set makes p a copy of x, about which nothing is known.
func (p *point) set(x []float64) {
	copy(p.x, x)
	p.known = knowledge{x: true}
}

// is reports whether p has the same bits as x.
func (p *point) is(x []float64) bool { return p.known.x && memo.Equal(p.x, x) }

// evaluator calls the oracles, counts the calls, and remembers the answers at a few
// points, so that a method and the stopping test do not pay twice for one.
type evaluator struct {
	oracle
	calls solve.Calls

	// The latest prediction's x, x̃ and y, the last only if it is not x. They stay until the
	// next prediction. They are nil in an evaluator that only measures.
	current, predictor, extrapolated *point

	recent [2]*point // any other points, the latest first

	measured *point // the point whose residual was asked for last

	unitProx set.Set // prox_h with step 1, as the residual uses it
	work     []float64
}

func newEvaluator(o oracle) *evaluator {
	v := &evaluator{oracle: o, recent: [2]*point{newPoint(o.n), newPoint(o.n)}, work: make([]float64, o.n)}
	v.unitProx = set.Func(func(dst, x []float64) { v.prox(dst, x, 1) })
	return v
}

// at returns the point x, with whatever is remembered about it.
func (v *evaluator) at(x []float64) *point {
	for _, p := range [...]*point{v.current, v.predictor, v.extrapolated, v.recent[0], v.recent[1]} {
		if p != nil && p.is(x) {
			return p
		}
	}
	p := v.recycle()
	p.set(x)
	return p
}

// recycle returns the older of the recent points, to be overwritten.
func (v *evaluator) recycle() *point {
	v.recent[0], v.recent[1] = v.recent[1], v.recent[0]
	return v.recent[0]
}

// store puts x in the given place. If it is a recent point, the two change places.
func (v *evaluator) store(place **point, x []float64) {
	for i, p := range v.recent {
		if p.is(x) {
			v.recent, *place = [2]*point{v.recent[1-i], *place}, p
			return
		}
	}
	(*place).set(x)
}

// gradient returns g at p.
func (v *evaluator) gradient(p *point) []float64 {
	if !p.known.g {
		v.calls.Operator++
		v.Gradient(p.g, p.x)
		p.known.g = true
	}
	return p.g
}

// smooth returns f at p.
func (v *evaluator) smooth(p *point) float64 {
	switch {
	case p.known.f:
	case v.hessian != nil:
		p.f = (floats.Dot(p.x, v.gradient(p)) + floats.Dot(p.x, v.C)) / 2
	default:
		v.calls.Function++
		p.f = v.Value(p.x)
	}
	p.known.f = true
	return p.f
}

// penalty returns h at p, taking a set's indicator for zero.
func (v *evaluator) penalty(p *point) float64 {
	if !p.known.h && v.Penalty != nil {
		p.h, p.known.h = v.Penalty.Value(p.x), true
	}
	return p.h
}

// prox sets dst = prox_{th}(x), which for a set is P[x].
func (v *evaluator) prox(dst, x []float64, t float64) {
	if v.Penalty != nil {
		v.calls.Prox++
		v.Penalty.Prox(dst, x, t)
		return
	}
	v.calls.Projection++
	v.Set.Project(dst, x)
}

// enterDomain moves x to where h is finite.
func (v *evaluator) enterDomain(x []float64) {
	if v.Penalty == nil || math.IsInf(v.penalty(v.at(x)), 1) {
		v.prox(x, x, 1)
	}
}

// measure sets the residual and, if f has values, the objective of s to those at s.X.
func (v *evaluator) measure(s *solve.State) {
	p := v.at(s.X)
	if p.known.derived { // rounding may have built up in it
		p.known = knowledge{x: true}
	}
	if v.gradient(p); v.valued() {
		s.Objective = v.smooth(p) + v.penalty(p)
	}
	s.Residual, v.measured, p.known.measured = v.residual(p), p, true
}

// hasMeasured reports whether the latest measure was at x, so that another costs no call.
func (v *evaluator) hasMeasured(x []float64) bool {
	return v.measured != nil && v.measured.known.measured && v.measured.is(x)
}

func (v *evaluator) residual(p *point) float64 {
	switch g := v.gradient(p); {
	case v.Measure != nil: // not remembered, as it may depend on more than the point
		return v.Measure(p.x, g)
	case !p.known.residual:
		p.residual, p.known.residual = residual.Natural(v.unitProx, p.x, g, v.work), true
		if v.Penalty != nil {
			// A prox moves even distant points, and rounding there can cancel the
			// gradient: a run on its way to infinity must not look solved.
			p.residual = max(p.residual, 0x1p-53*maxAbs(p.x))
		}
	}
	return p.residual
}

// maxAbs returns ‖x‖∞, and skips NaN. It is several times faster than floats.Norm.
func maxAbs(x []float64) (largest float64) {
	for _, v := range x {
		if v > largest || -v > largest {
			largest = math.Abs(v)
		}
	}
	return largest
}
