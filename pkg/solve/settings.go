package solve

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/internal/finitejson"
)

// What a zero field of [Settings] stands for.
const (
	DefaultTolerance     = 1e-6
	DefaultMaxIterations = 100_000
)

// Settings says when to stop and what to record. Nil and the zero value are
// good defaults.
type Settings struct {
	// Tolerance is the residual at or below which the problem is solved.
	Tolerance float64

	// MaxIterations limits the number of steps.
	MaxIterations int

	// TimeLimit limits the running time. Zero means no limit.
	TimeLimit time.Duration

	// Trace fills Result.Trace, for convergence plots.
	Trace bool

	// Path fills Result.Path with a copy of every point.
	Path bool

	// Observers watch the run: certificates, progress displays, your own.
	Observers []Observer
}

// resolve validates the settings and fills in the defaults.
func (s *Settings) resolve() (Settings, error) {
	var r Settings
	if s != nil {
		r = *s
	}
	r.Tolerance = cmp.Or(r.Tolerance, DefaultTolerance)
	r.MaxIterations = cmp.Or(r.MaxIterations, DefaultMaxIterations)
	switch {
	case r.MaxIterations < 0:
		return r, fmt.Errorf("MaxIterations is %d; it must not be negative", r.MaxIterations)
	case r.TimeLimit < 0:
		return r, fmt.Errorf("TimeLimit is %v; it must not be negative", r.TimeLimit)
	case slices.ContainsFunc(r.Observers, func(o Observer) bool { return check.NotNil("", o) != nil }):
		return r, errors.New("an entry of Observers is nil")
	}
	return r, check.Positive("Tolerance", r.Tolerance)
}

// Observer watches a run.
type Observer interface {
	// Observe is called once at the start, with Iteration 0, and once after
	// each step. The snapshot is valid during the call and must not be
	// changed. An error ends the run, and Run returns it.
	Observe(s *Snapshot) error
}

// Finisher is an [Observer] that also wants to know how the run ended.
type Finisher interface {
	Observer
	// Finish is called once, with the result that Run is about to return.
	Finish(r *Result)
}

// ObserverFunc makes an [Observer] of a function.
type ObserverFunc func(s *Snapshot) error

// Observe calls f.
func (f ObserverFunc) Observe(s *Snapshot) error { return f(s) }

// Snapshot is a run as an observer sees it.
type Snapshot struct {
	State
	Iteration int      // steps taken
	Tolerance float64  // the residual to be reached
	Iterator  Iterator // the running method
}

// MarshalJSON writes the snapshot without its iterator, and null for a number that
// is NaN or infinite.
func (s Snapshot) MarshalJSON() ([]byte, error) {
	s.Iterator = nil
	return finitejson.Marshal(s)
}
