package traffic

import (
	"context"
	"errors"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/linop"
	"github.com/contraction-methods/contraction/pkg/set"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/vi"
)

// ProjectionContraction solves the variational inequality in the flows of all
// known routes at once, with [vi.GaussSeidel] if there are limits and with
// [vi.ProjectionContraction] if not (lecture 10). It needs no objective, and
// converges whenever the link costs are monotone. They are if, for every link,
// the derivative of its own cost is at least half the sum of the Slopes of the
// Interactions that it takes part in.
//
// An iteration is 25 steps of that method, after which each trip gains its
// cheapest route. No route is dropped, so from some iteration on the problem
// stays the same, and the theorem of package vi applies to it.
//
// That theorem is about route flows, which an equilibrium's link flows do not fix, so it
// is not checked. The certificate is that of [RouteProjection]. With Interactions there
// is none.
type ProjectionContraction struct {
	// Gamma is the relaxation factor γ, in (0, 2). Zero means 1.8.
	Gamma float64

	// Unchecked allows γ ≥ 2.
	Unchecked bool
}

const (
	stepsPerIteration  = 25
	iterationsPerProof = 4 // the growth of the tolls needs time to show its direction
)

// Start implements [Method].
func (m ProjectionContraction) Start(p Problem) (solve.Iterator, error) { return m.start(p, nil) }

func (m ProjectionContraction) start(p Problem, from *Result) (iterator, error) {
	if m.Gamma != 0 {
		if err := check.Below("Gamma", m.Gamma, 2, m.Unchecked); err != nil {
			return nil, err
		}
	}
	s, err := newAssignment("PC-II", p, from)
	if err != nil {
		return nil, err
	}
	if len(s.limited) > 0 {
		s.name = "Gauss–Seidel PC-II"
	}
	s.evaluate()
	return &contraction{assignment: s, method: m}, nil
}

type contraction struct {
	*assignment
	method     ProjectionContraction
	inner      solve.Iterator
	report     solve.State // of the inner run
	iterations int
}

// Predict implements solve.Iterator.
func (m *contraction) Predict(ctx context.Context) error {
	if m.iterations++; m.iterations%iterationsPerProof == 0 && m.infeasible() {
		return solve.ErrInfeasible
	}
	if m.inner == nil || m.newRoutes > 0 {
		if err := m.restart(); err != nil {
			return err
		}
	}
	for k := range stepsPerIteration {
		if err := m.inner.Predict(ctx); errors.Is(err, solve.ErrStalled) && k > 0 {
			break // solved on the known routes; the evaluation may find more
		} else if err != nil {
			return err
		}
		m.inner.Correct()
	}
	return nil
}

// Correct implements solve.Iterator.
func (m *contraction) Correct() {
	m.inner.Report(&m.report)
	x := m.report.X
	for _, w := range m.pairs {
		for i := range w.routes {
			w.routes[i].flow = x[i]
		}
		x = x[len(w.routes):]
	}
	for i, a := range m.limited {
		m.toll[a] = m.report.Multipliers[i]
	}
	m.load()
	m.evaluate()
}

// restart sets up the variational inequality on the known routes, and stands at
// the present flows and tolls.
func (m *contraction) restart() error {
	row, b, tolls := make(map[int]int), make([]float64, len(m.limited)), make([]float64, len(m.limited))
	for i, a := range m.limited {
		row[a], b[i], tolls[i] = i, -m.limit[a], m.toll[a]
	}
	var (
		x            []float64
		demands      set.Product
		uses, limits []linop.Entry
	)
	for _, w := range m.pairs {
		demands = append(demands, set.Block{Size: len(w.routes), Set: set.Simplex{Sum: w.demand}})
		for _, r := range w.routes {
			for _, a := range r.links {
				uses = append(uses, linop.Entry{Row: int(a), Col: len(x), Value: 1})
				if m.limit[a] > 0 { // −flow ≥ −limit
					limits = append(limits, linop.Entry{Row: row[int(a)], Col: len(x), Value: -1})
				}
			}
			x = append(x, r.flow)
		}
	}
	incidence, err := linop.NewSparse(len(m.flow), len(x), uses)
	if err != nil {
		return err
	}
	flow, cost := make([]float64, len(m.flow)), make([]float64, len(m.flow))
	p := vi.Problem{Set: demands, F: func(dst, x []float64) {
		incidence.Apply(flow, x)
		m.costs(cost, flow)
		incidence.ApplyT(dst, cost)
	}}
	if len(m.limited) == 0 {
		// A β in the units of the problem: a typical flow over a typical cost.
		demand := floats.Sum(x)
		beta := demand / float64(len(x)) * (demand / m.total)
		m.inner, err = p.Start(x, vi.ProjectionContraction{Beta: beta, Gamma: m.method.Gamma, Unchecked: m.method.Unchecked})
		return err
	}
	a, err := linop.NewSparse(len(b), len(x), limits)
	if err != nil {
		return err
	}
	m.inner, err = vi.GaussSeidel{Gamma: m.method.Gamma, Unchecked: m.method.Unchecked}.
		Start(vi.Constrained{Problem: p, A: a, B: b, Inequalities: len(b)}, x, tolls)
	return err
}
