package price

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/gradient"
	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/internal/finitejson"
	"github.com/contraction-methods/contraction/pkg/set"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// Operator returns the black box F(u) = (MaxSupply − s(u), d(u) − MinDemand), for
// vi.NCP or as a Gradient. Both of its arguments have m + n entries. Each call
// finds an equilibrium, starting from the last one, so it is not for concurrent
// use; if there is none within float64, F is NaN.
//
// Bounds that no policy can meet give an error that wraps solve.ErrInfeasible.
func (k Market) Operator() (func(dst, u []float64), error) {
	if err := cmp.Or(k.validate(),
		entries("MaxSupply", k.MaxSupply, len(k.SupplyPrice), check.Nonnegative),
		entries("MinDemand", k.MinDemand, len(k.DemandPrice), check.Nonnegative),
	); err != nil {
		return nil, fmt.Errorf("price: %w", err)
	}
	if most, least := floats.Sum(k.MaxSupply), floats.Sum(k.MinDemand); least > most*(1+1e-14) {
		return nil, fmt.Errorf("price: %w: MinDemand adds up to %v, and MaxSupply to only %v", solve.ErrInfeasible, least, most)
	}
	t, bound := newTraders(k), slices.Concat(k.MaxSupply, k.MinDemand)
	return func(dst, u []float64) {
		err := t.respond(u)
		for i, b := range bound {
			switch {
			case err != nil:
				dst[i] = math.NaN()
			case i < t.m:
				dst[i] = b - t.volume(i)
			default:
				dst[i] = t.volume(i) - b
			}
		}
	}, nil
}

// Result is a policy and what comes of it. X holds the taxes followed by the
// subsidies, the residual is ‖min(X, F(X))‖∞, and Calls.Operator counts the
// policies that were tried.
type Result struct {
	*solve.Result
	*Equilibrium

	// Tax and Subsidy are the two parts of X.
	Tax, Subsidy []float64
}

// MarshalJSON writes the fields of the run and of the equilibrium side by side, with null
// for a number that is NaN or infinite.
func (r Result) MarshalJSON() ([]byte, error) { return finitejson.Marshal(r) }

// Solve is [SolveFrom] the free market, with no taxes or subsidies.
func Solve(ctx context.Context, k Market, settings *solve.Settings, method gradient.Method) (*Result, error) {
	return SolveFrom(ctx, k, solve.Point{}, settings, method)
}

// SolveFrom finds the policy. The X of start holds taxes followed by subsidies, as a
// result's does; nil is the free market. There are no multipliers. Nil settings are the
// defaults. A nil method is gradient.ProjectedGradient, with a first β of the least slope
// a or b, which is at most 1/L in any units.
func SolveFrom(ctx context.Context, k Market, start solve.Point, settings *solve.Settings, method gradient.Method) (*Result, error) {
	f, err := k.Operator()
	if err != nil {
		return nil, err
	}
	m := len(k.SupplyPrice)
	size := m + len(k.DemandPrice)
	if start.X == nil {
		start.X = make([]float64, size)
	}
	if err := cmp.Or(check.Vector("start.X", start.X, size), check.Length("start.Multipliers", start.Multipliers, 0)); err != nil {
		return nil, fmt.Errorf("price: %w", err)
	}
	least := min(floats.Min(k.SupplySlope), floats.Min(k.DemandSlope))
	if method == nil {
		method = gradient.ProjectedGradient{Beta: least}
	}
	p := gradient.Problem{Gradient: f, Lipschitz: 1 / least, Set: set.Nonnegative{}}
	run, err := gradient.Solve(ctx, p, start.X, settings, method)
	if run == nil {
		return nil, fmt.Errorf("price: %w", err)
	}
	if len(run.X) != size { // the method has no point yet, or err says what is wrong with it
		run.X = slices.Clone(start.X)
	}
	e, errLast := k.Equilibrium(run.X)
	return &Result{Result: run, Equilibrium: e, Tax: run.X[:m:m], Subsidy: run.X[m:]}, cmp.Or(err, errLast)
}
