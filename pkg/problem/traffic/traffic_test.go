package traffic_test

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/internal/allocs"
	"github.com/contraction-methods/contraction/pkg/internal/seeded"
	"github.com/contraction-methods/contraction/pkg/problem/traffic"
	"github.com/contraction-methods/contraction/pkg/solve"
)

var methods = []traffic.Method{traffic.RouteProjection{}, traffic.ProjectionContraction{}}

func run(t testing.TB, p traffic.Problem, tolerance float64, m traffic.Method) *traffic.Result {
	t.Helper()
	res, err := traffic.Solve(t.Context(), p, &solve.Settings{Tolerance: tolerance, MaxIterations: 5000}, m)
	if err != nil {
		t.Fatal(err)
	}
	return res
}

func town(t testing.TB, seed uint64) traffic.Problem {
	t.Helper()
	p, err := traffic.Grid(5, 7, seed)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// parallel is one trip from node 1 to node 2 over the given links.
func parallel(demand float64, links ...traffic.Link) traffic.Problem {
	for i := range links {
		links[i].From, links[i].To = 1, 2
	}
	return traffic.Problem{Links: links, Trips: []traffic.Trip{{From: 1, To: 2, Flow: demand}}}
}

// wardrop checks a result from its routes and tolls alone, with its own costs
// and with Bellman and Ford's shortest paths.
func wardrop(p traffic.Problem, res *traffic.Result, tolerance float64) error {
	flow, carried := make([]float64, len(p.Links)), make([]float64, len(p.Trips))
	for _, r := range res.Routes {
		at := p.Trips[r.Trip].From
		for k, a := range r.Links {
			if p.Links[a].From != at || k > 0 && 0 < at && at < p.FirstThruNode {
				return fmt.Errorf("%v is not an open route", r)
			}
			at, flow[a] = p.Links[a].To, flow[a]+r.Flow
		}
		if carried[r.Trip] += r.Flow; at != p.Trips[r.Trip].To || r.Flow <= 0 {
			return fmt.Errorf("%v does not serve its trip", r)
		}
	}
	price := make([]float64, len(flow))
	for _, x := range p.Interactions {
		price[x.Link] += x.Slope * flow[x.With]
	}
	var total, gap float64
	for a, l := range p.Links {
		price[a] += l.FreeFlow + l.Slope*flow[a] + p.TollFactor*l.Toll + p.DistanceFactor*l.Length
		if l.B > 0 {
			price[a] += l.FreeFlow * l.B * math.Pow(flow[a]/l.Capacity, l.Power)
		}
		total, gap = total+price[a]*flow[a], gap+price[a]*flow[a]
		if l.Limit > 0 {
			price[a], gap = price[a]+res.Multipliers[a], gap+res.Multipliers[a]*max(l.Limit, flow[a])
			if flow[a] > l.Limit*(1+1.01*tolerance) || res.Multipliers[a] < 0 {
				return fmt.Errorf("link %d carries %v of %v at a toll of %v", a, flow[a], l.Limit, res.Multipliers[a])
			}
		}
	}
	for i, trip := range p.Trips {
		if trip.From != trip.To && math.Abs(carried[i]-trip.Flow) > 1e-9*trip.Flow {
			return fmt.Errorf("%v of %v is carried", carried[i], trip)
		}
		gap -= trip.Flow * cheapest(p, price, trip)
	}
	if res.Status != solve.Solved || !(gap <= 1.01*tolerance*total) || !floats.EqualApprox(flow, res.X, 1e-9) || math.Abs(total-res.TotalCost) > 1e-9*total {
		return fmt.Errorf("%v; the true gap is %g of %g", res, gap, total)
	}
	return nil
}

func cheapest(p traffic.Problem, price []float64, trip traffic.Trip) float64 {
	distance := map[int]float64{trip.From: 0}
	for changed := true; changed; {
		changed = false
		for a, l := range p.Links {
			d, reached := distance[l.From]
			open := l.From == trip.From || l.From <= 0 || l.From >= p.FirstThruNode
			if old, ok := distance[l.To]; reached && open && (!ok || d+price[a] < old) {
				distance[l.To], changed = d+price[a], true
			}
		}
	}
	return distance[trip.To]
}

func TestEquilibriaKnownByHand(t *testing.T) {
	type link = traffic.Link
	priced := parallel(10, link{Slope: 1, Toll: 100}, link{Slope: 1, Length: 4})
	priced.TollFactor, priced.DistanceFactor = 0.05, 0.25
	zones := traffic.Problem{
		Links:         []link{{From: 1, To: 2}, {From: 2, To: 3}, {From: 1, To: 4, FreeFlow: 1}, {From: 4, To: 3}},
		Trips:         []traffic.Trip{{From: 1, To: 3, Flow: 5}, {From: 1, To: 2, Flow: 1}, {From: 2, To: 3, Flow: 2}, {From: 1, To: 1, Flow: 9}},
		FirstThruNode: 4,
	}
	for name, c := range map[string]struct {
		p            traffic.Problem
		flows, tolls []float64
		objective    float64
	}{
		"linear":            {parallel(6, link{Slope: 1}, link{FreeFlow: 4, Slope: 1}), []float64{5, 1}, nil, 17},
		"limit":             {parallel(6, link{Slope: 1, Limit: 3}, link{FreeFlow: 4, Slope: 1, Limit: 5}), []float64{3, 3}, []float64{4, 0}, 21},
		"limit, flat costs": {parallel(6, link{FreeFlow: 1, Limit: 2}, link{FreeFlow: 3}), []float64{2, 4}, []float64{2, 0}, 14},
		"square root":       {parallel(8, link{FreeFlow: 1, Slope: 0.5}, link{FreeFlow: 1, B: 1, Capacity: 1, Power: 0.5}), []float64{4, 4}, nil, 12 + 16.0/3},
		"power 0":           {parallel(5, link{FreeFlow: 1, B: 1, Capacity: 1}, link{Slope: 1}), []float64{3, 2}, nil, 8},
		"power 17":          {parallel(3, link{FreeFlow: 1, B: 1, Capacity: 1, Power: 17}, link{FreeFlow: 2}), []float64{1, 2}, nil, 5 + 1.0/18},
		"toll and length":   {priced, []float64{3, 7}, nil, 51},
		"closed to through": {zones, []float64{1, 2, 5, 5}, nil, 5},
		"no costs":          {parallel(1, link{}), []float64{1}, nil, 0},
		"no demand":         {parallel(0, link{FreeFlow: 1}), []float64{0}, nil, 0},
	} {
		for _, m := range methods {
			res := run(t, c.p, 1e-10, m)
			if res.Status != solve.Solved || !floats.EqualApprox(res.X, c.flows, 1e-6) || !floats.EqualApprox(res.Multipliers, c.tolls, 1e-6) || math.Abs(res.Objective-c.objective) > 1e-6 {
				t.Errorf("%s: %v; flows %v, tolls %v, objective %v", name, res, res.X, res.Multipliers, res.Objective)
			}
		}
	}
}

// limited gives a town limits that can be met: they are taken from the flows of
// another equilibrium, one that spreads out more.
func limited(t testing.TB, p traffic.Problem) traffic.Problem {
	t.Helper()
	other := traffic.Problem{Links: slices.Clone(p.Links), Trips: p.Trips}
	for a := range other.Links {
		other.Links[a].B, other.Links[a].Power = 5, 4
	}
	for a, v := range run(t, other, 1e-3, nil).X {
		p.Links[a].Limit = 1.1*v + 50
	}
	return p
}

// In these towns a penalty that can only stiffen jams the sweeps.
func TestStiffPenaltiesSoftenAgain(t *testing.T) {
	for _, seed := range []uint64{0x640718, 44, 65, 209, 416, 1088} {
		p := limited(t, town(t, seed))
		res := run(t, p, 1e-8, nil)
		if err := wardrop(p, res, 1e-8); err != nil || res.Iterations > 300 {
			t.Errorf("seed %d: %v after %d iterations", seed, err, res.Iterations)
		}
	}
}

func TestTownsReachEquilibrium(t *testing.T) {
	seeded.Check(t, func(r *rapid.T) {
		p := town(t, rapid.Uint64().Draw(r, "seed"))
		power := rapid.SampledFrom([]float64{1, 2.5, 4}).Draw(r, "power")
		for a := range p.Links {
			p.Links[a].Power = power
		}
		if rapid.Bool().Draw(r, "limits") {
			p = limited(t, p)
		}
		given := traffic.Problem{Links: slices.Clone(p.Links), Trips: slices.Clone(p.Trips)}
		for _, m := range methods {
			if err := wardrop(p, run(t, p, 1e-5, m), 1e-5); err != nil || !reflect.DeepEqual(p, given) {
				r.Fatalf("%T: %v, or the problem was modified", m, err)
			}
		}
	})
}

// Each road of three delays the next far more than itself. The costs are still
// monotone, and by symmetry the demand splits evenly.
func TestAsymmetricCostsNeedContraction(t *testing.T) {
	road := traffic.Link{FreeFlow: 1, Slope: 1}
	p := parallel(3, road, road, road)
	for a := range 3 {
		p.Interactions = append(p.Interactions, traffic.Interaction{Link: a, With: (a + 1) % 3, Slope: 1.8})
	}
	res := run(t, p, 1e-9, nil)
	if err := wardrop(p, res, 1e-9); err != nil || !floats.EqualApprox(res.X, []float64{1, 1, 1}, 1e-7) || !math.IsNaN(res.Objective) {
		t.Errorf("%v: flows %v, objective %v", err, res.X, res.Objective)
	}
	if res := run(t, p, 0, traffic.RouteProjection{Unchecked: true}); res.Status != solve.Stalled || res.Residual < 0.01 {
		t.Errorf("diagonalization should cycle: %v", res)
	}
}

func TestUnitsDoNotMatter(t *testing.T) {
	build := func(flow, time float64, interacting bool) traffic.Problem {
		p := limited(t, town(t, 1))
		for a := range p.Links {
			l := &p.Links[a]
			l.FreeFlow, l.Capacity, l.Slope, l.Limit = time*l.FreeFlow, flow*l.Capacity, 2e-4*time/flow, flow*l.Limit
			if interacting && a%2 == 0 {
				p.Interactions = append(p.Interactions, traffic.Interaction{Link: a, With: a + 1, Slope: 3e-4 * time / flow})
			}
		}
		for i := range p.Trips {
			p.Trips[i].Flow *= flow
		}
		return p
	}
	for _, interacting := range []bool{false, true} {
		want := run(t, build(1, 1, interacting), 1e-8, nil)
		if slices.Max(want.Multipliers) == 0 {
			t.Fatal("no limit binds")
		}
		for _, c := range [][2]float64{{1e4, 1}, {1e-3, 1}, {1, 1e4}, {1e4, 1e-3}} {
			p := build(c[0], c[1], interacting)
			res := run(t, p, 1e-8, nil)
			if err := wardrop(p, res, 1e-8); err != nil || res.Iterations > 2*want.Iterations {
				t.Errorf("units %v: %v; %d iterations against %d", c, err, res.Iterations, want.Iterations)
			}
		}
	}
}

func TestInfeasibleLimitsAreProvedSo(t *testing.T) {
	for _, m := range methods {
		for _, margin := range []float64{-0.5, -1e-2, -1e-4, 0, 1e-4} {
			// Only two streets leave the corner.
			p := town(t, 2)
			p.Trips = append(slices.DeleteFunc(p.Trips, func(t traffic.Trip) bool { return t.From == 1 }), traffic.Trip{From: 1, To: 25, Flow: 1000})
			p.Links[0].Limit, p.Links[2].Limit = 300*(1+margin), 700*(1+margin)
			res := run(t, p, 0, m)
			if margin < 0 && res.Status != solve.Infeasible {
				t.Errorf("margin %v: %v", margin, res)
			}
			if err := wardrop(p, res, 1e-6); margin >= 0 && err != nil {
				t.Errorf("margin %v: %v", margin, err)
			}
		}
	}
}

func TestTheGapBoundsTheObjective(t *testing.T) {
	p := limited(t, town(t, 3))
	holds := func(flows []float64, m traffic.Method) bool {
		record := certify.New(certify.Solution{X: flows, Multipliers: make([]float64, len(flows))})
		if _, err := traffic.Solve(t.Context(), p, &solve.Settings{Observers: []solve.Observer{record}}, m); err != nil {
			t.Fatal(err)
		}
		return record.Holds() && len(record.Uncovered) == 0
	}
	solution := run(t, p, 1e-11, traffic.ProjectionContraction{})
	for _, m := range methods {
		flows := slices.Clone(solution.X)
		if solution.Status != solve.Solved || !holds(flows, m) {
			t.Errorf("%T: the certificate fails against %v", m, solution)
		}
		if floats.Scale(0.9999, flows); holds(flows, m) {
			t.Errorf("%T: the certificate holds against flows that leave demand out", m)
		}
	}
}

func TestInteractionsHaveNoCertificate(t *testing.T) {
	p := parallel(1, traffic.Link{Slope: 1}, traffic.Link{Slope: 1})
	p.Interactions = []traffic.Interaction{{With: 1, Slope: 0.5}}
	settings := &solve.Settings{Observers: []solve.Observer{certify.New(certify.Solution{X: []float64{1.0 / 3, 2.0 / 3}})}}
	if _, err := traffic.Solve(t.Context(), p, settings, nil); err == nil || !strings.Contains(err.Error(), "states no theorem") {
		t.Error(err)
	}
}

func TestAToleranceBelowRoundingEndsUnsolved(t *testing.T) {
	if res := run(t, town(t, 4), 1e-300, nil); res.Status != solve.Stalled || res.Residual > 1e-13 {
		t.Error(res)
	}
}

func TestASettledIterationAllocatesNothing(t *testing.T) {
	p := limited(t, town(t, 5))
	for _, m := range methods {
		it, err := m.Start(p)
		if err != nil {
			t.Fatal(err)
		}
		var state solve.State
		step := func() {
			if err := it.Predict(t.Context()); err != nil {
				t.Fatal(err)
			}
			it.Correct()
			it.Report(&state)
		}
		for step(); state.Residual > 1e-7; { // until no more routes are found
			step()
		}
		if n := allocs.PerRun(4, step); n != 0 {
			t.Errorf("%T allocates %v times per iteration", m, n)
		}
	}
}

func TestBadInputIsNamed(t *testing.T) {
	type problem = traffic.Problem
	for want, spoil := range map[string]func(*problem){
		"no links":                          func(p *problem) { p.Links = nil },
		"link 1, from node 2 to node 3: Fr": func(p *problem) { p.Links[1].FreeFlow = math.NaN() },
		"Capacity is 0":                     func(p *problem) { p.Links[0].B = 1 },
		"Power is -1":                       func(p *problem) { p.Links[0].Power = -1 },
		"Limit is -1":                       func(p *problem) { p.Links[0].Limit = -1 },
		"Limit is NaN":                      func(p *problem) { p.Links[0].Limit = math.NaN() },
		"costs -2 when empty":               func(p *problem) { p.Links[0].Toll, p.TollFactor = -2, 1 },
		"DistanceFactor is -1":              func(p *problem) { p.DistanceFactor = -1 },
		"Flow is +Inf":                      func(p *problem) { p.Trips[0].Flow = math.Inf(1) },
		"from node 3 to node 1, but no":     func(p *problem) { p.Trips[0].From, p.Trips[0].To = 3, 1 },
		"no link touches node 9":            func(p *problem) { p.Trips[0].To = 9 },
		"nodes below 3 are closed":          func(p *problem) { p.FirstThruNode = 3 },
		"between links 0 and 2":             func(p *problem) { p.Interactions = []traffic.Interaction{{With: 2}} },
		"interaction 0: Slope is -1":        func(p *problem) { p.Interactions = []traffic.Interaction{{With: 1, Slope: -1}} },
	} {
		p := problem{Links: []traffic.Link{{From: 1, To: 2}, {From: 2, To: 3}}, Trips: []traffic.Trip{{From: 1, To: 3, Flow: 1}}}
		spoil(&p)
		if _, err := traffic.Solve(t.Context(), p, nil, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v; want an error with %q", err, want)
		}
	}
	p := parallel(1, traffic.Link{}, traffic.Link{})
	p.Interactions = []traffic.Interaction{{With: 1}}
	for want, m := range map[string]traffic.Method{"no objective": traffic.RouteProjection{}, "Gamma is 2": traffic.ProjectionContraction{Gamma: 2}} {
		if _, err := traffic.Solve(t.Context(), p, nil, m); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v; want an error with %q", err, want)
		}
	}
	if _, err := traffic.Grid(2, 5, 0); err == nil {
		t.Error("a grid has more zones than junctions")
	}
}
