package vi_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/internal/vitest"
	"github.com/contraction-methods/contraction/pkg/linop"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/stepsize"
	"github.com/contraction-methods/contraction/pkg/vi"
)

var tseng = vi.Custom{
	Name: "Tseng",
	Correct: func(w *vi.Iterator) {
		f, ft := w.FU(), w.FTilde()
		for i, ut := range w.UTilde {
			w.U[i] = ut + w.Beta*(f[i]-ft[i])
		}
	},
	Gain: func(w *vi.Iterator) float64 { return (1 - w.Rho()*w.Rho()) * w.NormE * w.NormE },
}

func ExampleCustom() {
	tseng := vi.Custom{
		Name: "Tseng",
		Correct: func(w *vi.Iterator) {
			f, ft := w.FU(), w.FTilde()
			for i, ut := range w.UTilde {
				w.U[i] = ut + w.Beta*(f[i]-ft[i])
			}
		},
		Gain: func(w *vi.Iterator) float64 { return (1 - w.Rho()*w.Rho()) * w.NormE * w.NormE },
	}
	problem := vi.LCP(mat.NewDense(2, 2, []float64{2, 1, -1, 2}), []float64{-4, 3})
	record := certify.New(certify.Solution{X: []float64{2, 0}})
	result, _ := vi.Solve(context.Background(), problem, nil, &solve.Settings{Observers: []solve.Observer{record}}, tseng)
	fmt.Printf("%v at %.3f; the theorem holds: %v\n", result.Status, result.X[0], record.Holds())
	// Output: solved at 2.000; the theorem holds: true
}

// popov is the past extragradient method with the step ℓ/L. Its Lyapunov function is
// ‖u − u*‖² + memory·‖δ⁻‖², and the theorem has memory = 1.
func popov(ell, lipschitz, memory float64) vi.Custom {
	return vi.Custom{
		Name: "Popov", Step: stepsize.Fixed{Beta: ell / lipschitz}, Memory: 2, AnswerPredictor: true,
		Init:    func(w *vi.Iterator) error { w.F(w.Memory[0], w.U); return nil },
		Predict: func(w *vi.Iterator) error { w.Descend(w.UTilde, w.U, w.Beta, w.Memory[0]); return nil },
		Correct: func(w *vi.Iterator) {
			past, delta, ft := w.Memory[0], w.Memory[1], w.FTilde()
			floats.Scale(w.Beta, floats.SubTo(delta, past, ft))
			w.Descend(w.U, w.U, w.Beta, ft)
			copy(past, ft)
		},
		Certificate: func(w *vi.Iterator, solution certify.Solution) certify.Certificate {
			var delta float64
			return certify.Lyapunov{
				From: 2,
				Value: func() float64 {
					delta = floats.Dot(w.Memory[1], w.Memory[1])
					return certify.SquaredDistance(w.U, solution.X) + memory*delta
				},
				Gain: func() float64 { return (1 - 4*ell*ell) * (w.NormE*w.NormE + delta) },
			}.Certificate()
		},
	}
}

func TestTsengIsExtragradientWithoutASet(t *testing.T) {
	p := vitest.Planted(1, 12, false)
	problem, settings := vi.Problem{F: p.F}, solve.Settings{MaxIterations: 40}
	got, want := run(t, problem, make([]float64, 12), settings, tseng), run(t, problem, make([]float64, 12), settings, vi.Extragradient{})
	if !floats.EqualApprox(got.X, want.X, 1e-9) || got.Calls.Operator != want.Calls.Operator {
		t.Errorf("%v with %+v, want %v with %+v", got, got.Calls, want, want.Calls)
	}
}

func TestEveryStepRuleServesACustomMethod(t *testing.T) {
	p := vitest.Planted(2, 10, false)
	for _, rule := range []stepsize.Rule{nil, stepsize.Backtracking{}, stepsize.BarzilaiBorwein{}, stepsize.Fixed{Beta: 0.9 / (linop.Norm(operator(t, p.M)) + 1)}} {
		m := tseng
		m.Step = rule
		record := certify.New(certify.Solution{X: p.Solution})
		res := run(t, vi.NCP(p.F), make([]float64, 10), solve.Settings{Observers: []solve.Observer{record}}, m)
		if r := vitest.Residual(p.F, res.X); r > 1e-6 || !record.Holds() || len(record.Uncovered) > 0 {
			t.Errorf("%T: %v, true residual %g, %v", rule, res, r, record)
		}
	}
}

