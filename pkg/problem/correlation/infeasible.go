package correlation

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/linop"
)

// infeasibilityTest tries to separate the matrices that meet the limits from those ⪰ εI.
//
// Take any symmetric Y that is zero wherever X is free. Every correlation
// matrix that meets the limits has ⟨Y, X⟩ ≥ least, the sum of the smallest values
// that each term can take. Every X ⪰ εI with trace n has
//
//	⟨Y, X⟩ ≤ most = ε·tr Y + n(1 − ε)·λmax(Y).
//
// So least > most proves that no X does both. When there is none, the
// multipliers grow without bound along such a Y. For most methods, the difference
// between their matrix and the nearest one within the limits tends to that Y too.
type infeasibilityTest struct {
	*model
	a          linop.Func
	y, lambdas []float64 // Y, and the multipliers at the last try
	eigen      linop.Eigen
}

func newInfeasibilityTest(m *model) *infeasibilityTest {
	a := m.selection()
	return &infeasibilityTest{model: m, a: a, y: make([]float64, a.Cols), lambdas: make([]float64, a.Rows)}
}

// infeasible tries two Y: the difference from x to the limits, and then the change in the
// multipliers since the last try, if they are those of A's rows.
func (p *infeasibilityTest) infeasible(x, multipliers []float64) bool {
	n := p.n
	for i := range n {
		p.y[i*n+i] = 1 - x[i*n+i]
	}
	for _, l := range p.limits {
		entry := x[l.i*n+l.j]
		gap := min(max(entry, l.lower), l.upper) - entry
		p.y[l.i*n+l.j], p.y[l.j*n+l.i] = gap, gap
	}
	if p.separates() {
		return true
	}
	if len(multipliers) != len(p.lambdas) {
		return false
	}
	floats.SubTo(p.lambdas, multipliers, p.lambdas)
	p.a.ApplyT(p.y, p.lambdas)
	copy(p.lambdas, multipliers)
	return p.separates()
}

// separates reports whether least > most, by more than rounding could explain.
func (p *infeasibilityTest) separates() bool {
	n := p.n
	var trace, terms float64
	for i := range n {
		trace += p.y[i*n+i]
	}
	for _, l := range p.limits {
		if y := p.y[l.i*n+l.j]; y > 0 {
			terms += 2 * y * max(l.lower, -1)
		} else {
			terms += 2 * y * min(l.upper, 1)
		}
	}
	if !p.eigen.FactorizeValues(p.y, n) {
		return false
	}
	least, most := trace+terms, p.floor*trace+float64(n)*(1-p.floor)*p.eigen.Values[n-1]
	return least > most+1e-12*(float64(n)*floats.Norm(p.y, 1)+math.Abs(terms))
}
