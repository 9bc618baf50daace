package correlation

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/linop"
	"github.com/contraction-methods/contraction/pkg/ppa"
	"github.com/contraction-methods/contraction/pkg/prox"
	"github.com/contraction-methods/contraction/pkg/set"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// constrained writes the problem as min θ(X) subject to AX − b ∈ S, and returns
// it with the identity as a start.
func (m *model) constrained() (ppa.Problem, ppa.Point) {
	rows := m.n + len(m.limits)
	b, box := make([]float64, rows), set.Box{Lower: make([]float64, rows), Upper: make([]float64, rows)}
	identity := make([]float64, m.n*m.n)
	for i := range m.n {
		b[i], identity[i*m.n+i] = 1, 1
	}
	cone := m.cone()
	p := ppa.Problem{
		Objective: prox.PlusQuadratic{Weight: 1, Center: m.c, F: prox.Func{
			ValueFunc: func([]float64) float64 { return 0 }, // checking would cost an eigendecomposition
			ProxFunc:  func(dst, x []float64, _ float64) { cone.Project(dst, x) },
		}},
		A: m.selection(), B: b, Norm: 1, Weight: m.weight(),
	}
	for k, l := range m.limits {
		if row := m.n + k; l.lower == l.upper {
			b[row] = math.Sqrt2 * l.lower
		} else {
			box.Lower[row], box.Upper[row] = math.Sqrt2*l.lower, math.Sqrt2*l.upper
			p.Set = box
		}
	}
	return p, ppa.Point{X: identity}
}

// cone returns the set {X : X ⪰ εI}.
func (m *model) cone() set.Set {
	psd := &set.PSD{}
	return set.Func(func(dst, x []float64) {
		copy(dst, x)
		m.shift(dst, -m.floor)
		psd.Project(dst, dst)
		m.shift(dst, m.floor)
	})
}

// shift adds t·I to x.
func (m *model) shift(x []float64, t float64) {
	for i := range m.n {
		x[i*m.n+i] += t
	}
}

// selection returns A, which reads the diagonal and the limited entries.
func (m *model) selection() linop.Func {
	n := m.n
	return linop.Func{
		Rows: n + len(m.limits), Cols: n * n,
		Forward: func(dst, x []float64) {
			for i := range n {
				dst[i] = x[i*n+i]
			}
			for k, l := range m.limits {
				dst[n+k] = (x[l.i*n+l.j] + x[l.j*n+l.i]) / math.Sqrt2
			}
		},
		Adjoint: func(dst, lambda []float64) {
			clear(dst)
			for i := range n {
				dst[i*n+i] = lambda[i]
			}
			for k, l := range m.limits {
				dst[l.i*n+l.j] = lambda[n+k] / math.Sqrt2
				dst[l.j*n+l.i] = lambda[n+k] / math.Sqrt2
			}
		},
	}
}

// size is the root mean square of C off its diagonal, in units of 1 − ε, which
// no such entry of X can exceed.
func (m *model) size() float64 {
	if m.floor == 1 || m.n == 1 {
		return 0
	}
	var size float64
	for i := range m.n - 1 { // from one entry of the diagonal to the next
		size = math.Hypot(size, floats.Norm(m.c[i*(m.n+1)+1:][:m.n], 2))
	}
	return size / math.Sqrt(float64(m.n*(m.n-1))) / (1 - m.floor)
}

// weight is the r of lectures 4 and 5. Two suits entries of the size of
// correlations; beyond that the multipliers grow with C while X cannot.
func (m *model) weight() float64 { return max(2, m.size()/3) }

// start starts a method, or for nil the best one. The best works on the dual function, unless
// large entries make that too badly conditioned. Newton's method copes with larger ones.
func (m *model) start(from solve.Point, method ppa.Method) (solve.Iterator, error) {
	if err := check.Vector("start.X", from.X, m.n*m.n); err != nil && from.X != nil {
		return nil, err
	}
	if err := check.Vector("start.Multipliers", from.Multipliers, m.n+len(m.limits)); err != nil && from.Multipliers != nil {
		return nil, err
	}
	switch size := m.size(); {
	case method != nil:
	case len(m.limits) == 0 && m.floor < 1 && size <= 1000:
		return m.newton(from.Multipliers), nil
	case size > 3:
		method = ppa.Relaxed{}
	default:
		method = ppa.DualAscent{}
	}
	p, usual := m.constrained()
	if from.X == nil {
		from.X = usual.X
	}
	return p.Start(from, method)
}
