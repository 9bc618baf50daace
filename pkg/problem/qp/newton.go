package qp

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// Newton is the proximal point algorithm of lecture 3 with exact steps, also
// known as the proximal method of multipliers (lecture 25). The bounds on x
// count as rows. With D(y) the point nearest 0 in λ + ([l, u] − y)/s,
//
//	x⁺ = argmin ½vᵀQv + cᵀv + (s/2)‖D(Av)‖² + (r/2)‖v − x‖²  over all v
//	λ⁺ = D(Ax⁺).
//
// In the norm of H = diag(rI, sI), for any positive r and s,
//
//	Δ_H ≥ ‖e‖²_H.
//
// Nothing ties r and s to ‖A‖, so they shrink as far as rounding allows, and few
// steps are needed. The function to be minimized is piecewise quadratic.
// Newton's method with an exact line search finds its minimum with a few sparse
// factorizations, which Calls.Prox counts. Where the pieces are too many for
// that, it reaches the same minimum along a path of smoothed functions, as an
// interior-point method would.
//
// Sources: Rockafellar, "Augmented Lagrangians and applications of the proximal
// point algorithm in convex programming"; Hermans, Themelis and Patrinos,
// "QPALM: a Newton-type proximal augmented Lagrangian method for quadratic
// programs"; Mehrotra, "On the implementation of a primal-dual interior point
// method".
type Newton struct{}

// Start implements [Method].
func (Newton) Start(p Problem, start Point) (solve.Iterator, error) {
	w, err := newIterator(p, start, false)
	if err != nil {
		return nil, err
	}
	k := newSystem(w.scaled)
	if k == nil {
		return nil, errors.New("the problem is too large for the Newton method to factorize; use Halpern")
	}
	w.startStepper(func(p *program, start pair) stepper { return newNewton(p, k, start, 1) })
	return w, nil
}

const (
	// The proximal weight √(rs) starts where the step is a few Newton steps
	// away. It ends where 1/(rs), the condition number, reaches the precision of a float64.
	firstProximity = 5e-2
	leastProximity = 1e-7
	leastOnPath    = 1e-8

	// activeSetBudget is the factorizations that a step gets before it turns to the path.
	activeSetBudget = 15

	// After usualSteps there may be no solution, and a ray needs exact steps.
	usualSteps = 15

	// mostSteps is several times what solvable problems have been seen to need.
	mostSteps = 1000
)

type newton struct {
	*subproblem
	path          *interiorPath
	activeSetOnly bool // never follow the path
	onPath        bool // the last step followed the path

	proximity, omega float64 // r = proximity·ω and s = proximity/ω
	floor, least     float64 // of proximity: for now, and for good

	x, y  []float64 // y is λ, then the multipliers of the bounds on x
	steps int
	last  outcome

	violation     float64 // of the constraints, after the last step
	stagnantSteps int     // long steps in a row that have not changed it

	dualStep, lastDualStep float64 // ‖dy‖∞ of the last two steps
}

func newNewton(p *program, k *system, start pair, omega float64) *newton {
	m := &newton{
		subproblem: newSubproblem(p, k), proximity: firstProximity, floor: leastProximity, least: leastProximity, omega: omega,
		x: start.x, y: slices.Concat(start.lambda, make([]float64, p.n)),
	}
	m.path = newInteriorPath(m.subproblem)
	z := m.y[p.m:]
	m.calls.Product += p.gradient(z, start.x, start.lambda, m.work)
	for j, x := range start.x { // only a bound that x rests on starts with a multiplier
		if math.Abs(x-p.columns.side(j, z[j])) > 1e-9*(1+math.Abs(x)) {
			z[j] = 0
		}
	}
	return m
}

func (m *newton) Report(s *solve.State) { s.Method, s.Calls = "Newton PPA", m.calls }

// point leaves out the multipliers of the bounds on x, and so moveTo keeps them.
func (m *newton) point() pair { return pair{m.x, m.y[:m.m]} }

func (m *newton) moveTo(u pair) { m.point().set(u) }

func (m *newton) stepSize() float64 { return 1 / m.proximity }

func (m *newton) successor() stepper { return nil }

func (m *newton) restartIfDue() bool { return false }

// Predict finds the proximal step (dx, dy) from (x, y).
func (m *newton) Predict(ctx context.Context) error {
	if m.steps >= mostSteps {
		return solve.ErrStalled
	}
	if m.steps > 0 {
		m.adapt()
	}
	return m.proximalStep(ctx)
}

