package traffic

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// assignment is the state that the methods share: the routes found so far, the
// flows on them, and how far those are from equilibrium.
type assignment struct {
	*graph
	problem      Problem
	name         string
	calls        solve.Calls
	curves       []curve
	interactions []Interaction
	pairs        []pair // sorted by origin
	limited      []int  // the links that have a limit
	limit        []float64

	// By link: the flow, its cost, the multiplier of the limit, and the sum of the last two.
	flow, cost, toll, price []float64

	// What the latest evaluation found.
	total       float64 // Σ flow·cost, but never zero
	excess      float64 // Σ flow·price, less what the cheapest routes would cost
	overflow    float64 // the largest share by which a limit is exceeded
	uncollected float64 // Σ toll·(limit − flow), over the links below their limits
	newRoutes   int     // the number of new routes

	oldToll, growth []float64 // for proving infeasibility
	path            []int32
}

// pair is a trip with its routes.
type pair struct {
	trip     int // in Problem.Trips
	from, to int32
	demand   float64
	routes   []route
}

type route struct {
	links []int32 // from the destination backwards
	flow  float64
}

func (r route) sum(byLink []float64) (total float64) {
	for _, a := range r.links {
		total += byLink[a]
	}
	return total
}

// newAssignment checks the problem and takes the routes of start, which may be nil.
// Any other trip takes the route that is cheapest in an empty network.
func newAssignment(name string, p Problem, start *Result) (*assignment, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	s := &assignment{graph: newGraph(p), problem: p, name: name, interactions: p.Interactions}
	for _, v := range []*[]float64{&s.limit, &s.flow, &s.cost, &s.toll, &s.price, &s.oldToll, &s.growth} {
		*v = make([]float64, len(p.Links))
	}
	for a, l := range p.Links {
		s.curves = append(s.curves, p.curve(l))
		if l.Limit > 0 && check.IsFinite(l.Limit) {
			s.limited, s.limit[a] = append(s.limited, a), l.Limit
		}
	}
	for i, t := range p.Trips {
		if t.Flow == 0 || t.From == t.To {
			continue
		}
		for _, node := range []int{t.From, t.To} {
			if _, ok := s.index[node]; !ok {
				return nil, unreachable(t, fmt.Sprintf(": no link touches node %d", node))
			}
		}
		s.pairs = append(s.pairs, pair{trip: i, from: s.index[t.From], to: s.index[t.To], demand: t.Flow})
	}
	slices.SortStableFunc(s.pairs, func(a, b pair) int { return cmp.Compare(a.from, b.from) })

	s.load()
	if start != nil {
		if err := s.startFrom(p, start); err != nil {
			return nil, err
		}
	}
	for w := range s.pairsWithTrees(s.cost) {
		if s.via[w.to] < 0 {
			var note string
			if p.FirstThruNode > 1 {
				note = fmt.Sprintf(" (nodes below %d are closed to through traffic)", p.FirstThruNode)
			}
			return nil, unreachable(p.Trips[w.trip], note)
		}
		if w.routes == nil {
			w.routes = []route{{s.trace(nil, w.to), w.demand}}
		}
	}
	s.load()
	return s, nil
}

func unreachable(t Trip, note string) error {
	return fmt.Errorf("a flow of %v must go from node %d to node %d, but no route leads there%s", t.Flow, t.From, t.To, note)
}

// pairsWithTrees returns an iterator over the pairs, during which the graph holds the
// tree of cheapest routes from the pair's origin.
func (s *assignment) pairsWithTrees(cost []float64) func(func(*pair) bool) {
	return func(yield func(*pair) bool) {
		for i := range s.pairs {
			if w := &s.pairs[i]; i == 0 || w.from != s.pairs[i-1].from {
				s.calls.Prox++
				s.shortestPaths(w.from, cost)
			}
			if !yield(&s.pairs[i]) {
				return
			}
		}
	}
}

// load computes the flows and costs of the links from the flows of the routes.
func (s *assignment) load() {
	clear(s.flow)
	for _, w := range s.pairs {
		for _, r := range w.routes {
			for _, a := range r.links {
				s.flow[a] += r.flow
			}
		}
	}
	s.costs(s.cost, s.flow)
}

