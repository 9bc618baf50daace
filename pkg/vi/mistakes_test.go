package vi_test

import (
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/testset"
	"github.com/contraction-methods/contraction/pkg/vi"
)

// extragradientWith is the extragradient method, with a theorem that claims no gain.
func extragradientWith(inCorrect, inGain func(w *vi.Iterator)) vi.Custom {
	return vi.Custom{
		Memory:  1,
		Correct: func(w *vi.Iterator) { w.Descend(w.U, w.U, w.Beta, w.FTilde()); inCorrect(w) },
		Gain:    func(w *vi.Iterator) float64 { inGain(w); return 0 },
	}
}

func doNothing(*vi.Iterator) {}

func runCertified(t *testing.T, c testset.VI, m vi.Method) (*solve.Result, *certify.Record, error) {
	t.Helper()
	record := certify.New(c.Solution)
	res, err := vi.Solve(t.Context(), c.Problem(), c.Start, &solve.Settings{MaxIterations: 5000, Observers: []solve.Observer{record}}, m)
	if res == nil {
		t.Fatal(err)
	}
	return res, record, err
}

func TestAMisuseIsAnErrorAndItsStepNeverHolds(t *testing.T) {
	c := testset.LCPs(5, 1, 1)[0]
	for want, mistake := range map[string]func(w *vi.Iterator){
		"gave F a vector with 3 entries":       func(w *vi.Iterator) { w.F(w.Memory[0], w.U[:3]) },
		"gave F a vector with 6 entries":       func(w *vi.Iterator) { w.F(make([]float64, 6), w.U) },
		"gave Prox a vector with 3 entries":    func(w *vi.Iterator) { w.Prox(w.Memory[0], w.U[:3], 1) },
		"gave Descend a vector with 0 entries": func(w *vi.Iterator) { w.Descend(w.Memory[0], w.U, 1, nil) },
		"gave MT a vector with 3 entries":      func(w *vi.Iterator) { w.MT(w.Memory[0][:3], w.U) },
		"assigned to w.U":                      func(w *vi.Iterator) { w.Memory[0] = w.FU() },
	} {
		for _, m := range []vi.Custom{extragradientWith(mistake, doNothing), extragradientWith(doNothing, mistake)} {
			if res, record, err := runCertified(t, c, m); err == nil || !strings.Contains(err.Error(), want) || record.Holds() {
				t.Errorf("%s: %v, %v, %v", want, res, err, record)
			}
		}
	}
}

func TestATheoremCannotChangeTheAnswer(t *testing.T) {
	c := testset.LCPs(10, 1, 1)[0]
	res, _, err := runCertified(t, c, extragradientWith(doNothing, func(w *vi.Iterator) {
		if r, _ := c.Problem().Residual(w.U); r <= solve.DefaultTolerance {
			floats.Sub(w.U, c.Solution.X) // in place, by mistake
		}
	}))
	if r, _ := c.Problem().Residual(res.X); err != nil || res.Status != solve.Solved || r != res.Residual {
		t.Errorf("%v, %v; the true residual is %g", res, err, r)
	}
}

type embeddedCustom struct{ vi.Custom }

func TestATheoremCannotChangeTheCounts(t *testing.T) {
	c := testset.NCPs(5, 1, 1)[0]
	m := extragradientWith(doNothing, func(w *vi.Iterator) {
		for _, a := range []float64{2, 3, 4} { // more points than are remembered
			x := floats.ScaleTo(make([]float64, 5), a, w.U)
			w.F(x, x)
		}
	})
	m.Weight = func(w *vi.Iterator) float64 { return w.Beta }
	for i, m := range []vi.Method{m, embeddedCustom{m}, vi.Ergodic{Method: embeddedCustom{m}}, solve.WithAnderson(vi.Ergodic{Method: m}, 0)} {
		plain, err := vi.Solve(t.Context(), c.Problem(), c.Start, &solve.Settings{MaxIterations: 5000}, m)
		if err != nil {
			t.Fatal(err)
		}
		if res, _, err := runCertified(t, c, m); err != nil || res.Calls != plain.Calls {
			t.Errorf("method %d: %+v with a certificate, and %+v without; %v", i, res.Calls, plain.Calls, err)
		}
	}
}

func TestWeightsThatAreNotPositive(t *testing.T) {
	c, m := testset.LCPs(10, 1, 1)[0], extragradientWith(doNothing, doNothing)
	m.Weight = func(w *vi.Iterator) float64 { return min(float64(w.Steps-1), 1) * w.Beta }
	if res, record, err := runCertified(t, c, vi.Ergodic{Method: m}); err != nil || res.Status == solve.Diverged || !record.Holds() {
		t.Errorf("a first weight of zero: %v, %v, %v", res, err, record)
	}
	m.Weight = func(w *vi.Iterator) float64 { return -w.Beta }
	if _, record, _ := runCertified(t, c, vi.Ergodic{Method: m}); !strings.Contains(record.String(), "weight not negative") {
		t.Errorf("negative weights: %v", record)
	}
}

type ownSet func(dst, x []float64)

func (f ownSet) Project(dst, x []float64) { f(dst, x) }

type ownPenalty func(dst, x []float64, t float64)

func (f ownPenalty) Prox(dst, x []float64, t float64) { f(dst, x, t) }
func (ownPenalty) Value([]float64) float64            { return 0 }

func TestANilFunctionIsNoSetAndNoPenalty(t *testing.T) {
	m := testset.LCPs(5, 1, 1)[0].Problem().M
	for _, p := range []vi.Problem{{M: m, Set: ownSet(nil)}, {M: m, Penalty: ownPenalty(nil)}} {
		if _, err := vi.Solve(t.Context(), p, nil, nil, nil); err == nil || !strings.Contains(err.Error(), "is a nil") {
			t.Error(err)
		}
	}
}
