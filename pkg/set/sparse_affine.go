package set

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/flat"
	"github.com/contraction-methods/contraction/pkg/internal/leastsquares"
	"github.com/contraction-methods/contraction/pkg/internal/linalg"
	"github.com/contraction-methods/contraction/pkg/linop"
)

// vanishingRho makes the minimizer of ‖Au − b‖² + ρ‖u − x‖² the projection of x,
// to rounding, when the rows of A have length 1.
const vanishingRho = 1e-32

// sparseAffine is {x : Ax = b}, with the rows of A scaled to length 1.
type sparseAffine struct {
	solver   *leastsquares.Solver
	b        []float64
	shortest []float64              // the projection of 0
	dense    func() (Affine, error) // computed once, if the solver fails
}

func newSparseAffine(a *linop.Sparse, b []float64) (*sparseAffine, error) {
	rows, n := a.Dims()
	s := &sparseAffine{b: slices.Clone(b), shortest: make([]float64, n)}
	given, rhs := a, slices.Clone(b)
	s.dense = sync.OnceValues(func() (Affine, error) { return newDenseAffine(given, rhs) })
	entries := make([]linop.Entry, 0, a.NNZ())
	for i := range rows {
		var length float64
		a.DoRowNonZero(i, func(_, _ int, v float64) { length = math.Hypot(length, v) })
		a.DoRowNonZero(i, func(i, j int, v float64) { entries = append(entries, linop.Entry{Row: i, Col: j, Value: v / length}) })
		if length > 0 {
			s.b[i] /= length
		} else if b[i] != 0 {
			return nil, fmt.Errorf("the system Ax = b has no solution: equation %d reads 0 = %v", i, b[i])
		}
	}
	a, err := linop.NewSparse(rows, n, entries)
	if err != nil {
		return nil, err
	}
	if s.solver, err = leastsquares.New(a, nil); err != nil {
		return nil, err
	}
	s.solver.Strict = flat.Fits(rows, n)
	miss := func(x, b []float64) float64 {
		ax := make([]float64, rows)
		a.Apply(ax, x)
		return floats.Distance(ax, b, 2)
	}

	// A random point has a part along every direction that the solver could overlook.
	random, x := rand.New(rand.NewPCG(1, 2)), make([]float64, n) //nolint:gosec // fixed, for repeatable results
	for j := range x {
		x[j] = random.NormFloat64()
	}
	if !s.solve(x, x, nil) || !(miss(x, make([]float64, rows)) <= 1e-13*math.Sqrt(float64(rows+n))) {
		return nil, errors.New("the equations are too nearly dependent for a sparse factorization")
	}
	if !s.solve(s.shortest, nil, s.b) || !(miss(s.shortest, s.b) <= rounding*floats.Norm(s.b, 2)) {
		return nil, errors.New("the system Ax = b has no solution")
	}
	return s, nil
}

// solve projects x on {u : Au = b}, unless rounding prevents it. Nil stands for zero.
func (s *sparseAffine) solve(dst, x, b []float64) bool {
	return s.solver.Solve(dst, b, nil, x, 1, vanishingRho)
}

// project gives NaN only if the solver fails and a dense copy is too large.
func (s *sparseAffine) project(dst, x []float64) {
	if s.solve(dst, x, s.b) {
		return
	}
	if dense, err := s.dense(); err == nil {
		dense.Project(dst, x)
	} else {
		linalg.FillNaN(dst)
	}
}
