package prox

import (
	"cmp"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/internal/scratch"
	"github.com/contraction-methods/contraction/pkg/set"
)

// Distance is h(x) = Weight·d(x), where d is the distance to Set. Its prox is
//
//	u = x + min(1, t·Weight/d(x))·(P(x) − x).
type Distance struct {
	Weight float64
	Set    set.Set
}

// Value costs one projection.
func (f Distance) Value(x []float64) float64 { return f.Weight * distance(f.Set, x) }

// Prox moves x towards the set by t·Weight, or to the set if that is nearer.
func (f Distance) Prox(dst, x []float64, t float64) {
	p := scratch.Get(len(x))
	defer scratch.Put(p)
	f.Set.Project(p, x)
	L2{f.Weight}.Prox(dst, floats.SubTo(dst, x, p), t)
	floats.Add(dst, p)
}

// Validate checks the set, and that Weight is positive.
func (f Distance) Validate(n int) error {
	return cmp.Or(set.Validate(f.Set, n), check.Positive("Distance.Weight", f.Weight))
}

func distance(s set.Set, x []float64) float64 {
	p := scratch.Get(len(x))
	defer scratch.Put(p)
	s.Project(p, x)
	floats.Sub(p, x)
	return floats.Norm(p, 2)
}
