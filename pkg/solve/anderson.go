package solve

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/internal/extrapolation"
)

// FixedPoint is an [Iterator] whose step is a map u⁺ = T(u) of one vector.
type FixedPoint interface {
	Iterator

	// AppendIterate appends u to dst, and returns the result.
	AppendIterate(dst []float64) []float64

	// SetIterate moves to a copy of u, which may be any finite vector of that
	// length. It is never called between a prediction and its correction.
	SetIterate(u []float64)
}

// Anderson accelerates a fixed-point method (Anderson, "Iterative procedures for
// nonlinear integral equations"). With g(u) = T(u) − u, and the latest changes of
// T(u) and of g(u) as the columns of ΔT and ΔG, it tries
//
//	u⁺ = T(u) − ΔT·c,  where c minimizes ‖g(u) − ΔG·c‖.
//
// The next step shows whether the trial was good. The k-th to be kept must have
//
//	‖g(u⁺)‖ ≤ min(‖g(u)‖, 10⁶‖g(u⁰)‖/k).
//
// Otherwise the method goes back to T(u) and forgets the changes, at the loss of
// one step. So either ‖g‖ tends to zero along the trials that are kept, or from some
// point on the method takes only its own steps and the lost ones. The residual and
// the answer are always the method's own. A certificate reports a step that
// ends in a trial, or goes back from one, as uncovered.
type Anderson struct {
	// Memory is the number of changes that are kept, at most 100. Zero means 10.
	// Each takes two vectors.
	Memory int
}

const (
	maxMemory = 100
	envelope  = 1e6 // the constant of the safeguard
	maxLeap   = 1e4 // the longest trial, in steps of the method
)

// WithAnderson returns method under [Anderson] acceleration, with the given Memory.
//
// The library's methods and every Custom one are a [FixedPoint]. Any other is started
// anew at each trial, which allocates and makes it forget its step size.
func WithAnderson[P Problem[P, S], S Start](method Method[P, S], memory int) Method[P, S] {
	return wrapped[P, S]{method, func(it Measured, anew func(Point) (Measured, error)) (Iterator, error) {
		if _, ok := Find[FixedPoint](it); !ok {
			it = &restartable{Wrapper: Wrap(it), anew: anew}
		}
		return Anderson{Memory: memory}.Accelerate(it)
	}}
}

// Accelerate wraps an iterator that has not yet taken a step. It must be a [FixedPoint],
// or wrap one. For a method of any kind, use [WithAnderson].
func (a Anderson) Accelerate(it Iterator) (Iterator, error) {
	if check.IsNil(it) {
		return nil, errors.New("solve: Anderson needs a FixedPoint, and the iterator is nil")
	}
	method, ok := Find[FixedPoint](it)
	memory := cmp.Or(a.Memory, 10)
	switch {
	case !ok:
		return nil, fmt.Errorf("solve: Anderson needs a FixedPoint, with AppendIterate and SetIterate, and was given a %T", it)
	case memory < 0 || memory > maxMemory:
		return nil, fmt.Errorf("solve: Memory is %d; it must be from 0 to %d", memory, maxMemory)
	}
	m := &anderson{Wrapper: Wrap(it), memory: memory}
	m.begin(method.AppendIterate(nil))
	return m, nil
}

// begin makes u the first point.
func (m *anderson) begin(u []float64) {
	for _, v := range []*[]float64{&m.t, &m.g, &m.lastT, &m.lastG} {
		*v = make([]float64, len(u))
	}
	m.u, m.begun, m.trial, m.history = u, false, false, extrapolation.NewHistory(m.memory, len(u))
}

type anderson struct {
	Wrapper

	u, t, g      []float64 // u, T(u) and g(u)
	lastT, lastG []float64 // at the latest point that was kept
	first, last  float64   // ‖g‖ at the start and at that point
	begun, trial bool      // there is such a point; u is a trial
	kept         int

	memory  int
	history *extrapolation.History

	name label
}

// method looks the fixed-point map up each time, as a restart may have replaced it.
func (m *anderson) method() FixedPoint {
	method, _ := Find[FixedPoint](m.inner)
	return method
}

// jump moves the method to u.
func (m *anderson) jump() {
	m.method().SetIterate(m.u)
	m.Moved()
}

func (m *anderson) Predict(ctx context.Context) error {
	err := m.inner.Predict(ctx)
	if m.trial && (errors.Is(err, ErrDiverged) || errors.Is(err, ErrStalled)) {
		m.retreat()
		return m.inner.Predict(ctx)
	}
	return err
}

func (m *anderson) Correct() {
	m.inner.Correct()
	if m.t = m.method().AppendIterate(m.t[:0]); len(m.t) != len(m.u) { // the method had no point before its first step
		m.begin(m.t)
		return
	}
	length := floats.Norm(floats.SubTo(m.g, m.t, m.u), 2)
	if m.trial {
		if !(length <= min(m.last, envelope*m.first/float64(m.kept+1))) {
			m.retreat()
			return
		}
		m.kept++
	}
	if m.begun {
		m.history.Add(m.t, m.lastT, m.g, m.lastG)
	} else {
		m.begun, m.first = true, length
	}
	m.last, m.lastT, m.t, m.lastG, m.g = length, m.t, m.lastT, m.g, m.lastG
	if m.trial = m.extrapolate(); m.trial {
		m.jump()
	} else {
		copy(m.u, m.lastT)
	}
}

// retreat gives up a trial for the method's own step.
func (m *anderson) retreat() {
	copy(m.u, m.lastT)
	m.jump()
	m.trial = false
	m.history.Clear()
}

// extrapolate sets u to a trial, and reports whether there is a sensible one.
func (m *anderson) extrapolate() bool {
	copy(m.u, m.lastT)
	if m.history.Extrapolate(m.u, m.lastG) && floats.Distance(m.u, m.lastT, 2) <= maxLeap*m.last {
		return true
	}
	m.history.Clear()
	return false
}

func (m *anderson) Report(s *State) {
	m.inner.Report(s)
	s.Method = m.name.of(s.Method, "Anderson", "")
}

func (m *anderson) Measure(s *State) { m.measure(s) }
