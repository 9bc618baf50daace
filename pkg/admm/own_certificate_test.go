package admm_test

import (
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/admm"
	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/prox"
	"github.com/contraction-methods/contraction/pkg/set"
	"github.com/contraction-methods/contraction/pkg/solve"
)

func square(x []float64) float64 { return floats.Dot(x, x) }

// symmetric is the symmetric ADMM of He, Ma and Yuan, with the dual steps r and s. For
// s > 1 its G is indefinite. It converges if |r| < 1, r + s > 0 and r² + rs + s² < 1 + r + s.
func symmetric(beta, r, s float64) admm.Custom {
	c := (1 - s) * (1 - s) / (1 + r)
	return admm.Custom{
		Beta: beta,
		Predict: func(w *admm.Iterator) {
			w.Minimize(w.Lambda, 0)
			w.UpdateMultiplier()
			w.Minimize(floats.AddScaledTo(slices.Clone(w.Lambda), w.Lambda, -r*beta, w.Rho), 1)
		},
		Q: mat.NewDense(2, 2, []float64{beta, -r, -1, 1 / beta}), M: mat.NewDense(2, 2, []float64{1, 0, -s * beta, r + s}),
		Certificate: func(w *admm.Iterator, solution certify.Solution) certify.Certificate {
			distance, last := w.Distance(solution), slices.Clone(w.Rho) // last is (1 − s)ρ⁻
			return certify.Lyapunov{From: 2,
				Value: func() float64 { floats.ScaleTo(last, 1-s, w.Rho); return distance() + c*beta*square(w.Rho) },
				Gain: func() float64 {
					return (2-r-s-c)*beta*square(w.Rho) + beta*square(floats.AddScaledTo(last, last, 1-r, w.DU[1]))/(1+r)
				},
			}.Certificate()
		},
	}
}

// indefinite is ADMM with y linearized by r = τβ‖BᵀB‖, for τ ≤ 1. It converges if τ > ¾
// (He, Ma and Yuan).
func indefinite(beta, tau float64) admm.Custom {
	m := customADMM(beta, admm.LinearizedBlock{Block: 1, Tau: tau})
	m.Certificate = func(w *admm.Iterator, solution certify.Solution) certify.Certificate {
		distance, be := w.Distance(solution), w.DU[1]
		r0 := func() float64 { return w.R(1)*square(w.DX[1]) - tau*beta*square(be) }
		return certify.Lyapunov{From: 2,
			Value: func() float64 { return distance() + r0()/2 + (1-tau)*beta*square(be)/2 },
			Gain: func() float64 {
				return r0() + 3*(tau-0.75)*beta*square(be) + beta*square(floats.AddScaledTo(slices.Clone(be), w.Rho, 0.5, be))
			},
		}.Certificate()
	}
	return m
}

// scalar is min 0 subject to x + y = 0, with one of the two held at zero.
func scalar(held int) planted {
	p := planted{
		Problem:  admm.Problem{Blocks: []admm.Block{admm.Identity(nil, 1), admm.Identity(nil, 1)}},
		solution: certify.Solution{X: make([]float64, 2), Multipliers: []float64{0}},
		start:    admm.Point{X: []float64{1, 1}, Multipliers: []float64{2}},
	}
	p.Blocks[held].Theta = prox.Indicator{Set: set.Point{}}
	return p
}

// holdsFromTheSecondStep checks a method's own theorem, and reports whether the plain one fails.
func holdsFromTheSecondStep(t *testing.T, m admm.Custom, problems []planted) (plainFails bool) {
	t.Helper()
	plain := m
	plain.Certificate = nil
	if _, err := plain.Start(problems[0].Problem, admm.Point{}); err == nil || !strings.Contains(err.Error(), "Unchecked") {
		t.Errorf("without its certificate: %v", err)
	}
	plain.Unchecked = true
	for k, p := range problems {
		record := p.certified(t, m)
		if !record.Holds() || !slices.Equal(record.Uncovered, []int{1}) || record.Series[1].Name != "prediction" {
			t.Errorf("problem %d: %v", k, record)
		}
		if r := run(t, p.Problem, p.start, solve.Settings{}, m); r.Status != solve.Solved || optimality(p.Problem, r) > 1.001e-6 {
			t.Errorf("problem %d: %v", k, r)
		}
		plainFails = plainFails || !p.certified(t, plain).Holds()
	}
	return plainFails
}

func failsAndDiverges(t *testing.T, m admm.Custom, p planted) {
	t.Helper()
	if v := p.certified(t, m).Violation; v == nil || v.Name != "contraction" {
		t.Errorf("outside the theorem: %v", v)
	}
	if r := run(t, p.Problem, p.start, solve.Settings{}, m); r.Status != solve.Diverged {
		t.Errorf("outside the theorem: %v", r)
	}
}

func TestSymmetricADMMWithALongStep(t *testing.T) {
	problems := []planted{scalar(1)}
	for seed := range uint64(20) {
		problems = append(problems, plant(seed, 2, 0))
	}
	var plainFails bool
	for _, steps := range [][2]float64{{0, 1.6}, {0.5, 1.35}, {-0.4, 1.6}} {
		plainFails = holdsFromTheSecondStep(t, symmetric(0.8, steps[0], steps[1]), problems) || plainFails
	}
	if !plainFails {
		t.Error("the plain certificate would have done as well")
	}
	failsAndDiverges(t, symmetric(1, 0, 2.01), scalar(1))
}

func TestLinearizedADMMWithThreeQuarters(t *testing.T) {
	problems := []planted{scalar(0)}
	for seed := range uint64(20) { // with the general matrix in the second block
		p := plant(seed, 2, 1)
		for _, x := range []*[]float64{&p.solution.X, &p.start.X} {
			parts := p.Split(*x)
			*x = slices.Concat(parts[1], parts[0])
		}
		slices.Reverse(p.Blocks)
		problems = append(problems, p)
	}
	var plainFails bool
	for _, tau := range []float64{0.76, 0.9} {
		plainFails = holdsFromTheSecondStep(t, indefinite(0.8, tau), problems) || plainFails
	}
	if !plainFails {
		t.Error("the plain certificate would have done as well")
	}
	failsAndDiverges(t, indefinite(1, 0.74), scalar(0))
}

func TestANilCertificateStatesNoTheorem(t *testing.T) {
	p, m := scalar(0), customADMM(1)
	m.Certificate = func(*admm.Iterator, certify.Solution) certify.Certificate { return nil }
	settings := &solve.Settings{Observers: []solve.Observer{certify.New(p.solution)}}
	if _, err := admm.Solve(t.Context(), p.Problem, p.start, settings, m); err == nil || !strings.Contains(err.Error(), "no theorem") {
		t.Error(err)
	}
}
