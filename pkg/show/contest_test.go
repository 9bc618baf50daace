package show_test

import (
	"strings"
	"testing"

	"github.com/contraction-methods/contraction/pkg/contest"
	"github.com/contraction-methods/contraction/pkg/show"
	"github.com/contraction-methods/contraction/pkg/solve"
)

func TestARaceIsDrawn(t *testing.T) {
	outcome := func(calls int, failure string) contest.Outcome {
		last := contest.Sample{Residual: 1e-7, Calls: solve.Calls{Operator: calls}}
		return contest.Outcome{Failure: failure, Sample: last, History: []contest.Sample{{Residual: 1}, last}}
	}
	race := &contest.Results{
		Tolerance: 1e-6, Cases: []string{"easy", "hard"}, Entrants: []string{"quick", "slow"},
		Outcomes: [][]contest.Outcome{{outcome(10, ""), outcome(50, "")}, {outcome(20, ""), outcome(900, "stalled")}},
	}
	if p, err := show.Profile(race, contest.Evaluations).Plot(); err != nil || p.X.Min > 1 || p.X.Max < 6 || p.X.Max > 10 {
		t.Errorf("the profile must reach just past the ratio 5, and leave out the failure: %v", err)
	}
	if p, err := show.WorkCurves(race, contest.Evaluations, 1).Plot(); err != nil || p.X.Max < 900 {
		t.Errorf("the work curves must reach 900 calls: %v", err)
	}
	if text := show.Costs(race, contest.Evaluations).String(); !strings.Contains(text, "stalled") || !strings.Contains(text, "1 of 2") {
		t.Error(text)
	}
	for _, f := range []*show.Figure{show.Profile(nil, 0), show.Profile(new(contest.Results), 0), show.WorkCurves(race, 0, 2), show.WorkCurves(race, 99, 0), show.Profile(race, 99)} {
		if _, err := f.Plot(); err == nil {
			t.Error("bad input was drawn")
		}
	}
}
