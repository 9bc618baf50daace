package lcp

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/internal/ruiz"
	"github.com/contraction-methods/contraction/pkg/linop"
)

// Each of Ruiz's passes halves the logarithm of the imbalance.
const ruizPasses = 20

// scaled is the problem in the variables zᵢ/(size·dᵢ), with the matrix DMD and
// the vector Dq/size. Scaling both sides alike keeps M monotone.
type scaled struct {
	m    matrix
	q, d []float64
	size float64
}

func (p Problem) scaled() (*scaled, error) {
	m, err := linop.New(p.M)
	if err != nil {
		return nil, fmt.Errorf("in M: %w", err)
	}
	n, cols := m.Dims()
	if n != cols {
		return nil, fmt.Errorf("the matrix M is %d×%d; it must be square", n, cols)
	}
	if err := check.Vector("Q", p.Q, n); err != nil {
		return nil, err
	}
	s := &scaled{q: make([]float64, n)}
	if s.m, s.d, err = p.scaledMatrix(m); err != nil {
		return nil, fmt.Errorf("in M: %w", err)
	}
	// Only the negative entries of q push z away from 0. A large positive one
	// must not make the others look negligible.
	floats.MulTo(s.q, s.d, p.Q)
	if s.size = -floats.Min(s.q); s.size <= 0 {
		s.size = floats.Max(s.q)
	}
	if s.size == 0 {
		s.size = 1
	}
	for i := range s.q {
		s.q[i] /= s.size
		if !check.IsFinite(s.q[i]) || !check.IsFinite(s.size*s.d[i]) {
			return nil, errors.New("the entries of M and Q span more orders of magnitude than a float64 holds")
		}
	}
	return s, nil
}

// matrix is a *linop.Sparse or a *dense.
type matrix interface {
	linop.Operator
	mat.Matrix
	mat.NonZeroDoer
}

// scaledMatrix returns DMD and d, given M as an operator too.
func (p Problem) scaledMatrix(op linop.Operator) (matrix, []float64, error) {
	if full, ok := p.M.(*mat.Dense); ok {
		if m, d := newDense(full); m != nil {
			return m, d, nil
		}
	}
	n, entries := len(p.Q), entriesOf(p.M, op)
	given, err := linop.NewSparse(n, n, entries)
	if err != nil {
		return nil, nil, err
	}
	d := units(given)
	balanceSides(d, entries, p.Q)
	for k, e := range entries {
		entries[k].Value *= d[e.Row] * d[e.Col] // in this order, what is skew or symmetric stays exactly so
	}
	m, err := linop.NewSparse(n, n, entries)
	return m, d, err
}

// entriesOf lists the nonzero entries of a matrix, which is also given as an operator.
func entriesOf(m linop.Matrix, op linop.Operator) []linop.Entry {
	var entries []linop.Entry
	add := func(i, j int, v float64) {
		if v != 0 {
			entries = append(entries, linop.Entry{Row: i, Col: j, Value: v})
		}
	}
	n, _ := m.Dims()
	switch m := m.(type) {
	case interface{ DoNonZero(func(int, int, float64)) }:
		m.DoNonZero(add)
	case interface{ At(int, int) float64 }:
		for k := range n * n {
			add(k/n, k%n, m.At(k/n, k%n))
		}
	default:
		unit, column := make([]float64, n), make([]float64, n)
		for j := range n {
			unit[j] = 1
			op.Apply(column, unit)
			unit[j] = 0
			for i, v := range column {
				add(i, j, v)
			}
		}
	}
	return entries
}

// units returns d by Ruiz's equilibration. That has many fixed points, so it
// starts from one that follows the units of each variable: a unit diagonal, and
// where the diagonal is zero, a unit entry in the row or column.
func units(m *linop.Sparse) []float64 {
	n, _ := m.Dims()
	d, largest := make([]float64, n), make([]float64, n)
	var top float64
	m.DoNonZero(func(i, j int, v float64) {
		if top = max(top, math.Abs(v)); i == j {
			d[i] = 1 / math.Sqrt(math.Abs(v))
		}
	})
	m.DoNonZero(func(i, j int, v float64) {
		largest[i] = max(largest[i], math.Abs(v)*d[j])
		largest[j] = max(largest[j], math.Abs(v)*d[i])
	})
	for i := range d {
		switch {
		case d[i] > 0:
		case largest[i] > 0:
			d[i] = 1 / largest[i]
		case top > 0:
			d[i] = 1 / math.Sqrt(top)
		default:
			d[i] = 1
		}
	}
	ruiz.Equilibrate(ruiz.Scaling{Column: d}, m, ruizPasses, 0)
	return d
}

// balanceSides settles the unit that M leaves open. In a linear program the
// variables have two sides, primal and dual, and M only joins one to the other.
// Multiplying d by t on one side and by 1/t on the other then leaves DMD as it
// is, and t is chosen to make Dq equally large on both.
func balanceSides(d []float64, entries []linop.Entry, q []float64) {
	// Node i stands for the side of variable i, and n+i for the opposite side.
	n := len(d)
	parent := make([]int, 2*n)
	for i := range parent {
		parent[i] = i
	}
	side := func(i int) int {
		for parent[i] != i {
			parent[i] = parent[parent[i]]
			i = parent[i]
		}
		return i
	}
	for _, e := range entries {
		parent[side(e.Row)] = side(n + e.Col)
		parent[side(e.Col)] = side(n + e.Row)
	}
	size := make([]float64, 2*n)
	for i := range d {
		size[side(i)] = max(size[side(i)], math.Abs(d[i]*q[i]))
	}
	for i := range d {
		if own, opposite := size[side(i)], size[side(n+i)]; own > 0 && opposite > 0 && own != opposite {
			d[i] *= math.Sqrt(opposite / own)
		}
	}
}

// scale returns z in the method's units; nil stays nil.
func (s *scaled) scale(z []float64) []float64 {
	if z == nil {
		return nil
	}
	u := make([]float64, len(z))
	for i := range min(len(z), len(s.d)) {
		u[i] = z[i] / (s.size * s.d[i])
	}
	return u
}

// evaluate sets w = Mu + q.
func (s *scaled) evaluate(w, u []float64) {
	s.m.Apply(w, u)
	floats.Add(w, s.q)
}
