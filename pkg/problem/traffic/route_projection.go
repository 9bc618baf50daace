package traffic

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/contraction-methods/contraction/pkg/solve"
)

// RouteProjection is gradient projection on the route flows of one trip at a
// time, after Bertsekas and Gafni, and Jayakrishnan, Tsai, Prashker and
// Rajadhyaksha ("A faster path-based algorithm for traffic assignment"). It
// minimizes Beckmann's objective, so it is for problems without Interactions.
//
// An iteration adds each trip's cheapest route, and then sweeps over the trips
// several times. From each dearer route it moves to the cheapest one the flow
//
//	min(flow, difference in cost / derivative of that difference),
//
// corrected by bisection wherever this Newton step is far off.
//
// Limits are met by the augmented Lagrangian method (lecture 7): a link at flow
// v is charged max(0, λ + r(v − Limit)), and that charge becomes its next λ.
//
// Its certificate is that of convexity: the objective exceeds its least value by
// at most the relative gap times the total cost.
type RouteProjection struct {
	// Unchecked allows Interactions, which are then held constant during each
	// iteration. That is known as diagonalization. It is fast when they are
	// weak, and can cycle when they are not.
	Unchecked bool
}

const (
	// Sweeps are cheaper than evaluations, but are wasted once the routes still
	// missing account for most of the gap.
	maxRounds   = 10
	extraSweeps = 4
	sweepShare  = 0.02

	// A stiffer penalty needs fewer updates of λ but couples the trips, which
	// slows the sweeps: two trips can then trade places on a full link only a
	// little at a time. So it starts soft, stiffens only where a limit holds the
	// run back, and softens again once the gap does.
	maxStiffening = 1e6
	stiffening    = 1.5

	// A run whose residual sets no record for so long is at the level of
	// rounding, or cycling.
	maxStagnation = 2000
)

// Start implements [Method].
func (m RouteProjection) Start(p Problem) (solve.Iterator, error) { return m.start(p, nil) }

func (m RouteProjection) start(p Problem, from *Result) (iterator, error) {
	if len(p.Interactions) > 0 && !m.Unchecked {
		return nil, errors.New("with Interactions there is no objective for RouteProjection to minimize; " +
			"use ProjectionContraction, or set Unchecked to run it anyway")
	}
	s, err := newAssignment("route projection", p, from)
	if err != nil {
		return nil, err
	}
	it := &routeProjection{assignment: s, mark: make([]bool, len(p.Links)), worstPairs: make([]*pair, 0, len(s.pairs)), best: math.Inf(1)}
	for _, v := range []*[]float64{&it.slope, &it.interactionCost, &it.lambda, &it.r, &it.oldViolation} {
		*v = make([]float64, len(p.Links))
	}
	copy(it.lambda, s.toll)
	s.evaluate()
	it.tripCost = it.typicalCost()
	for _, a := range s.limited {
		it.r[a] = it.tripCost / s.limit[a]
	}
	return it, nil
}

type routeProjection struct {
	*assignment
	slope           []float64 // of each link's price
	interactionCost []float64 // what interactions add to each link's cost

	lambda, r, oldViolation []float64 // of the augmented Lagrangian, by link
	tripCost                float64

	from, to   []int32 // the links that lose and gain in a shift
	mark       []bool
	worstPairs []*pair // those that overpay the most

	best      float64 // the least residual so far
	sinceBest int     // and the iterations since
}

// typicalCost returns the mean cost of a trip in the empty network, or failing
// that in the loaded one.
func (m *routeProjection) typicalCost() float64 {
	var free float64
	for a, v := range m.flow {
		free += v * m.curves[a].free
	}
	return cmp.Or(free, m.total) / m.totalDemand()
}

// Predict implements solve.Iterator. The predictor, each trip's cheapest route,
// is already there from the evaluation that measured the gap.
func (m *routeProjection) Predict(context.Context) error {
	if residual := max(m.overflow, (m.excess+m.uncollected)/m.total); residual < m.best {
		m.best, m.sinceBest = residual, 0
	} else if m.sinceBest++; m.sinceBest == maxStagnation {
		return solve.ErrStalled
	}
	var tollChange float64 // how much the tolls would change, weighted as the gap is
	for _, a := range m.limited {
		tollChange += math.Abs(m.toll[a]-m.lambda[a]) * m.limit[a]
	}
	gap := m.excess / m.total
	for _, a := range m.limited {
		if m.violation(a) < 0.1*gap {
			m.r[a] = max(m.r[a]/stiffening, m.tripCost/m.limit[a])
		}
	}
	if tollChange < m.excess || len(m.limited) == 0 {
		return nil // the present λ has not had its answer yet
	}
	if m.infeasible() {
		return solve.ErrInfeasible
	}
	for _, a := range m.limited {
		violation := m.violation(a)
		if violation > max(0.9*m.oldViolation[a], 0.1*m.overflow, gap) && m.oldViolation[a] > 0 {
			m.r[a] = min(stiffening*m.r[a], maxStiffening*m.tripCost/m.limit[a])
		}
		m.lambda[a], m.oldViolation[a] = m.toll[a], violation
	}
	return nil
}

