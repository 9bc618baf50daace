package admm

import (
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/internal/flat"
	"github.com/contraction-methods/contraction/pkg/linop"
	"github.com/contraction-methods/contraction/pkg/prox"
)

// LeastSquares returns the block θ(x) = ½‖Cx − d‖² with any matrix A. Its
// subproblem is the linear system
//
//	(CᵀC + βAᵀA)x = Cᵀd + βAᵀc.
//
// One basis, computed here from dense copies, makes both CᵀC and AᵀA diagonal,
// so it serves every β. If the system is singular, the shortest solution is
// taken.
//
// If [C; A] is sparse and has more than 2²⁰ entries, zeros included, it gets a sparse
// factorization instead, which is renewed whenever β changes. A singular system still
// takes the dense route, unless C or A has more than 2²⁶ entries. Then it gives one of
// its solutions, which need not be the shortest.
//
// For A = ±I it is cheaper to give prox.NewLeastSquares to [Identity] or [Negated].
func LeastSquares(c linop.Matrix, d []float64, a linop.Matrix) (Block, error) {
	theta, err := prox.NewLeastSquares(c, d)
	if err != nil {
		return Block{}, fmt.Errorf("admm.LeastSquares: in C and d: %w", err)
	}
	solve, err := leastSquaresSolver(c, d, a)
	if err != nil {
		return Block{}, fmt.Errorf("admm.LeastSquares: %w", err)
	}
	return Block{Theta: theta, A: a, Solve: solve}, nil
}

// subproblem is the Solve of a [Block].
type subproblem = func(dst, target []float64, beta float64)

var errZeroA = errors.New("the matrix A is zero")

// leastSquaresSolver takes a C and a d that have been checked.
func leastSquaresSolver(c linop.Matrix, d []float64, a linop.Matrix) (subproblem, error) {
	if _, err := linop.New(a); err != nil {
		return nil, fmt.Errorf("in A: %w", err)
	}
	_, n := c.Dims()
	_, cols := a.Dims()
	if cols != n {
		return nil, fmt.Errorf("the matrix A has %d columns; it must have %d, as C has", cols, n)
	}
	if solve, err := sparseSolver(c, d, a); solve != nil || err != nil {
		return solve, err
	}
	return denseSolver(c, d, a)
}

func denseSolver(c linop.Matrix, d []float64, a linop.Matrix) (subproblem, error) {
	bottom, constraints, n, err := flat.Entries(a)
	if err != nil {
		return nil, fmt.Errorf("in A: %w", err)
	}
	if norm(bottom) == 0 {
		return nil, errZeroA
	}
	top, rows, _, err := flat.Entries(c)
	if err != nil {
		return nil, fmt.Errorf("in C: %w", err)
	}
	cm, am := mat.NewDense(rows, n, top), mat.NewDense(constraints, n, bottom)
	basis, ok := commonBasis(cm, am)
	if !ok {
		return nil, errors.New("the matrices could not be factorized")
	}
	return diagonalSolver(basis, cm, am, d), nil
}

// commonBasis returns rows wₖ for which the Cwₖ are orthogonal, and so are the
// Awₖ. They span all but the common null space. With [C; sA] = UΣVᵀ they are the
// columns of VΣ⁻¹Z, where Z diagonalizes the Gram matrix of U's lower part.
func commonBasis(c, a *mat.Dense) (basis *mat.Dense, ok bool) {
	rows, n := c.Dims()
	constraints, _ := a.Dims()
	scaled := slices.Clone(a.RawMatrix().Data)
	if size := norm(c.RawMatrix().Data); size > 0 { // so that neither matrix is lost in the other's rounding
		floats.Scale(size/norm(scaled), scaled)
	}
	var svd mat.SVD
	if !svd.Factorize(mat.NewDense(rows+constraints, n, slices.Concat(c.RawMatrix().Data, scaled)), mat.SVDThin) {
		return nil, false
	}
	rank, sigma := svd.Rank(epsilon*float64(rows+constraints+n)), svd.Values(nil)
	var u, v, z mat.Dense
	svd.UTo(&u)
	svd.VTo(&v)

	var gram mat.SymDense
	var eigen mat.EigenSym
	gram.SymOuterK(1, u.Slice(rows, rows+constraints, 0, rank).T())
	if !eigen.Factorize(&gram, true) {
		return nil, false
	}
	eigen.VectorsTo(&z)
	for k := range rank {
		floats.Scale(1/sigma[k], z.RawRowView(k))
	}
	basis = new(mat.Dense)
	basis.Mul(z.T(), v.Slice(0, n, 0, rank).T())
	return basis, true
}

// diagonalSolver solves the system one basis vector at a time. It has no
// workspace, so blocks and runs can share it.
func diagonalSolver(basis, c, a *mat.Dense, d []float64) subproblem {
	var cw, aw mat.Dense
	cw.Mul(basis, c.T())
	aw.Mul(basis, a.T())
	rank, _ := basis.Dims()
	fit, curvature, gram := make([]float64, rank), make([]float64, rank), make([]float64, rank)
	for k := range rank {
		fit[k], curvature[k], gram[k] = floats.Dot(cw.RawRowView(k), d), square(cw.RawRowView(k)), square(aw.RawRowView(k))
	}
	return func(dst, target []float64, beta float64) {
		clear(dst)
		for k := range rank {
			weight := (fit[k] + beta*floats.Dot(aw.RawRowView(k), target)) / (curvature[k] + beta*gram[k])
			floats.AddScaled(dst, weight, basis.RawRowView(k))
		}
	}
}
