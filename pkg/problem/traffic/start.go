package traffic

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/contraction-methods/contraction/pkg/internal/check"
)

// startFrom takes the routes and tolls of an earlier result. A trip that has no flow
// there is left without routes.
func (s *assignment) startFrom(p Problem, start *Result) error {
	if len(start.Routes) == 0 && slices.ContainsFunc(start.X, func(v float64) bool { return v != 0 }) {
		return errors.New("the start has link flows but no Routes; link flows do not say which trip takes which route")
	}
	if err := s.setTolls("start.Multipliers", start.Multipliers); err != nil {
		return err
	}
	for a, toll := range start.Multipliers {
		if err := check.Nonnegative(fmt.Sprintf("start.Multipliers[%d]", a), toll); err != nil {
			return err
		}
	}
	copy(s.oldToll, s.toll)

	routes, carried := make([][]route, len(p.Trips)), make([]float64, len(p.Trips))
	visitedBy := make([]int, len(s.out)) // 1 + the latest route to reach each node
	for i, r := range start.Routes {
		if err := cmp.Or(s.checkRoute(p, r, visitedBy, i+1), check.Nonnegative("Flow", r.Flow)); err != nil {
			return fmt.Errorf("start.Routes[%d]: %w", i, err)
		}
		if r.Flow == 0 {
			continue
		}
		links := make([]int32, 0, len(r.Links))
		for _, a := range slices.Backward(r.Links) {
			links = append(links, int32(a)) //nolint:gosec // memory runs out long before
		}
		routes[r.Trip] = append(routes[r.Trip], route{links, r.Flow})
		carried[r.Trip] += r.Flow
		if !check.IsFinite(carried[r.Trip]) {
			return fmt.Errorf("start.Routes[%d]: the flows of trip %d add up to more than a float64 holds", i, r.Trip)
		}
	}
	for i := range s.pairs {
		w := &s.pairs[i]
		w.routes = routes[w.trip]
		for k, r := range w.routes {
			w.routes[k].flow = r.flow / carried[w.trip] * w.demand
		}
	}
	return nil
}

// checkRoute refuses a route that its trip cannot take. It sets visitedBy to number at
// the route's nodes.
func (s *assignment) checkRoute(p Problem, r Route, visitedBy []int, number int) error {
	if r.Trip < 0 || r.Trip >= len(p.Trips) {
		return fmt.Errorf("there is no trip %d; the problem has %d", r.Trip, len(p.Trips))
	}
	trip := p.Trips[r.Trip]
	at := trip.From
	for k, a := range r.Links {
		switch {
		case a < 0 || a >= len(p.Links):
			return fmt.Errorf("there is no link %d; the network has %d", a, len(p.Links))
		case p.Links[a].From != at:
			return fmt.Errorf("link %d leaves node %d, but the route is at node %d", a, p.Links[a].From, at)
		case k > 0 && s.closed[s.tail[a]]:
			return fmt.Errorf("node %d is closed to through traffic", at)
		}
		if visitedBy[s.tail[a]], at = number, p.Links[a].To; visitedBy[s.head[a]] == number {
			return fmt.Errorf("the route comes back to node %d", at)
		}
	}
	if at != trip.To {
		return fmt.Errorf("the route ends at node %d, but trip %d goes to node %d", at, r.Trip, trip.To)
	}
	return nil
}

// setTolls copies the positive tolls of the links that have a limit. None means zeros.
func (s *assignment) setTolls(name string, tolls []float64) error {
	if clear(s.toll); len(tolls) == 0 {
		return nil
	}
	if err := check.Length(name, tolls, len(s.toll)); err != nil {
		return err
	}
	for _, a := range s.limited {
		s.toll[a] = max(tolls[a], 0)
	}
	return nil
}
