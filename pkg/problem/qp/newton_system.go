package qp

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/ldl"
	"github.com/contraction-methods/contraction/pkg/linop"
)

// mostWork is the cost of the most expensive factorization that is attempted, in
// multiplications: about a second, or a dense matrix of order 3000.
const mostWork = 5e9

// system solves with Q + rI + BᵀWB, where B holds the rows of A and of the
// identity, and W their weights. It factorizes [Q + rI + …, Aᵀ; A, −W⁻¹], which
// stays sparse when A has a dense row.
type system struct {
	*ldl.Factor
	given, entries []linop.Entry // Q below its diagonal, then A
	qDiagonal      []float64
	diagonal, rhs  []float64
}

// newSystem returns nil if a factorization would cost too much.
func newSystem(p *program) *system {
	k := new(system)
	k.qDiagonal, k.given = split(p.q)
	p.a.DoNonZero(func(i, j int, v float64) { k.given = append(k.given, linop.Entry{Row: p.n + i, Col: j, Value: v}) })
	if k.Factor = ldl.Analyze(p.n+p.m, p.n, k.given, mostWork); k.Factor == nil {
		return nil
	}
	k.entries = slices.Clone(k.given)
	allocate(p.n+p.m, &k.diagonal, &k.rhs)
	return k
}

// factorize reports whether rounding left the factor usable. The program is the
// one that was analysed, perhaps without its objective.
func (k *system) factorize(p *program, weight []float64, r float64) bool {
	curved := p.q.NNZ() > 0
	for j := range p.n {
		k.diagonal[j] = r
		if curved {
			k.diagonal[j] += k.qDiagonal[j]
		}
		k.diagonal[j] += weight[p.m+j]
	}
	for i, w := range weight[:p.m] {
		k.diagonal[p.n+i] = -1 / cmp.Or(w, 1)
	}
	for t, e := range k.given {
		if e.Row < p.n && !curved || e.Row >= p.n && weight[e.Row-p.n] == 0 {
			e.Value = 0
		}
		k.entries[t].Value = e.Value
	}
	return k.Factorize(k.diagonal, k.entries) < 0
}

// newtonStep sets step to Newton's step for the given gradient.
func (k *system) newtonStep(step, gradient []float64) {
	clear(k.rhs)
	for j, g := range gradient {
		k.rhs[j] = -g
	}
	k.Solve(k.rhs)
	copy(step, k.rhs)
}

// solve is newtonStep for multipliers that change by shift − W·B·step. It sets the
// rows' part of multiplierStep to that change.
func (k *system) solve(step, multiplierStep, gradient, shift, weight []float64) {
	n := len(step)
	m := len(shift) - n
	for j, g := range gradient {
		k.rhs[j] = shift[m+j] - g
	}
	for i, v := range shift[:m] {
		k.rhs[n+i] = v / cmp.Or(weight[i], 1)
	}
	k.Solve(k.rhs)
	copy(step, k.rhs)
	floats.ScaleTo(multiplierStep[:m], -1, k.rhs[n:])
}
