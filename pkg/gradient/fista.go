package gradient

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/stepsize"
)

// FISTA is Beck and Teboulle's accelerated proximal gradient method (lecture
// 22). From y = x and θ = 1:
//
//	x⁺ = prox_{th}(y − t·g(y))
//	θ⁺ = (1 + √(1 + 4θ²))/2
//	y⁺ = x⁺ + (θ − 1)/θ⁺ · (x⁺ − x).
//
// The step is fixed, t ≤ 1/L, if the problem is quadratic or states L.
// Otherwise it is found as by [Backtracking], and never grows. The energy
// 2tθ²(ψ(x⁺) − ψ*) + ‖θx⁺ − (θ−1)x − x*‖² never rises, and after k steps
//
//	ψ(xᵏ) − ψ* ≤ 2‖x⁰ − x*‖² / (t(k+1)²).
//
// With Restart both claims count from the latest restart. The certificate needs
// the problem's Value. A step costs one gradient on a quadratic, and otherwise
// two: at y for the step and at x⁺ for the residual. As y may leave the set or
// the domain of h, f must be defined everywhere.
type FISTA struct {
	// Step is t, or the first t of a search. Zero means 1/L, or for a search 1,
	// or more if a trial step shows that f is flatter than that.
	Step float64

	// Restart sets θ = 1 and y = x⁺ whenever the momentum points uphill,
	// (y − x⁺)ᵀ(x⁺ − x) > 0, as O'Donoghue and Candès proposed.
	Restart bool

	// Backtrack searches for t even if L is known.
	Backtrack bool

	// Unchecked keeps Step fixed whatever L is, unless Backtrack is set.
	Unchecked bool
}

// momentum holds FISTA's θ for one run.
type momentum struct {
	theta   float64
	restart bool
	move    []float64 // workspace of the restart test
}

// method returns the three formulas, in which x̃ is x⁺ and β is t. [Accelerated] shares
// them, and differs only in its Step.
func (m *momentum) method(name string) Custom {
	return Custom{
		Name: name, Extrapolated: true,
		Reset: func(*Iterator) { m.theta = 1 },
		Predict: func(w *Iterator) error {
			w.Descend(w.XTilde, w.Y, w.Beta, w.GY()) // x⁺ = prox_{th}(y − t·g(y))
			return nil
		},
		Correct: func(w *Iterator) {
			next := (1 + math.Sqrt(1+4*m.theta*m.theta)) / 2 // θ⁺ = (1 + √(1 + 4θ²))/2
			w.Extrapolate((m.theta - 1) / next)              // y⁺ = x⁺ + (θ − 1)/θ⁺ · (x⁺ − x)

			if m.theta = next; m.restart && floats.Dot(w.E, floats.SubTo(m.move, w.XTilde, w.X)) > 0 {
				m.theta = 1
				copy(w.Y, w.XTilde)
			}
			copy(w.X, w.XTilde)
		},
		Certificate: m.certificate,
	}
}

// Start implements [Method].
func (m FISTA) Start(p Problem, start []float64) (solve.Iterator, error) {
	o, err := p.oracle("start", start)
	if err != nil {
		return nil, err
	}
	name, state := "FISTA", &momentum{restart: m.Restart}
	if m.Restart {
		name, state.move = "restarted FISTA", make([]float64, o.n)
	}
	method := state.method(name)
	switch search := m.Backtrack || o.Lipschitz == 0 && o.hessian == nil && !m.Unchecked; {
	case !search:
		method.Step, method.Check, err = fixedStep{name: "Step", beta: m.Step, share: 1, limit: 1, unchecked: m.Unchecked}.rule(o)
	case m.Step == 0:
		method.Step, method.Init = stepsize.Backtracking{Growth: 1}, probeFirstStep
	default:
		method.Step, err = stepsize.Backtracking{Beta: m.Step, Growth: 1}, check.Positive("Step", m.Step)
	}
	if err != nil {
		return nil, err
	}
	return method.start(o, start)
}
