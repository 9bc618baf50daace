package admm

import (
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/check"
)

// Minimize minimizes the augmented Lagrangian at the multiplier lambda, usually
// Lambda or LambdaTilde, over each of the listed blocks, counted from zero:
//
//	x̃ᵢ = argmin θᵢ(x) + (β/2)‖Aᵢx + Σⱼ≠ᵢ UTilde[j] − b − lambda/β‖².
//
// A linearized block takes one prox step on that function instead. The blocks of one
// call run in parallel and do not see each other's results.
// It is for the Predict function of a [Custom] method.
func (w *Iterator) Minimize(lambda []float64, blocks ...int) {
	if w.misuse == nil {
		w.misuse = w.checkCall(lambda, blocks)
	}
	if w.misuse != nil {
		return
	}
	w.setTargets(lambda, blocks)
	w.job.run(blocks)
	for _, i := range blocks { // in a fixed order, so that the sum rounds the same way every time
		floats.Add(w.rho, w.vt.u[i])
		w.minimized[i] = true
	}
}

// setTargets sets cᵢ = λ/β − ρ + ũᵢ for each of the blocks, and takes their ũᵢ out of ρ.
func (w *Iterator) setTargets(lambda []float64, blocks []int) {
	if len(blocks) == 1 { // the same in one pass
		rho, scale := w.rho, 1/w.Beta
		c, ut, lambda := w.blocks[blocks[0]].c[:len(rho)], w.vt.u[blocks[0]][:len(rho)], lambda[:len(rho)]
		for k, r := range rho {
			c[k], rho[k] = float64(scale*lambda[k])-r+ut[k], r-ut[k]
		}
		return
	}
	floats.ScaleTo(w.work, 1/w.Beta, lambda)
	floats.Sub(w.work, w.rho)
	for _, i := range blocks {
		floats.AddTo(w.blocks[i].c, w.work, w.vt.u[i])
		floats.Sub(w.rho, w.vt.u[i])
	}
}

func (w *Iterator) checkCall(lambda []float64, blocks []int) error {
	switch {
	case !w.predicting:
		return errors.New("admm: Minimize was called outside Predict")
	case len(lambda) != len(w.b):
		return fmt.Errorf("admm: Minimize was given a multiplier of %d entries; it must have %d", len(lambda), len(w.b))
	case w.scheme.fixed && !(w.Beta > 0 && check.IsFinite(w.Beta)):
		return fmt.Errorf("admm: %s set w.Beta to %v; it must be positive and finite", w.scheme.name, w.Beta)
	}
	increasing := true
	for k, i := range blocks {
		increasing = increasing && (k == 0 || blocks[k-1] < i)
		switch {
		case i < 0 || i >= len(w.blocks):
			return fmt.Errorf("admm: Minimize was given block %d; the blocks are 0 to %d", i, len(w.blocks)-1)
		case !increasing && slices.Contains(blocks[:k], i):
			return fmt.Errorf("admm: Minimize was given block %d twice in one call", i)
		}
	}
	return nil
}

func (w *Iterator) minimizeBlock(i int) {
	b := w.blocks[i]
	if b.linear == nil {
		b.minimize(w.xt[i], w.v.u[i], w.Beta)
	} else {
		b.minimizeLinearized(w.xt[i], w.v.x[i], w.v.u[i], w.Beta)
		copy(w.vt.x[i], w.xt[i])
	}
	copy(w.vt.u[i], b.image)
}

// UpdateMultiplier sets LambdaTilde = Lambda − β(ΣUTilde[j] − b), with the
// blocks as far as they have been predicted. It is for the Predict function of
// a [Custom] method.
func (w *Iterator) UpdateMultiplier() {
	floats.AddScaledTo(w.vt.lambda, w.v.lambda, -w.Beta, w.rho)
}
