package foreign_test

import (
	"testing"

	"github.com/contraction-methods/contraction/pkg/admm"
	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/gradient"
	"github.com/contraction-methods/contraction/pkg/linop"
	"github.com/contraction-methods/contraction/pkg/ppa"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/stepsize"
	"github.com/contraction-methods/contraction/pkg/testset"
)

// own is a method of a type that the library does not know.
type own[P, S any] struct{ solve.Method[P, S] }

func asFunc(t *testing.T, m linop.Matrix) linop.Func {
	t.Helper()
	a, err := linop.New(m)
	if err != nil {
		t.Fatal(err)
	}
	rows, cols := a.Dims()
	return linop.Func{Rows: rows, Cols: cols, Forward: a.Apply, Adjoint: a.ApplyT}
}

func TestTheCallsOfATheoremAreNotCounted(t *testing.T) {
	compare := func(name string, solution certify.Solution, run func(*solve.Settings) (*solve.Result, error)) {
		plain, err := run(&solve.Settings{MaxIterations: 10, Trace: true})
		if err != nil {
			t.Fatal(err)
		}
		if res, err := run(&solve.Settings{MaxIterations: 10, Observers: []solve.Observer{certify.New(solution)}}); err != nil || res.Calls != plain.Calls {
			t.Errorf("%s: %+v with a certificate, and %+v without; %v", name, res.Calls, plain.Calls, err)
		}
	}
	one, two := testset.BasisPursuits(8, 1, 1)[0], testset.TwoBlocks(6, 1, 1)[0]
	compare("ppa", one.Solution, func(s *solve.Settings) (*solve.Result, error) {
		p := one.Problem()
		p.A = asFunc(t, p.A)
		return ppa.Solve(t.Context(), p, one.Start, s, own[ppa.Problem, solve.Point]{ppa.Custom{
			Predict: func(w *ppa.Iterator) error { w.PrimalStep(w.ATLambda()); w.DualStep(w.AXTilde()); return nil },
			Gain:    func(w *ppa.Iterator) float64 { w.A(make([]float64, len(w.Lambda)), w.EX); return 0 },
		}})
	})
	compare("admm", two.Solution, func(s *solve.Settings) (*solve.Result, error) {
		p := two.Problem()
		p.Blocks[0].A = asFunc(t, p.Blocks[0].A)
		return admm.Solve(t.Context(), p, two.Start, s, own[admm.Problem, solve.Point]{admm.LinearizedProximalPoint{}})
	})
}

func TestATheoremThatMisusesItsIteratorNeverHolds(t *testing.T) {
	smooth, constrained := testset.Quadratics(5, 1, 1, 10)[0], testset.BasisPursuits(8, 1, 1)[0]
	record := certify.New(smooth.Solution)
	_, err := gradient.Solve(t.Context(), smooth.Problem(), smooth.Start, &solve.Settings{Observers: []solve.Observer{record}}, gradient.Custom{
		Step: stepsize.RuleS{},
		Gain: func(w *gradient.Iterator) float64 { w.Gradient(nil, w.X); return 0 },
	})
	if err == nil || record.Holds() {
		t.Errorf("gradient: %v, %v", err, record)
	}
	record = certify.New(constrained.Solution)
	_, err = ppa.Solve(t.Context(), constrained.Problem(), constrained.Start, &solve.Settings{Observers: []solve.Observer{record}}, ppa.Custom{
		Predict: func(w *ppa.Iterator) error { w.PrimalStep(w.ATLambda()); return nil },
		Gain:    func(w *ppa.Iterator) float64 { w.A(nil, w.X); return 0 },
	})
	if err == nil || record.Holds() {
		t.Errorf("ppa: %v, %v", err, record)
	}
}
