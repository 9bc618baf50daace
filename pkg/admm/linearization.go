package admm

import (
	"cmp"
	"errors"
	"fmt"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/linop"
)

// The self-adaptive rule for r. It shrinks only finitely often, so that the
// norm in which the method contracts settles down.
const (
	growth     = 1.5
	smallT     = 0.4 // a t below this means that r is needlessly large
	maxShrinks = 50
	defaultNu  = 0.9
)

// linearization chooses the weight r of a block's proximal term.
type linearization struct {
	tau      float64 // r = τβ‖AᵀA‖; zero to start an adaptive r from β
	given    float64 // r itself, if not zero
	verify   bool    // a given r must be at least β‖AᵀA‖
	adaptive bool
	nu       float64 // the largest t that is accepted
	// curvature makes t = β‖A·dx‖²/(r‖dx‖²), in place of β‖AᵀA·dx‖/(r‖dx‖).
	curvature bool

	ratio   float64 // r/β, so that r follows β
	t       float64 // of the latest step
	shrinks int
	r       float64   // of the latest step
	dx      []float64 // x − x̃, if the rule is adaptive or the method could change x afterwards
	gram    []float64 // AᵀA·dx
}

// newLinearization checks the parameters that all linearized methods have.
func newLinearization(tau float64, adaptive, unchecked bool) (linearization, error) {
	l := linearization{tau: tau, adaptive: adaptive, nu: 1}
	if !adaptive {
		l.tau = cmp.Or(tau, 1.01)
	}
	if err := check.Nonnegative("Tau", tau); err != nil {
		return l, err
	}
	if !adaptive && l.tau < 1 && !unchecked {
		return l, fmt.Errorf("Tau is %v; the method contracts for Tau ≥ 1 (set Unchecked to run it anyway)", tau) //nolint:staticcheck // it starts with a name
	}
	return l, nil
}

// attach gives the block its own copy of the rule. If the block has a proximal term, that
// is linearized too, and (1 + τᵢ)β takes the place of β.
func (l linearization) attach(b *block, beta float64) error {
	if l.ratio, b.linear = 1, &l; l.adaptive {
		l.dx, l.gram = make([]float64, b.cols), make([]float64, b.cols)
	}
	switch {
	case l.given != 0:
		l.ratio = l.given / beta
	case l.tau != 0:
		bound := b.bound
		if bound == 0 {
			bound = b.estimateNorm()
		}
		l.ratio = l.tau * bound * bound * (1 + b.proximal)
	}
	if l.ratio == 0 || !check.IsFinite(l.ratio) {
		return errors.New("r = Tau·β‖A‖² is outside the range of float64")
	}
	if available := l.ratio / (1 + b.proximal); l.verify && (b.bound == 0 || available < b.bound*b.bound) {
		if bound := b.estimateNorm(); available*normMargin*normMargin < bound*bound {
			return fmt.Errorf("R is %v; the method contracts for R ≥ %.4g (set Unchecked to run it anyway)", l.given, (1+b.proximal)*beta*bound*bound)
		}
	}
	return nil
}

// normMargin is the factor by which linop.Norm can be too large.
const normMargin = 1.0051

func (b *block) estimateNorm() float64 {
	return linop.Norm(linop.Func{Rows: b.rows, Cols: b.cols, Forward: b.apply, Adjoint: b.applyT})
}

// scaledT is t on the scale that the rule's constants were made for. With a small
// ν a rejected t can be below 1/growth, and multiplying by it would shrink r.
func (l *linearization) scaledT() float64 { return l.t * max(1, defaultNu/l.nu) }

// shrink shrinks r if the latest t was small, and reports whether it did.
func (l *linearization) shrink() bool {
	if !l.adaptive || l.scaledT() >= smallT || l.t == 0 || l.shrinks == maxShrinks {
		return false
	}
	l.ratio /= growth
	l.shrinks++
	return true
}

// R returns the weight r of block i in the latest step, or 0 if the block is not linearized.
func (w *Iterator) R(i int) float64 {
	if i < 0 || i >= len(w.blocks) || w.blocks[i].linear == nil {
		return 0
	}
	return w.Beta * w.blocks[i].linear.ratio
}

// minimizeLinearized replaces (β/2)‖Ax − c‖² by its tangent at x plus
// (r/2)‖· − x‖². That leaves a prox: x̃ = prox_{θ/r}(x + Aᵀp/r), p = β(c − u).
func (b *block) minimizeLinearized(xt, x, u []float64, beta float64) {
	l := b.linear
	scaledDifference(b.multiplier, beta, b.c, u)
	b.applyT(b.work, b.multiplier)
	for {
		l.r = beta * l.ratio
		floats.AddScaledTo(xt, x, 1/l.r, b.work)
		b.calls.Prox++
		b.theta.Prox(xt, xt, 1/l.r)
		var length float64
		if l.dx != nil {
			length = norm(floats.SubTo(l.dx, x, xt))
		}
		b.rounding = epsilon * l.r * max(norm(xt), length)
		if !l.adaptive {
			b.apply(b.image, xt)
			return
		}
		l.t = b.trial(u, length)
		if grown := growth * l.scaledT() * l.ratio; l.t > l.nu && check.IsFinite(beta*grown) {
			l.ratio = grown
			continue
		}
		return
	}
}

// trial sets ũ and returns t, given ‖dx‖. It multiplies dx by A, because near a
// solution u − Ax̃ is mostly rounding error, which would inflate r.
func (b *block) trial(u []float64, length float64) float64 {
	l, du := b.linear, b.c
	b.apply(du, l.dx)
	floats.SubTo(b.image, u, du)
	switch {
	case length == 0:
		clear(l.gram)
		return 0
	case l.curvature:
		quotient := norm(du) / length
		return quotient * quotient / l.ratio
	}
	b.applyT(l.gram, du)
	return norm(l.gram) / length / l.ratio
}

// formR returns xᵀRx = r‖x‖² − β‖Ax‖² for block i of v.
func (w *Iterator) formR(v *vector, i int) float64 {
	return w.R(i)*square(v.x[i]) - w.penalty(i)*square(v.u[i])
}

// penalty returns the weight of the square that block i linearizes: β, and more if
// the block has a proximal term.
func (w *Iterator) penalty(i int) float64 { return w.Beta * (1 + w.blocks[i].proximal) }
