package lasso

import (
	"fmt"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/linop"
)

// scaled is the data in units that give b and every column aⱼ length 1. The
// unknowns become zⱼ = ‖aⱼ‖xⱼ/‖b‖, and the objective ψ/‖b‖² is
//
//	½zᵀHz + cᵀz + ½ + Σ wⱼ|zⱼ|,  wⱼ = μ/(‖aⱼ‖‖b‖).
//
// This is the same problem, not a standardized one. It holds workspace.
type scaled struct {
	a       linop.Operator
	b       []float64
	normB   float64   // or 1, if b is zero
	inverse []float64 // 1/‖aⱼ‖, or 0 for a zero column, which keeps its xⱼ at zero

	h    linop.Operator
	c    []float64
	norm float64   // ‖H‖, or 0 until it is needed
	x, r []float64 // workspace: a point, and its product with A

	byColumn columns // nil until it is needed
}

// Lengths beyond these have squares that are not ordinary numbers.
const shortest, longest = 1e-150, 1e150

// gramLimit is the most columns for which forming AᵀA pays. That takes as long as
// a quarter as many steps as there are columns.
const gramLimit = 1000

func (p Problem) scaled() (*scaled, error) {
	a, err := p.operator()
	if err != nil {
		return nil, err
	}
	if sparse, ok := a.(*linop.Sparse); ok {
		a = newSplitRows(sparse)
	}
	m, n := a.Dims()
	s := &scaled{a: a, b: p.B, c: make([]float64, n), x: make([]float64, n), r: make([]float64, m)}
	s.inverse = columnNorms(p.A, a)
	for j, length := range s.inverse {
		if length == 0 {
			continue
		}
		if err := inRange(length); err != nil {
			return nil, fmt.Errorf("column %d of A %w", j, err)
		}
		s.inverse[j] = 1 / length
	}
	if s.normB = floats.Norm(p.B, 2); s.normB == 0 {
		s.normB = 1
	}
	if err := inRange(s.normB); err != nil {
		return nil, fmt.Errorf("the vector B %w", err)
	}
	a.ApplyT(s.c, p.B)
	floats.Mul(s.c, s.inverse)
	floats.Scale(-1/s.normB, s.c)

	s.h = linop.Func{Rows: n, Cols: n, Forward: s.hessian, Adjoint: s.hessian}
	if dense, ok := p.A.(*mat.Dense); ok && n <= min(m, gramLimit) {
		s.h, err = linop.New(s.gram(dense))
	}
	return s, err
}

// lipschitz returns ‖H‖, which a whole path need compute only once.
func (s *scaled) lipschitz() float64 {
	if s.norm == 0 {
		s.norm = linop.Norm(s.h)
	}
	return s.norm
}

func inRange(length float64) error {
	if length >= shortest && length <= longest {
		return nil
	}
	return fmt.Errorf("has length %v; it must be 0, or between %v and %v", length, shortest, longest)
}

// hessian sets dst = Hz by two products.
func (s *scaled) hessian(dst, z []float64) {
	s.a.Apply(s.r, floats.MulTo(s.x, z, s.inverse))
	s.a.ApplyT(dst, s.r)
	floats.Mul(dst, s.inverse)
}

// gram forms H, after which a step does not depend on the number of rows.
func (s *scaled) gram(a *mat.Dense) *mat.Dense {
	var ata mat.SymDense
	ata.SymOuterK(1, a.T())
	h := mat.DenseCopyOf(&ata)
	h.Apply(func(i, j int, v float64) float64 { return v * (s.inverse[i] * s.inverse[j]) }, h)
	return h
}

// scale returns the z of x.
func (s *scaled) scale(x []float64) []float64 {
	z := make([]float64, len(s.c))
	for j, v := range x {
		if s.inverse[j] != 0 {
			z[j] = v / s.inverse[j] / s.normB
		}
	}
	return z
}

// unscale writes the x of z into dst.
func (s *scaled) unscale(dst, z []float64) []float64 {
	floats.Scale(s.normB, floats.MulTo(dst, z, s.inverse))
	return dst
}

// misfit returns ½‖Ax − b‖² by one product.
func (s *scaled) misfit(x []float64) float64 {
	s.a.Apply(s.r, x)
	floats.Sub(s.r, s.b)
	return floats.Dot(s.r, s.r) / 2
}
