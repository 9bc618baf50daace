package vi

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/internal/residual"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/stepsize"
)

// GaussSeidel is He's projection and contraction method for a [Constrained]
// problem with a monotone, continuous f (lecture 10). It predicts the
// multipliers first, and uses them at once. With H = diag(I, τI),
//
//	λ̃  = P[λ − (β/τ)(Ax − b)]
//	x̃  = P[x − β(f(x) − Aᵀλ̃)]
//	ξ  = β(f(x) − f(x̃), A(x − x̃)/τ)
//	d₁ = e − ξ,  d₂ = βH⁻¹F(ũ),  φ = eᵀHd₁,  α = φ/‖d₁‖²_H
//	u⁺ = u − γαd₁   or   u⁺ = P[u − γαd₂].
//
// β adapts itself so that ρ = ‖ξ‖_H/‖e‖_H ≤ ν, and then, for every τ > 0,
//
//	Δ ≥ γ(2−γ)αφ in the norm of H,  and  α > ½.
//
// The speed does depend on τ, which converts the units of λ into those of x.
// An iteration costs two calls of f and four products with A or Aᵀ.
type GaussSeidel struct {
	// Direction is D1 or D2. Zero means D2.
	Direction Direction

	// Gamma is the relaxation factor γ, in (0, 2). Zero means 1.8.
	Gamma float64

	// Tau is τ. Zero lets the run choose it, in a way that does not depend on
	// the units of x, f or A. It starts at ‖A‖²/L², where L is the slope of f
	// as measured, and is revised a bounded number of times, which keeps the
	// theorem: to follow L, and downwards while λ travels further than x.
	Tau float64

	// Beta is the first β. Zero means that it is measured too.
	Beta float64

	// Nu is ν, in (0, 1). Zero means 0.9.
	Nu float64

	// Unchecked allows γ ≥ 2 and ν ≥ 1.
	Unchecked bool
}

// Start implements [ConstrainedMethod].
func (m GaussSeidel) Start(p Constrained, start, multipliers []float64) (solve.Iterator, error) {
	c, err := p.check(start, multipliers)
	if err != nil {
		return nil, err
	}
	g := newGaussSeidel(c, start, multipliers)
	g.direction, g.gamma, g.tau = cmp.Or(m.Direction, D2), cmp.Or(m.Gamma, 1.8), m.Tau
	g.rule, err = stepsize.RuleS{Beta: m.Beta, Nu: m.Nu, Unchecked: m.Unchecked}.Start(stepsize.Trial{Ratio: g.ratio})
	if err := cmp.Or(err, g.direction.check(), check.Below("Gamma", g.gamma, 2, m.Unchecked), check.Nonnegative("Tau", m.Tau)); err != nil {
		return nil, err
	}
	g.name = "Gauss–Seidel PC-" + g.direction.numeral()
	g.eval()
	if m.Tau == 0 || m.Beta == 0 {
		b := newBalance(g)
		if m.Tau == 0 {
			g.balance, g.tau = b, b.ceiling()
		}
		g.rule.Beta = cmp.Or(m.Beta, b.step(g.tau))
	}
	return g, nil
}

// newGaussSeidel allocates a run, and stands at the projection of the start.
func newGaussSeidel(c constrained, start, multipliers []float64) *gaussSeidel {
	g := &gaussSeidel{constrained: c}
	for _, v := range []*pair{&g.u, &g.fu, &g.ut, &g.fut, &g.e, &g.xi, &g.d1, &g.work} {
		*v = newPair(c.n, len(c.b))
	}
	g.fx, g.fxt = make([]float64, c.n), make([]float64, c.n)
	copy(g.u.x, start)
	copy(g.u.lambda, multipliers)
	g.project()
	return g
}

// pair is a vector with a part like x and a part like λ.
type pair struct{ x, lambda []float64 }

func newPair(n, rows int) pair { return pair{make([]float64, n), make([]float64, rows)} }

// dot returns pᵀHq.
func (p pair) dot(q pair, tau float64) float64 {
	return floats.Dot(p.x, q.x) + tau*floats.Dot(p.lambda, q.lambda)
}

type gaussSeidel struct {
	constrained
	name      string
	calls     solve.Calls
	direction Direction
	rule      *stepsize.Search
	balance   *balance // nil if τ is given

	gamma, tau, beta, phi, alpha, normE float64

	u, fu, ut, fut  pair      // u, F(u), ũ and F(ũ)
	fx, fxt         []float64 // f(x) and f(x̃)
	e, xi, d1, work pair
}

// Predict implements solve.Iterator.
func (g *gaussSeidel) Predict(ctx context.Context) error {
	if g.balance != nil {
		g.balance.revise(g)
	}
	return g.rule.Find(ctx, g.try)
}

