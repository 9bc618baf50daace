// Package harness runs a method on a test case without believing what it says. It is the
// common part of packages contest and methodtest.
package harness

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/internal/foreign"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/testset"
)

// Validate rejects arguments with which no method could be run.
func Validate[P, S any](ctx context.Context, cases []testset.Case[P, S], settings solve.Settings) error {
	if err := Countable[P](); err != nil {
		return err
	}
	if len(cases) == 0 {
		return errors.New("there are no cases")
	}
	for i, c := range cases {
		if err := c.Validate(); err != nil {
			return fmt.Errorf("in cases[%d] (%s): %w", i, c.Name, err)
		}
	}
	// Package solve checks the context and the settings, on a run that ends at once.
	if !slices.ContainsFunc(settings.Observers, func(o solve.Observer) bool { return check.NotNil("", o) != nil }) {
		settings.Observers = nil
	}
	_, err := solve.Run(ctx, new(finished), &settings)
	return err
}

type finished struct{ solve.Wrapper }

func (*finished) Report(s *solve.State) { s.Residual = 0 }

// Resolve returns the method to run on c. It differs if it came from testset.ForCase.
func Resolve[P, S any](method solve.Method[P, S], c testset.Case[P, S]) solve.Method[P, S] {
	for {
		m, ok := method.(interface {
			For(testset.Case[P, S]) solve.Method[P, S]
		})
		if !ok || check.NotNil("", m) != nil {
			return method
		}
		method = m.For(c)
	}
}

// Refusal is the error of a method's Start.
type Refusal struct{ error }

// Start starts the method as the problem's Solve would. An error is a [Refusal].
func Start[P, S any](p P, start S, method solve.Method[P, S]) (it solve.Iterator, err error) {
	if problem, ok := any(p).(solve.Problem[P, S]); ok {
		it, err = problem.Start(start, method)
	} else {
		it, err = foreign.Start(method, p, start)
	}
	if err != nil {
		return nil, Refusal{err}
	}
	return it, nil
}

// Point returns a start as a point that shares its memory.
func Point[S any](start S) solve.Point {
	if v, point := reflect.ValueOf(start), reflect.TypeFor[solve.Point](); v.IsValid() && v.CanConvert(point) {
		return v.Convert(point).Interface().(solve.Point)
	}
	x, _ := any(start).([]float64)
	return solve.Point{X: x}
}

// Clone returns a copy of a start that shares no memory with it.
func Clone[S any](start S) S {
	p := Point(start)
	p = solve.Point{X: slices.Clone(p.X), Multipliers: slices.Clone(p.Multipliers)}
	if x, ok := any(p.X).(S); ok {
		return x
	}
	if v, s := reflect.ValueOf(p), reflect.TypeFor[S](); v.CanConvert(s) {
		return v.Convert(s).Interface().(S)
	}
	return start
}

// SameBits reports whether two points are equal, NaNs included.
func SameBits(a, b solve.Point) bool {
	same := func(x, y float64) bool { return math.Float64bits(x) == math.Float64bits(y) }
	return slices.EqualFunc(a.X, b.X, same) && slices.EqualFunc(a.Multipliers, b.Multipliers, same)
}

// Run is solve.Run with the case's residual in place of the one that it reports.
func Run[P, S any](ctx context.Context, c testset.Case[P, S], it solve.Iterator, settings solve.Settings) (*solve.Result, error) {
	start := Point(c.Start)
	m := &measured{
		Wrapper: solve.Wrap(it), residual: c.Residual,
		n: cmp.Or(len(c.Solution.X), len(start.X)), m: cmp.Or(len(c.Solution.Multipliers), len(start.Multipliers)),
	}
	if m.residual == nil {
		p := any(c.Problem()).(interface {
			Residual(x []float64) (float64, error)
		})
		m.residual = func(at solve.Point) float64 {
			r, err := p.Residual(at.X)
			if err != nil {
				return math.NaN()
			}
			return r
		}
	}
	res, err := solve.Run(ctx, m, &settings)
	return res, cmp.Or(err, m.err)
}

// measured is an iterator whose reports have the residual of a case.
type measured struct {
	solve.Wrapper
	residual func(solve.Point) float64
	n, m     int // the lengths of X and Multipliers, or zero if they are not known
	begun    bool
	err      error
}

func (m *measured) Correct() {
	m.begun = true
	m.Wrapper.Correct()
}

func (m *measured) Report(s *solve.State) {
	m.Wrapper.Report(s)
	var err error
	switch {
	case len(s.X) == 0:
		err = errors.New("the report has no X")
	case m.n > 0 && len(s.X) != m.n:
		err = check.Length("the reported X", s.X, m.n)
	case m.m > 0:
		err = check.Length("the reported Multipliers", s.Multipliers, m.m)
	}
	switch {
	case err == nil:
		s.Residual = m.residual(solve.Point{X: s.X, Multipliers: s.Multipliers})
	case m.begun:
		s.Residual, m.err = math.NaN(), err
	default:
		s.Residual = math.Inf(1) // a method need not have a point before its first step
	}
}
