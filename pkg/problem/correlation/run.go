package correlation

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/internal/application"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// limitTolerance is the default tolerance under fixed entries and bounds. A
// matrix that misses them by δ is nearer to C by about δ; without them the
// answer is feasible, and its distance is off by only about δ².
const limitTolerance = 1e-8

// run runs a method whose X begins with an n×n matrix, and makes
// a correlation matrix of its answer.
func (m *model) run(ctx context.Context, it solve.Iterator, settings *solve.Settings) (*Result, error) {
	var s solve.Settings
	if settings != nil {
		s = *settings
	}
	if s.Tolerance == 0 && len(m.limits) > 0 {
		s.Tolerance = limitTolerance
	}
	r := &repairing{
		Wrapper: solve.Wrap(it), model: m, infeasibility: newInfeasibilityTest(m), tolerance: cmp.Or(s.Tolerance, solve.DefaultTolerance),
		x: make([]float64, m.n*m.n), scale: make([]float64, m.n),
	}
	res, err := application.Run(ctx, r, &s)
	if res == nil {
		return nil, err
	}
	if !r.definite {
		m.makeDefinite(res.X)
	}
	distance := floats.Distance(res.X, m.c, 2)
	res.Objective = distance * distance / 2
	return &Result{Result: res, Matrix: mat.NewSymDense(m.n, slices.Clone(res.X)), Distance: distance}, err
}

// repairing is a method that answers with a true correlation matrix, whose residual is
// measured at that matrix, and that gives up when the constraints are proved infeasible.
type repairing struct {
	solve.Wrapper
	*model
	infeasibility    *infeasibilityTest
	tolerance        float64
	steps            int
	raw, multipliers []float64 // the method's own
	x, scale         []float64
	definite         bool // x has been through makeDefinite
}

func (r *repairing) Predict(ctx context.Context) error {
	// A try costs about a step, so tries thin out: steps 8, 16, 32, then every 64th.
	due := r.steps >= 8 && (r.steps&(r.steps-1) == 0 || r.steps%64 == 0)
	if due && len(r.limits) > 0 && r.infeasibility.infeasible(r.raw, r.multipliers) {
		return solve.ErrInfeasible
	}
	r.steps++
	return application.CheckVerdict("correlation", r.Wrapper.Predict(ctx), r.identityIsFeasible)
}

func (r *repairing) Report(s *solve.State) {
	r.Wrapper.Report(s)
	if len(s.X) < len(r.x) { // the method has no matrix yet, or the run is ending with an error
		s.X = make([]float64, len(r.x))
	}
	r.raw, r.multipliers, r.definite = s.X[:len(r.x)], s.Multipliers, false
	r.normalize(r.x, r.raw, r.scale)
	s.X, s.Objective = r.x, certify.SquaredDistance(r.x, r.c)/2
	if r.countRepair(s); s.Residual <= r.tolerance {
		// A matrix that did not come from a projection may have eigenvalues below ε.
		// Raising them by more than rounding counts against the tolerance.
		if r.definite = true; r.makeDefinite(r.x) {
			r.countRepair(s)
		}
	}
}

// countRepair adds to the residual how far x is from its limits and from the method's matrix.
func (r *repairing) countRepair(s *solve.State) {
	s.Primal = max(s.Primal, r.violation(r.x), floats.Distance(r.x, r.raw, math.Inf(1)))
	if !math.IsInf(s.Residual, 1) {
		s.Residual = max(s.Residual, s.Primal)
	}
}

// violation returns the most by which an entry of x misses its limits.
func (m *model) violation(x []float64) float64 {
	var worst float64
	for _, l := range m.limits {
		worst = max(worst, l.lower-x[l.i*m.n+l.j], x[l.i*m.n+l.j]-l.upper)
	}
	return worst
}

// identityIsFeasible reports whether the identity matrix meets the limits.
func (m *model) identityIsFeasible() bool {
	return !slices.ContainsFunc(m.limits, func(l limit) bool { return l.lower > 0 || l.upper < 0 })
}
