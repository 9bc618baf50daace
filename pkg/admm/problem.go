package admm

import (
	"math"
	"slices"

	"github.com/contraction-methods/contraction/pkg/linop"
	"github.com/contraction-methods/contraction/pkg/prox"
)

// Problem is min Σθᵢ(xᵢ) subject to ΣAᵢxᵢ = B.
type Problem struct {
	// Blocks are the terms, in the order in which a sweep visits them.
	Blocks []Block

	// B is the right-hand side. Nil is zero.
	B []float64

	// TraceObjective evaluates the objective at every step, which can cost as
	// much as the step. Without it only the result of [Solve] has one.
	TraceObjective bool

	// Serial keeps all blocks on the caller's goroutine. Set it if they share
	// workspace through closures; a pointer shared by two Thetas is noticed.
	Serial bool
}

// Block is one term θ(x) of the objective and its share Ax of the constraint.
//
// The exact methods need the subproblem that Solve describes. When AᵀA is a
// multiple of the identity, as for ±I, stacked copies of I or a single column,
// that is a prox of Theta, and Solve can be left out. The linearized methods
// need only Theta, whatever A is.
type Block struct {
	// Theta is θ. Nil is zero, or unknown if Solve is given.
	Theta prox.Function

	// A is the block's matrix.
	A linop.Matrix

	// Solve writes an exact minimizer of θ(x) + (β/2)‖Ax − c‖² into dst. The
	// residuals rely on it as they do on a prox. It must not change or keep c.
	Solve func(dst, c []float64, beta float64)

	// Norm is an upper bound on ‖A‖, for linearized methods with a fixed r.
	// Zero means that it is estimated, with up to 300 products.
	Norm float64
}

// Identity returns the block θ(x) with A = I, for x of n entries.
func Identity(theta prox.Function, n int) Block {
	return Block{Theta: theta, A: linop.Identity(n), Norm: 1}
}

// Negated returns the block θ(x) with A = −I, for x of n entries.
func Negated(theta prox.Function, n int) Block {
	return Block{Theta: theta, A: negation(n), Norm: 1}
}

type negation int

func (n negation) Dims() (rows, cols int)  { return int(n), int(n) }
func (n negation) ApplyT(dst, y []float64) { n.Apply(dst, y) }
func (negation) Apply(dst, x []float64) {
	for i, v := range x {
		dst[i] = -v
	}
}

// Split cuts x, such as a result's X, into its blocks, which share its memory.
// It returns nil if x does not fit the problem.
func (p Problem) Split(x []float64) [][]float64 {
	var parts [][]float64
	for _, b := range p.Blocks {
		if b.A == nil {
			return nil
		}
		_, n := b.A.Dims()
		if n < 0 || n > len(x) {
			return nil
		}
		parts, x = append(parts, x[:n:n]), x[n:]
	}
	if len(x) > 0 {
		return nil
	}
	return parts
}

// Objective returns Σθᵢ(xᵢ), or NaN if a θᵢ is unknown or x does not fit.
func (p Problem) Objective(x []float64) float64 {
	if p.Split(x) == nil {
		return math.NaN()
	}
	return p.value(x)
}

// value is Objective for an x that fits.
func (p Problem) value(x []float64) float64 {
	var sum float64
	for _, b := range p.Blocks {
		theta := b.function()
		if theta == nil {
			return math.NaN()
		}
		_, n := b.A.Dims()
		sum += theta.Value(x[:n:n])
		x = x[n:]
	}
	return sum
}

// function returns θ, or nil if it is unknown.
func (b Block) function() prox.Function {
	if b.Theta == nil && b.Solve == nil {
		return prox.Zero{}
	}
	return b.Theta
}

// clone returns a copy that shares no slice with p.
func (p Problem) clone() Problem {
	p.Blocks, p.B = slices.Clone(p.Blocks), slices.Clone(p.B)
	return p
}
