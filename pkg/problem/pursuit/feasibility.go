package pursuit

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/linop"
)

// maxLength is the multiple of ‖b‖/‖A‖ beyond which no x is looked for. Only a
// matrix with a condition number near it has solutions out there.
const maxLength = 1e10

// feasibility finds out whether any x comes within a given distance of b. It
// minimizes the misfit y = b − Ax by conjugate gradients, a step at a time, in
// units where ‖b‖ = ‖A‖ = 1.
type feasibility struct {
	a           linop.Operator
	norm, reach float64 // ‖A‖, and the distance allowed
	b, y, ap    []float64
	aty, p      []float64 // Aᵀy, and the direction of search
	last        float64   // ‖Aᵀy‖² a step ago
}

func newFeasibility(a linop.Operator, norm float64, b []float64, length, reach float64) feasibility {
	m, n := a.Dims()
	scaled := func() []float64 { return floats.ScaleTo(make([]float64, m), 1/length, b) }
	return feasibility{
		a: a, norm: norm, reach: reach, b: scaled(), y: scaled(), ap: make([]float64, m),
		aty: make([]float64, n), p: make([]float64, n), last: 1,
	}
}

// provesInfeasible takes a step, unless an x within reach is known, and reports whether y
// rules out every x of a sensible size: one within reach has
// bᵀy − reach·‖y‖ ≤ yᵀAx ≤ ‖Aᵀy‖∞‖x‖₁.
func (f *feasibility) provesInfeasible() bool {
	misfit := floats.Norm(f.y, 2)
	if misfit <= f.reach {
		return false
	}
	if f.norm == 0 {
		return true
	}
	f.a.ApplyT(f.aty, f.y)
	floats.Scale(1/f.norm, f.aty)
	if floats.Dot(f.b, f.y)-f.reach*misfit > maxLength*floats.Norm(f.aty, math.Inf(1)) {
		return true
	}
	squared := floats.Dot(f.aty, f.aty)
	floats.AddScaledTo(f.p, f.aty, squared/f.last, f.p)
	f.a.Apply(f.ap, f.p)
	floats.Scale(1/f.norm, f.ap)
	floats.AddScaled(f.y, -squared/floats.Dot(f.ap, f.ap), f.ap)
	f.last = squared
	return false
}

// provesFeasible reports whether it finds an x within reach. Without rounding, conjugate
// gradients would need as many steps as A has rank; it allows twice that.
func (f *feasibility) provesFeasible(ctx context.Context) bool {
	for range 2 * min(len(f.y), len(f.p)) {
		if ctx.Err() != nil || f.provesInfeasible() {
			return false
		}
	}
	return floats.Norm(f.y, 2) <= f.reach
}
