package traffic_test

import (
	"encoding/json"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/contraction-methods/contraction/pkg/problem/traffic"
	"github.com/contraction-methods/contraction/pkg/solve"
)

func TestAWarmStartSavesIterations(t *testing.T) {
	settings := &solve.Settings{Tolerance: 1e-6}
	for _, m := range methods {
		var warm, cold int
		for seed := range uint64(8) {
			p := town(t, seed)
			if seed%2 == 0 {
				p = limited(t, p)
			}
			first, copied := run(t, p, 1e-8, m), run(t, p, 1e-8, m)
			if res, err := traffic.SolveFrom(t.Context(), p, first, settings, m); err != nil || res.Iterations != 0 || wardrop(p, res, 1e-6) != nil {
				t.Errorf("seed %d, from the solution: %v, %v", seed, res, err)
			}
			p.Trips[0].Flow, p.Trips[1].Flow = 1.01*p.Trips[0].Flow, 0
			p.Trips = append(p.Trips, traffic.Trip{From: 1, To: 25, Flow: 1})
			res, err := traffic.SolveFrom(t.Context(), p, first, settings, m)
			if err != nil {
				t.Fatal(err)
			}
			if err := wardrop(p, res, 1e-6); err != nil || !reflect.DeepEqual(first.Routes, copied.Routes) || !slices.Equal(first.Multipliers, copied.Multipliers) {
				t.Errorf("seed %d: %v, or the start was modified", seed, err)
			}
			warm, cold = warm+res.Iterations, cold+run(t, p, 1e-6, m).Iterations
		}
		if warm >= cold {
			t.Errorf("%T: %d iterations, and %d from a cold start", m, warm, cold)
		}
	}
}

func TestABadStartIsNamed(t *testing.T) {
	p := traffic.Problem{
		Links:         []traffic.Link{{From: 2, To: 3}, {From: 3, To: 4}, {From: 3, To: 2}, {From: 2, To: 1}, {From: 1, To: 4}},
		Trips:         []traffic.Trip{{From: 2, To: 4, Flow: 1}},
		FirstThruNode: 2,
	}
	along := func(flow float64, links ...int) *traffic.Result {
		return &traffic.Result{Routes: slices.Repeat([]traffic.Route{{Links: links, Flow: flow}}, 2)}
	}
	at := func(s solve.State) *traffic.Result { return &traffic.Result{Result: solve.Result{State: s}} }
	for says, start := range map[string]*traffic.Result{
		"link flows but no Routes":   at(solve.State{X: []float64{1, 1, 0, 0, 0}}),
		"Multipliers has 2 entries":  at(solve.State{Multipliers: []float64{0, 0}}),
		"Multipliers[1] is -1":       at(solve.State{Multipliers: []float64{0, -1, 0, 0, 0}}),
		"Routes[0]: there is no tri": {Routes: []traffic.Route{{Trip: 1}}},
		"no link 5":                  along(1, 0, 5),
		"link 1 leaves node 3":       along(1, 1),
		"ends at node 3":             along(1, 0),
		"comes back to node 2":       along(1, 0, 2, 0, 1),
		"node 1 is closed":           along(1, 3, 4),
		"Flow is NaN":                along(math.NaN(), 0, 1),
		"more than a float64":        along(math.MaxFloat64, 0, 1),
	} {
		if _, err := traffic.SolveFrom(t.Context(), p, start, nil, nil); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("got %v; want an error with %q", err, says)
		}
	}
	type embedding struct{ traffic.RouteProjection }
	if _, err := traffic.SolveFrom(t.Context(), p, along(1, 0, 1), nil, embedding{}); err == nil || !strings.Contains(err.Error(), "takes no start") {
		t.Errorf("a method from another package: %v", err)
	}
}

func TestAResultSavedAsJSONIsAStart(t *testing.T) {
	p := limited(t, town(t, 1))
	first := run(t, p, 1e-8, nil)
	text, err := json.Marshal(first)
	if err != nil {
		t.Fatal(err)
	}
	var saved traffic.Result
	if err := json.Unmarshal(text, &saved); err != nil || !reflect.DeepEqual(&saved, first) {
		t.Errorf("%v; read back %v", err, &saved)
	}
	if res, err := traffic.SolveFrom(t.Context(), p, &saved, nil, nil); err != nil || res.Status != solve.Solved || res.Iterations != 0 {
		t.Errorf("%v, %v", res, err)
	}
}
