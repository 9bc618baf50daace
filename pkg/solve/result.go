package solve

import (
	"fmt"
	"time"

	"github.com/contraction-methods/contraction/pkg/internal/finitejson"
)

// Result is the outcome of a run. It holds the last point whatever the status.
type Result struct {
	State
	Status     Status
	Iterations int
	Elapsed    time.Duration

	// Trace[k] and Path[k] describe the run after k steps. They are nil unless
	// the Settings fields of the same names ask for them.
	Trace []Sample
	Path  [][]float64
}

// Sample is one entry of a trace. Its fields are those of [State].
type Sample struct {
	Residual, Primal, Dual, Objective float64
	Calls                             Calls
}

// String sums the result up in one line. It leaves out the running time, so
// that equal runs print the same.
func (r *Result) String() string {
	steps := "iterations"
	if r.Iterations == 1 {
		steps = "iteration"
	}
	line := fmt.Sprintf("%v after %d %s, residual %.1e", r.Status, r.Iterations, steps, r.Residual)
	if r.Method == "" {
		return line
	}
	return r.Method + ": " + line
}

// MarshalJSON writes the fields under their own names, with null for a number that
// is NaN or infinite, and adds StatusText, the status in words. A struct that embeds
// a Result inherits this method; to write its other fields too, give the Result a name.
func (r Result) MarshalJSON() ([]byte, error) { return finitejson.Marshal(r) }

// MarshalJSON writes null for a number that is NaN or infinite.
func (s Sample) MarshalJSON() ([]byte, error) { return finitejson.Marshal(s) }

// MarshalJSON writes null for a number that is NaN or infinite.
func (s State) MarshalJSON() ([]byte, error) { return finitejson.Marshal(s) }
