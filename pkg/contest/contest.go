// Package contest races methods against each other, under the same rules for all:
//
//	r, err := contest.Run(ctx, testset.LCPs(30, 10, 1), nil, vi.Extragradient{}, mine)
//	fmt.Println(r.Table(contest.Evaluations))
//
// A run is solved when the case's own residual, at the point that the method reports, is
// within tolerance. The race counts the calls itself, by wrapping the problem's functions,
// matrices, sets and proxes. It ignores the residual and the counts that a method reports.
//
// # What counts
//
// An entrant pays for its start, for its steps and for one last report. It does not pay
// for the stopping tests on the way. A test and a step can share a value of F, so their
// calls cannot be told apart in one run. Each entrant therefore runs twice. The first run
// reports after every step, and finds the residuals and the number of steps. The second
// takes as many steps without a report, and is the one that is counted and timed.
//
// If the second run does not end at the same point, the method is random or does part of
// its work in its reports. It then pays for the whole first run: see [Outcome.PaidForTests].
package contest

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/contraction-methods/contraction/pkg/internal/harness"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/testset"
)

// Run runs every entrant on every case, one at a time. Nil settings are the defaults.
// Their limits apply to each run, and their observers see the first run of each pair.
//
// An entrant that refuses a case, errs, panics or does not converge has an [Outcome] with
// a Failure, and the race goes on. An error means bad arguments, and then the results
// are nil, or that ctx ended, and then they hold the cases that all entrants completed.
func Run[P, S any](ctx context.Context, cases []testset.Case[P, S], settings *solve.Settings, entrants ...solve.Method[P, S]) (*Results, error) {
	s := *cmp.Or(settings, new(solve.Settings))
	if err := harness.Validate(ctx, cases, s); err != nil {
		return nil, fmt.Errorf("contest: %w", err)
	}
	if len(entrants) == 0 {
		return nil, errors.New("contest: there are no entrants")
	}
	r := &Results{Tolerance: cmp.Or(s.Tolerance, solve.DefaultTolerance), Entrants: make([]string, len(entrants))}
	var err error
	for i, c := range cases {
		var row []Outcome
		if row, err = runCase(ctx, c, s, entrants, r.Entrants); err != nil {
			err = fmt.Errorf("contest: stopped after %d of %d cases: %w", i, len(cases), err)
			break
		}
		r.Cases, r.Outcomes = append(r.Cases, cmp.Or(c.Name, fmt.Sprint("case ", i+1))), append(r.Outcomes, row)
	}
	for j, entrant := range entrants {
		if m, ok := entrant.(named[P, S]); ok {
			r.Entrants[j] = cmp.Or(m.name, r.Entrants[j])
		}
		r.Entrants[j] = cmp.Or(r.Entrants[j], fmt.Sprint("entrant ", j+1))
	}
	numberDuplicates(r.Cases)
	numberDuplicates(r.Entrants)
	return r, err
}

// runCase also fills in those names that are still empty.
func runCase[P, S any](ctx context.Context, c testset.Case[P, S], s solve.Settings, entrants []solve.Method[P, S], names []string) ([]Outcome, error) {
	row := make([]Outcome, len(entrants))
	for j, entrant := range entrants {
		if ctx.Err() != nil {
			break
		}
		var name string
		row[j], name = compete(ctx, c, s, entrant)
		names[j] = cmp.Or(names[j], name)
	}
	return row, ctx.Err()
}

// numberDuplicates turns equal names into "name #1", "name #2" and so on.
func numberDuplicates(names []string) {
	uses, last := map[string]int{}, map[string]int{}
	for _, name := range names {
		uses[name]++
	}
	for i, name := range names {
		for uses[name] > 1 && uses[names[i]] > 0 {
			last[name]++
			names[i] = fmt.Sprintf("%s #%d", name, last[name])
		}
	}
}

// Named returns an entrant that appears in the results under the given name. Any other
// has the name that it first reports. Named must be outermost, around any wrapper.
func Named[P, S any](name string, method solve.Method[P, S]) solve.Method[P, S] {
	return named[P, S]{name, method}
}

type named[P, S any] struct {
	name   string
	method solve.Method[P, S]
}

// For lets harness.Resolve take the name off, so that it costs the method nothing.
func (m named[P, S]) For(testset.Case[P, S]) solve.Method[P, S] { return m.method }

func (m named[P, S]) Start(p P, start S) (solve.Iterator, error) {
	return harness.Start(p, start, m.method)
}
