// Package certify checks a method's theorem along a real run.
//
// Every theorem of the course has one form: given a solution, each step gains
// at least so much. A [Record] watches a run, keeps the actual and the
// guaranteed gain of every step, and reports the first step that falls short.
// [Steps] does the same for a plain function of your own.
package certify

import "math"

// Solution is a known solution of the problem, which gains are measured
// against. It must be accurate nearly to rounding: plant it, or solve to a
// much tighter tolerance than that of the run under test.
type Solution struct {
	X           []float64
	Multipliers []float64 // for problems with linear constraints
	Objective   float64   // for theorems about objective values
}

// Inequality is one claim about one step: Gain ≥ Guaranteed.
type Inequality struct {
	// Name identifies the claim from step to step.
	Name string

	// Gain is what the step achieved, Guaranteed what the theorem promises.
	Gain, Guaranteed float64

	// Scale is the size of the terms whose difference is Gain. Many bounds are
	// tight, so Gain may fall short by 1e-9·(1+|Scale|) for rounding.
	Scale float64

	// IsBound marks a claim made by [Bound], so that it is worded and drawn as one.
	IsBound bool
}

// Contraction claims that a step took a squared distance, or any other measure
// of error, from before to after, and so lowered it by at least guaranteed.
func Contraction(name string, before, after, guaranteed float64) Inequality {
	return Inequality{Name: name, Gain: before - after, Guaranteed: guaranteed, Scale: before}
}

// Bound claims that value ≤ limit, as rates and step-size bounds do. The limit
// takes the place of the gain.
func Bound(name string, value, limit float64) Inequality {
	return Inequality{Name: name, Gain: limit, Guaranteed: value, Scale: limit, IsBound: true}
}

// Holds reports whether the claim is true up to rounding. With a NaN or an
// infinite scale it is not.
func (q Inequality) Holds() bool {
	slack := 1e-9 * (1 + math.Abs(q.Scale))
	return !math.IsInf(slack, 0) && q.Gain >= q.Guaranteed-slack
}

// Certificate is called after each step of one run, and returns the claims
// that the method's theorem makes about that step, the main one first. A step
// without claims is uncovered. [Lyapunov] makes the usual kind.
type Certificate func() []Inequality

// Certifier is a solve.Iterator that can state its theorem.
type Certifier interface {
	// Certificate is called once, before the first step. The function it
	// returns keeps whatever it needs from one step to the next, so a run that
	// is not being certified pays nothing.
	Certificate(solution Solution) Certificate
}

// SquaredDistance returns ‖x−y‖² for vectors of equal length.
func SquaredDistance(x, y []float64) float64 {
	var sum float64
	for i, v := range x {
		sum += (v - y[i]) * (v - y[i])
	}
	return sum
}
