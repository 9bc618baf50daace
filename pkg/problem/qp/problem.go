package qp

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/linop"
)

// Problem is to minimize ½xᵀQx + Cᵀx + Offset subject to
// RowLower ≤ Ax ≤ RowUpper and Lower ≤ x ≤ Upper. Only C is required.
type Problem struct {
	// Q is symmetric, with both triangles filled in, and positive semidefinite
	// (negative semidefinite with Maximize). Nil makes a linear program.
	Q linop.Matrix

	// C has one entry for each variable.
	C []float64

	// Offset is a constant term of the objective.
	Offset float64

	// Maximize asks for the largest objective instead of the least.
	Maximize bool

	// A has one row for each constraint. Nil means that there are none. The
	// entries of a matrix-free A or Q are found with one product a column.
	A linop.Matrix

	// RowLower and RowUpper bound Ax; equal bounds make an equation. Lower and
	// Upper bound x. An entry may be infinite, and a nil slice is no bound at
	// all: a variable is not even nonnegative unless Lower says so.
	RowLower, RowUpper, Lower, Upper []float64

	// Integer marks variables that must be whole numbers. Such a problem is not
	// convex and is refused; set Integer to nil to solve its relaxation.
	Integer []bool

	// Name, RowNames and ColumnNames are optional. Errors use them.
	Name                  string
	RowNames, ColumnNames []string
}

// box is a lower and an upper bound on each entry of a vector.
type box struct{ lower, upper []float64 }

// side returns the bound that a multiplier of v's sign belongs to.
func (b box) side(i int, v float64) float64 {
	if v > 0 {
		return b.lower[i]
	}
	return b.upper[i]
}

// supported returns the multiplier v, or 0 if it belongs to an infinite bound.
func (b box) supported(i int, v float64) float64 {
	if math.IsInf(b.side(i, v), 0) {
		return 0
	}
	return v
}

// clamp is min(max(v, lower), upper), but faster.
func clamp(v, lower, upper float64) float64 {
	if v < lower {
		return lower
	}
	if v > upper {
		return upper
	}
	return v
}

// program is a checked minimization. A problem without rows gets a free one.
type program struct {
	m, n          int
	q, a          *linop.Sparse
	c             []float64
	rows, columns box
}

// gradient sets dst = Qx + c − Aᵀλ, and returns the number of products made.
func (p *program) gradient(dst, x, lambda, work []float64) int {
	p.a.ApplyT(dst, lambda)
	floats.SubTo(dst, p.c, dst)
	if p.q.NNZ() == 0 {
		return 1
	}
	p.q.Apply(work, x)
	floats.Add(dst, work)
	return 2
}

func (p *program) withoutObjective() *program {
	feasibility := *p
	feasibility.c, feasibility.q = make([]float64, p.n), mapped(p.q, func(int, int, float64) float64 { return 0 })
	return &feasibility
}

// sign is what the objective is multiplied by to make a minimization.
func (p Problem) sign() float64 {
	if p.Maximize {
		return -1
	}
	return 1
}

func (p Problem) rowCount() int {
	if check.IsNil(p.A) {
		return 0
	}
	m, _ := p.A.Dims()
	return m
}

func (p Problem) program() (*program, error) {
	m, n := p.rowCount(), len(p.C)
	if n == 0 {
		return nil, errors.New("the vector C is empty; it must have an entry for each variable")
	}
	a, errA := entriesOf("A", p.A, m, n)
	q, errQ := entriesOf("Q", p.Q, n, n)
	if err := cmp.Or(check.Finite("C", p.C), check.Number("Offset", p.Offset), errA, errQ,
		optional("RowNames", p.RowNames, m), optional("ColumnNames", p.ColumnNames, n), optional("Integer", p.Integer, n),
		optional("RowLower", p.RowLower, m), optional("RowUpper", p.RowUpper, m),
		optional("Lower", p.Lower, n), optional("Upper", p.Upper, n)); err != nil {
		return nil, err
	}
	if j := slices.Index(p.Integer, true); j >= 0 {
		return nil, fmt.Errorf("%s is an integer variable; only continuous variables are supported", p.variable(j))
	}
	g := &program{m: max(m, 1), n: n, a: a, c: floats.ScaleTo(make([]float64, n), p.sign(), p.C)}
	var errRows, errColumns error
	g.rows, errRows = newBox(p.RowLower, p.RowUpper, g.m, func(i int) string { return label("row", p.RowNames, i) })
	g.columns, errColumns = newBox(p.Lower, p.Upper, n, p.variable)
	g.q, errQ = p.convex(q)
	return g, cmp.Or(errRows, errColumns, errQ)
}

func (p Problem) variable(j int) string { return label("variable", p.ColumnNames, j) }

func label(kind string, names []string, i int) string {
	if len(names) == 0 {
		return fmt.Sprintf("%s %d", kind, i)
	}
	return fmt.Sprintf("%s %q", kind, names[i])
}

func optional[T any](name string, list []T, n int) error {
	if list != nil && len(list) != n {
		return fmt.Errorf("%s has %d entries; it must have %d, or be nil", name, len(list), n)
	}
	return nil
}

func newBox(lower, upper []float64, n int, name func(int) string) (box, error) {
	b := box{slices.Repeat([]float64{math.Inf(-1)}, n), slices.Repeat([]float64{math.Inf(1)}, n)}
	copy(b.lower, lower)
	copy(b.upper, upper)
	for i, l := range b.lower {
		if u := b.upper[i]; l > u || math.IsNaN(u-l) {
			return b, fmt.Errorf("%s has lower bound %v and upper bound %v; no number lies between them", name(i), l, u)
		}
	}
	return b, nil
}
