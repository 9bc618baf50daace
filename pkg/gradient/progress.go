package gradient

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/certify"
)

// progress follows a run for its certificate.
type progress struct {
	w           *Iterator
	valued      bool // f has values
	star        []float64
	best        float64   // ψ*
	k           float64   // steps taken
	previous, x []float64 // around the latest step

	first, before, after float64 // ‖x − x*‖² at the start, and around the latest step
	was, is              float64 // ψ around the latest step; equal to best if f has no value
}

func newProgress(w *Iterator, solution certify.Solution) *progress {
	p := &progress{w: w, valued: w.values.valued(), star: solution.X, previous: slices.Clone(w.X), x: slices.Clone(w.X)}
	if p.valued {
		p.best = w.Objective(p.star)
	}
	p.update()
	p.first, p.k = p.after, 0
	return p
}

// withProgress returns the Certificate of a method whose claims about a step need no
// memory but the progress.
func withProgress(claims func(w *Iterator, p *progress) []certify.Inequality) func(*Iterator, certify.Solution) certify.Certificate {
	return func(w *Iterator, solution certify.Solution) certify.Certificate {
		p := newProgress(w, solution)
		return func() []certify.Inequality {
			p.update()
			return claims(w, p)
		}
	}
}

// update is called after each step.
func (p *progress) update() {
	p.k++
	copy(p.previous, p.x)
	copy(p.x, p.w.X)
	p.before, p.after = p.after, certify.SquaredDistance(p.x, p.star)
	if p.valued {
		p.was, p.is = p.is, p.w.Objective(p.x)
	}
}

// descent claims that ψ fell by guaranteed.
func (p *progress) descent(guaranteed float64) certify.Inequality {
	return certify.Contraction("descent", p.was, p.is, guaranteed)
}

// contraction claims Δ ≥ guaranteed + weight·(ψ⁺ − ψ*).
func (p *progress) contraction(guaranteed, weight float64) certify.Inequality {
	q := certify.Contraction("contraction", p.before, p.after, guaranteed+weight*(p.is-p.best))
	q.Scale += p.rounding(weight)
	return q
}

// rate claims ψ⁺ − ψ* ≤ limit.
func (p *progress) rate(limit float64) certify.Inequality {
	q := certify.Bound("rate", p.is-p.best, limit)
	q.Scale = math.Abs(limit) + p.rounding(1)
	return q
}

// rounding is the scale that allows for an error of 1e-14·|ψ*| in ψ, where a
// claim multiplies ψ by weight.
func (p *progress) rounding(weight float64) float64 { return 1e-5 * weight * math.Abs(p.best) }

// contractionInG claims a gain of guaranteed in the norm of G = I + βH, with the
// β of the latest step on both sides.
func (p *progress) contractionInG(guaranteed float64) certify.Inequality {
	inH := func(x []float64) float64 { return p.w.QuadraticForm(floats.SubTo(make([]float64, len(x)), x, p.star)) }
	return certify.Contraction("contraction in G", p.before+p.w.Beta*inH(p.previous), p.after+p.w.Beta*inH(p.x), guaranteed)
}
