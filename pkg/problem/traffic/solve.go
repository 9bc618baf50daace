package traffic

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/internal/finitejson"
	"github.com/contraction-methods/contraction/pkg/internal/foreign"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// Method is a method for traffic equilibrium, with its parameters.
//
// A method from another package reports link flows as X, and tolls as Multipliers.
// [Solve] computes the residuals from those alone, with negative entries set to zero.
// Primal then also covers the flow that a node gains or loses, as a share of all demand.
// Before it calls such flows solved, Solve looks for routes that carry the trips within
// them, and returns an error if it finds none.
type Method interface {
	// Start checks the problem and the parameters, and returns the method ready
	// for its first step. It changes neither.
	Start(p Problem) (solve.Iterator, error)
}

// ownMethod is a method of this package. It can start from an earlier result.
type ownMethod interface {
	start(p Problem, from *Result) (iterator, error)
}

// iterator is a method of this package at work.
type iterator interface {
	solve.Iterator
	state() *assignment
}

// Result is the outcome of a run. In the embedded result,
//
//   - X is the flow of each link.
//   - Multipliers is the toll that enforces each link's Limit, in units of cost,
//     or nil if no link has one.
//   - Dual is the relative gap: what travellers would save by all taking their
//     cheapest routes at present costs and tolls, plus the tolls not collected
//     on links below their limits, as a share of TotalCost.
//   - Primal is the largest share by which a flow exceeds its limit.
//   - Residual is the larger of the two. It has no units.
//   - Objective is Beckmann's, the sum of the areas under the links' costs, or
//     NaN if there are Interactions.
//   - Calls counts loadings of the network as Operator, and trees of cheapest
//     routes as Prox.
type Result struct {
	solve.Result

	// Costs is the cost of each link and TotalCost is Σ flow·cost, both without
	// the Multipliers.
	Costs     []float64
	TotalCost float64

	// Routes lists the routes in use, trip by trip. Link flows are unique when
	// costs are strictly monotone, but their split into routes seldom is. It is nil
	// for a method that reports only link flows.
	Routes []Route
}

// MarshalJSON writes all the fields, in the way of solve.Result.
func (r Result) MarshalJSON() ([]byte, error) { return finitejson.Marshal(r) }

// Route is a way through the network, and the traffic on it.
type Route struct {
	Trip  int   // an index into Problem.Trips
	Links []int // indices into Problem.Links, in the order travelled
	Flow  float64
	Cost  float64 // with the Multipliers
}

// Solve finds the equilibrium, starting with every trip on the route that is
// cheapest in an empty network. Nil settings are the defaults. A nil method is
// [RouteProjection], or [ProjectionContraction] if there are Interactions.
//
// An error means bad input, such as a trip that has no route. Limits that
// cannot be met give the status Infeasible once that is proved.
func Solve(ctx context.Context, p Problem, settings *solve.Settings, method Method) (*Result, error) {
	return SolveFrom(ctx, p, nil, settings, method)
}

// SolveFrom is [Solve] from the Routes and Multipliers of an earlier result. Link flows
// alone are no start, as they do not say which trip takes which route. A nil start is
// that of Solve.
//
// Costs, limits and demand may have changed, and links and trips may have been added at
// the end of their lists. A trip's demand is split among its routes in the proportions
// of their flows. A trip without routes starts as in Solve. The Multipliers must be nil
// or have an entry for each link. A route that its trip cannot take is an error, and so
// is any start for a method from another package.
func SolveFrom(ctx context.Context, p Problem, start *Result, settings *solve.Settings, method Method) (*Result, error) {
	it, s, err := p.start(ctx, start, settings, method)
	if err != nil {
		return nil, fmt.Errorf("traffic: %w", err)
	}
	run, err := solve.Run(ctx, it, settings)
	if run == nil {
		return nil, err
	}
	res := &Result{Result: *run}
	s.addCostsAndRoutes(res)
	return res, err
}

// start returns the method ready for its first step, and the assignment that holds its flows.
func (p Problem) start(ctx context.Context, from *Result, settings *solve.Settings, method Method) (solve.Iterator, *assignment, error) {
	if method == nil {
		method = RouteProjection{}
		if len(p.Interactions) > 0 {
			method = ProjectionContraction{}
		}
	}
	if err := check.NotNil("the method", method); err != nil {
		return nil, nil, err
	}
	if foreign.Is[Problem](method) {
		if from != nil {
			return nil, nil, fmt.Errorf("a %T takes no start; only the methods of this package do", method)
		}
		return startForeign(ctx, p, settings, method)
	}
	it, err := method.(ownMethod).start(p, from)
	if err != nil {
		return nil, nil, err
	}
	return it, it.state(), nil
}

func (s *assignment) addCostsAndRoutes(res *Result) {
	res.Costs, res.TotalCost = slices.Clone(s.cost), floats.Dot(s.flow, s.cost)
	for _, w := range s.pairs {
		for _, r := range w.routes {
			if r.flow == 0 {
				continue
			}
			links := make([]int, 0, len(r.links))
			for _, a := range slices.Backward(r.links) {
				links = append(links, int(a))
			}
			res.Routes = append(res.Routes, Route{Trip: w.trip, Links: links, Flow: r.flow, Cost: r.sum(s.price)})
		}
	}
	slices.SortStableFunc(res.Routes, func(a, b Route) int { return cmp.Compare(a.Trip, b.Trip) })
}
