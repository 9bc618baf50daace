package methodtest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/internal/harness"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/testset"
)

// subject is a method on one case. Each check makes runs of its own, and fails only for
// its own property: a run that ends unsolved is left for solves to complain about.
type subject[P, S any] struct {
	testset.Case[P, S]
	method   solve.Method[P, S]
	settings solve.Settings
	first    *solve.Result // of the run that solves made
}

func (s *subject[P, S]) start(p P) (solve.Iterator, error) {
	return harness.Start(p, harness.Clone(s.Start), harness.Resolve(s.method, s.Case))
}

func (s *subject[P, S]) run(ctx context.Context, it solve.Iterator, observers ...solve.Observer) (*solve.Result, error) {
	settings := s.settings
	settings.Observers = observers
	return harness.Run(ctx, s.Case, it, settings)
}

func (s *subject[P, S]) solves(ctx context.Context) error {
	it, err := s.start(s.Problem())
	if err != nil {
		return err
	}
	if s.first, err = s.run(ctx, it); err != nil {
		return err
	}
	if s.first.Status != solve.Solved {
		return fmt.Errorf("%v after %d iterations, with a residual of %.1e", s.first.Status, s.first.Iterations, s.first.Residual)
	}
	return nil
}

// startCounted starts the method on a problem whose parts are behind the counter. That
// hides their types, so a method that needs the entries of a matrix cannot be tested so.
func (s *subject[P, S]) startCounted(counter *harness.Counter) (solve.Iterator, error) {
	it, err := s.start(harness.Count(counter, s.Problem()))
	if err != nil || s.first.Iterations == 0 {
		return nil, errUntested
	}
	return it, nil
}

// counts leaves out the start, where the library itself does not count the products that
// check a matrix.
func (s *subject[P, S]) counts(ctx context.Context) (failure error) {
	counter := new(harness.Counter)
	it, err := s.startCounted(counter)
	if err != nil {
		return err
	}
	var reportedBefore, madeBefore solve.Calls
	_, _ = s.run(ctx, it, solve.ObserverFunc(func(now *solve.Snapshot) error {
		reported, made := counter.Comparable(now.Calls), counter.Comparable(counter.Calls())
		if now.Iteration > 0 {
			failure = cmp.Or(
				compare(now.Iteration, "evaluations and products", reported.Operator-reportedBefore.Operator, made.Operator-madeBefore.Operator),
				compare(now.Iteration, "values", reported.Function-reportedBefore.Function, made.Function-madeBefore.Function),
				compare(now.Iteration, "projections", reported.Projection-reportedBefore.Projection, made.Projection-madeBefore.Projection),
				compare(now.Iteration, "proxes", reported.Prox-reportedBefore.Prox, made.Prox-madeBefore.Prox),
			)
		}
		reportedBefore, madeBefore = reported, made
		return failure
	}))
	return failure
}

func compare(step int, what string, reported, made int) error {
	if reported != made {
		return fmt.Errorf("the number of %s in step %d is %d, but it reports %d", what, step, made, reported)
	}
	return nil
}

func (s *subject[P, S]) inputs(ctx context.Context) error {
	p, start := s.Problem(), harness.Clone(s.Start)
	before := slices.Concat(numbers("the problem", p), numbers("the start", start))
	it, err := harness.Start(p, start, harness.Resolve(s.method, s.Case))
	if err != nil {
		return err
	}
	_, _ = s.run(ctx, it)
	after := slices.Concat(numbers("the problem", p), numbers("the start", start))
	for i, part := range before {
		if i >= len(after) || !harness.SameBits(solve.Point{X: part.values}, solve.Point{X: after[i].values}) {
			return fmt.Errorf("the run changed %s", part.name)
		}
	}
	return nil
}

func (s *subject[P, S]) repeats(ctx context.Context) error {
	it, err := s.start(s.Problem())
	if err != nil {
		return err
	}
	a := s.first
	switch b, _ := s.run(ctx, it); {
	case a.Status == solve.TimeLimit || b.Status == solve.TimeLimit:
		return errUntested
	case a.Iterations != b.Iterations:
		return fmt.Errorf("one run took %d iterations, and the next %d", a.Iterations, b.Iterations)
	case !harness.SameBits(solve.Point{X: a.X, Multipliers: a.Multipliers}, solve.Point{X: b.X, Multipliers: b.Multipliers}):
		return errors.New("two runs ended at different points")
	case a.Calls != b.Calls:
		return fmt.Errorf("one run reported the calls %+v, and the next %+v", a.Calls, b.Calls)
	}
	return nil
}

// maxLateCalls is how many calls a step may still make after its context has ended. A
// short step need not look at the context, since the loop does so between steps.
const maxLateCalls = 1000

// cancellation cancels at the first call that the first step makes.
func (s *subject[P, S]) cancellation(ctx context.Context) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	var stepping atomic.Bool
	var late atomic.Int64
	it, err := s.startCounted(&harness.Counter{OnCall: func() {
		if stepping.Load() {
			cancel()
			late.Add(1)
		}
	}})
	if err != nil {
		return err
	}
	var res *solve.Result
	err = harness.Guard(ctx, 0, func(ctx context.Context) (err error) {
		res, err = s.run(ctx, it, solve.ObserverFunc(func(*solve.Snapshot) error { stepping.Store(true); return nil }))
		return err
	})
	switch {
	case err != nil && !errors.Is(err, harness.ErrAbandoned) && res != nil && res.Iterations >= s.first.Iterations:
		return errUntested // the run that was not cancelled got no further
	case err != nil:
		return fmt.Errorf("a cancelled run must end with the error of its context, not with: %w", err)
	case late.Load() > maxLateCalls:
		return fmt.Errorf("it made %d calls after it was cancelled; a long Predict must look at its context", late.Load())
	case res.Status != solve.Cancelled && res.Iterations < s.first.Iterations:
		return fmt.Errorf("a cancelled run ended as %q; Predict must return the error of its context", res.Status)
	case late.Load() == 0:
		return errUntested
	}
	return nil
}

func (s *subject[P, S]) certificate(ctx context.Context) error {
	if s.first.Iterations == 0 {
		return errUntested
	}
	it, err := s.start(s.Problem())
	if err != nil {
		return err
	}
	record := certify.New(s.Solution)
	if res, err := s.run(ctx, it, record); err != nil && res.Iterations == 0 {
		return err
	}
	if err := record.Err(); err != nil {
		return err
	}
	for _, claim := range record.Series {
		for k, guaranteed := range claim.Guaranteed {
			if claim.IsBound && check.IsFinite(claim.Gain[k]-guaranteed) || !claim.IsBound && guaranteed > 0 {
				return nil
			}
		}
	}
	return errors.New("the certificate holds, but never guarantees a gain above zero")
}
