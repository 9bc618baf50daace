package vi

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// Ergodic runs another method and answers with a weighted average of its
// predictors (lecture 19):
//
//	ū = Σ w ũ / W,  W = Σ w,
//
// where a step's weight w is γαβ, or β for extragradient. For monotone F,
//
//	(ū − v)ᵀF(v) ≤ ‖v − u⁰‖²/(2W)  for every v in Ω.
//
// A Penalty adds θ(ū) − θ(v) on the left. If F is Lipschitz, W grows in proportion to the number of steps k, so the
// [Problem.Gap] of ū is O(1/k). The theorem is Nemirovski's for extragradient
// ("Prox-method with rate of convergence O(1/t) for variational inequalities")
// and Cai, Gu and He's for projection and contraction.
//
// The average is seldom better than its guarantee, while the method's own point
// often converges linearly: do not expect a tight tolerance of it. The residual
// is that of ū, and costs one more call of F a step. The iterator is an
// [Averager].
type Ergodic struct {
	// Method is any method. Nil means [ProjectionContraction]. The rate is claimed for
	// that, [Extragradient], [ProximalPoint], and a [Custom] method with a Weight.
	Method Method
}

// Averager is the iterator of an [Ergodic] run, as an observer finds it in
// solve.Snapshot.
type Averager interface {
	solve.Iterator
	// Weight returns W, the sum of the weights so far.
	Weight() float64
}

// Start implements [Method].
func (m Ergodic) Start(p Problem, start []float64) (solve.Iterator, error) {
	it, err := solve.WithAverage(m.Method).Start(p, start)
	if err != nil {
		return nil, err
	}
	return ergodic{it.(average)}, nil
}

// average is the iterator of solve.WithAverage.
type average interface {
	solve.Measured
	Weight() float64
	Unwrap() (solve.Iterator, int)
}

type ergodic struct{ average }

// Certificate adds the rate to the claims of the method, if it gives its weights and the
// run has had no jump.
func (m ergodic) Certificate(solution certify.Solution) certify.Certificate {
	inner, _ := m.Unwrap()
	claims := certify.Of(inner, solution)
	if w, ok := inner.(*Iterator); ok && w.method.Weight != nil && m.Weight() == 0 {
		return certify.Join(claims, w.guarded(m.rate(w)))
	}
	return claims
}

// rate tests the bound at v = P[u⁰ − Σ w F(ũ)], where the proof has the least room to
// spare; for a skew M no other v comes closer to breaking it.
func (m ergodic) rate(w *Iterator) certify.Certificate {
	o := w.uncounted
	first, aim := slices.Clone(w.U), slices.Clone(w.U)
	v, f := make([]float64, o.n), make([]float64, o.n)
	return func() []certify.Inequality {
		weight := w.method.Weight(w)
		switch {
		case weight < 0:
			return []certify.Inequality{certify.Bound("weight not negative", 0, weight)}
		case m.Weight() == 0:
			return nil // there is no average yet
		}
		var mean solve.State
		m.Report(&mean)
		o.f(f, w.UTilde)
		floats.AddScaled(aim, -weight, f)
		o.prox(v, aim, m.Weight())
		o.f(f, v)
		var penalty float64
		if o.theta != nil {
			if penalty = o.theta.Value(mean.X) - o.theta.Value(v); math.IsNaN(penalty) {
				return nil // θ has no known values
			}
		}
		limit := certify.SquaredDistance(v, first) / (2 * m.Weight())
		return []certify.Inequality{certify.Bound("ergodic rate", penalty+floats.Dot(floats.SubTo(v, mean.X, v), f), limit)}
	}
}
