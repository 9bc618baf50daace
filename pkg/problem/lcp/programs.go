package lcp

import (
	"context"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"

	"github.com/contraction-methods/contraction/pkg/linop"
	"github.com/contraction-methods/contraction/pkg/problem/qp"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// feasibility is the program with the constraints z ≥ 0 and Mz + q ≥ 0 alone.
func (s *scaled) feasibility() qp.Problem {
	zero := make([]float64, len(s.q))
	return qp.Problem{C: zero, Lower: zero, A: s.m, RowLower: floats.ScaleTo(make([]float64, len(s.q)), -1, s.q)}
}

// solveProgram spends at most some ten times the work that came before it.
func solveProgram(ctx context.Context, p qp.Problem) (*qp.Result, error) {
	return qp.Solve(ctx, p, qp.Point{}, &solve.Settings{Tolerance: 1e-10, MaxIterations: 10 * programStep}, nil)
}

// infeasible reports whether it can prove that no z ≥ 0 has Mz + q ≥ 0.
func (s *scaled) infeasible(ctx context.Context) bool {
	return s.feasibilityStatus(ctx) == solve.Infeasible
}

// feasibilityStatus returns how the search for a z ≥ 0 with Mz + q ≥ 0 ends.
func (s *scaled) feasibilityStatus(ctx context.Context) solve.Status {
	res, err := solveProgram(ctx, s.feasibility())
	if err != nil {
		return solve.Stalled
	}
	return res.Status
}

// minimize returns a candidate for the solution of a monotone problem, or nil. The
// solutions minimize zᵀ(Mz + q) over the feasible set, and for a symmetric M,
// more simply, ½zᵀMz + qᵀz over z ≥ 0.
func (s *scaled) minimize(ctx context.Context) []float64 {
	var entries []linop.Entry
	symmetric := true
	s.m.DoNonZero(func(i, j int, v float64) {
		entries = append(entries, linop.Entry{Row: i, Col: j, Value: v}, linop.Entry{Row: j, Col: i, Value: v})
		symmetric = symmetric && scalar.EqualWithinRel(v, s.m.At(j, i), 1e-14)
	})
	p := s.feasibility()
	sum, err := linop.NewSparse(len(s.q), len(s.q), entries)
	if err != nil {
		return nil
	}
	p.Q, p.C = sum, s.q
	if symmetric {
		p.A, p.RowLower, p.C = nil, nil, floats.ScaleTo(make([]float64, len(s.q)), 2, s.q)
	}
	res, err := solveProgram(ctx, p)
	if err != nil {
		return nil
	}
	return res.X
}
