package price

import (
	"cmp"
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/internal/check"
)

// Equilibrium is what the traders do under one policy.
type Equilibrium struct {
	// Flow is x, with a row for each source and a column for each market.
	Flow *mat.Dense

	// Supply and Demand are s and d, the row and column sums of Flow.
	Supply, Demand []float64

	// Surplus is ½Σas² + ½Σbd² + ½Σcx², the gain of producers, consumers and
	// carriers together. As a function of the policy it is convex, with gradient
	// (−s, d).
	Surplus float64
}

// Equilibrium returns the traders' response to a policy: m taxes followed by n
// subsidies, of either sign. A nil policy is the free market.
func (k Market) Equilibrium(policy []float64) (*Equilibrium, error) {
	size := len(k.SupplyPrice) + len(k.DemandPrice)
	if policy == nil {
		policy = make([]float64, size)
	}
	if err := cmp.Or(k.validate(), check.Vector("policy", policy, size)); err != nil {
		return nil, fmt.Errorf("price: %w", err)
	}
	t := newTraders(k)
	if err := t.respond(policy); err != nil {
		return nil, fmt.Errorf("price: %w", err)
	}
	volume := make([]float64, size)
	e := &Equilibrium{Flow: mat.NewDense(t.m, t.n, nil), Supply: volume[:t.m:t.m], Demand: volume[t.m:]}
	for i := range volume {
		volume[i] = t.volume(i)
		e.Surplus += volume[i] * volume[i] / t.inverseSlope[i] / 2
	}
	e.Flow.Apply(func(i, j int, _ float64) float64 {
		x := t.flow(t.prices, i, j)
		e.Surplus += t.slope.At(i, j) * x * x / 2
		return x
	}, e.Flow)
	return e, nil
}
