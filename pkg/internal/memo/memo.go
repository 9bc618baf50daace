// Package memo counts the calls of an operator and remembers its latest values,
// so that a method and the stopping test do not pay twice for one point.
package memo

import (
	"bytes"
	"sync"
	"unsafe"
)

// kept is enough for a point, its predictor and the next point.
const kept = 3

// Operator is a map of vectors with n entries. It keeps its own copies, so
// nothing that a caller does to its vectors can change a later answer.
type Operator struct {
	// Calls is the number of times that the map itself was called.
	Calls int

	f      func(dst, x []float64)
	recent [kept]entry // the most recently used first
	filled int
	aside  []float64
	mutex  sync.Mutex // for Apply
}

type entry struct{ x, value []float64 }

// New returns f with a memory.
func New(f func(dst, x []float64), n int) *Operator {
	o := &Operator{f: f}
	for i := range o.recent {
		o.recent[i] = entry{make([]float64, n), make([]float64, n)}
	}
	return o
}

// At returns the value at x. The caller must not change it, and may use it until
// it has asked about three other points.
func (o *Operator) At(x []float64) []float64 {
	if !o.recall(x) {
		e := o.replace(x)
		o.f(e.value, x)
	}
	return o.recent[0].value
}

// Peek returns the value at x if it is remembered, and otherwise nil. It changes nothing.
func (o *Operator) Peek(x []float64) []float64 {
	for _, e := range o.recent[:o.filled] {
		if Equal(e.x, x) {
			return e.value
		}
	}
	return nil
}

// Aside returns the value at x without using the memory. The next Aside overwrites it.
func (o *Operator) Aside(x []float64) []float64 {
	if o.aside == nil {
		o.aside = make([]float64, len(x))
	}
	o.Calls++
	o.f(o.aside, x)
	return o.aside
}

// Apply writes the value at x into dst. Unlike At, it is safe for concurrent use
// if the map is.
func (o *Operator) Apply(dst, x []float64) {
	o.mutex.Lock()
	known := o.recall(x)
	if known {
		copy(dst, o.recent[0].value)
	}
	n := len(o.recent[0].x)
	o.mutex.Unlock()
	if known {
		return
	}
	o.f(dst, x)
	o.mutex.Lock()
	defer o.mutex.Unlock()
	if len(dst) == n && len(x) == n && &dst[0] != &x[0] {
		copy(o.replace(x).value, dst)
	} else {
		o.Calls++
	}
}

// Forget drops the values, for a map that has changed.
func (o *Operator) Forget() { o.filled = 0 }

// recall moves the entry of x to the front, if there is one.
func (o *Operator) recall(x []float64) bool {
	for i := range o.filled {
		if Equal(o.recent[i].x, x) {
			o.toFront(i)
			return true
		}
	}
	return false
}

// replace counts a call, and gives x the place of the entry used longest ago.
func (o *Operator) replace(x []float64) entry {
	o.Calls++
	o.filled = min(o.filled+1, kept)
	o.toFront(kept - 1)
	copy(o.recent[0].x, x)
	return o.recent[0]
}

func (o *Operator) toFront(i int) {
	e := o.recent[i]
	copy(o.recent[1:], o.recent[:i])
	o.recent[0] = e
}

// Equal reports whether two vectors have the same bits. That is several times quicker
// than comparing them as numbers.
func Equal(x, y []float64) bool { return bytes.Equal(bits(x), bits(y)) }

func bits(x []float64) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(x))), 8*len(x))
}
