package admm_test

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/admm"
	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/linop"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// customADMM is classical ADMM, with the given blocks linearized.
func customADMM(beta float64, linearized ...admm.LinearizedBlock) admm.Custom {
	return admm.Custom{
		Beta: beta, Predict: earlyMultiplier, Linearized: linearized,
		Q: mat.NewDense(2, 2, []float64{beta, 0, -1, 1 / beta}), M: mat.NewDense(2, 2, []float64{1, 0, -beta, 1}),
	}
}

// customLinearizedPPA lists x in Q and M, so that M can relax it.
func customLinearizedPPA(beta, gamma float64, x admm.LinearizedBlock) admm.Custom {
	return admm.Custom{
		Beta: beta, Linearized: []admm.LinearizedBlock{x},
		Predict: func(w *admm.Iterator) {
			w.Minimize(w.Lambda, 0)
			w.UpdateMultiplier()
			w.Minimize(w.LambdaTilde, 1)
		},
		Q: mat.NewDense(3, 3, []float64{0, 0, 0, 0, beta, -1, 0, -1, 1 / beta}),
		M: mat.NewDiagDense(3, []float64{gamma, gamma, gamma}),
	}
}

// gram returns ‖AᵀA‖ for a block.
func gram(b admm.Block) float64 {
	size := linop.Norm(must(linop.New(b.A)))
	return size * size
}

func TestCustomReproducesTheLinearizedMethods(t *testing.T) {
	const beta, steps = 0.4, 25
	// history lists each step's predictor, corrected point and two gains. The gains are
	// relative to the first distance, since H = Q/γ differs from the built-in norm by a factor.
	history := func(p planted, m admm.Method) (all []float64) {
		it := must(p.Start(p.start, m))
		w, certificate := it.(*admm.Iterator), certify.Of(it, p.solution)
		first := w.Distance(p.solution)()
		for range steps {
			if err := w.Predict(t.Context()); err != nil {
				t.Fatal(err)
			}
			w.Correct()
			var s solve.State
			w.Report(&s)
			claims := certificate()
			if i := slices.IndexFunc(claims, func(q certify.Inequality) bool { return !q.Holds() }); i >= 0 {
				t.Fatalf("%s: %+v", s.Method, claims[i])
			}
			all = slices.Concat(all, s.X, w.X[0], w.U[1], w.Lambda, []float64{claims[0].Gain / first, claims[0].Guaranteed / first, float64(s.Calls.Prox)})
			if s.Residual < 1e-12 {
				break
			}
		}
		return all
	}
	for seed := range uint64(20) {
		p := plant(seed, 2, 1)
		fixedR := admm.LinearizedBlock{R: 2 * beta * gram(p.Blocks[0])}
		for _, pair := range [][2]admm.Method{
			{customADMM(beta, admm.LinearizedBlock{}), admm.Linearized{Beta: beta, Fixed: true}},
			{customADMM(beta, fixedR), admm.Linearized{Beta: beta, Fixed: true, Tau: 2}},
			{customLinearizedPPA(beta, 1.5, admm.LinearizedBlock{}), admm.LinearizedProximalPoint{Beta: beta, Fixed: true}},
			{customLinearizedPPA(beta, 0.7, fixedR), admm.LinearizedProximalPoint{Beta: beta, Fixed: true, Tau: 2, Gamma: 0.7}},
		} {
			if !floats.EqualApprox(history(p, pair[0]), history(p, pair[1]), 1e-9) {
				t.Errorf("seed %d: the Custom and %#v part ways", seed, pair[1])
			}
		}
	}
}

func TestLinearizedDesignsAreCertified(t *testing.T) {
	every := []admm.LinearizedBlock{{Block: 0}, {Block: 1}, {Block: 2, Tau: 1}}
	withProximal, computed := heTaoYuan(0.7, 1.1), customADMM(0.7, every[:2]...)
	withProximal.Linearized, computed.Gamma = every, 1.8
	for _, e := range []entry{{withProximal, 3, -1}, {computed, 2, -1}} {
		for seed := range uint64(20) {
			p := e.plant(seed)
			if record := p.certified(t, e.Method); !record.Holds() {
				t.Errorf("%d blocks, seed %d: %v", e.blocks, seed, record)
			}
			// A few of these problems are too slow for any linearized method with this β.
			r := run(t, p.Problem, p.start, solve.Settings{}, e.Method)
			builtIn := run(t, p.Problem, p.start, solve.Settings{}, admm.LinearizedBackSubstitution{Beta: 0.7, Fixed: true})
			if r.Status != solve.Solved && builtIn.Status == solve.Solved || optimality(p.Problem, r) > r.Residual+1e-12 {
				t.Errorf("%d blocks, seed %d: %v", e.blocks, seed, r)
			}
		}
	}
	small := customADMM(1, admm.LinearizedBlock{Tau: 0.3})
	small.Unchecked = true
	if n := failures(t, 2, 1, func() admm.Method { return small }); n < 20 {
		t.Errorf("too small an r fails on only %d of 40 problems", n)
	}
}

func TestBadLinearizationsAreRejected(t *testing.T) {
	p, coupled := plant(1, 2, 2), customADMM(1, admm.LinearizedBlock{Block: 1})
	coupled.M, coupled.Unchecked = mat.NewDense(2, 2, []float64{1, 1, -1, 1}), true
	tooFar := customLinearizedPPA(1, 1, admm.LinearizedBlock{})
	tooFar.M = mat.NewDiagDense(3, []float64{2.5, 1, 1})
	y := admm.LinearizedBlock{Block: 1}
	for want, m := range map[string]admm.Custom{
		"Linearized[0]: there is no block 2": customADMM(1, admm.LinearizedBlock{Block: 2}),
		"block 1 is listed twice":            customADMM(1, y, y),
		"both Tau and R":                     customADMM(1, admm.LinearizedBlock{Tau: 1, R: 1}),
		"Tau is 0.9":                         customADMM(1, admm.LinearizedBlock{Tau: 0.9}),
		"R is -1":                            customADMM(1, admm.LinearizedBlock{R: -1}),
		"contracts for R ≥":                  customADMM(2, y, admm.LinearizedBlock{R: 1.9 * gram(p.Blocks[0])}),
		"give Solve":                         customADMM(1, y),
		"zero off the diagonal":              coupled,
		"it must be in (0, 2]":               tooFar,
	} {
		rejects(t, want, p.Problem, admm.Point{}, m)
	}
}
