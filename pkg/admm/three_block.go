package admm

import (
	"cmp"

	"github.com/contraction-methods/contraction/pkg/solve"
)

// ThreeBlock is the slightly modified ADMM for three blocks (lecture 16). After
// a sweep it moves the fraction α of the way to
//
//	u₂⁺ = ũ₂ + (u₃ − ũ₃),  u₃⁺ = ũ₃,  λ⁺ = λ̃,
//
// which is [BackSubstitution] with a constant step. With D and N as there,
//
//	Δ ≥ α(1−α)N + αβ‖ũ₁ + u₂ + u₃ − b‖².
type ThreeBlock struct {
	// Beta and Fixed choose β as they do for [Classical].
	Beta  float64
	Fixed bool

	// Alpha is the step α, in (0, 1]. Zero means 0.9. The source takes 1, at
	// which D never grows but the iterates can cycle for ever.
	Alpha float64

	// Unchecked allows α > 1.
	Unchecked bool
}

// Start implements [Method].
func (m ThreeBlock) Start(p Problem, start Point) (solve.Iterator, error) {
	length, err := constant(cmp.Or(m.Alpha, 0.9), m.Unchecked)
	return scheme{
		name: "three-block ADMM", blocks: 3, intermediate: 1, beta: m.Beta, fixed: m.Fixed,
		predict: func(w *Iterator) {
			w.Minimize(w.Lambda, 0) // x̃₁, given x₂, x₃ and λ
			w.Minimize(w.Lambda, 1) // x̃₂, given x̃₁, x₃ and λ
			w.Minimize(w.Lambda, 2) // x̃₃, given x̃₁, x̃₂ and λ
			w.UpdateMultiplier()    // λ̃ = λ − βρ
		},
		correction: substitution{}, step: length, // (u₂, u₃, λ)⁺ = (u₂, u₃, λ) − α(du₂ − du₃, du₃, dλ)
	}.start(p, start, err)
}
