package solve

import (
	"context"
	"errors"
	"slices"
)

// WithAverage returns a method that runs method and answers with the average of its
// answers so far (lectures 19 and 20). One that is [Weighted] chooses the points and their
// weights itself. The residual is that of the average, which costs one more evaluation
// a step.
//
// An average converges like 1/k even where the method's own point converges linearly,
// so do not ask a tight tolerance of it, or use [WithRestarts] around it.
func WithAverage[P Problem[P, S], S Start](method Method[P, S]) Method[P, S] {
	return wrapped[P, S]{method, func(it Measured, _ func(Point) (Measured, error)) (Iterator, error) {
		return &average{Wrapper: Wrap(it)}, nil
	}}
}

// Weighted is an [Iterator] that says what each of its steps adds to an average.
type Weighted interface {
	Iterator

	// Summand returns the point and the weight of the latest step, which is not negative.
	Summand() (p Point, weight float64)
}

type average struct {
	Wrapper
	mean  Point
	total float64
	own   State // the method's latest report
	name  label

	weight  float64 // of the latest step
	now     State   // the report on the mean
	stalled bool    // the method can no longer move
}

// Weight returns the sum of the weights so far.
func (m *average) Weight() float64 { return m.total }

// Predict goes on after the method has stalled, for as long as its point is much better
// than the average. A fast method reaches the last digit long before its average does.
func (m *average) Predict(ctx context.Context) error {
	if !m.stalled {
		err := m.inner.Predict(ctx)
		if m.stalled = errors.Is(err, ErrStalled) && m.total > 0; !m.stalled {
			return err
		}
		m.ask()
	}
	m.now = unknown()
	if m.Report(&m.now); !(m.own.Residual < m.now.Residual/2) {
		return ErrStalled
	}
	m.Moved() // the step is not the method's
	return nil
}

func (m *average) Correct() {
	p := Point{m.own.X, m.own.Multipliers}
	if !m.stalled {
		m.inner.Correct()
		p, m.weight = m.summand()
	}
	if m.weight == 0 {
		return
	}
	if m.total += m.weight; len(m.mean.X) != len(p.X) || len(m.mean.Multipliers) != len(p.Multipliers) {
		m.mean = Point{slices.Clone(p.X), slices.Clone(p.Multipliers)}
	}
	approach(m.mean.X, p.X, m.weight/m.total)
	approach(m.mean.Multipliers, p.Multipliers, m.weight/m.total)
}

func (m *average) summand() (Point, float64) {
	if w, ok := m.inner.(Weighted); ok {
		return w.Summand()
	}
	m.ask()
	return Point{m.own.X, m.own.Multipliers}, 1
}

func (m *average) ask() {
	m.own = unknown()
	m.inner.Report(&m.own)
}

// approach moves mean the given share of the way to x.
func approach(mean, x []float64, share float64) {
	for i, v := range x {
		mean[i] += share * (v - mean[i])
	}
}

func (m *average) Report(s *State) {
	if m.total == 0 {
		m.inner.Report(s)
		m.own, m.mean = *s, Point{slices.Clone(s.X), slices.Clone(s.Multipliers)}
	} else {
		s.X, s.Multipliers = m.mean.X, m.mean.Multipliers
		m.measure(s)
	}
	s.Method = m.name.of(m.own.Method, "", "averaged")
}

func (m *average) Measure(s *State) { m.measure(s) }
