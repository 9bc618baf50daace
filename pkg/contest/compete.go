package contest

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"
	"time"

	"github.com/contraction-methods/contraction/pkg/internal/harness"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/testset"
)

// compete runs one entrant on one case, and returns the name that it reported too.
func compete[P, S any](ctx context.Context, c testset.Case[P, S], s solve.Settings, entrant solve.Method[P, S]) (Outcome, string) {
	first := &firstRun{}
	err := harness.Guard(ctx, s.TimeLimit, func(ctx context.Context) (err error) {
		it, err := start(&first.meter, c, entrant)
		if err != nil {
			return explainRefusal(c, entrant, err)
		}
		s.Trace, s.Path, s.Observers = false, false, append([]solve.Observer{first}, s.Observers...)
		res, err := harness.Run(ctx, c, it, s)
		if err == nil {
			first.status = res.Status
		}
		return err
	})
	o := Outcome{Sample: Sample{Residual: math.NaN()}}
	switch {
	case errors.Is(err, harness.ErrAbandoned):
		o.Failure = solve.TimeLimit.String() + ": " + err.Error()
		return o, ""
	case errors.As(err, new(harness.Refusal)):
		o.Failure = "refused: " + err.Error()
	case errors.As(err, new(harness.Panic)):
		o.Failure = err.Error()
	case err != nil:
		o.Failure = "error: " + err.Error()
	case first.status != solve.Solved:
		o.Failure = first.status.String()
	}
	if len(first.history) > 0 {
		var same bool
		if o.History, same = repeat(ctx, c, s.TimeLimit, entrant, first); !same {
			o.History, o.PaidForTests = first.history, true
		}
		o.Sample = o.History[len(o.History)-1]
	}
	return o, first.name
}

// explainRefusal starts the entrant on the problem itself, where an error names the user's
// types and not those of the counters.
func explainRefusal[P, S any](c testset.Case[P, S], entrant solve.Method[P, S], counted error) error {
	if _, err := harness.Start(c.Problem(), harness.Clone(c.Start), harness.Resolve(entrant, c)); err != nil {
		return err
	}
	return fmt.Errorf("it needs the types of the problem's parts, which counting hides: %w", counted)
}

// meter measures the cost of one run.
type meter struct {
	counter harness.Counter
	began   time.Time
}

// stamp writes the cost so far into s.
func (m *meter) stamp(s *Sample) { s.Calls, s.Elapsed = m.counter.Calls(), time.Since(m.began) }

func start[P, S any](m *meter, c testset.Case[P, S], entrant solve.Method[P, S]) (solve.Iterator, error) {
	p, from, method := harness.Count(&m.counter, c.Problem()), harness.Clone(c.Start), harness.Resolve(entrant, c)
	m.began = time.Now()
	return harness.Start(p, from, method)
}

// firstRun observes the run that is tested after every step.
type firstRun struct {
	meter
	name    string
	history []Sample
	point   solve.Point // of the latest sample
	status  solve.Status
}

func (r *firstRun) Observe(s *solve.Snapshot) error {
	if n := len(r.history); n > 0 && !kept(r.history[n-1].Iterations) {
		r.history = r.history[:n-1]
	}
	sample := Sample{Iterations: s.Iteration, Residual: s.Residual}
	r.stamp(&sample)
	r.history = append(r.history, sample)
	r.point = solve.Point{X: append(r.point.X[:0], s.X...), Multipliers: append(r.point.Multipliers[:0], s.Multipliers...)}
	if r.name == "" {
		r.name = s.Method
	}
	return nil
}

// kept reports whether a history keeps step k: all up to 256, then 128 for each doubling.
func kept(k int) bool { return k%(1<<max(bits.Len(uint(k))-8, 0)) == 0 }

// repeat takes the steps of the first run without its reports. It returns the history with
// the costs of that, and whether it came to the same point.
func repeat[P, S any](ctx context.Context, c testset.Case[P, S], limit time.Duration, entrant solve.Method[P, S], first *firstRun) ([]Sample, bool) {
	history := slices.Clone(first.history)
	// The first run may have used all of its time, and this one must not fail by chance.
	err := harness.Guard(ctx, max(limit, 4*limit), func(ctx context.Context) error {
		var m meter
		it, err := start(&m, c, entrant)
		if err != nil {
			return err
		}
		steps := 0
		for i := range history {
			for ; steps < history[i].Iterations; steps++ {
				if err := ctx.Err(); err != nil {
					return err
				}
				if err := it.Predict(ctx); err != nil {
					return err
				}
				it.Correct()
			}
			m.stamp(&history[i])
		}
		var last solve.State
		it.Report(&last)
		m.stamp(&history[len(history)-1])
		if !harness.SameBits(solve.Point{X: last.X, Multipliers: last.Multipliers}, first.point) {
			return errors.New("the runs differ")
		}
		return nil
	})
	return history, err == nil
}