func operator(t *testing.T, m *mat.Dense) linop.Operator {
	a, err := linop.New(m)
	if err != nil {
		t.Fatal(err)
	}
	return a
}

func TestAMethodWithMemoryCostsOneCallAndIsCertifiedFromItsSecondStep(t *testing.T) {
	p := vitest.Planted(4, 8, true)
	var calls int
	problem := vi.NCP(func(dst, u []float64) { calls++; p.F(dst, u) })
	method := popov(0.45, linop.Norm(operator(t, p.M)), 1)
	res := run(t, problem, make([]float64, 8), solve.Settings{}, method)
	if r := vitest.Residual(p.F, res.X); r > 1e-6 || calls != res.Iterations+1 || res.Calls.Operator != calls {
		t.Errorf("%v: true residual %g, %d calls, counted %+v", res, r, calls, res.Calls)
	}
	record := certified(t, problem, make([]float64, 8), p.Solution, method)
	if !record.Holds() || !slices.Equal(record.Uncovered, []int{1}) || !strings.HasSuffix(record.String(), "steps; step 1 is uncovered") {
		t.Errorf("%v, uncovered %v", record, record.Uncovered)
	}

	// On the rotation the method fails from β = 1/√3, and the plain distance is no Lyapunov function.
	for _, c := range []struct {
		ell, memory float64
		holds       bool
	}{{0.49, 1, true}, {0.58, 1, false}, {0.2, -30, false}} {
		if record := certified(t, rotation, []float64{1, 2}, []float64{0, 0}, popov(c.ell, 1, c.memory)); record.Holds() != c.holds {
			t.Errorf("%+v: %v", c, record)
		}
	}
}

func TestACustomMethodCannotForgeItsResidual(t *testing.T) {
	problem := vi.LCP(mat.NewDense(2, 2, []float64{2, 1, -1, 2}), []float64{-4, 3})
	for _, predictor := range []bool{false, true} {
		res := run(t, problem, nil, solve.Settings{MaxIterations: 5}, vi.Custom{AnswerPredictor: predictor, Correct: func(w *vi.Iterator) {
			clear(w.UTilde)
			clear(w.FU())
			clear(w.FTilde())
			clear(w.E)
		}})
		if res.Status != solve.IterationLimit || res.Residual != 4 {
			t.Errorf("%v, want the residual 4", res)
		}
	}
}

func TestMisuseOfCustomIsNamed(t *testing.T) {
	refusal := errors.New("not for me")
	correct := func(f func(w *vi.Iterator)) vi.Custom { return vi.Custom{Correct: f} }
	for want, m := range map[string]vi.Method{
		"no Predict, no Correct":        vi.Custom{},
		"Memory is -1":                  vi.Custom{Memory: -1, Correct: tseng.Correct},
		"Step is a nil *stepsize.RuleS": vi.Custom{Step: (*stepsize.RuleS)(nil)},
		"Beta is 0":                     vi.Custom{Step: stepsize.Fixed{}},
		"not for me":                    vi.Custom{Correct: tseng.Correct, Init: func(*vi.Iterator) error { return refusal }},
		"copy(w.U, x)":                  correct(func(w *vi.Iterator) { w.U = w.UTilde }),
		"assigned to w.U":               correct(func(w *vi.Iterator) { w.U = nil }),
		"given by M and Q":              correct(func(w *vi.Iterator) { w.MT(w.U, w.E) }),
		"nil *vi.Extragradient":         (*vi.Extragradient)(nil),
		"nil *vi.Custom":                vi.Ergodic{Method: (*vi.Custom)(nil)},
	} {
		_, err := vi.Solve(t.Context(), vi.Problem{F: func(dst, u []float64) { copy(dst, u) }}, []float64{1}, nil, m)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v, want %q", err, want)
		}
	}
}

func TestASearchThatNothingPassesStalls(t *testing.T) {
	m := vi.Custom{Predict: func(w *vi.Iterator) error { w.UTilde[0] = -1; return nil }}
	res := run(t, vi.Problem{F: func(dst, u []float64) { dst[0] = math.Sqrt(u[0]) }}, []float64{1}, solve.Settings{}, m)
	if res.Status != solve.Stalled {
		t.Error(res)
	}
}
