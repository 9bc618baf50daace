package certify

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/internal/finitejson"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// Record collects the claims of one run. It is a solve.Observer: put it in
// Settings.Observers. A new run starts it afresh.
type Record struct {
	// Series holds each claim along the run, the method's main one first.
	Series []Series

	// Violation is the first claim that failed, or nil.
	Violation *Violation

	// Uncovered lists the steps about which no theorem says anything: those before
	// it applies, and those at which the run restarted, jumped or changed method.
	Uncovered []int

	solution    Solution
	certificate Certificate
	steps       int
	failure     error // the certificate panicked
}

// Series is one claim along a run. The three slices have the same length.
type Series struct {
	Name             string
	Steps            []int // the first step is 1
	Gain, Guaranteed []float64
	IsBound          bool // Gain is a limit, and Guaranteed the value under it
}

// Violation is a claim that failed, and the step at which it did.
type Violation struct {
	Inequality
	Step int
}

// Error describes the violation.
func (v *Violation) Error() string {
	if v.IsBound {
		return fmt.Sprintf("%q fails at step %d: %.4g is not at most %.4g", v.Name, v.Step, v.Guaranteed, v.Gain)
	}
	return fmt.Sprintf("%q fails at step %d: the gain is %.4g where %.4g was guaranteed", v.Name, v.Step, v.Gain, v.Guaranteed)
}

// New returns a record that measures a run against solution.
func New(solution Solution) *Record { return &Record{solution: solution} }

// Observe implements solve.Observer. A violation does not end the run; a
// method without a certificate, a solution of the wrong size and a panic in the
// certificate do.
func (r *Record) Observe(s *solve.Snapshot) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			r.failure = fmt.Errorf("at step %d the theorem ended in a panic%s: %v", s.Iteration, panicPlace(), cause)
			err = fmt.Errorf("certify: %w", r.failure)
		}
	}()
	if s.Iteration > 0 {
		r.add(r.certificate()...)
		return nil
	}
	*r = Record{solution: r.solution}
	if _, ok := solve.Find[Certifier](s.Iterator); !ok {
		if inner, _ := solve.Unwrap(s.Iterator); inner == nil {
			return fmt.Errorf("certify: %T has no Certificate method", s.Iterator)
		}
	}
	if err := cmp.Or(
		check.Vector("Solution.X", r.solution.X, len(s.X)),
		check.Vector("Solution.Multipliers", r.solution.Multipliers, len(s.Multipliers)),
	); err != nil {
		return fmt.Errorf("certify: %w", err)
	}
	if r.certificate = Of(s.Iterator, r.solution); r.certificate == nil {
		return fmt.Errorf("certify: %s states no theorem for this run", cmp.Or(s.Method, "the method"))
	}
	return nil
}

// panicPlace returns " at file:line" for the panic that its caller has recovered from.
// It passes over the runtime and gonum, to the code that called them.
func panicPlace() string {
	var stack [32]uintptr
	frames := runtime.CallersFrames(stack[:runtime.Callers(3, stack[:])])
	for more := true; more; {
		var f runtime.Frame
		if f, more = frames.Next(); !strings.HasPrefix(f.Function, "runtime.") && !strings.HasPrefix(f.Function, "gonum.org/") {
			return fmt.Sprintf(" at %s:%d", filepath.Base(f.File), f.Line)
		}
	}
	return ""
}

// add records the claims of the next step.
func (r *Record) add(claims ...Inequality) {
	if r.steps++; len(claims) == 0 {
		r.Uncovered = append(r.Uncovered, r.steps)
	}
	for _, q := range claims {
		i := slices.IndexFunc(r.Series, func(s Series) bool { return s.Name == q.Name })
		if i < 0 {
			i = len(r.Series)
			r.Series = append(r.Series, Series{Name: q.Name, IsBound: q.IsBound})
		}
		s := &r.Series[i]
		s.Steps = append(s.Steps, r.steps)
		s.Gain = append(s.Gain, q.Gain)
		s.Guaranteed = append(s.Guaranteed, q.Guaranteed)
		if r.Violation == nil && !q.Holds() {
			r.Violation = &Violation{q, r.steps}
		}
	}
}

// Err returns nil if every claim held, and otherwise the first [Violation]. A
// record of no claims proves nothing, and that is an error too. Nil says nothing
// about the Uncovered steps.
func (r *Record) Err() error {
	switch {
	case r.Violation != nil:
		return r.Violation
	case r.failure != nil:
		return r.failure
	case len(r.Series) == 0 && r.steps > 0:
		return errors.New("no step was checked: all are uncovered")
	case len(r.Series) == 0:
		return errors.New("no step was checked")
	}
	return nil
}

// Holds reports whether Err is nil.
func (r *Record) Holds() bool { return r.Err() == nil }

// String gives the verdict in one line.
func (r *Record) String() string {
	if err := r.Err(); err != nil {
		return "certificate: " + err.Error()
	}
	if n := len(r.Uncovered); n > 0 {
		which := fmt.Sprintf("step %d is uncovered", r.Uncovered[0])
		if n > 1 {
			which = fmt.Sprintf("%d are uncovered, the first being step %d", n, r.Uncovered[0])
		}
		return fmt.Sprintf("certificate: holds at %d of %d steps; %s", r.steps-n, r.steps, which)
	}
	if r.steps == 1 {
		return "certificate: holds at the only step"
	}
	return fmt.Sprintf("certificate: holds at all %d steps", r.steps)
}

// MarshalJSON writes the fields, with null for a number that is NaN or infinite.
func (r Record) MarshalJSON() ([]byte, error) { return finitejson.Marshal(r) }
