package solve

import "context"

// restartable makes a [FixedPoint] of any method. Its vector is the answer, and it
// moves by starting the method anew.
type restartable struct {
	Wrapper
	anew    func(from Point) (Measured, error)
	now     State
	next    []float64 // where the next step is to start
	pending bool
}

func (m *restartable) AppendIterate(dst []float64) []float64 {
	if m.pending {
		return append(dst, m.next...)
	}
	m.now = unknown()
	m.inner.Report(&m.now)
	return append(append(dst, m.now.X...), m.now.Multipliers...)
}

// SetIterate leaves the start to Predict. Until then the answer is the latest step's.
func (m *restartable) SetIterate(u []float64) { m.next, m.pending = append(m.next[:0], u...), true }

func (m *restartable) Predict(ctx context.Context) error {
	if m.pending {
		from := Point{X: m.next[:len(m.now.X)]}
		if len(m.now.Multipliers) > 0 {
			from.Multipliers = m.next[len(from.X):]
		}
		next, err := m.anew(from)
		if err != nil {
			return err
		}
		m.Replace(next)
		m.next, m.pending = nil, false // the method may have kept its start
		m.inner.Report(&m.now)         // an iterator reports before its first step
	}
	return m.inner.Predict(ctx)
}

func (m *restartable) Measure(s *State) { m.measure(s) }
