package solve

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/contraction-methods/contraction/pkg/internal/check"
)

// A residual this many times the first one (or 1, if that is larger) counts as
// divergence. Convergent methods overshoot by a power of the condition number
// at most, and float64 has only sixteen digits to get back with.
const divergenceFactor = 1e12

// Run iterates until the residual is within tolerance or something else ends
// the run. Not reaching the tolerance is a [Status], not an error. An error
// means bad settings, and then the result is nil, or a failure inside the
// method or an observer, and then the result holds the last point.
//
// Run knows nothing of the problem, and believes the iterator's report. A problem's
// Solve, or its Start, makes sure that the residual in it is the problem's own.
func Run(ctx context.Context, it Iterator, settings *Settings) (*Result, error) {
	s, err := settings.resolve()
	switch {
	case err != nil:
		return nil, fmt.Errorf("solve: %w", err)
	case ctx == nil:
		return nil, errors.New("solve: the context is nil; pass context.Background()")
	case check.IsNil(it):
		return nil, errors.New("solve: the iterator is nil")
	}
	if s.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, s.TimeLimit)
		defer cancel()
	}

	started := time.Now()
	r := &run{it: it, settings: s, ceiling: math.Inf(1), now: Snapshot{Tolerance: s.Tolerance, Iterator: it}}
	if c, ok := it.(*checked); ok {
		r.now.Iterator = c.inner // an observer expects the method's own type
	}
	res := &r.result
	res.Status, err = r.loop(ctx)
	res.State, res.Iterations, res.Elapsed = r.now.State, r.now.Iteration, time.Since(started)
	res.X, res.Multipliers = slices.Clone(res.X), slices.Clone(res.Multipliers)
	for _, o := range s.Observers {
		if f, ok := o.(Finisher); ok {
			f.Finish(res)
		}
	}
	return new(*res), err // a copy, so that the result does not keep the method's memory alive
}

type run struct {
	it       Iterator
	settings Settings
	now      Snapshot
	ceiling  float64 // the residual that counts as divergence
	result   Result
}

func (r *run) loop(ctx context.Context) (Status, error) {
	it := r.it
	_, isChecked := Find[*checked](it)
	for {
		if r.report(); isChecked {
			if c, ok := Find[*checked](it); ok && c.err != nil { // a restart may have replaced it
				return Stalled, c.err
			}
		}
		if err := r.record(); err != nil {
			return Cancelled, err
		}
		if status := r.verdict(); status != Running {
			return status, nil
		}
		err := ctx.Err()
		if err == nil {
			err = it.Predict(ctx)
		}
		if err != nil {
			r.report() // the failed prediction made calls too
			return statusOf(err)
		}
		it.Correct()
		r.now.Iteration++
	}
}

// report asks the method where it stands. What it does not set stays NaN, so
// a method that forgets its residual is never solved.
func (r *run) report() {
	r.now.State = unknown()
	r.it.Report(&r.now.State)
}

func (r *run) record() error {
	s := &r.now
	if r.settings.Trace {
		r.result.Trace = append(r.result.Trace, Sample{s.Residual, s.Primal, s.Dual, s.Objective, s.Calls})
	}
	if r.settings.Path {
		r.result.Path = append(r.result.Path, slices.Clone(s.X))
	}
	for _, o := range r.settings.Observers {
		if err := o.Observe(s); err != nil {
			return err
		}
	}
	return nil
}

func (r *run) verdict() Status {
	s := &r.now
	if s.Iteration == 0 && math.IsInf(s.Residual, 1) {
		return Running // the method has no answer before its first step
	}
	if !check.IsFinite(s.Residual) || s.Residual < 0 || s.Residual > r.ceiling || !finite(s.X) || !finite(s.Multipliers) {
		return Diverged
	}
	if math.IsInf(r.ceiling, 1) {
		r.ceiling = divergenceFactor * max(s.Residual, 1)
	}
	switch {
	case s.Residual <= s.Tolerance:
		return Solved
	case s.Iteration >= r.settings.MaxIterations:
		return IterationLimit
	}
	return Running
}

func finite(x []float64) bool {
	for _, v := range x {
		if !check.IsFinite(v) {
			return false
		}
	}
	return true
}

// statusOf turns what ended a prediction into a status, and passes on an error
// that has none.
func statusOf(err error) (Status, error) {
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return TimeLimit, nil
	case errors.Is(err, context.Canceled):
		return Cancelled, nil
	case errors.Is(err, ErrStalled):
		return Stalled, nil
	case errors.Is(err, ErrDiverged):
		return Diverged, nil
	case errors.Is(err, ErrInfeasible):
		return Infeasible, nil
	case errors.Is(err, ErrUnbounded):
		return Unbounded, nil
	}
	return Stalled, err
}
