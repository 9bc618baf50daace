package vi

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/internal/residual"
	"github.com/contraction-methods/contraction/pkg/linop"
	"github.com/contraction-methods/contraction/pkg/prox"
	"github.com/contraction-methods/contraction/pkg/set"
)

// Problem is a variational inequality. Give either F, or M and Q.
type Problem struct {
	// F writes the operator's value at u into dst, which never overlaps u. It
	// must not change or keep u.
	F func(dst, u []float64)

	// M and Q give a linear problem, F(u) = M u + Q, which is monotone when
	// M + Mᵀ is positive semidefinite. A nil Q is zero.
	M linop.Matrix
	Q []float64

	// Set is Ω. Nil is the whole space, where the problem is F(u) = 0.
	Set set.Set

	// Penalty, in place of a Set, is the θ of a mixed inequality (lecture 1):
	//
	//	θ(u) − θ(u*) + (u − u*)ᵀF(u*) ≥ 0  for all u.
	//
	// Every method then takes the prox of θ where it would project.
	Penalty prox.Function
}

// NCP returns the complementarity problem u ≥ 0, F(u) ≥ 0, uᵀF(u) = 0.
func NCP(f func(dst, u []float64)) Problem { return Problem{F: f, Set: set.Nonnegative{}} }

// LCP returns the linear complementarity problem u ≥ 0, Mu+q ≥ 0, uᵀ(Mu+q) = 0.
func LCP(m linop.Matrix, q []float64) Problem { return Problem{M: m, Q: q, Set: set.Nonnegative{}} }

// Residual returns ‖u − P[u − F(u)]‖∞, which is zero exactly at the solutions.
func (p Problem) Residual(u []float64) (float64, error) {
	o, err := p.oracle("u", u)
	if err != nil {
		return 0, fmt.Errorf("vi: %w", err)
	}
	f := make([]float64, o.n)
	if u == nil {
		u = make([]float64, o.n)
	}
	o.f(f, u)
	return o.residual(u, f, make([]float64, o.n)), nil
}

// oracle is a problem that has been checked, in the form the methods use.
type oracle struct {
	n     int
	f     func(dst, u []float64)
	m     linop.Operator // nil unless the problem is linear
	omega set.Set
	theta prox.Function // if not nil, it takes the place of omega
	unit  set.Set       // P, or the prox of θ with step 1
}

// prox sets dst = P[x], or prox_{tθ}(x).
func (o *oracle) prox(dst, x []float64, t float64) {
	if o.theta != nil {
		o.theta.Prox(dst, x, t)
	} else {
		o.omega.Project(dst, x)
	}
}

// enter projects u onto Ω, or takes its prox if θ is infinite there. It reports
// whether it did either.
func (o *oracle) enter(u []float64) bool {
	outside := o.theta == nil || math.IsInf(o.theta.Value(u), 1)
	if outside {
		o.prox(u, u, 1)
	}
	return outside
}

// residual returns the residual at u, where the operator is f. It overwrites work.
func (o *oracle) residual(u, f, work []float64) float64 {
	r := residual.Natural(o.unit, u, f, work)
	if o.theta != nil {
		// A prox moves even distant points, and rounding there can cancel F: a run
		// on its way to infinity must not look solved.
		r = max(r, 0x1p-53*floats.Norm(u, math.Inf(1)))
	}
	return r
}

// oracle checks the problem together with a point, which for a linear problem
// may be nil. The point's name is for error messages.
func (p Problem) oracle(name string, u []float64) (oracle, error) {
	o := oracle{n: len(u), f: p.F, omega: p.Set, theta: p.Penalty}
	if o.omega == nil {
		o.omega = set.Whole{}
	}
	switch o.unit = o.omega; {
	case p.Set != nil && p.Penalty != nil:
		return o, errors.New("the problem has both a Set and a Penalty; give one, or a Penalty whose prox includes the constraint")
	case p.F != nil && (p.M != nil || p.Q != nil):
		return o, errors.New("the problem has both F and M or Q; give either F, or M and Q")
	case p.M != nil:
		if err := o.linear(p.M, p.Q); err != nil {
			return o, err
		}
	case p.F == nil:
		return o, errors.New("the problem has no operator; give either F, or M and Q")
	case len(u) == 0:
		return o, fmt.Errorf("%s is empty; with F it must be given, as it sets the dimension", name)
	}
	if err := check.Vector(name, u, o.n); err != nil && u != nil {
		return o, err
	}
	if p.Penalty != nil {
		o.unit = set.Func(func(dst, x []float64) { p.Penalty.Prox(dst, x, 1) })
		return o, prox.Validate(p.Penalty, o.n)
	}
	return o, set.Validate(o.omega, o.n)
}

func (o *oracle) linear(matrix linop.Matrix, q []float64) error {
	m, err := linop.New(matrix)
	if err != nil {
		return fmt.Errorf("in M: %w", err)
	}
	n, cols := m.Dims()
	if n != cols {
		return fmt.Errorf("the matrix M is %d×%d; it must be square", n, cols)
	}
	if q == nil {
		q = make([]float64, n)
	}
	o.n, o.m = n, m
	o.f = func(dst, u []float64) {
		m.Apply(dst, u)
		floats.Add(dst, q)
	}
	return check.Vector("Q", q, n)
}
