package gradient

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// CQ finds the solution p that is nearest to the start x⁰, by Xu's hybrid of
// gradient projection and the CQ method (lecture 23). Every solution lies in
//
//	C = {w : ‖w − x̃‖ ≤ ‖w − x‖},  x̃ = P[x − βg(x)],  and in
//	Q = {w : (x⁰ − x)ᵀ(w − x) ≤ 0},
//
// and x⁺ is the projection of x⁰ onto the intersection of these two half-spaces.
// For 0 < β ≤ 2/L the points converge to p in norm, even in a Hilbert space, and
//
//	‖x⁺ − x⁰‖² ≥ ‖x − x⁰‖² + ‖x⁺ − x‖²
//	‖x⁺ − p‖² ≤ ‖p − x⁰‖² − ‖x⁺ − x⁰‖²
//	‖e‖ ≤ 2‖x⁺ − x‖.
//
// The certificate must be given p, and also checks that p is in every cut. The
// error typically falls only like 1/k, so ask for a modest tolerance. A step
// costs two gradients: the one at x̃ serves the residual and the check of β.
//
// A restart or an Anderson step makes its point the new x⁰. The answer is then a
// solution, but need not be the one nearest to the start.
type CQ struct {
	// Beta is β. Zero means 1.9/L for CQ, and 0.9/L for CKQ.
	Beta float64

	// Feasible intersects the cuts with the set, as published. Then x stays in
	// the set and is the answer, at the price of a few Newton steps on the
	// cuts' multipliers, each with its projections. Without it the projection
	// is a formula, as in Haugazeau's method; x may leave the set, f must be
	// convex and smooth there too, and the answer is x̃, with a residual that
	// counts as no less than ‖e‖∞/β.
	Feasible bool

	// Unchecked allows β above 2/L for CQ, and above 1/L for CKQ.
	Unchecked bool
}

// Start implements [Method].
func (m CQ) Start(p Problem, start []float64) (solve.Iterator, error) {
	return m.start("CQ", p, start, false)
}

// CKQ is Yang Li's variant of [CQ] (lecture 23), with the same fields and the
// same certificate. An extragradient step gives it a third cut,
//
//	K = {w : ‖w − z‖ ≤ ‖w − x‖},  z = P[x − βg(x̃)],
//
// which holds the solutions if β ≤ 1/L. It is about as fast as CQ with the same
// β, and so slower than CQ with its longer step.
type CKQ CQ

// Start implements [Method].
func (m CKQ) Start(p Problem, start []float64) (solve.Iterator, error) {
	return CQ(m).start("CKQ", p, start, true)
}

func (m CQ) start(name string, p Problem, start []float64, withK bool) (solve.Iterator, error) {
	o, err := p.oracle("start", start)
	if err != nil {
		return nil, err
	}
	limit := 2.0
	if withK {
		limit = 1
	}
	step, checkStep, err := fixedStep{name: "Beta", beta: m.Beta, share: limit - 0.1, limit: limit, unchecked: m.Unchecked}.rule(o)
	if err = cmp.Or(p.needSet(name), err); err != nil {
		return nil, err
	}
	c, v := new(cqIterator), make([]float64, o.n)
	it, err := Custom{
		Name: name, Step: step, AnswerPredictor: !m.Feasible,
		Init: func(w *Iterator) error {
			c.w, c.cuts = w, newCuts(w)
			return nil
		},
		// The projection belongs to Check, because it can fail.
		Check: func(w *Iterator) error {
			if checkStep != nil {
				if err := checkStep(w); err != nil {
					return err
				}
			}
			c.cuts.reset()
			c.cuts.add(w.X, w.E, 0.5)                               // C
			c.cuts.add(w.X, floats.SubTo(v, c.cuts.anchor, w.X), 0) // Q
			if withK {
				w.Descend(v, w.X, w.Beta, w.GTilde())         // z
				c.cuts.add(w.X, floats.SubTo(v, w.X, v), 0.5) // K
			}
			return c.cuts.project(m.Feasible)
		},
		Correct:     func(w *Iterator) { copy(w.X, c.cuts.nearest) },
		Certificate: c.certificate,
	}.start(o, start)
	if err != nil {
		return nil, err
	}
	c.Wrapper = solve.Wrap(it)
	c.predictEarly()
	return c, nil
}

// cqIterator computes x̃ as soon as x is known, because x̃ may be the answer.
type cqIterator struct {
	solve.Wrapper
	w    *Iterator
	cuts *cuts
	err  error // of that prediction
}

func (c *cqIterator) predictEarly() {
	c.err = c.w.findStep(context.Background())
	c.w.values.gradient(c.w.values.predictor)
}

func (c *cqIterator) Predict(context.Context) error {
	if c.err != nil {
		return c.err
	}
	return c.w.checkStep()
}

func (c *cqIterator) Correct() {
	c.w.Correct()
	c.predictEarly()
}

func (c *cqIterator) Report(s *solve.State) {
	// A long step can land x̃ on some solution while x is still far from p.
	if c.w.Report(s); c.w.method.AnswerPredictor {
		s.Residual = max(s.Residual, floats.Norm(c.w.E, math.Inf(1))/c.w.Beta)
	}
}

func (c *cqIterator) Measure(s *solve.State) { c.w.Measure(s) }

func (c *cqIterator) AppendIterate(dst []float64) []float64 { return c.w.AppendIterate(dst) }

// SetIterate makes the new point x⁰, as Q would otherwise cut solutions off.
func (c *cqIterator) SetIterate(u []float64) {
	c.w.SetIterate(u)
	copy(c.cuts.anchor, c.w.X)
	c.predictEarly()
}

func (c *cqIterator) certificate(w *Iterator, solution certify.Solution) certify.Certificate {
	anchor, p := c.cuts.anchor, solution.X
	previous, normE := slices.Clone(w.X), w.NormE
	reach := certify.SquaredDistance(p, anchor)
	return func() []certify.Inequality {
		x := w.X
		was, is, moved := certify.SquaredDistance(previous, anchor), certify.SquaredDistance(x, anchor), floats.Distance(x, previous, 2)
		excess := c.cuts.excess(p)
		claims := []certify.Inequality{
			{Name: "recession", Gain: is - was, Guaranteed: moved * moved, Scale: is},
			{Name: "distance", Gain: reach - is, Guaranteed: certify.SquaredDistance(x, p), Scale: reach},
			certify.Bound("step length", normE, 2*moved),
			{Name: "cuts keep the solution", Guaranteed: max(excess[0], excess[1], excess[2]), Scale: floats.Norm(p, 2)},
		}
		copy(previous, x)
		normE = w.NormE
		return claims
	}
}

// Certificate implements certify.Certifier, for those who ask the iterator for it directly.
func (c *cqIterator) Certificate(solution certify.Solution) certify.Certificate {
	return certify.Of(&c.Wrapper, solution)
}
