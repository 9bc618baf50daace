package ppa

import (
	"errors"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/internal/custom"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/stepsize"
)

// startSearch starts the method's Step, if it has one.
func (w *Iterator) startSearch() error {
	step := w.method.Step
	if step == nil {
		return nil
	}
	search, err := custom.StartSearch(step, stepsize.Trial{Ratio: w.Rho, Passes: func() bool { return w.rho <= 0.9 }, Secant: w.secant})
	if err != nil {
		return err
	}
	w.search, w.S = search, 1/search.Beta
	return nil
}

// predictWithSearch predicts with one s = 1/β after another, until the Step accepts.
func (w *Iterator) predictWithSearch() error {
	err := w.search.Find(w.ctx, func(beta float64) error {
		w.S, w.rho = 1/beta, 0
		if err := w.predict(); err != nil {
			return err
		}
		ax, axTilde := w.products()
		if length := floats.Distance(w.u.Multipliers, w.tilde.Multipliers, 2); length != 0 {
			w.rho = floats.Distance(ax, axTilde, 2) / (w.S * length)
		}
		return nil
	})
	if errors.Is(err, solve.ErrStalled) && !check.IsFinite(w.rho) { // x̃ is not finite however short the step
		return solve.ErrDiverged
	}
	return err
}

// products returns Ax and Ax̃ without copying them.
func (w *Iterator) products() (ax, axTilde []float64) {
	w.x.set(w.u.X)
	w.predictor.setX(w.tilde.X)
	return w.x.get(), w.predictor.x.get()
}

// Rho returns ρ = ‖Ax − Ax̃‖/(s‖λ − λ̃‖) for the latest prediction of a method with a Step.
// It is zero if λ̃ is λ, and for a method without a Step.
func (w *Iterator) Rho() float64 { return w.rho }

// secant is the Secant of a stepsize.Trial, for the map from λ to Ax.
func (w *Iterator) secant() (ss, sy, yy float64) {
	ax, axTilde := w.products()
	for i, e := range w.e.Multipliers {
		y := ax[i] - axTilde[i]
		ss, sy, yy = ss+e*e, sy+e*y, yy+y*y
	}
	return ss, sy, yy
}
