package traffic

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/internal/foreign"
	"github.com/contraction-methods/contraction/pkg/solve"
)

const (
	// A gap of ε fixes link flows only to about √ε. So routes may exceed the reported flows
	// by that share of the largest flow, and always by leastMargin. Less would be slow.
	leastMargin = 1e-3

	// routingIterations is many times what flows that do carry the trips have needed.
	routingIterations = 2000
)

// linkFlows measures the reports of a method from another package, whose routes are unknown.
type linkFlows struct {
	*assignment
	tolerance float64
	stopped   func() bool // the run is cancelled, or out of time
	routed    bool        // the trips are known to fit into the present flows
	imbalance []float64   // by node
}

// startForeign starts a method from another package. The assignment that it returns
// follows the method's reports.
func startForeign(ctx context.Context, p Problem, settings *solve.Settings, method Method) (solve.Iterator, *assignment, error) {
	s, err := newAssignment("", p, nil)
	if err != nil {
		return nil, nil, err
	}
	it, err := method.Start(p)
	if err := cmp.Or(err, check.NotNil("the method's iterator", it)); err != nil {
		return nil, nil, err
	}
	if own, ok := it.(iterator); ok && foreign.Same(&own.state().problem, &p) {
		return it, own.state(), nil
	}
	for i := range s.pairs {
		s.pairs[i].routes = nil
	}
	given, started := *cmp.Or(settings, new(solve.Settings)), time.Now()
	m := &linkFlows{assignment: s, tolerance: cmp.Or(given.Tolerance, solve.DefaultTolerance), imbalance: make([]float64, len(s.out))}
	m.stopped = func() bool { return ctx.Err() != nil || given.TimeLimit > 0 && time.Since(started) > given.TimeLimit }
	return solve.Checked(it, m.measure), s, nil
}

func (m *linkFlows) measure(s *solve.State) error {
	if err := cmp.Or(check.Length("X", s.X, len(m.flow)), m.setTolls("Multipliers", s.Multipliers)); err != nil {
		return err
	}
	for a, v := range s.X {
		v = max(v, 0)
		m.routed, m.flow[a] = m.routed && v == m.flow[a], v
	}
	m.name = s.Method
	claimed := s.Calls
	m.evaluate()
	m.Report(s)
	s.Calls = new(foreign.Counter).Calls(claimed, m.calls)
	s.Primal = max(s.Primal, m.largestImbalance())
	var err error
	if max(s.Residual, s.Primal) <= m.tolerance && !m.routed {
		if m.routed, err = m.findRoutes(); !m.routed {
			s.Primal = 1 // nothing is known to be carried
		}
	}
	s.Residual = max(s.Residual, s.Primal)
	return err
}

// evaluate finds the gap without the routes. Flows that leave demand out can cost less than
// the cheapest routes, which counts as a gap too.
func (m *linkFlows) evaluate() {
	m.costs(m.cost, m.flow)
	m.evaluatePrices()
	gap := floats.Dot(m.flow, m.price)
	for w := range m.pairsWithTrees(m.price) {
		gap -= w.demand * m.distance[w.to]
	}
	m.excess = math.Abs(gap)
}

// largestImbalance returns the most flow that a node gains or loses, as a share of all demand.
func (m *linkFlows) largestImbalance() float64 {
	clear(m.imbalance)
	for a, v := range m.flow {
		m.imbalance[m.tail[a]] -= v
		m.imbalance[m.head[a]] += v
	}
	for _, w := range m.pairs {
		m.imbalance[w.from] += w.demand
		m.imbalance[w.to] -= w.demand
	}
	return floats.Norm(m.imbalance, math.Inf(1)) / m.totalDemand()
}

// findRoutes checks that the trips fit into the link flows. Flows can balance at every node
// and have no gap, yet take the travellers to each other's destinations. The check is itself a
// traffic problem, with the flows as limits. It returns false and no error if the run is stopped.
func (m *linkFlows) findRoutes() (bool, error) {
	p := Problem{Links: slices.Clone(m.problem.Links), Trips: m.problem.Trips, FirstThruNode: m.problem.FirstThruNode}
	margin := max(math.Sqrt(m.tolerance), leastMargin) * floats.Max(m.flow)
	for a, l := range p.Links {
		p.Links[a] = Link{From: l.From, To: l.To, FreeFlow: m.price[a], Limit: m.flow[a] + margin/2}
	}
	it, err := RouteProjection{}.start(p, nil)
	if err != nil {
		return false, err
	}
	for range routingIterations {
		if slices.EqualFunc(it.state().flow, m.flow, func(routed, reported float64) bool { return routed <= reported+margin }) {
			return true, nil
		}
		if m.stopped() {
			return false, nil
		}
		if it.Predict(context.Background()) != nil { // which is quick
			break
		}
		it.Correct()
	}
	return false, errors.New("the link flows have no gap, but no routes for the trips were found within them")
}
