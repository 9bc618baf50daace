package set

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/internal/scratch"
)

// A point just projected misses its set by rounding; this much is forgiven.
const rounding = 1e-9

// Support returns the support function of s at y: the supremum of yᵀx over the
// set, which may be +Inf. A y within 1e-9·(1 + ‖y‖) of where it is finite counts
// as being there. The result is NaN if there is no formula: for a [BoxSlice],
// an [Intersection] and a set of your own.
func Support(s Set, y []float64) float64 {
	if floats.HasNaN(y) {
		return math.NaN()
	}
	switch s := s.(type) {
	case Point:
		return dot(s.At, y)
	case Ball:
		return dot(s.Center, y) + s.Radius*floats.Norm(y, 2)
	case L1Ball:
		return s.Radius * floats.Norm(y, math.Inf(1))
	case LInfBall:
		return s.Radius * floats.Norm(y, 1)
	case Simplex:
		return s.Sum * floats.Max(y)
	case *SpectralBall:
		s.svd.FactorizeValues(y, s.Rows, s.Cols)
		return s.Radius * floats.Sum(s.svd.Values)
	case *NuclearBall:
		s.svd.FactorizeValues(y, s.Rows, s.Cols)
		return s.Radius * s.svd.Values[0]
	case Product:
		sum := 0.0
		for _, b := range s {
			sum, y = sum+Support(b.Set, y[:b.Size]), y[b.Size:]
		}
		return sum
	}
	rest := scratch.Get(len(y))
	defer scratch.Put(rest)
	value := unboundedSupport(s, y, rest)
	if !math.IsNaN(value) && floats.Norm(rest, 2) > rounding*(1+floats.Norm(y, 2)) {
		return math.Inf(1)
	}
	return value
}

// unboundedSupport writes into rest the part of y along which s goes on for
// ever, and returns the support of the other part.
func unboundedSupport(s Set, y, rest []float64) (value float64) {
	copy(rest, y)
	remove := func(h Hyperplane, least float64) float64 {
		length := floats.Norm(h.Normal, 2)
		along := max(floats.Dot(h.Normal, y)/length/length, least)
		floats.AddScaled(rest, -along, h.Normal)
		return along * h.Offset
	}
	switch s := s.(type) {
	case Whole, Nonnegative, SecondOrderCone, *PSD:
		s.Project(rest, y)
	case HalfSpace:
		value = remove(Hyperplane(s), 0)
	case Hyperplane:
		value = remove(s, math.Inf(-1))
	case Affine:
		if s.sparse != nil {
			if s.sparse.solve(rest, y, nil) {
				return floats.Dot(y, s.sparse.shortest)
			}
			var err error
			if s, err = s.sparse.dense(); err != nil {
				return math.NaN()
			}
		}
		for _, h := range s.planes {
			value += remove(h, math.Inf(-1))
		}
	case Box:
		for i, v := range y {
			bound, upper := s.bounds(i)
			if v > 0 {
				bound = upper
			}
			if check.IsFinite(bound) {
				value, rest[i] = value+v*bound, 0
			}
		}
	default:
		return math.NaN()
	}
	return value
}

// dot returns cᵀy, where a nil c is the origin.
func dot(c, y []float64) float64 {
	if c == nil {
		return 0
	}
	return floats.Dot(c, y)
}
