// Package residual computes the natural residual, which the projection methods of several packages stop on.
package residual

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/set"
)

// Natural returns ‖u − P[u − f]‖∞, where P projects onto omega, or NaN if f is
// not finite. It projects once and overwrites work.
func Natural(omega set.Set, u, f, work []float64) float64 {
	floats.SubTo(work, u, f)
	omega.Project(work, work)
	var worst float64
	for i, p := range work {
		r := u[i] - p
		if p == u[i]-f[i] {
			// The projection left this entry alone, so its residual is f[i].
			// Subtracting would lose f[i] in a huge u[i], and a run on its way
			// to infinity would look solved.
			r = f[i]
		}
		if !check.IsFinite(f[i]) || math.IsNaN(r) {
			return math.NaN()
		}
		if r > worst || -r > worst { // faster than max, which must wait for the entry before
			worst = math.Abs(r)
		}
	}
	return worst
}
