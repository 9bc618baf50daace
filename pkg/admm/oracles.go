package admm

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/internal/foreign"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// oracles is a checked copy of a [Problem], which counts the calls of its parts.
type oracles struct {
	problem     Problem
	blocks      []*block
	b           []float64
	size        int       // of x, all blocks together
	evaluations int       // of the objective
	work        []float64 // as long as b
}

// oracles checks all that can be checked without calling a part of the problem.
func (p Problem) oracles() (*oracles, error) {
	if len(p.Blocks) == 0 {
		return nil, errors.New("the problem has no blocks")
	}
	o := &oracles{problem: p.clone()}
	for i, given := range p.Blocks {
		b, err := newBlock(given)
		if err != nil {
			return nil, fmt.Errorf("in Blocks[%d]: %w", i, err)
		}
		if o.blocks = append(o.blocks, b); b.rows != o.blocks[0].rows {
			return nil, fmt.Errorf("in Blocks[%d]: A has %d rows; it must have %d, as in Blocks[0]", i, b.rows, o.blocks[0].rows)
		}
		o.size += b.cols
	}
	rows := o.blocks[0].rows
	if o.b, o.work = o.problem.B, make([]float64, rows); p.B == nil {
		o.b = make([]float64, rows)
	}
	return o, check.Vector("B", o.b, rows)
}

// probedOracles also checks each matrix, and finds out which blocks are exact.
func (p Problem) probedOracles() (*oracles, error) {
	o, err := p.oracles()
	if err != nil {
		return nil, err
	}
	return o, o.probe()
}

func (o *oracles) probe() error {
	for i, b := range o.blocks {
		if err := b.probe(); err != nil {
			return fmt.Errorf("in Blocks[%d]: %w", i, err)
		}
	}
	return nil
}

// sameProblem reports whether both were made of one problem.
func (o *oracles) sameProblem(other *oracles) bool {
	p, q := o.problem, other.problem
	if len(p.Blocks) != len(q.Blocks) || !slices.Equal(p.B, q.B) {
		return false
	}
	for i := range p.Blocks {
		if !foreign.Same(&p.Blocks[i], &q.Blocks[i]) {
			return false
		}
	}
	return true
}

func (o *oracles) checkPoint(name string, p Point) error {
	var errX, errMultipliers error
	if p.X != nil {
		errX = check.Vector(name+".X", p.X, o.size)
	}
	if p.Multipliers != nil {
		errMultipliers = check.Vector(name+".Multipliers", p.Multipliers, len(o.b))
	}
	return cmp.Or(errX, errMultipliers)
}

// filled returns a copy of a checked point, with zeros for a nil slice.
func (o *oracles) filled(p Point) Point {
	full := Point{X: make([]float64, o.size), Multipliers: make([]float64, len(o.b))}
	copy(full.X, p.X)
	copy(full.Multipliers, p.Multipliers)
	return full
}

// measureNatural sets the residuals and the objective of s from its point alone.
func (o *oracles) measureNatural(s *solve.State) {
	floats.ScaleTo(o.work, -1, o.b)
	var dual float64
	rest := s.X
	for _, b := range o.blocks {
		x := rest[:b.cols:b.cols]
		rest = rest[b.cols:]
		b.apply(b.c, x)
		floats.Add(o.work, b.c)
		dual = math.Hypot(dual, b.naturalResidual(x, s.Multipliers))
	}
	s.Primal, s.Dual, s.Objective = norm(o.work), dual, o.tracedObjective(s.X)
	s.Residual = max(s.Primal, s.Dual)
}

// naturalResidual returns ‖x − prox_θ(x + Aᵀλ)‖, given Ax in b.c. It adds the
// rounding error of x, so that an x too large to be moved is not taken for a solution.
//
// Where θ is unknown, the subproblem with c = Ax + λ/β takes the place of the prox. Its
// minimizer has the dual residual βAᵀA·(the move from x), and the larger of that and the
// move counts. If AᵀA = I/β, both are the natural residual.
func (b *block) naturalResidual(x, lambda []float64) float64 {
	b.calls.Prox++
	rounding := epsilon * norm(x)
	if b.theta != nil {
		b.applyT(b.work, lambda)
		floats.Add(b.work, x)
		b.theta.Prox(b.work, b.work, 1)
		floats.Sub(b.work, x)
		return norm(b.work) + rounding
	}
	floats.AddScaled(b.c, b.rayleigh, lambda)
	b.solve(b.work, b.c, 1/b.rayleigh)
	floats.Sub(b.work, x)
	move := norm(b.work)
	b.apply(b.c, b.work)
	b.applyT(b.work, b.c)
	return max(move, norm(b.work)/b.rayleigh) + rounding
}

// tracedObjective returns the objective at x if the problem asks for it at each step,
// and otherwise NaN.
func (o *oracles) tracedObjective(x []float64) float64 {
	if !o.problem.TraceObjective {
		return math.NaN()
	}
	o.evaluations++
	return o.problem.value(x)
}

func (o *oracles) calls() solve.Calls {
	calls := solve.Calls{Function: o.evaluations}
	for _, b := range o.blocks {
		calls = calls.Plus(b.calls)
	}
	return calls
}
