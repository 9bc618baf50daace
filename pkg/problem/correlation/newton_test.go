package correlation_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/ppa"
	"github.com/contraction-methods/contraction/pkg/problem/correlation"
	"github.com/contraction-methods/contraction/pkg/solve"
)

func TestTheDefaultAgreesWithDualAscentInFewerSteps(t *testing.T) {
	for _, floor := range []float64{0, 0.3} {
		p := correlation.Random(60, 1)
		p.MinEigenvalue = floor
		fast, plain := repair(t, p, nil, nil), repair(t, p, nil, ppa.DualAscent{})
		if fast.Status != solve.Solved || 3*fast.Calls.Prox > plain.Calls.Prox ||
			!mat.EqualApprox(fast.Matrix, plain.Matrix, 1e-5) || !floats.EqualApprox(fast.Multipliers, plain.Multipliers, 1e-4) {
			t.Errorf("ε = %v: %v against %v", floor, fast, plain)
		}
	}
	if res := repair(t, correlation.Random(40, 1), &solve.Settings{Tolerance: 1e-30, MaxIterations: 1000}, nil); res.Status != solve.Stalled {
		t.Errorf("a tolerance out of reach: %v", res)
	}
}

// Weak duality judges the answers, on matrices whose spectra and rows are far from alike.
func TestTheDefaultOnUnevenMatrices(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for name, entry := range map[string]func(i, j int) float64{
		"one factor": func(i, j int) float64 { return math.Sin(float64(i))*math.Sin(float64(j)) + random.NormFloat64()/20 },
		"positive":   func(int, int) float64 { return 2 * random.Float64() },
		"one block":  func(i, _ int) float64 { return float64(1-min(i/5, 1)) * random.NormFloat64() },
		"band":       func(i, j int) float64 { return float64(1 - min(i-j-1, 1)) },
		"uneven":     func(i, j int) float64 { return random.NormFloat64() * math.Exp(float64(i%5+j%5-6)) },
		"spike": func(i, _ int) float64 {
			if i == 1 {
				return 40
			}
			return random.NormFloat64() / 10
		},
	} {
		for _, n := range []int{2, 9, 40} {
			for _, unit := range []float64{0.5, 2, 50} {
				c := mat.NewSymDense(n, nil)
				for i := range n {
					for j := range i {
						c.SetSym(i, j, unit*entry(i, j))
					}
				}
				for _, floor := range []float64{0, 0.2} {
					p := correlation.Problem{C: c, MinEigenvalue: floor}
					best := repair(t, p, &solve.Settings{MaxIterations: 200, Tolerance: 1e-11}, nil)
					record := certify.New(certify.Solution{X: best.X, Multipliers: best.Multipliers})
					res := repair(t, p, &solve.Settings{MaxIterations: 100, Observers: []solve.Observer{record}}, nil)
					gap := res.Objective - dualBound(c, floor, res.Multipliers)
					certified := record.Holds() || res.Iterations == 1 // the theorem begins at the second step
					if res.Status != solve.Solved || math.Abs(gap) > 1e-8*(1+res.Objective) || !certified {
						t.Errorf("%s, n = %d, unit %g, ε = %g: %v with a duality gap of %g; %v", name, n, unit, floor, res, gap, record)
					}
				}
			}
		}
	}
}
