package solve

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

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
// The next step shows whether the trial was good. If ‖g(u⁺)‖ > ‖g(u)‖, the method goes
// back to T(u) and forgets the changes, at the loss of one step.
//
// That is not enough where g is nearly constant: trials that are no worse can undo the
// method's steps for ever. So a step counts as progress only if ‖g‖ is a tenth below
// its least value at any checkpoint, and such a step ends at a new checkpoint. After
// 20 + 3·Memory steps without progress, the method returns to the latest checkpoint,
// and the trials pause for at least as many steps. Each step of a pause ends at a
// checkpoint too. A pause is twice as long as the one before, and each progress between
// them halves it.
//
// If progress never ends, ‖g‖ tends to zero along the checkpoints. Otherwise, from some
// step on, each pause begins where the one before ended. Together they are one run of the
// plain method, and they take nearly all of the steps. So if T is a fixed map whose
// iteration converges from every start, ‖g‖ falls below any tolerance. A method with a
// state outside u, such as a step size or momentum, gets ever longer runs without a jump.
// None of this promises fewer steps than the plain method takes.
//
// The residual and the answer are always the method's own. A certificate reports a step
// that ends in a trial, or in a return to an earlier point, as uncovered.
type Anderson struct {
	// Memory is the number of changes that are kept, at most 100. Zero means 10.
	// Each takes two vectors.
	Memory int
}

const (
	maxMemory = 100
	progress  = 0.9 // the factor by which ‖g‖ must fall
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
	m := &anderson{Wrapper: Wrap(it), memory: memory, window: 20 + 3*memory}
	m.begin(method.AppendIterate(nil))
	return m, nil
}

// begin makes u the first point.
func (m *anderson) begin(u []float64) {
	for _, v := range []*[]float64{&m.t, &m.g, &m.lastT, &m.lastG, &m.checkpoint} {
		*v = make([]float64, len(u))
	}
	m.u, m.begun, m.trial, m.history = u, false, false, extrapolation.NewHistory(m.memory, len(u))
	m.least = math.Inf(1)
}

type anderson struct {
	Wrapper

	u, t, g      []float64 // u, T(u) and g(u)
	lastT, lastG []float64 // at the latest point that was kept
	last         float64   // ‖g‖ at that point
	begun, trial bool      // there is such a point; u is a trial

	checkpoint   []float64
	least        float64 // the least ‖g‖ of a step that ended at a checkpoint
	idle, window int     // the steps since the checkpoint, and their limit
	pause, wait  int     // the length of a pause, and the steps that are left of it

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
		m.returnTo(m.lastT)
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
	if m.trial && !(length <= m.last) {
		if m.idle++; m.idle < m.window {
			m.returnTo(m.lastT)
		} else {
			m.beginPause()
		}
		return
	}
	if m.begun {
		m.history.Add(m.t, m.lastT, m.g, m.lastG)
	}
	m.begun, m.last, m.lastT, m.t, m.lastG, m.g = true, length, m.t, m.lastT, m.g, m.lastG

	switch {
	case m.wait > 0:
		m.wait--
		m.setCheckpoint()
	case length <= progress*m.least:
		m.pause /= 2
		m.setCheckpoint()
	default:
		if m.idle++; m.idle >= m.window {
			m.beginPause()
			return
		}
	}
	if m.trial = m.wait == 0 && m.extrapolate(); m.trial {
		m.jump()
	} else {
		copy(m.u, m.lastT)
	}
}

// setCheckpoint makes the end of the latest step the checkpoint.
func (m *anderson) setCheckpoint() {
	copy(m.checkpoint, m.lastT)
	m.least, m.idle = min(m.least, m.last), 0
}

// beginPause gives up the steps since the checkpoint, and lets the method go on alone.
func (m *anderson) beginPause() {
	m.pause = max(2*m.pause, m.window)
	m.wait, m.begun = m.pause, false
	m.returnTo(m.checkpoint)
}

// returnTo moves to the end of one of the method's own steps, and forgets the changes.
func (m *anderson) returnTo(u []float64) {
	copy(m.u, u)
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
