package gradient

import (
	"cmp"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/stepsize"
)

// Accelerated is He's two-step projected gradient method (lecture 8): Nesterov's
// acceleration, with a step size found from gradients alone. From y = x, θ = 1:
//
//	x⁺ = P[y − βg(y)],  e = y − x⁺
//	θ⁺ = (1 + √(1 + 4θ²))/2
//	y⁺ = x⁺ + (θ − 1)/θ⁺ · (x⁺ − x).
//
// While ρ = βeᵀ(g(y) − g(x⁺))/‖e‖² > ½, β ← 0.45β/ρ and the step is taken again;
// β never grows. The energy 2βθ²(ψ(x⁺) − ψ*) + ‖θx⁺ − (θ−1)x − x*‖² never rises,
// and after k steps
//
//	ψ(xᵏ) − ψ* ≤ 2‖x⁰ − x*‖² / (β(k+1)²).
//
// Only the certificate needs the problem's Value. A Penalty's prox may stand for
// P. A step costs two gradients, or one on a quadratic. As y may leave the set,
// f must be convex everywhere. [FISTA] with Restart is usually much faster.
type Accelerated struct {
	// Beta is the first β. Zero means 1, or more if a trial step shows that f
	// is flatter than that.
	Beta float64
}

// Start implements [Method].
func (m Accelerated) Start(p Problem, start []float64) (solve.Iterator, error) {
	method := new(momentum).method("accelerated")
	method.Step, method.Ratio = shrinkingStep{cmp.Or(m.Beta, 1)}, (*Iterator).Curvature
	if m.Beta == 0 {
		method.Init = probeFirstStep
	}
	return method.Start(p, start)
}

// shrinkingStep is the step rule of [Accelerated].
type shrinkingStep struct{ first float64 }

func (r shrinkingStep) Start(t stepsize.Trial) (*stepsize.Search, error) {
	s := &stepsize.Search{Beta: r.first}
	s.Accept = func() bool {
		switch rho := t.Ratio(); {
		case rho <= 0.5:
			return true
		case rho <= 45:
			s.Beta *= 0.45 / rho
		default: // β cannot grow again, so a huge or undefined ρ may cut it only this much
			s.Beta *= 0.01
		}
		return false
	}
	return s, check.Positive("Beta", s.Beta)
}
