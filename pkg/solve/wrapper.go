package solve

import "context"

// Wrapper is the base of an [Iterator] that runs another one. Embed it, and
// replace the methods that are to differ.
//
// Counts and certificates pass through it. A wrapper that changes the method or
// moves its point says so with Replace or Moved. A certificate then reports that
// step as uncovered, and starts afresh.
type Wrapper struct {
	inner    Iterator
	restarts int
	earlier  Calls // those of the iterators that have been replaced
}

// Wrap returns a wrapper that runs it.
func Wrap(it Iterator) Wrapper { return Wrapper{inner: it} }

// Predict implements [Iterator].
func (w *Wrapper) Predict(ctx context.Context) error { return w.inner.Predict(ctx) }

// Correct implements [Iterator].
func (w *Wrapper) Correct() { w.inner.Correct() }

// Report implements [Iterator]. The counts include those of replaced iterators.
func (w *Wrapper) Report(s *State) {
	if w.inner.Report(s); w.restarts > 0 {
		s.Calls = s.Calls.Plus(w.earlier)
	}
}

// Replace goes on with next in place of the running iterator.
func (w *Wrapper) Replace(next Iterator) {
	s := unknown()
	w.Report(&s)
	w.inner, w.earlier = next, s.Calls
	w.Moved()
}

// Moved notes that the running iterator was moved by something other than its own step.
func (w *Wrapper) Moved() { w.restarts++ }

// Unwrap returns the running iterator, and how often Replace and Moved were called.
func (w *Wrapper) Unwrap() (inner Iterator, restarts int) { return w.inner, w.restarts }

// measure is Measure for a wrapper that keeps the units of its iterator.
func (w *Wrapper) measure(s *State) {
	if inner, ok := w.inner.(Measured); ok {
		inner.Measure(s)
		s.Calls = s.Calls.Plus(w.earlier)
	}
}

// Unwrap returns the iterator that it runs, or nil if it is no wrapper, and how often
// that was replaced or moved.
func Unwrap(it Iterator) (inner Iterator, restarts int) {
	if w, ok := it.(interface{ Unwrap() (Iterator, int) }); ok {
		return w.Unwrap()
	}
	return nil, 0
}

// Find returns the first T among it and the iterators that it wraps. An observer
// reaches a wrapped method with it:
//
//	w, ok := solve.Find[*vi.Iterator](snapshot.Iterator)
func Find[T any](it Iterator) (found T, ok bool) {
	for ; it != nil && !ok; it, _ = Unwrap(it) {
		found, ok = it.(T)
	}
	return found, ok
}
