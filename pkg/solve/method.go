package solve

import (
	"context"
	"fmt"
	"math"

	"github.com/contraction-methods/contraction/pkg/internal/check"
)

// Method is a method for problems of type P that start at an S. The Method of
// package vi, gradient, ppa, admm or qp is one.
type Method[P, S any] interface {
	Start(p P, start S) (Iterator, error)
}

// Problem is a problem of type P that starts at an S, such as a vi.Problem.
type Problem[P, S any] interface {
	// Start returns the method ready for its first step, with the problem's own
	// residual and counts in its reports. A nil method is the problem's default.
	Start(start S, method Method[P, S]) (Measured, error)
}

// Start is the form of a starting point, without or with multipliers.
type Start interface{ []float64 | Point }

// Measured is an [Iterator] whose reports are measured by its problem.
type Measured interface {
	Iterator

	// Measure sets the residuals and the objective of s to those at s.X and
	// s.Multipliers, which need not be the method's point, and sets s.Calls.
	Measure(s *State)
}

// Checked returns an iterator that takes only the name and the point from the reports of
// it. The rest comes from measure, which is given those and the counts that it claims.
// An error of measure ends the run, except that a method may have no point before its
// first step. A new kind of [Problem] builds its Start on this.
func Checked(it Iterator, measure func(s *State) error) Measured {
	return &checked{Wrapper: Wrap(it), complete: measure}
}

type checked struct {
	Wrapper
	complete func(s *State) error
	own      State // the method's report
	begun    bool
	err      error
}

func (c *checked) Predict(ctx context.Context) error {
	if c.err != nil {
		return c.err
	}
	c.begun = true
	return c.inner.Predict(ctx)
}

// ask returns the method's own report.
func (c *checked) ask() *State {
	c.own = unknown()
	c.inner.Report(&c.own)
	return &c.own
}

func (c *checked) Report(s *State) {
	own := c.ask()
	s.Method, s.X, s.Multipliers = own.Method, own.X, own.Multipliers
	if !c.begun && (own.X == nil || math.IsInf(own.Residual, 1)) {
		s.Residual = math.Inf(1)
		return
	}
	c.Measure(s)
	if math.IsNaN(s.Objective) {
		s.Objective = own.Objective
	}
}

func (c *checked) Measure(s *State) {
	s.Calls = c.own.Calls
	if err := c.complete(s); err != nil {
		s.Residual, c.err = math.NaN(), fmt.Errorf("solve: in the report of %T: %w", c.inner, err)
	}
}

// wrapped is a method made of another by one of the With functions.
type wrapped[P Problem[P, S], S Start] struct {
	method Method[P, S]
	wrap   func(it Measured, anew func(from Point) (Measured, error)) (Iterator, error)
}

// Start implements [Method].
func (m wrapped[P, S]) Start(p P, start S) (Iterator, error) {
	it, err := p.Start(start, m.method)
	if err != nil {
		return nil, err
	}
	return m.wrap(it, func(from Point) (Measured, error) {
		if check.Finite("X", from.X) != nil || check.Finite("Multipliers", from.Multipliers) != nil {
			return nil, ErrDiverged
		}
		start, ok := any(from).(S)
		if !ok {
			start, _ = any(from.X).(S)
		}
		return p.Start(start, m.method)
	})
}

// label is a method's name with an addition, built only when the name changes.
type label struct{ plain, full string }

func (l *label) of(name, prefix, suffix string) string {
	if l.full == "" || name != l.plain {
		switch l.plain = name; {
		case name == "":
			l.full = prefix + suffix
		case prefix == "":
			l.full = name + ", " + suffix
		default:
			l.full = prefix + ", " + name
		}
	}
	return l.full
}
