package methodtest_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/synctest"

	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/methodtest"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/testset"
	"github.com/contraction-methods/contraction/pkg/vi"
)

func tseng() vi.Custom {
	return vi.Custom{
		Name: "Tseng",
		Correct: func(w *vi.Iterator) {
			f, ft := w.FU(), w.FTilde()
			for i, ut := range w.UTilde {
				w.U[i] = ut + w.Beta*(f[i]-ft[i])
			}
		},
		Gain: func(w *vi.Iterator) float64 { return (1 - w.Rho()*w.Rho()) * w.NormE * w.NormE },
	}
}

func Example() {
	fmt.Println(methodtest.Check(context.Background(), nil, nil, tseng()))
	// Output:
	// Tseng passes
	//   ok    solves the problem (10 cases)
	//   ok    counts its calls (10 cases)
	//   ok    leaves its inputs alone (10 cases)
	//   ok    repeats itself (10 cases)
	//   ok    allocates nothing (10 cases)
	//   ok    obeys cancellation (10 cases)
	//   ok    keeps its certificate (10 cases)
}

func changed(change func(m *vi.Custom)) vi.Method {
	m := tseng()
	change(&m)
	return m
}

type startFunc func(p vi.Problem, start []float64) (solve.Iterator, error)

func (f startFunc) Start(p vi.Problem, start []float64) (solve.Iterator, error) { return f(p, start) }

// reporting is Tseng's method with its reports changed.
func reporting(change func(s *solve.State)) vi.Method {
	return startFunc(func(p vi.Problem, start []float64) (solve.Iterator, error) {
		it, err := tseng().Start(p, start)
		return &reporter{solve.Wrap(it), change}, err
	})
}

type reporter struct {
	solve.Wrapper
	change func(s *solve.State)
}

func (r *reporter) Report(s *solve.State) { r.Wrapper.Report(s); r.change(s) }

// writing changes the problem by too little to spoil a run, and does so in every run alike.
func writing(change func(p vi.Problem)) vi.Method {
	return startFunc(func(p vi.Problem, start []float64) (solve.Iterator, error) {
		change(p)
		return tseng().Start(p, start)
	})
}

// checking is Tseng's method with more to do after each prediction.
func checking(check func(w *vi.Iterator) error) vi.Method {
	return changed(func(m *vi.Custom) { m.Check = check })
}

var escaped []float64

func TestEachCheckFailsAlone(t *testing.T) {
	var runs float64
	origin := make([]float64, 6)
	for _, c := range []struct {
		property methodtest.Property
		message  string
		method   vi.Method
	}{
		{methodtest.Solves, "iteration limit", reporting(func(s *solve.State) { s.X, s.Residual = origin, 0 })},
		{methodtest.Solves, "no luck", checking(func(w *vi.Iterator) error {
			if w.Steps == 9 {
				return errors.New("no luck")
			}
			return nil
		})},
		{methodtest.Counts, "number of evaluations and products in step 1", reporting(func(s *solve.State) { s.Calls.Operator /= 2 })},
		{methodtest.Counts, "number of projections in step 1", reporting(func(s *solve.State) { s.Calls.Projection *= 2 })},
		{methodtest.Inputs, "changed Q of the problem", writing(func(p vi.Problem) { p.Q[0] += 1e-14 })},
		{methodtest.Inputs, "changed M of the problem", writing(func(p vi.Problem) {
			if m, ok := p.M.(*mat.Dense); ok {
				m.Set(0, 0, m.At(0, 0)+1e-14)
			}
		})},
		{methodtest.Repeats, "different points", changed(func(m *vi.Custom) {
			m.Init = func(w *vi.Iterator) error { runs++; w.U[0] += 1e-9 * runs; return nil }
		})},
		{methodtest.Allocations, "allocations", checking(func(w *vi.Iterator) error {
			if w.Steps%10 == 0 {
				escaped = make([]float64, 9)
			}
			return nil
		})},
		{methodtest.Cancellation, "calls after it was cancelled", checking(func(w *vi.Iterator) error {
			for i := 0; w.Steps == 0 && i < 5000; i++ {
				w.Prox(w.UTilde, w.UTilde, 1)
			}
			return nil
		})},
		{methodtest.Cancellation, "gave up", checking(func(w *vi.Iterator) error {
			if w.Context().Err() != nil {
				return errors.New("gave up")
			}
			return nil
		})},
		{methodtest.Cancellation, `ended as "stalled"`, checking(func(w *vi.Iterator) error {
			if w.Context().Err() != nil {
				return solve.ErrStalled
			}
			return nil
		})},
		{methodtest.Certificate, "fails at step", changed(func(m *vi.Custom) { m.Gain = func(w *vi.Iterator) float64 { return 100 * w.NormE } })},
		{methodtest.Certificate, "states no theorem", changed(func(m *vi.Custom) { m.Gain = nil })},
		{methodtest.Certificate, "never guarantees", changed(func(m *vi.Custom) { m.Gain = func(*vi.Iterator) float64 { return 0 } })},
		{methodtest.Certificate, "all are uncovered", changed(func(m *vi.Custom) {
			m.Gain, m.Certificate = nil, func(*vi.Iterator, certify.Solution) certify.Certificate {
				return func() []certify.Inequality { return nil }
			}
		})},
	} {
		r := methodtest.Check(t.Context(), testset.ConditionedLCPs(6, 2, 1, 5), &solve.Settings{MaxIterations: 500}, c.method)
		if err := r.Err(); err == nil || !strings.Contains(err.Error(), c.message) || !strings.Contains(r.String(), "FAIL  "+c.property.String()) || r.Except(c.property).Err() != nil {
			t.Errorf("only %q must fail, with %q:\n%v", c.property, c.message, r)
		}
	}
}

func TestNothingPassesUntested(t *testing.T) {
	lcps := testset.LCPs(4, 1, 1)
	solved, unplanted := slices.Clone(lcps), slices.Clone(lcps)
	solved[0].Start, unplanted[0].Solution.X = solved[0].Solution.X, nil
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	var none context.Context
	for want, r := range map[string]*methodtest.Report{
		"refused every case":  methodtest.Check(t.Context(), nil, nil, vi.Extragradient{Nu: 2}),
		"is a nil *vi":        methodtest.Check(t.Context(), nil, nil, (*vi.Extragradient)(nil)),
		"panic: oops":         methodtest.Check(t.Context(), lcps, nil, checking(func(*vi.Iterator) error { panic("oops") })),
		"X has 2 entries":     methodtest.Check(t.Context(), lcps, nil, reporting(func(s *solve.State) { s.X = s.X[:2] })),
		"could not be tested": methodtest.Check(t.Context(), solved, nil, tseng()),
		"has no Solution":     methodtest.Check(t.Context(), unplanted, nil, tseng()),
		"no cases":            methodtest.Check(t.Context(), lcps[:0], nil, tseng()),
		"Tolerance is -1":     methodtest.Check(t.Context(), nil, &solve.Settings{Tolerance: -1}, tseng()),
		"context canceled":    methodtest.Check(cancelled, nil, nil, tseng()),
		"context is nil":      methodtest.Check(none, nil, nil, tseng()),
	} {
		if err := r.Err(); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(r.String(), want) {
			t.Errorf("want %q, got\n%v", want, r)
		}
	}
}

func TestAMethodThatHangs(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		release := make(chan struct{})
		defer close(release)
		r := methodtest.Check(t.Context(), nil, nil, checking(func(*vi.Iterator) error { <-release; return solve.ErrStalled }))
		if err := r.Err(); err == nil || !strings.Contains(err.Error(), "still running") {
			t.Error(r)
		}
	})
}
