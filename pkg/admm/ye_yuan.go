package admm

import (
	"cmp"

	"github.com/contraction-methods/contraction/pkg/solve"
)

// YeYuan predicts as [Classical] does, and then computes how far to go
// (lecture 11). With v = (y, λ), and D and N as there,
//
//	φ = N + dλᵀB·dy,  v⁺ = v − γ(φ/N)·dv,
//	Δ ≥ γ(2−γ)φ²/N  and  ½ ≤ φ/N ≤ 3/2.
//
// It is [BackSubstitution] for two blocks. Source: Ye and Yuan, "A descent
// method for structured monotone variational inequalities".
type YeYuan struct {
	// Beta and Fixed choose β as they do for [Classical].
	Beta  float64
	Fixed bool

	// Gamma is the relaxation factor γ, in (0, 2). Zero means 1.5.
	Gamma float64

	// Unchecked allows γ ≥ 2.
	Unchecked bool
}

// Start implements [Method].
func (m YeYuan) Start(p Problem, start Point) (solve.Iterator, error) {
	length, err := computed(cmp.Or(m.Gamma, defaultGamma), m.Unchecked)
	length.most = 1.5
	return scheme{
		name: "Ye–Yuan", blocks: 2, intermediate: 1, beta: m.Beta, fixed: m.Fixed,
		predict: func(w *Iterator) {
			w.Minimize(w.Lambda, blockX) // x̃, given y and λ
			w.Minimize(w.Lambda, blockY) // ỹ, given x̃ and λ
			w.UpdateMultiplier()         // λ̃ = λ − β(Ax̃ + Bỹ − b)
		},
		correction: twoBlockCorrection{}, step: length, // v⁺ = v − γ(φ/N)·dv
	}.start(p, start, err)
}