// try predicts with one β, and says if no step can be built on that.
func (g *gaussSeidel) try(beta float64) error {
	g.beta = beta
	g.predict()
	switch g.normE = math.Sqrt(g.e.dot(g.e, g.tau)); {
	case g.normE <= leastStep:
		return solve.ErrStalled
	case !check.IsFinite(g.normE):
		return solve.ErrDiverged
	}
	floats.Scale(g.beta, floats.SubTo(g.xi.x, g.fx, g.fxt))
	floats.Scale(g.beta/g.tau, floats.SubTo(g.xi.lambda, g.fu.lambda, g.fut.lambda))
	return nil
}

// ratio returns ρ.
func (g *gaussSeidel) ratio() float64 { return math.Sqrt(g.xi.dot(g.xi, g.tau)) / g.normE }

// predict sets ũ, F(ũ) and e.
func (g *gaussSeidel) predict() {
	price := g.work.x // Aᵀλ̃
	g.cone.Project(g.ut.lambda, floats.AddScaledTo(g.ut.lambda, g.u.lambda, -g.beta/g.tau, g.fu.lambda))
	g.a.ApplyT(price, g.ut.lambda)
	g.omega.Project(g.ut.x, floats.AddScaledTo(g.ut.x, g.u.x, -g.beta, floats.SubTo(g.ut.x, g.fx, price)))

	g.f(g.fxt, g.ut.x)
	floats.SubTo(g.fut.x, g.fxt, price)
	g.slack(g.fut.lambda, g.ut.x)
	floats.SubTo(g.e.x, g.u.x, g.ut.x)
	floats.SubTo(g.e.lambda, g.u.lambda, g.ut.lambda)
	g.calls.Operator++
	g.calls.Projection++
	g.calls.Product += 2
}

// Correct implements solve.Iterator.
func (g *gaussSeidel) Correct() {
	if g.balance != nil {
		g.balance.watch(g)
	}
	floats.SubTo(g.d1.x, g.e.x, g.xi.x)
	floats.SubTo(g.d1.lambda, g.e.lambda, g.xi.lambda)
	g.phi = g.e.dot(g.d1, g.tau)
	g.alpha = g.phi / g.d1.dot(g.d1, g.tau)
	if a := g.gamma * g.alpha; g.direction == D1 {
		floats.AddScaled(g.u.x, -a, g.d1.x)
		floats.AddScaled(g.u.lambda, -a, g.d1.lambda)
	} else {
		floats.AddScaled(g.u.x, -a*g.beta, g.fut.x)
		floats.AddScaled(g.u.lambda, -a*g.beta/g.tau, g.fut.lambda)
		g.project()
	}
	g.eval()
}

// project sets u = P[u].
func (g *gaussSeidel) project() {
	g.calls.Projection++
	g.omega.Project(g.u.x, g.u.x)
	g.cone.Project(g.u.lambda, g.u.lambda)
}

// eval sets f(x) and F(u).
func (g *gaussSeidel) eval() {
	g.calls.Operator++
	g.calls.Product += 2
	g.f(g.fx, g.u.x)
	g.a.ApplyT(g.fu.x, g.u.lambda)
	floats.SubTo(g.fu.x, g.fx, g.fu.x)
	g.slack(g.fu.lambda, g.u.x)
}

// Report implements solve.Iterator.
func (g *gaussSeidel) Report(s *solve.State) {
	g.measure(s)
	s.Method, s.X, s.Multipliers, s.Calls = g.name, g.u.x, g.u.lambda, g.calls
}

// measure sets the residuals of s to those at u.
func (g *gaussSeidel) measure(s *solve.State) {
	g.calls.Projection++
	s.Dual = residual.Natural(g.omega, g.u.x, g.fu.x, g.work.x)
	s.Primal = residual.Natural(g.cone, g.u.lambda, g.fu.lambda, g.work.lambda)
	s.Residual = max(s.Primal, s.Dual)
}

// AppendIterate implements solve.FixedPoint. The vector is (x, λ).
func (g *gaussSeidel) AppendIterate(dst []float64) []float64 {
	return append(append(dst, g.u.x...), g.u.lambda...)
}

// SetIterate implements solve.FixedPoint.
func (g *gaussSeidel) SetIterate(u []float64) {
	copy(g.u.lambda, u[copy(g.u.x, u):])
	g.project()
	g.eval()
}

// Certificate measures both distances of a step with the τ of that step.
func (g *gaussSeidel) Certificate(solution certify.Solution) certify.Certificate {
	x, lambda := slices.Clone(solution.X), slices.Clone(solution.Multipliers)
	distances := func() (float64, float64) {
		return certify.SquaredDistance(g.u.x, x), certify.SquaredDistance(g.u.lambda, lambda)
	}
	inX, inLambda := distances()
	return func() []certify.Inequality {
		before := inX + g.tau*inLambda
		inX, inLambda = distances()
		return []certify.Inequality{
			certify.Contraction("contraction", before, inX+g.tau*inLambda, max(g.gamma*(2-g.gamma)*g.alpha*g.phi, 0)),
			certify.Bound("least step", 0.5, g.alpha),
		}
	}
}
