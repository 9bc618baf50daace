package exercise

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/vi"
)

func init() {
	type prediction struct {
		p             vi.Problem
		u, ut, d1, d2 []float64
		next          []float64 // by Tseng's own formula, ũ + β(F(u) − F(ũ))
		ee, phi, rho  float64
	}
	step := func(finish func(prediction) ([]float64, float64)) func(vi.Problem, []float64, float64) ([]float64, float64) {
		return func(p vi.Problem, u []float64, beta float64) ([]float64, float64) {
			fu, fut := make([]float64, len(u)), make([]float64, len(u))
			p.F(fu, u)
			ut := projected(p.Set, plus(u, -beta, fu))
			p.F(fut, ut)
			e, next := plus(u, -1, ut), plus(ut, beta, plus(fu, -1, fut))
			d1 := plus(u, -1, next)
			rho := beta * floats.Distance(fu, fut, 2) / floats.Norm(e, 2)
			return finish(prediction{p, u, ut, d1, scaled(beta, fut), next, floats.Dot(e, e), floats.Dot(e, d1), rho})
		}
	}
	gain := func(t prediction) float64 { return (1 - t.rho*t.rho) * t.ee }
	expect("03-tseng-step",
		right("Tseng's formula", step(func(t prediction) ([]float64, float64) { return t.next, gain(t) })),
		wrong("the starter", step(func(t prediction) ([]float64, float64) { return t.ut, 0 }), "the predictor"),
		wrong("projected", step(func(t prediction) ([]float64, float64) { return projected(t.p.Set, t.next), gain(t) }), "does not project"),
		wrong("extragradient", step(func(t prediction) ([]float64, float64) {
			return projected(t.p.Set, plus(t.u, -1, t.d2)), gain(t)
		}), "second sister"),
		wrong("along d₂", step(func(t prediction) ([]float64, float64) { return plus(t.u, -1, t.d2), gain(t) }), "the next point"),
		wrong("the length α", step(func(t prediction) ([]float64, float64) {
			return plus(t.u, -t.phi/floats.Dot(t.d1, t.d1), t.d1), gain(t)
		}), "length α"),
		wrong("no promise", step(func(t prediction) ([]float64, float64) { return t.next, 0 }), "the returned gain"),
		wrong("ρ not squared", step(func(t prediction) ([]float64, float64) { return t.next, (1 - t.rho) * t.ee }), "the returned gain"),
		wrong("φ", step(func(t prediction) ([]float64, float64) { return t.next, t.phi }), "the returned gain"),
		wrong("in place", step(func(t prediction) ([]float64, float64) { copy(t.u, t.next); return t.u, gain(t) }), "must stay as it is"),
		wrong("no point", step(func(t prediction) ([]float64, float64) { return nil, gain(t) }), "entries"),
	)
	expect("03-uphill-point",
		right("the lecture's", []float64{-0.2, 1}),
		right("another", []float64{-0.5, 1.3}),
		wrong("the starter", []float64{1.2, 2}, "Lemma 3.1"),
		wrong("the solution itself", []float64{0, 1}, "it is 0"),
		wrong("through the other wall", []float64{1, -1}, "Which way"),
		wrong("three entries", []float64{-0.2, 1, 0}, "2 entries"),
		wrong("NaN", []float64{math.NaN(), 1}, "must be numbers"),
		wrong("infinitely far", []float64{math.Inf(-1), 1}, "must be numbers"),
	)
}

func init() {
	// Invented from the statement alone, by a model that had not seen the grader.
	type probe struct {
		p            vi.Problem
		u, ut, e, xi []float64
	}
	fromProbe := func(finish func(s probe) ([]float64, float64)) func(vi.Problem, []float64, float64) ([]float64, float64) {
		return func(p vi.Problem, u []float64, beta float64) ([]float64, float64) {
			fu, fut := make([]float64, len(u)), make([]float64, len(u))
			p.F(fu, u)
			ut := projected(p.Set, plus(u, -beta, fu))
			p.F(fut, ut)
			return finish(probe{p, u, ut, plus(u, -1, ut), scaled(beta, plus(fu, -1, fut))})
		}
	}
	promise := func(s probe) float64 { return floats.Dot(s.e, s.e) - floats.Dot(s.xi, s.xi) }
	expect("03-tseng-step",
		right("ũ + ξ, and a difference of squares", fromProbe(func(s probe) ([]float64, float64) { return plus(s.ut, 1, s.xi), promise(s) })),
		wrong("projected once more", fromProbe(func(s probe) ([]float64, float64) {
			return projected(s.p.Set, plus(s.ut, 1, s.xi)), promise(s)
		}), ""),
		wrong("ũ − ξ", fromProbe(func(s probe) ([]float64, float64) { return plus(s.ut, -1, s.xi), promise(s) }), ""),
		wrong("u is moved", fromProbe(func(s probe) ([]float64, float64) { return floats.AddTo(s.u, s.ut, s.xi), promise(s) }), ""),
		wrong("ρ is not squared", fromProbe(func(s probe) ([]float64, float64) {
			return plus(s.ut, 1, s.xi), floats.Dot(s.e, s.e) - floats.Norm(s.e, 2)*floats.Norm(s.xi, 2)
		}), ""),
		wrong("the second sister's bound", fromProbe(func(s probe) ([]float64, float64) {
			next := plus(s.ut, 1, s.xi)
			outside := floats.Distance(next, projected(s.p.Set, next), 2)
			return next, promise(s) + outside*outside
		}), ""),
	)

	// Invented from the statement alone, by a model that had not seen the grader.
	expect("03-uphill-point",
		right("just behind the wall", []float64{-0.001, 1}),
		right("far behind the wall", []float64{-30, 5}),
		wrong("the solution, where the product is zero", []float64{0, 1}, ""),
		wrong("in Ω, a rounding error from the solution", []float64{0, 1 - 1e-16}, ""),
		wrong("below the other wall", []float64{0.5, -1}, ""),
		wrong("both entries negative", []float64{-1, -5}, ""),
		wrong("infinitely far", []float64{math.Inf(-1), 1}, ""),
		wrong("a comma for the decimal point", []float64{-0, 5, 1}, ""),
	)
}
