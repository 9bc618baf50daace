package solve

import (
	"context"
	"fmt"
	"math"
)

// WithRestarts returns a method that starts method anew from its own answer after every
// so many steps, or, if every is zero, whenever the residual has halved since the latest
// start. That drops momentum, an anchor or an average, and can turn a rate of 1/k into a
// linear one. A restart allocates, and costs what a start does. A certificate reports the
// step that follows it as uncovered.
func WithRestarts[P Problem[P, S], S Start](method Method[P, S], every int) Method[P, S] {
	return wrapped[P, S]{method, func(it Measured, anew func(Point) (Measured, error)) (Iterator, error) {
		if every < 0 {
			return nil, fmt.Errorf("the steps between restarts are %d; they must not be negative", every)
		}
		return &restarts{Wrapper: Wrap(it), anew: anew, every: every, first: math.Inf(1)}, nil
	}}
}

type restarts struct {
	Wrapper
	anew         func(from Point) (Measured, error)
	every, steps int     // steps counts from the latest start
	first        float64 // the first finite residual since then
	now          State
	name         label
}

func (m *restarts) due() bool {
	if m.every > 0 {
		return m.steps >= m.every
	}
	return m.steps > 0 && m.now.Residual <= m.first/2
}

func (m *restarts) Predict(ctx context.Context) error {
	if m.now = unknown(); m.every == 0 || m.due() {
		m.inner.Report(&m.now)
		if math.IsInf(m.first, 1) {
			m.first = m.now.Residual
		}
	}
	if m.due() {
		next, err := m.anew(Point{m.now.X, m.now.Multipliers})
		if err != nil {
			return err
		}
		m.Replace(next)
		m.steps, m.first = 0, m.now.Residual
		m.inner.Report(&m.now) // an iterator reports before its first step
	}
	m.steps++
	return m.inner.Predict(ctx)
}

func (m *restarts) Report(s *State) {
	m.Wrapper.Report(s)
	s.Method = m.name.of(s.Method, "", "restarted")
}

func (m *restarts) Measure(s *State) { m.measure(s) }
