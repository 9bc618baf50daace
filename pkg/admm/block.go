package admm

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/linop"
	"github.com/contraction-methods/contraction/pkg/prox"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// block is a checked [Block] with its own workspace and counts, so that blocks
// working at the same time share nothing that they write.
type block struct {
	theta      prox.Function // nil if unknown
	solve      func(dst, c []float64, beta float64)
	a          linop.Operator
	rows, cols int
	bound      float64 // on ‖A‖; zero if none was given
	rayleigh   float64 // ‖Az‖²/‖z‖² for one z, a typical eigenvalue of AᵀA
	isometric  bool    // AᵀA = rayleigh·I
	calls      solve.Calls

	proximal float64        // τ of an added term (τβ/2)‖A(x − xᵏ)‖²
	linear   *linearization // nil if the subproblem is solved exactly

	c    []float64 // the target of the subproblem
	work []float64 // as long as x

	// The latest subproblem leaves what the residuals need.
	image      []float64 // Ax̃
	multiplier []float64 // the p for which Aᵀp + r·dx lies in ∂θ(x̃); r = 0 if exact
	rounding   float64   // how far rounding may have moved that subgradient
}

func newBlock(given Block) (*block, error) {
	a, err := linop.New(given.A)
	if err != nil {
		return nil, fmt.Errorf("in A: %w", err)
	}
	b := &block{theta: given.function(), solve: given.Solve, a: a, bound: given.Norm}
	b.rows, b.cols = a.Dims()
	if b.theta != nil {
		if err := prox.Validate(b.theta, b.cols); err != nil {
			return nil, fmt.Errorf("in Theta: %w", err)
		}
	}
	if err := check.Nonnegative("Norm", given.Norm); err != nil {
		return nil, err
	}
	b.c, b.multiplier, b.work = make([]float64, b.rows), make([]float64, b.rows), make([]float64, b.cols)
	return b, nil
}

// probe applies AᵀA to one random vector. Only a multiple of the identity has
// such a vector as an eigenvector, and a wrong transpose shows in zᵀAᵀAz.
func (b *block) probe() error {
	z := randomUnitVector(b.cols)
	b.apply(b.c, z)
	b.applyT(b.work, b.c)
	b.rayleigh = square(b.c)
	switch {
	case !check.IsFinite(b.rayleigh + norm(b.work)):
		return errors.New("a product with A is not finite")
	case b.rayleigh == 0:
		return errors.New("the matrix A is zero, so the block is no part of the constraint; minimize it by itself")
	case math.Abs(floats.Dot(z, b.work)-b.rayleigh) > 1e-6*b.rayleigh:
		return errors.New("the adjoint given with A is not its transpose")
	case b.bound > 0 && b.bound*b.bound < b.rayleigh*(1-1e-9):
		return fmt.Errorf("the bound Norm is %v, but ‖A‖ is at least %v", b.bound, math.Sqrt(b.rayleigh))
	}
	floats.AddScaled(b.work, -b.rayleigh, z)
	b.isometric = norm(b.work) <= 1e-13*b.rayleigh
	return nil
}

// exact reports whether the block can solve its subproblem.
func (b *block) exact() bool { return b.solve != nil || b.isometric }

// minimize sets x̃ = argmin θ(x) + (β/2)‖Ax − c‖² and ũ = Ax̃. A proximal term
// merges with that square, into one with a larger β and a c nearer to u.
func (b *block) minimize(xt, u []float64, beta float64) {
	ut := b.image
	if tau := b.proximal; tau != 0 {
		floats.AddScaled(b.c, tau, u)
		floats.Scale(1/(1+tau), b.c)
		beta *= 1 + tau
	}
	b.calls.Prox++
	if b.solve != nil {
		b.solve(xt, b.c, beta)
	} else {
		b.applyT(b.work, b.c)
		floats.Scale(1/b.rayleigh, b.work)
		b.theta.Prox(xt, b.work, 1/(beta*b.rayleigh))
	}
	b.apply(ut, xt)
	scaledDifference(b.multiplier, beta, b.c, ut)
	b.rounding = epsilon * beta * math.Sqrt(b.rayleigh) * norm(ut)
}

// apply sets dst = Ax.
func (b *block) apply(dst, x []float64) {
	b.count()
	b.a.Apply(dst, x)
}

// applyT sets dst = Aᵀy.
func (b *block) applyT(dst, y []float64) {
	b.count()
	b.a.ApplyT(dst, y)
}

// count counts a product, unless it is only a copy.
func (b *block) count() {
	switch b.a.(type) {
	case linop.Identity, negation:
	default:
		b.calls.Product++
	}
}