// costs sets dst to the cost of each link at the given flows.
func (s *assignment) costs(dst, flow []float64) {
	s.calls.Operator++
	for a, v := range flow {
		dst[a], _ = s.curves[a].at(v)
	}
	for _, x := range s.interactions {
		dst[x.Link] += x.Slope * flow[x.With]
	}
}

// evaluate measures the loaded flows with the current tolls, and gives each pair
// its cheapest route, as yet unused, if it lacks one as cheap.
func (s *assignment) evaluate() {
	s.evaluatePrices()
	s.excess, s.newRoutes = 0, 0
	for w := range s.pairsWithTrees(s.price) {
		cheapest, known := s.distance[w.to], math.Inf(1)
		for _, r := range w.routes {
			price := r.sum(s.price)
			s.excess += r.flow * max(price-cheapest, 0)
			known = min(known, price)
		}
		if cheapest < known*(1-1e-14) { // the two add the same links in opposite orders
			s.path = s.trace(s.path[:0], w.to)
			if !slices.ContainsFunc(w.routes, func(r route) bool { return slices.Equal(r.links, s.path) }) {
				w.routes = append(w.routes, route{links: slices.Clone(s.path)})
				s.newRoutes++
			}
		}
	}
}

// evaluatePrices sets the prices, and what evaluate can find without the routes.
func (s *assignment) evaluatePrices() {
	floats.AddTo(s.price, s.cost, s.toll)
	s.total = cmp.Or(floats.Dot(s.flow, s.cost), floats.Dot(s.flow, s.price), 1)
	s.overflow, s.uncollected = 0, 0
	for _, a := range s.limited {
		s.overflow = max(s.overflow, s.flow[a]/s.limit[a]-1)
		s.uncollected += s.toll[a] * max(s.limit[a]-s.flow[a], 0)
	}
}

// infeasible looks for a proof that no flows respect the limits. Take any
// charges y ≥ 0 on the limited links: flows within the limits pay at most
// Σ y·limit, and all flows pay at least what the cheapest routes cost. When the
// limits cannot be met the tolls grow for ever, and their growth is a y for
// which the second sum exceeds the first.
func (s *assignment) infeasible() bool {
	var most, least float64
	for _, a := range s.limited {
		s.growth[a], s.oldToll[a] = max(s.toll[a]-s.oldToll[a], 0), s.toll[a]
		most += s.growth[a] * s.limit[a]
	}
	if s.overflow == 0 || most == 0 {
		return false
	}
	for w := range s.pairsWithTrees(s.growth) {
		least += w.demand * s.distance[w.to]
	}
	return least > most*(1+1e-10)
}

// beckmann returns the sum of the areas under the links' costs.
func (s *assignment) beckmann(flow []float64) (total float64) {
	for a, v := range flow {
		total += s.curves[a].integral(v)
	}
	return total
}

// Report implements solve.Iterator.
func (s *assignment) Report(state *solve.State) {
	state.Method, state.X, state.Calls = s.name, s.flow, s.calls
	state.Primal, state.Dual = s.overflow, (s.excess+s.uncollected)/s.total
	state.Residual = max(state.Primal, state.Dual)
	if !check.IsFinite(s.total) {
		state.Residual = math.NaN()
	}
	if state.Multipliers = nil; len(s.limited) > 0 {
		state.Multipliers = s.toll
	}
	if len(s.interactions) == 0 {
		state.Objective = s.beckmann(s.flow)
	}
}

func (s *assignment) state() *assignment { return s }

// Certificate takes the equilibrium's link flows for solution.X. Its claim is about
// the present flows and all routes, known or not, so adding a route leaves no step uncovered.
func (s *assignment) Certificate(solution certify.Solution) certify.Certificate {
	if len(s.interactions) > 0 {
		return nil
	}
	least := s.beckmann(solution.X)
	return func() []certify.Inequality {
		bound := s.excess + floats.Dot(s.toll, s.limit) - floats.Dot(s.toll, s.flow)
		return []certify.Inequality{{Name: "gap bounds the error", Gain: bound, Guaranteed: s.beckmann(s.flow) - least, Scale: least}}
	}
}

// totalDemand returns the flow of all trips, but never zero.
func (s *assignment) totalDemand() (total float64) {
	for _, w := range s.pairs {
		total += w.demand
	}
	return cmp.Or(total, 1)
}