// Correct takes the whole step: x⁺ = x + dx and y⁺ = y + dy.
func (m *newton) Correct() {
	floats.Add(m.x, m.dx)
	floats.Add(m.y, m.dy)
	m.recordStep()
}

// proximalStep solves the subproblem. It turns to the path if active sets take too
// long, and to larger r and s if rounding prevents a solution.
func (m *newton) proximalStep(ctx context.Context) (err error) {
	for m.onPath = false; ; {
		m.last, err = m.attempt(ctx)
		switch {
		case err != nil || m.last == easy || m.last == hard:
			return err
		case m.last == slow: // along the path, a long step costs no more than a short one
			m.onPath, m.least = true, leastOnPath
			if m.floor == leastProximity {
				m.floor = leastOnPath
			}
			m.proximity = m.floor
		case m.proximity > 1e3:
			return solve.ErrStalled
		default:
			m.proximity *= 4
			m.floor = m.proximity
		}
	}
}

// attempt tries for a step with the present r and s.
func (m *newton) attempt(ctx context.Context) (outcome, error) {
	r, s := m.proximity*m.omega, m.proximity/m.omega
	switch {
	case m.onPath:
		return m.path.minimize(ctx, m.x, m.y, r, s)
	case m.activeSetOnly || len(m.path.sides) == 0:
		return m.minimize(ctx, m.x, m.y, r, s, math.MaxInt)
	case m.path.hasCheckpoint:
		return m.minimize(ctx, m.x, m.y, r, s, activeSetBudget/3)
	}
	return m.minimize(ctx, m.x, m.y, r, s, activeSetBudget)
}

// adapt lengthens the steps while they come cheaply, and balances them.
func (m *newton) adapt() {
	m.floor = max(m.floor/1.2, m.least)
	if m.last == easy {
		m.proximity = max(m.proximity/4, m.floor)
	} else {
		m.proximity = max(m.proximity/1.5, m.floor)
	}
	omega := rebalance(m.omega, floats.Norm(m.dx, 2), floats.Norm(m.dy, 2))
	if !m.path.hasCheckpoint { // a sudden change would alter much of the active set
		omega = clamp(omega, m.omega/3, m.omega*3)
	}
	m.omega = omega
}

// recordStep updates the counts and sizes by which progress is measured.
func (m *newton) recordStep() {
	m.lastDualStep, m.dualStep = m.dualStep, floats.Norm(m.dy, math.Inf(1))
	m.steps++
	m.fullAccuracy = m.steps >= usualSteps

	before := m.violation
	m.violation = m.s * floats.Norm(m.dy, 2)
	if m.stagnantSteps++; !m.path.hasCheckpoint || math.Abs(m.violation-before) > 0.01*before {
		m.stagnantSteps = 0
	}
}

// In scaled units: a violation that is nearly none, and a move of the
// multipliers that is none.
const (
	smallViolation     = 1e-4
	negligibleDualStep = 1e-9
)

// candidate holds back a point whose multipliers are still moving although
// the constraints are nearly met. The true multipliers may then be so large
// that a violation within tolerance is worth much of the objective.
func (m *newton) candidate() (pair, bool) {
	early := m.steps <= 30 && m.s*m.dualStep < smallViolation && m.dualStep > max(m.lastDualStep/4, negligibleDualStep)
	return m.point(), !early
}

func (m *newton) suspectsInfeasible() bool { return m.steps == 4*usualSteps || m.stagnantSteps == 3 }

func (m *newton) drift() (pair, bool) { return pair{m.dx, m.dy[:m.m]}, m.steps > 0 }

func (m *newton) Certificate(solution certify.Solution) certify.Certificate {
	return func() []certify.Inequality { return m.inequalities(pair{solution.X, solution.Multipliers}) }
}

// inequalities states the theorem for the last step, in the norm of that step.
func (m *newton) inequalities(star pair) []certify.Inequality {
	z := make([]float64, m.n)
	m.gradient(z, star.x, star.lambda, make([]float64, m.n))
	x, y := floats.SubTo(make([]float64, m.n), m.x, star.x), slices.Concat(star.lambda, z)
	floats.SubTo(y, m.y, y)
	after := m.squared(x, y)
	floats.Sub(x, m.dx)
	floats.Sub(y, m.dy)
	return []certify.Inequality{certify.Contraction("contraction", m.squared(x, y), after, m.squared(m.dx, m.dy))}
}
