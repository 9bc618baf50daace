package vi

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/set"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// Gap returns the gap function of lecture 19 at a point u of Ω:
//
//	max (u − v)ᵀF(v)  over v in Ω with ‖v − u‖ ≤ radius.
//
// It is zero at the solutions and positive elsewhere. For a bounded Ω, a radius
// of at least the diameter gives the maximum over all of Ω, which in a matrix
// game is the duality gap.
//
// The problem must be monotone and given by M and Q, for then the maximand is
// concave. The result is accurate to 1e-6 of itself plus 1e-9·radius·‖F(u)‖.
// For any other problem, [Problem.GapBound] gives an upper bound.
func (p Problem) Gap(ctx context.Context, u []float64, radius float64) (float64, error) {
	o, near, fu, err := p.around(u, radius)
	if err == nil && o.m == nil {
		err = errors.New("the gap can be computed only for a problem given by M and Q; for F use GapBound")
	}
	if err != nil {
		return 0, fmt.Errorf("vi: %w", err)
	}

	// Minimize h(v) = (v − u)ᵀF(v), whose gradient is F(v) + Mᵀ(v − u), from the
	// point that is the answer when M is skew.
	offset, product := make([]float64, o.n), make([]float64, o.n)
	gradient := func(dst, v []float64) {
		o.f(dst, v)
		o.m.ApplyT(product, floats.SubTo(offset, v, near.centre))
		floats.Add(dst, product)
	}
	v, fv := make([]float64, o.n), make([]float64, o.n)
	near.furthest(v, fu)
	it, _, err := inner(oracle{n: o.n, f: gradient, omega: near})
	if err != nil {
		return 0, fmt.Errorf("vi: %w", err)
	}
	copy(it.U, v)
	floor := 1e-9 * radius * floats.Norm(fu, 2)
	for range solve.DefaultMaxIterations {
		o.f(fv, it.U)
		gap := floats.Dot(floats.SubTo(offset, near.centre, it.U), fv)
		slope := it.FU()
		near.furthest(v, slope) // h lies above its tangent, which is least at v
		if left := floats.Dot(floats.SubTo(v, it.U, v), slope); left <= 1e-6*gap+floor {
			return max(gap, 0), nil
		}
		if err := it.Predict(ctx); errors.Is(err, solve.ErrStalled) {
			return max(gap, 0), nil // the maximizer, to the last digit
		} else if err != nil {
			return 0, fmt.Errorf("vi: while computing the gap: %w", err)
		}
		it.Correct()
	}
	return 0, errors.New("vi: the search for the gap did not converge; M + Mᵀ is indefinite or very ill-conditioned")
}

// GapBound returns
//
//	max (u − v)ᵀF(u)  over v in Ω with ‖v − u‖ ≤ radius,
//
// for a point u of Ω, to within 1e-9·radius·‖F(u)‖. It too is zero exactly at
// the solutions. For monotone F it is at least [Problem.Gap], and for a skew M
// equal to it. It takes one call of F and about a hundred projections.
func (p Problem) GapBound(u []float64, radius float64) (float64, error) {
	o, near, fu, err := p.around(u, radius)
	if err != nil {
		return 0, fmt.Errorf("vi: %w", err)
	}
	v := make([]float64, o.n)
	near.furthest(v, fu)
	return max(floats.Dot(floats.SubTo(v, near.centre, v), fu), 0), nil
}

// around checks the arguments of a gap, and returns the set that v ranges over
// and F(u).
func (p Problem) around(u []float64, radius float64) (o oracle, near *neighbourhood, fu []float64, err error) {
	o, err = p.oracle("u", u)
	if err := cmp.Or(err, check.Positive("radius", radius)); err != nil {
		return o, nil, nil, err
	}
	if o.theta != nil {
		return o, nil, nil, errors.New("the gap is computed for a problem with a Set, not a Penalty")
	}
	u = orZeros(u, o.n)
	near = &neighbourhood{omega: o.omega, centre: slices.Clone(u), radius: radius, towards: make([]float64, o.n)}
	o.omega.Project(near.centre, u)
	if d := floats.Distance(u, near.centre, 2); d > 1e-9*(radius+floats.Norm(u, 2)) {
		return o, nil, nil, fmt.Errorf("u is %.3g away from the set; the gap is defined only in it, so project u first", d)
	}
	fu = make([]float64, o.n)
	o.f(fu, near.centre)
	return o, near, fu, check.Finite("F(u)", fu)
}

// neighbourhood is the part of Ω within radius of a centre in Ω. Giving the
// ball a multiplier shows that the projection of x onto it lies on the arc
// P[centre + t(x − centre)], whose distance from the centre grows with t.
type neighbourhood struct {
	omega           set.Set
	centre, towards []float64
	radius          float64
}

func (s *neighbourhood) Project(dst, x []float64) {
	floats.SubTo(s.towards, x, s.centre)
	s.follow(dst, 1)
}

// furthest sets dst to a point that minimizes gᵀv. The arc's point at t misses
// the minimum by at most radius²/(2t).
func (s *neighbourhood) furthest(dst, g []float64) {
	size := cmp.Or(floats.Norm(g, 2), 1)
	for i, v := range g {
		s.towards[i] = -v / size
	}
	s.follow(dst, 1e9*s.radius)
}

// follow sets dst to the arc's point at t = end, or to the point where it
// leaves the ball if that comes first.
func (s *neighbourhood) follow(dst []float64, end float64) {
	inside := func(t float64) bool {
		s.omega.Project(dst, floats.AddScaledTo(dst, s.centre, t, s.towards))
		return floats.Distance(dst, s.centre, 2) <= s.radius
	}
	if inside(end) {
		return
	}
	low, high := s.radius/floats.Norm(s.towards, 2), end // a projection lengthens no step
	for range 60 {
		if mid := math.Sqrt(low) * math.Sqrt(high); inside(mid) {
			low = mid
		} else {
			high = mid
		}
	}
	inside(low)
}
