package ppa

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// candidate is a private copy of a point (x, λ), with all that is known about it. Its
// residuals are computed from this alone, and no method can reach any of it.
type candidate struct {
	*oracle
	x, lambda multiplied

	// If a primal step made x, then g = r(centre − x) is a subgradient of θ at x. For
	// r = 0, g is centre itself.
	hasSubgradient bool
	centre         []float64
	r              float64

	// If a dual step made λ, then −λ is normal to the set at z. For equations z is zero,
	// and that is true of any λ.
	hasNormal bool
	z         []float64

	stationary bool // a Subproblem made x and λ, so that Aᵀλ is a subgradient at x

	hasResiduals, hasObjective bool
	primal, dual, objective    float64

	work, slope []float64
}

func newCandidate(o *oracle) *candidate {
	return &candidate{
		oracle: o, x: newMultiplied(o.n, o.m, o.apply), lambda: newMultiplied(o.m, o.n, o.applyT),
		centre: make([]float64, o.n), z: make([]float64, o.m),
	}
}

// moveTo takes a copy of p, and forgets what was known of a part that differs.
func (c *candidate) moveTo(p Point) {
	c.setX(p.X)
	c.setLambda(p.Multipliers)
}

func (c *candidate) setX(x []float64) {
	if c.x.set(x) {
		c.forgetX()
	}
}

func (c *candidate) setLambda(lambda []float64) {
	if c.lambda.set(lambda) {
		c.forgetLambda()
	}
}

func (c *candidate) forgetX() {
	c.x.source, c.hasSubgradient, c.stationary, c.hasResiduals, c.hasObjective = unknown, false, false, false, false
}

func (c *candidate) forgetLambda() {
	c.lambda.source, c.hasNormal, c.stationary, c.hasResiduals = unknown, false, false, false
}

// measure moves to the point of s, and reports on it. A point of the wrong size is never
// within tolerance.
func (c *candidate) measure(s *solve.State) {
	if len(s.X) != c.n || len(s.Multipliers) != c.m {
		s.Residual = math.NaN()
		return
	}
	c.moveTo(Point{X: s.X, Multipliers: s.Multipliers})
	c.report(s, true)
}

// report writes the residuals into s, and the objective if asked.
func (c *candidate) report(s *solve.State, objective bool) {
	s.Primal, s.Dual = c.residuals()
	if s.Residual = max(s.Primal, s.Dual); objective {
		if !c.hasObjective {
			c.objective, c.hasObjective = c.value(c.x.v), true
		}
		s.Objective = c.objective
	}
}

func (c *candidate) residuals() (primal, dual float64) {
	if !c.hasResiduals {
		c.primal, c.dual, c.hasResiduals = c.primalResidual(), c.dualResidual(), true
	}
	return c.primal, c.dual
}

// primalResidual returns ‖Ax − b − z‖∞, or the natural residual if there is no z.
func (c *candidate) primalResidual() (worst float64) {
	ax := c.x.get()
	if c.set != nil && !c.hasNormal {
		return c.naturalPrimal(ax)
	}
	b, z := c.b[:len(ax)], c.z[:len(ax)]
	for i, y := range ax {
		worst = larger(worst, math.Abs(y-b[i]-z[i]))
	}
	return worst
}

// dualResidual returns ‖g − Aᵀλ + ∇f(x)‖∞, or the natural residual if there is no g. It
// counts what rounding x may have hidden in g: under a huge r nothing moves, and any
// feasible point would look optimal.
func (c *candidate) dualResidual() (worst float64) {
	if c.stationary {
		return 0
	}
	slope := c.lessGradient(c.lambda.get(), c.x.v)
	if !c.hasSubgradient {
		return c.naturalDual(slope)
	}
	r, x, centre := c.r, c.x.v[:len(slope)], c.centre[:len(slope)]
	if r == 0 {
		for i, v := range slope {
			worst = larger(worst, math.Abs(centre[i]-v))
		}
		return worst
	}
	for i, v := range slope {
		worst = larger(worst, math.Abs(r*(centre[i]-x[i])-v)+r*epsilon*math.Abs(x[i]))
	}
	return worst
}

// lessGradient returns v − ∇f(x), which is v itself without a smooth term.
func (c *candidate) lessGradient(v, x []float64) []float64 {
	if c.gradient == nil {
		return v
	}
	return floats.SubTo(sized(&c.slope, c.n), v, c.gradient.At(x))
}

// naturalRS returns the r and s of the natural residuals. They follow the problem's units,
// so that tiny data do not pass for solved. The residuals grow with them, so neither is
// below 1: a Weight that is far off can then only make the test stricter.
func (o *oracle) naturalRS() (r, s float64) {
	norm := cmp.Or(o.problem.Norm, 1)
	return max(norm*o.weight, 1), max(norm/o.weight, 1)
}

// naturalPrimal returns ‖y − P[y − sλ]‖∞ with y = Ax − b, plus what rounding may have hidden.
func (c *candidate) naturalPrimal(ax []float64) (worst float64) {
	_, s := c.naturalRS()
	shifted := floats.SubTo(sized(&c.work, c.m), ax, c.b)
	if floats.AddScaled(shifted, -s, c.lambda.v); check.Finite("", shifted) != nil {
		return math.NaN()
	}
	c.project(c.z, shifted)
	for i, z := range c.z {
		y := ax[i] - c.b[i]
		worst = larger(worst, math.Abs(y-z)+epsilon*math.Abs(y))
	}
	return worst
}

// naturalDual returns r‖x − prox(x + slope/r)‖∞, plus what rounding may have hidden.
func (c *candidate) naturalDual(slope []float64) (worst float64) {
	r, _ := c.naturalRS()
	if floats.AddScaledTo(c.centre, c.x.v, 1/r, slope); check.Finite("", c.centre) != nil {
		return math.NaN()
	}
	next := sized(&c.work, c.n)
	c.prox(next, c.centre, 1/r)
	for i, x := range c.x.v {
		worst = larger(worst, r*(math.Abs(x-next[i])+epsilon*math.Abs(x)))
	}
	return worst
}

// larger is max, with a quick way out for the usual case in a search for the largest.
func larger(worst, v float64) float64 {
	if v <= worst {
		return worst
	}
	return max(worst, v)
}

// sized returns n entries of a workspace, which it allocates on first use.
func sized(workspace *[]float64, n int) []float64 {
	if len(*workspace) < n {
		*workspace = make([]float64, n)
	}
	return (*workspace)[:n]
}
