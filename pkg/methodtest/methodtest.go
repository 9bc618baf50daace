// Package methodtest checks that a method keeps the promises of the library's own. In a test:
//
//	if err := methodtest.Check(t.Context(), nil, nil, mine).Err(); err != nil {
//		t.Error(err)
//	}
//
// In a notebook, print the [Report]. For a method that needs a constant of the case, as a
// fixed step does, use testset.ForCase.
package methodtest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/contraction-methods/contraction/pkg/internal/harness"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/testset"
)

// Check tests every [Property] of the method on every case. Nil cases are small ones from
// each family that package testset has for the method's kind of problem. Cases of your own
// need a Solution.
//
// Of the settings, only the tolerance and the limits are used. Nil is the defaults, and
// a TimeLimit of zero is a minute for each run. A method that converges like 1/k needs a
// looser tolerance.
//
// A method may refuse a case with an error from its Start. The report lists those cases,
// and fails if there is no other.
//
// Like testing.AllocsPerRun, Check sets GOMAXPROCS to 1 while it counts allocations.
func Check[P, S any](ctx context.Context, cases []testset.Case[P, S], settings *solve.Settings, method solve.Method[P, S]) *Report {
	given := cmp.Or(settings, new(solve.Settings))
	s := solve.Settings{Tolerance: given.Tolerance, MaxIterations: given.MaxIterations, TimeLimit: cmp.Or(given.TimeLimit, time.Minute)}
	if cases == nil {
		cases = standardCases[P, S]()
	}
	r := newReport()
	if r.err = validate(ctx, cases, s); r.err != nil {
		return r
	}
	for i, c := range cases {
		c.Name = cmp.Or(c.Name, fmt.Sprint("case ", i+1))
		if err := checkCase(ctx, subject[P, S]{Case: c, method: method, settings: s}, r); err != nil {
			r.err = fmt.Errorf("stopped on %s: %w", c.Name, err)
			return r
		}
	}
	if len(r.Refused) == len(cases) {
		r.err = fmt.Errorf("the method refused every case, the first being %w", r.Refused[0])
	}
	return r
}

func validate[P, S any](ctx context.Context, cases []testset.Case[P, S], s solve.Settings) error {
	if err := harness.Validate(ctx, cases, s); err != nil {
		return err
	}
	if i := slices.IndexFunc(cases, func(c testset.Case[P, S]) bool { return c.Solution.X == nil }); i >= 0 {
		return fmt.Errorf("in cases[%d] (%s): the case has no Solution", i, cases[i].Name)
	}
	return nil
}

// standardCases are small, and well enough conditioned for a method with a fixed step.
func standardCases[P, S any]() []testset.Case[P, S] {
	const n, count, seed, condition = 12, 2, 1, 20
	for _, cases := range []func() any{
		func() any {
			return slices.Concat(testset.LCPs(n, count, seed), testset.NCPs(n, count, seed), testset.ConditionedLCPs(n, count, seed, condition),
				testset.MatrixGames(n/2, count, seed), testset.MixedVIs(n, count, seed))
		},
		func() any {
			return slices.Concat(testset.Quadratics(n, count, seed, condition), testset.BoxQuadratics(n, count, seed, condition),
				testset.L1Quadratics(n, count, seed, condition), testset.LogisticLosses(n, count, seed))
		},
		func() any {
			return slices.Concat(testset.BasisPursuits(n, count, seed), testset.NearestPoints(n, count, seed))
		},
		func() any {
			return slices.Concat(testset.TwoBlocks(n, count, seed), testset.ThreeBlocks(n, count, seed))
		},
	} {
		if cases, ok := cases().([]testset.Case[P, S]); ok {
			return cases
		}
	}
	return nil
}

// checkCase adds one case to the report. An error means that the checks cannot go on.
func checkCase[P, S any](ctx context.Context, s subject[P, S], r *Report) error {
	for property, check := range []func(context.Context) error{
		Solves: s.solves, Counts: s.counts, Inputs: s.inputs, Repeats: s.repeats,
		Allocations: s.allocations, Cancellation: s.cancellation, Certificate: s.certificate,
	} {
		err := harness.Guard(ctx, s.settings.TimeLimit, check)
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if errors.Is(err, harness.ErrAbandoned) {
			return fmt.Errorf("the method is %w", err)
		}
		if Property(property) == Solves && errors.As(err, new(harness.Refusal)) {
			r.Refused = append(r.Refused, fmt.Errorf("%s: %w", s.Name, err))
			return nil
		}
		r.Findings[property].add(s.Name, err)
		if s.first == nil {
			return nil // the method panicked, and would do so in every check
		}
		r.Method = cmp.Or(r.Method, s.first.Method)
	}
	return nil
}