// violation returns the share of its limit by which a link's flow is too high, or too
// low for its λ.
func (m *routeProjection) violation(a int) float64 {
	return math.Abs(max(m.flow[a]-m.limit[a], -m.lambda[a]/m.r[a])) / m.limit[a]
}

// Correct implements solve.Iterator.
func (m *routeProjection) Correct() {
	clear(m.interactionCost)
	for _, x := range m.interactions {
		m.interactionCost[x.Link] += x.Slope * m.flow[x.With]
	}
	for a := range m.flow {
		m.reprice(a)
	}
	m.sweep()
	for i := range m.pairs {
		m.pairs[i].routes = slices.DeleteFunc(m.pairs[i].routes, func(r route) bool { return r.flow == 0 })
	}
	m.load() // afresh, so that rounding in the shifts does not add up
	for _, a := range m.limited {
		m.toll[a] = m.charge(a)
	}
	m.evaluate()
}

// sweep equalizes the pairs until little is left of what they were overpaying.
// Most of that is soon down to a few pairs, so only every few sweeps visit all.
func (m *routeProjection) sweep() {
	var first, last float64
	for round := range maxRounds {
		var excess float64
		m.worstPairs = m.worstPairs[:0]
		for i := range m.pairs {
			if w := &m.pairs[i]; len(w.routes) > 1 {
				own := m.equalize(w)
				if excess += own; own > last/float64(len(m.pairs)) {
					m.worstPairs = append(m.worstPairs, w)
				}
			}
		}
		if last = excess; round == 0 {
			first = excess
			continue
		}
		if excess <= sweepShare*first {
			return
		}
		for range extraSweeps {
			for _, w := range m.worstPairs {
				m.equalize(w)
			}
		}
	}
}

func (m *routeProjection) charge(a int) float64 {
	return max(m.lambda[a]+m.r[a]*(m.flow[a]-m.limit[a]), 0)
}

// reprice brings a link's price and slope up to date with its flow.
func (m *routeProjection) reprice(a int) {
	price, slope := m.curves[a].at(m.flow[a])
	if m.r[a] > 0 {
		if charge := m.charge(a); charge > 0 {
			price, slope = price+charge, slope+m.r[a]
		}
	}
	m.price[a], m.slope[a] = price+m.interactionCost[a], slope
}

// equalize moves flow to a pair's cheapest route, and returns by how much its
// travellers were overpaying.
func (m *routeProjection) equalize(w *pair) (excess float64) {
	var cheapest *route
	var least float64
	for i, r := range w.routes {
		if price := r.sum(m.price); i == 0 || price < least {
			cheapest, least = &w.routes[i], price
		}
	}
	for i := range w.routes {
		if r := &w.routes[i]; r != cheapest && r.flow > 0 {
			m.from, m.to = m.without(m.from[:0], r.links, cheapest.links), m.without(m.to[:0], cheapest.links, r.links)
			moved, saving := m.shift(r.flow)
			excess += saving * r.flow
			r.flow, cheapest.flow = r.flow-moved, cheapest.flow+moved
		}
	}
	return excess
}

// without appends to dst the links of a that are not in b.
func (m *routeProjection) without(dst, a, b []int32) []int32 {
	for _, link := range b {
		m.mark[link] = true
	}
	for _, link := range a {
		if !m.mark[link] {
			dst = append(dst, link)
		}
	}
	for _, link := range b {
		m.mark[link] = false
	}
	return dst
}

// shift moves at most the available flow between the links from and to, until
// most of their difference in price is gone. It returns the flow moved and the
// difference at first.
func (m *routeProjection) shift(available float64) (moved, saving float64) {
	saving, slope, noise := m.difference()
	if saving <= noise {
		return 0, 0
	}
	left, low, high, overshot := saving, 0.0, available, false
	for range 60 {
		next := min(moved+left/slope, available)
		if overshot && !(low < next && next < high) || math.IsNaN(next) {
			next = (low + high) / 2
		}
		m.add(m.from, moved-next)
		m.add(m.to, next-moved)
		moved = next
		switch left, slope, _ = m.difference(); {
		case left < -0.1*saving-noise:
			high, overshot = moved, true
		case left > 0.5*saving+noise && moved < available:
			low = moved
		default:
			return moved, saving
		}
	}
	return moved, saving
}

func (m *routeProjection) add(links []int32, flow float64) {
	for _, a := range links {
		m.flow[a] = max(m.flow[a]+flow, 0)
		m.reprice(int(a))
	}
}

// difference returns by how much the links from are dearer than the links to,
// the rate at which a shift lowers that, and its rounding error.
func (m *routeProjection) difference() (saving, slope, noise float64) {
	from, to := route{links: m.from}, route{links: m.to}
	dear, cheap := from.sum(m.price), to.sum(m.price)
	return dear - cheap, from.sum(m.slope) + to.sum(m.slope), 1e-15 * min(dear, cheap)
}
