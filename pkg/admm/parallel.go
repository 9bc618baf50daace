package admm

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/solve"
)

// Parallel is the parallel splitting augmented Lagrangian method (lecture 15).
// All blocks start from the current point and run at the same time, and the
// result does not depend on the number of threads:
//
//	x̃ᵢ = argmin θᵢ(x) + (β/2)‖Aᵢx + Σⱼ≠ᵢuⱼ − b − λ/β‖²,  λ̃ = λ − βρ
//	(u, λ)⁺ = (u, λ) − α(du, dλ).
//
// The choice of α is a [Step]. Source: He, "Parallel splitting augmented
// Lagrangian methods for monotone structured variational inequalities".
type Parallel struct {
	// Beta and Fixed choose β as they do for [Classical].
	Beta  float64
	Fixed bool

	// Step is the rule for α. Zero means CoupledStep.
	Step Step

	// Gamma is the relaxation factor γ, in (0, 2). Zero means 1.
	Gamma float64

	// Unchecked allows γ ≥ 2, and ComputedStep for more than three blocks.
	Unchecked bool
}

// Step is a rule for the step length of [Parallel]. Write σ = Σduᵢ,
// D = βΣ‖euᵢ‖² + ‖eλ‖²/β, N = βΣ‖duᵢ‖² + ‖dλ‖²/β and c = 1 − √m/2.
type Step int

const (
	// CoupledStep works for any number of blocks. It adds β‖Σeuᵢ‖² to D and
	// β‖σ‖² to N. Then φ = N + 2dλᵀσ ≥ (1 − √(m/(m+1)))N, and α = γφ/N gains
	// γ(2−γ)φ²/N.
	CoupledStep Step = iota

	// ComputedStep is α = γφ/N with φ = N + dλᵀσ ≥ cN, and gains γ(2−γ)φ²/N.
	// With more than three blocks φ can vanish.
	ComputedStep

	// ConstantStep is α = γc for up to three blocks, and gains γ(2−γ)c²N.
	ConstantStep

	// FullStep is α = 1, no correction at all. It can diverge even with two
	// blocks. Its certificate tests whether D happens not to grow.
	FullStep
)

// Start implements [Method].
func (m Parallel) Start(p Problem, start Point) (solve.Iterator, error) {
	gamma, blocks := cmp.Or(m.Gamma, 1), float64(len(p.Blocks))
	c := 1 - math.Sqrt(blocks)/2
	length, errGamma := computed(gamma, m.Unchecked)
	s := scheme{
		name: "parallel splitting", beta: m.Beta, fixed: m.Fixed,
		predict: func(w *Iterator) {
			w.Minimize(w.Lambda, w.job.all...) // every x̃ᵢ, given the other xⱼ and λ
			w.UpdateMultiplier()               // λ̃ = λ − βρ
		},
		correction: jacobi{}, step: length, // (u, λ)⁺ = (u, λ) − α(du, dλ)
	}
	var err error
	switch m.Step {
	case CoupledStep:
		s.correction, s.step.least = jacobi{coupled: true}, 1-math.Sqrt(blocks/(blocks+1))
	case ComputedStep:
		s.name, s.step.least = s.name+", computed step", c
	case ConstantStep:
		s.name, s.step = s.name+", constant step", step{alpha: gamma * c, least: c}
		s.guarantee = func(w *Iterator) float64 { return gamma * (2 - gamma) * c * c * w.n }
	case FullStep:
		s.name, s.step, s.guarantee = s.name+", full step", step{alpha: 1}, unproved
		if m.Gamma != 0 {
			err = errors.New("FullStep takes no Gamma")
		}
	default:
		err = fmt.Errorf("Step is %d; it must be CoupledStep, ComputedStep, ConstantStep or FullStep", m.Step)
	}
	if c <= 0 && (m.Step == ConstantStep || m.Step == ComputedStep && !m.Unchecked) {
		err = fmt.Errorf("this Step converges for up to 3 blocks, and the problem has %v; CoupledStep takes any number", blocks)
	}
	return s.start(p, start, err, errGamma)
}

// jacobi is the correction of a prediction made all at once.
type jacobi struct{ coupled bool }

func (c jacobi) direction(w *Iterator) (phi, n float64) {
	n = c.distance(w, w.d)
	sumTo(w.work, w.d.u)
	cross := floats.Dot(w.d.lambda, w.work)
	if c.coupled {
		cross *= 2
	}
	return n + cross, n
}

func (c jacobi) distance(w *Iterator, e *vector) float64 {
	sum := w.diagonal(e.u, e.lambda)
	if c.coupled {
		sumTo(w.work, e.u)
		sum += w.Beta * square(w.work)
	}
	return sum
}
