package admm_test

import (
	"fmt"
	"math"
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

// earlyMultiplier is a sweep whose λ̃ is taken after the first block.
func earlyMultiplier(w *admm.Iterator) {
	w.Minimize(w.Lambda, 0)
	w.UpdateMultiplier()
	for i := 1; i < len(w.U); i++ {
		w.Minimize(w.Lambda, i)
	}
}

// heTaoYuan predicts x₁, then λ, then x₂ and x₃ together with a proximal term.
// G is positive definite for τ > 1.
func heTaoYuan(beta, tau float64) admm.Custom {
	mu := (1 + tau) * beta
	return admm.Custom{
		Beta: beta, Proximal: []float64{0, tau, tau},
		Predict: func(w *admm.Iterator) {
			w.Minimize(w.Lambda, 0)
			w.UpdateMultiplier()
			w.Minimize(w.Lambda, 1, 2)
		},
		Q: mat.NewDense(3, 3, []float64{mu, 0, 0, 0, mu, 0, -1, -1, 1 / beta}),
		M: mat.NewDense(3, 3, []float64{1, 0, 0, 0, 1, 0, -beta, -beta, 1}),
	}
}

func TestCustomReproducesTheBuiltInMethods(t *testing.T) {
	const beta = 0.4
	classical := admm.Custom{
		Beta: beta, Predict: earlyMultiplier,
		Q: mat.NewDense(2, 2, []float64{beta, 0, -1, 1 / beta}), M: mat.NewDense(2, 2, []float64{1, 0, -beta, 1}),
	}
	yeYuan := classical
	yeYuan.Gamma = 1.5
	proximal := admm.Custom{
		Beta: beta,
		Predict: func(w *admm.Iterator) {
			w.Minimize(w.Lambda, 0)
			w.UpdateMultiplier()
			w.Minimize(w.LambdaTilde, 1)
		},
		Q: mat.NewDense(2, 2, []float64{beta, -1, -1, 1 / beta}), M: mat.NewDense(2, 2, []float64{1.5, 0, 0, 1.5}),
	}
	back := admm.Custom{
		Beta: beta, Predict: earlyMultiplier, Gamma: 1.5,
		Q: mat.NewDense(3, 3, []float64{beta, 0, 0, beta, beta, 0, -1, -1, 1 / beta}),
		M: mat.NewDense(3, 3, []float64{1, -1, 0, 0, 1, 0, -beta, -beta, 1}),
	}
	for seed := range uint64(10) {
		for _, c := range []struct {
			custom, builtIn admm.Method
			blocks          int
		}{
			{classical, admm.Classical{Beta: beta, Fixed: true}, 2},
			{yeYuan, admm.YeYuan{Beta: beta, Fixed: true}, 2},
			{proximal, admm.ProximalPoint{Beta: beta, Fixed: true}, 2},
			{back, admm.BackSubstitution{Beta: beta, Fixed: true}, 3},
		} {
			p := plant(seed, c.blocks, 0)
			if record := p.certified(t, c.custom); !record.Holds() {
				t.Errorf("as %T: %v", c.builtIn, record)
			}
			// The two take different λ̃, so they may stop at different steps.
			settings := solve.Settings{MaxIterations: 8, Tolerance: 1e-300}
			got, want := run(t, p.Problem, p.start, settings, c.custom), run(t, p.Problem, p.start, settings, c.builtIn)
			if n := len(got.X); !mat.EqualApprox(mat.NewVecDense(n, got.X), mat.NewVecDense(n, want.X), 1e-8) {
				t.Errorf("as %T: at %v, want %v", c.builtIn, got.X, want.X)
			}
		}
	}
}

func TestASoundDesignConverges(t *testing.T) {
	for seed := range uint64(20) {
		p, m := plant(seed, 3, 0), heTaoYuan(0.3+float64(seed)/10, 1.1)
		if record := p.certified(t, m); !record.Holds() {
			t.Errorf("seed %d: %v", seed, record)
		}
		if r := run(t, p.Problem, p.start, solve.Settings{}, m); r.Status != solve.Solved || optimality(p.Problem, r) > 1.001e-6 {
			t.Errorf("seed %d: %v", seed, r)
		}
	}
}

func TestAWrongDesignFailsBothChecks(t *testing.T) {
	// With x₁ held at 0, two free scalars both rush to meet x₂ + x₃ = 0.
	held, free := admm.Identity(prox.Indicator{Set: set.Point{}}, 1), admm.Identity(nil, 1)
	p, m := planted{
		Problem:  admm.Problem{Blocks: []admm.Block{held, free, free}},
		solution: certify.Solution{X: make([]float64, 3), Multipliers: []float64{0}},
		start:    admm.Point{X: []float64{0, 1, 1}},
	}, heTaoYuan(1, 0)
	if _, err := m.Start(p.Problem, p.start); err == nil || !strings.Contains(err.Error(), "G = ") {
		t.Errorf("without the proximal term: %v", err)
	}
	m.Unchecked = true
	if v := p.certified(t, m).Violation; v == nil || v.Name != "contraction" {
		t.Errorf("without the proximal term: %v", v)
	}
	if r := run(t, p.Problem, p.start, solve.Settings{}, m); r.Status != solve.Diverged {
		t.Error(r)
	}

	m = heTaoYuan(1, 1.1)
	if r := run(t, p.Problem, p.start, solve.Settings{}, m); r.Status != solve.Solved {
		t.Errorf("with the proximal term: %v", r)
	}
	m.Proximal = nil // the matrices pass, but they are not those of this prediction
	record := p.certified(t, m)
	if s := record.Series[1]; s.Name != "prediction" || mat.Min(mat.NewVecDense(len(s.Gain), s.Gain)) > -1e-3 {
		t.Errorf("with a wrong Q: %v", record)
	}
}

func TestMisuseOfMinimizeIsAnError(t *testing.T) {
	for want, predict := range map[string]func(w *admm.Iterator){
		"never minimized block 2": func(w *admm.Iterator) { w.Minimize(w.Lambda, 0, 1) },
		"given block 3":           func(w *admm.Iterator) { w.Minimize(w.Lambda, 1, 2, 3) },
		"block 1 twice":           func(w *admm.Iterator) { w.Minimize(w.Lambda, 1, 1, 2) },
		"multiplier of 0 entries": func(w *admm.Iterator) { w.Minimize(nil, 0, 1, 2) },
	} {
		m := heTaoYuan(1, 1.1)
		m.Predict = predict
		if _, err := admm.Solve(t.Context(), counterexample.Problem, admm.Point{}, nil, m); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestMisuseOfTheIteratorIsAnError(t *testing.T) {
	for _, c := range []struct {
		want   string
		misuse func(w *admm.Iterator)
	}{
		{"set w.Beta to -1", func(w *admm.Iterator) { w.Beta = -1 }},
		{"set w.Beta to NaN", func(w *admm.Iterator) { w.Beta = math.NaN() }},
		{"assigned to a slice", func(w *admm.Iterator) { w.UTilde[1] = nil }},
		{"assigned to a slice", func(w *admm.Iterator) { w.U[0] = w.UTilde[0] }},
		{"assigned to a slice", func(w *admm.Iterator) { w.LambdaTilde = w.Lambda }},
	} {
		p, m := plant(1, 2, 0), customADMM(1)
		m.Predict = func(w *admm.Iterator) { c.misuse(w); earlyMultiplier(w) }
		if r, err := admm.Solve(t.Context(), p.Problem, p.start, nil, m); err == nil || !strings.Contains(err.Error(), c.want) || r.Status == solve.Solved {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
	p, m := plant(1, 2, 0), customADMM(1)
	m.Certificate = func(w *admm.Iterator, _ certify.Solution) certify.Certificate {
		return func() []certify.Inequality { w.Minimize(w.Lambda, 0); return nil }
	}
	settings := &solve.Settings{Observers: []solve.Observer{certify.New(p.solution)}}
	if _, err := admm.Solve(t.Context(), p.Problem, p.start, settings, m); err == nil || !strings.Contains(err.Error(), "outside Predict") {
		t.Errorf("from a certificate: %v", err)
	}
}

// Each write is made before, within and after the prediction, and in the certificate.
func TestNoWriteCorruptsTheResidual(t *testing.T) {
	for name, write := range map[string]func(w *admm.Iterator, b []float64){
		"feasible UTilde": func(w *admm.Iterator, b []float64) { floats.SubTo(w.UTilde[0], b, w.UTilde[1]) },
		"UTilde = U":      func(w *admm.Iterator, _ []float64) { copy(w.UTilde[0], w.U[0]); copy(w.UTilde[1], w.U[1]) },
		"U = UTilde":      func(w *admm.Iterator, _ []float64) { copy(w.U[0], w.UTilde[0]); copy(w.U[1], w.UTilde[1]) },
		"LambdaTilde":     func(w *admm.Iterator, _ []float64) { floats.AddConst(1, w.LambdaTilde) },
		"Lambda":          func(w *admm.Iterator, _ []float64) { clear(w.Lambda) },
		"X":               func(w *admm.Iterator, _ []float64) { clear(w.X[0]) },
		"Rho":             func(w *admm.Iterator, _ []float64) { clear(w.Rho) },
		"differences":     func(w *admm.Iterator, _ []float64) { clear(w.DX[0]); clear(w.DU[1]); clear(w.DLambda) },
		"Beta":            func(w *admm.Iterator, _ []float64) { w.Beta = 1.001 - w.Beta },
	} {
		for hard := range 2 {
			for when := range 4 {
				p, m := plant(5, 2, hard), customADMM(1, make([]admm.LinearizedBlock, hard)...)
				at := func(w *admm.Iterator, now int) {
					if now == when {
						write(w, p.B)
					}
				}
				m.Predict = func(w *admm.Iterator) {
					at(w, 0)
					w.Minimize(w.Lambda, 0)
					at(w, 1)
					w.UpdateMultiplier()
					w.Minimize(w.Lambda, 1)
					at(w, 2)
				}
				m.Certificate = func(w *admm.Iterator, _ certify.Solution) certify.Certificate {
					return func() []certify.Inequality { at(w, 3); return nil }
				}
				watch := solve.ObserverFunc(func(s *solve.Snapshot) error {
					if worst := optimality(p.Problem, &solve.Result{State: s.State}); worst > s.Residual*(1+1e-12)+1e-12 {
						return fmt.Errorf("step %d: reported %g, true %g", s.Iteration, s.Residual, worst)
					}
					return nil
				})
				settings := &solve.Settings{MaxIterations: 100, Observers: []solve.Observer{certify.New(p.solution), watch}}
				if _, err := admm.Solve(t.Context(), p.Problem, p.start, settings, m); err != nil {
					t.Errorf("%s, %d linearized, moment %d: %v", name, hard, when, err)
				}
			}
		}
	}
}
