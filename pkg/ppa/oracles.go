package ppa

import (
	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/memo"
)

// PrimalStep sets x̃ = prox(x + c/r), the minimizer of θ(y) − cᵀy + (r/2)‖y − x‖². Usually c
// is a product Aᵀλ. If the problem has a Gradient, c − ∇f(x) takes the place of c. An r of
// zero needs a [StronglyConvex] objective.
//
// The step yields a subgradient of θ at x̃, from which the dual residual is computed
// at no further cost, unless the method then changes x̃.
func (w *Iterator) PrimalStep(c []float64) {
	if !w.fits("PrimalStep", c, w.oracle.n) || !w.usableR() {
		return
	}
	p := w.predictor
	p.forgetX()
	if c = p.lessGradient(c, w.u.X); w.R == 0 {
		copy(p.centre, c)
		p.calls.Prox++
		w.argmin(p.x.v, p.centre)
	} else {
		p.prox(p.x.v, floats.AddScaledTo(p.centre, w.u.X, 1/w.R, c), 1/w.R)
	}
	p.r, p.hasSubgradient = w.R, true
	copy(w.tilde.X, p.x.v)
}

// usableR reports whether a primal step can be taken with w.R, and refuses it if not.
func (w *Iterator) usableR() bool {
	if w.R == 0 && w.argmin == nil {
		w.argmin, _ = argmin(w.oracle.theta)
	}
	if w.R > 0 || w.R == 0 && w.argmin != nil {
		return true
	}
	w.refuse("took a PrimalStep with R = %v; R must be positive, or zero for a strongly convex Objective", w.R)
	return false
}

// DualStep sets λ̃ = D(y), which for Ax = b is λ − (y − b)/s. Usually y is a product Ax.
//
// The step yields a point of the set at which −λ̃ is normal, from which the primal
// residual is computed at no further cost, unless the method then changes λ̃.
func (w *Iterator) DualStep(y []float64) {
	if !(w.S > 0) {
		w.refuse("took a DualStep with S = %v; S must be positive", w.S)
		return
	}
	if !w.fits("DualStep", y, w.oracle.m) {
		return
	}
	p := w.predictor
	p.forgetLambda()
	s, next, lambda, b := w.S, p.lambda.v[:len(y)], w.u.Multipliers[:len(y)], p.b[:len(y)]
	if p.set == nil {
		for i, v := range y {
			next[i] = lambda[i] - (v-b[i])/s
		}
	} else {
		for i, v := range y {
			next[i] = v - b[i] - s*lambda[i]
		}
		p.project(p.z, next)
		for i, z := range p.z {
			next[i] = (z - next[i]) / s
		}
	}
	p.hasNormal = true
	copy(w.tilde.Multipliers, next)
}

// subproblemStep sets x̃ by the Subproblem of an [AugmentedLagrangian], and λ̃ = D(Ax̃). It
// takes the dual residual to be zero, which is why a Custom cannot call it.
func (w *Iterator) subproblemStep(subproblem func(dst, v []float64, s float64)) {
	p := w.predictor
	copy(p.x.v, w.u.X)
	p.calls.Prox++
	subproblem(p.x.v, floats.AddScaledTo(sized(&p.work, p.m), p.b, w.S, w.u.Multipliers), w.S)
	p.forgetX()
	copy(w.tilde.X, p.x.v)
	w.DualStep(p.x.get())
	p.stationary = true
}

// AX returns Ax. Asking again costs no product while x stays the same, and overwrites the
// slice. Each call passes over the vector, so make it outside a loop over the entries.
func (w *Iterator) AX() []float64 {
	w.x.set(w.u.X)
	return w.x.getCopy()
}

// ATLambda returns Aᵀλ, in the same way as [Iterator.AX].
func (w *Iterator) ATLambda() []float64 {
	w.lambda.set(w.u.Multipliers)
	return w.lambda.getCopy()
}

