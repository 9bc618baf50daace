// Package correlation finds the correlation matrix nearest to a given one:
//
//	min ½‖X − C‖²  subject to  diag X = 1  and  X ⪰ εI,
//
// in the Frobenius norm, with some entries of X fixed or bounded if you wish
// (Higham, "Computing the nearest correlation matrix: a problem from finance").
// Lectures 4, 5 and 9 derive the methods. Each step costs one eigendecomposition.
package correlation

import (
	"context"
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/internal/finitejson"
	"github.com/contraction-methods/contraction/pkg/ppa"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// Problem is a matrix to be repaired. Only C is required. The other matrices
// have its size, and their diagonals are ignored.
type Problem struct {
	// C is square, and symmetric to six digits.
	C mat.Matrix

	// Fixed is not zero where X must equal C. Marking (i, j) marks (j, i) too.
	Fixed mat.Matrix

	// Lower and Upper bound the entries of X, and may be infinite. A bound on
	// (i, j) holds for (j, i) too, so both triangles must be filled in.
	Lower, Upper mat.Matrix

	// MinEigenvalue is ε, the least eigenvalue that X may have, in [0, 1].
	MinEigenvalue float64
}

// Result is the outcome of a run. Its X is Matrix, row by row, and its
// Multipliers belong to the rows of [Problem.Model].
type Result struct {
	*solve.Result

	// Matrix is a correlation matrix whatever the status: exactly symmetric,
	// with a diagonal of exact ones and no eigenvalue below MinEigenvalue, and
	// with room enough for a Cholesky factorization. In a solved run it meets
	// fixed entries and bounds to within the tolerance.
	Matrix *mat.SymDense

	// Distance is ‖Matrix − C‖ in the Frobenius norm.
	Distance float64
}

// MarshalJSON writes the fields of solve.Result as that type does, and then these.
func (r Result) MarshalJSON() ([]byte, error) { return finitejson.Marshal(r) }

// Solve finds the nearest correlation matrix. Nil settings are the defaults, except
// that with fixed entries or bounds a zero Tolerance means 1e-8. A nil method is
// Newton's method on the dual function; with fixed entries or bounds it is
// ppa.DualAscent, and if C's entries are far larger than X's can be, ppa.Relaxed.
// Calls.Prox counts the method's eigendecompositions.
//
// Constraints that no correlation matrix meets end as solve.Infeasible once the
// multipliers prove it. An error means bad input.
func Solve(ctx context.Context, p Problem, settings *solve.Settings, method ppa.Method) (*Result, error) {
	return SolveFrom(ctx, p, solve.Point{}, settings, method)
}

// SolveFrom is [Solve] from a given start: a matrix row by row, and multipliers for the rows
// of [Problem.Model]. A nil X is the identity, and nil Multipliers are the method's default.
// The X and Multipliers of an earlier result make a warm start. Newton's method and
// ppa.DualAscent use only the multipliers.
func SolveFrom(ctx context.Context, p Problem, start solve.Point, settings *solve.Settings, method ppa.Method) (*Result, error) {
	m, err := p.model()
	if err != nil {
		return nil, fmt.Errorf("correlation: %w", err)
	}
	it, err := m.start(start, method)
	if err != nil {
		return nil, fmt.Errorf("correlation: %w", err)
	}
	return m.run(ctx, it, settings)
}

// Model returns the problem as package ppa sees it, and the usual start, for
// use with that package. The unknown is X, row by row. The rows of
// A are orthonormal: first the diagonal, then (Xᵢⱼ + Xⱼᵢ)/√2 for each fixed or
// bounded entry with i < j, row by row. The objective holds workspace, so one
// model serves one run at a time, and its Value takes X ⪰ εI for granted.
func (p Problem) Model() (ppa.Problem, ppa.Point, error) {
	m, err := p.model()
	if err != nil {
		return ppa.Problem{}, ppa.Point{}, fmt.Errorf("correlation: %w", err)
	}
	problem, start := m.constrained()
	return problem, start, nil
}
