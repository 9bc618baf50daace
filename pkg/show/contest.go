package show

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/contraction-methods/contraction/pkg/contest"
)

// Profile draws the performance profile of a race: for each entrant, the share of the
// cases that it solved within a factor τ of the least cost. Higher is better.
func Profile(r *contest.Results, cost contest.Cost) *Figure {
	if err := checkRace(r, cost); err != nil {
		return new(Figure).fail("Profile: %w", err)
	}
	chart := r.Profile(cost)
	for i, c := range chart.Curves { // go on past the last rise, so that it can be seen
		if len(c.X) > 0 {
			end := max(2, 1.2*c.X[len(c.X)-1])
			chart.Curves[i].X, chart.Curves[i].Y = append(slices.Clone(c.X), end), append(slices.Clone(c.Y), c.Y[len(c.Y)-1])
		}
	}
	return curves(chart, Steps).LogX().YRange(-0.02, 1.02)
}

// WorkCurves draws the residual of every entrant against its cost, on the case of a race
// that has the given index.
func WorkCurves(r *contest.Results, cost contest.Cost, index int) *Figure {
	switch err := checkRace(r, cost); {
	case err != nil:
		return new(Figure).fail("WorkCurves: %w", err)
	case index < 0 || index >= len(r.Cases):
		return new(Figure).fail("WorkCurves: the index is %d; the race has %d cases, counted from 0", index, len(r.Cases))
	}
	return curves(r.WorkCurves(cost)[index]).LogY()
}

func curves(chart contest.Chart, styles ...Style) *Figure {
	f := Plot(chart.XLabel, chart.YLabel).Title(chart.Title)
	for _, c := range chart.Curves {
		if len(c.X) > 0 && f.Line(c.Name, c.X, c.Y, styles...).err == nil {
			f.layers[len(f.layers)-1].isMethod = true
		}
	}
	return f
}

// Costs returns the table of what each entrant of a race spent on each case.
func Costs(r *contest.Results, cost contest.Cost) *Tabular {
	if err := checkRace(r, cost); err != nil {
		return &Tabular{err: err}
	}
	text := r.Table(cost)
	t := Table(text.Headers...)
	t.headers[0] = text.Title
	for _, row := range text.Rows {
		cells := make([]any, len(row))
		for i, s := range row {
			cells[i] = s
		}
		t.Row(cells...)
	}
	return t
}

func checkRace(r *contest.Results, cost contest.Cost) error {
	switch {
	case r == nil || len(r.Cases) == 0:
		return errors.New("the race has no results")
	case math.IsNaN(contest.Sample{}.Cost(cost)):
		return fmt.Errorf("the cost %d is none of package contest's constants", int(cost))
	}
	return nil
}