// AXTilde returns Ax̃, in the same way as [Iterator.AX]. The residual shares this product.
func (w *Iterator) AXTilde() []float64 {
	w.predictor.setX(w.tilde.X)
	return w.predictor.x.getCopy()
}

// ATLambdaTilde returns Aᵀλ̃, in the same way as [Iterator.AXTilde].
func (w *Iterator) ATLambdaTilde() []float64 {
	w.predictor.setLambda(w.tilde.Multipliers)
	return w.predictor.lambda.getCopy()
}

// maxCancellation bounds ‖e_λ‖²/‖λ̃‖² where Aᵀλ − Aᵀe_λ stands for Aᵀλ̃. That difference
// then loses at most four digits.
const maxCancellation = 1e8

// ATE sets ELambda to λ − λ̃ and returns Aᵀe_λ, in a slice that the next call overwrites.
// It costs a product, but stays accurate when λ̃ is close to λ. After [Iterator.ATLambda]
// it usually saves the residual the product Aᵀλ̃.
func (w *Iterator) ATE() []float64 {
	p, atE := w.predictor, sized(&w.atE, w.oracle.n)
	e := floats.SubTo(w.e.Multipliers, w.u.Multipliers, w.tilde.Multipliers)
	p.applyT(atE, e)
	p.setLambda(w.tilde.Multipliers)
	if p.lambda.source == unknown && w.lambda.source == computed && memo.Equal(w.lambda.v, w.u.Multipliers) {
		if size := square(p.lambda.v); size == 0 || square(e)/size <= maxCancellation {
			floats.SubTo(p.lambda.product, w.lambda.product, atE)
			p.lambda.source = combined
		}
	}
	return atE
}

// Extrapolate returns 2ṽ − v, in a slice that the next call overwrites.
func (w *Iterator) Extrapolate(v, vTilde []float64) []float64 {
	beyond := sized(&w.extrapolated, len(v))
	if w.fits("Extrapolate", vTilde, len(v)) {
		for i, t := range vTilde {
			beyond[i] = 2*t - v[i]
		}
	}
	return beyond
}

// A writes Ax into dst, for any x. The two must not overlap.
func (w *Iterator) A(dst, x []float64) {
	if w.fits("A", dst, w.oracle.m) && w.fits("A", x, w.oracle.n) {
		w.oracle.apply(dst, x)
	}
}

// AT writes Aᵀλ into dst, for any λ. The two must not overlap.
func (w *Iterator) AT(dst, lambda []float64) {
	if w.fits("AT", dst, w.oracle.n) && w.fits("AT", lambda, w.oracle.m) {
		w.oracle.applyT(dst, lambda)
	}
}

// Prox writes the minimizer of θ(y) + ‖y − x‖²/(2t) into dst, which may be x.
func (w *Iterator) Prox(dst, x []float64, t float64) {
	if !(t > 0) {
		w.refuse("called Prox with t = %v; t must be positive", t)
	} else if w.fits("Prox", dst, w.oracle.n) && w.fits("Prox", x, w.oracle.n) {
		w.oracle.prox(dst, x, t)
	}
}

// Project writes P[y], the projection onto the set, into dst, which may be y. For
// equations it is zero.
func (w *Iterator) Project(dst, y []float64) {
	if w.fits("Project", dst, w.oracle.m) && w.fits("Project", y, w.oracle.m) {
		w.oracle.project(dst, y)
	}
}

// Residuals returns those of the predictor as it stands, for a method that adapts to them.
func (w *Iterator) Residuals() (primal, dual float64) {
	w.predictor.moveTo(w.tilde)
	return w.predictor.residuals()
}

// fits reports whether an argument of the named function has n entries, and refuses it if not.
func (w *Iterator) fits(function string, v []float64, n int) bool {
	if len(v) != n {
		w.refuse("gave %s a vector of %d entries; it must have %d", function, len(v), n)
	}
	return len(v) == n
}
