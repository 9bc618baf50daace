package vi_test

import (
	"math"
	"slices"
	"testing"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/internal/vitest"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/vi"
)

func TestWrappersWorkOnAnyMethod(t *testing.T) {
	p := vitest.Planted(6, 6, false)
	var calls int
	problem := vi.NCP(func(dst, u []float64) { calls++; p.F(dst, u) })
	for _, m := range []vi.Method{nil, vi.Extragradient{}, vi.ProximalPoint{}, tseng, popov(0.4, 200, 1), plain(0.003), starter(tseng.Start)} {
		for _, c := range []struct {
			method    vi.Method
			tolerance float64
		}{
			{vi.Ergodic{Method: m}, 0.1},
			{solve.WithAnderson(m, 0), 1e-8},
			{solve.WithRestarts(m, 25), 1e-8},
			{solve.WithRestarts(solve.WithAverage(m), 0), 1e-8},
			{solve.WithRestarts(solve.WithAnderson(m, 3), 40), 1e-8},
			{solve.WithAnderson(solve.WithRestarts(m, 40), 3), 1e-8},
			{solve.WithAverage(solve.WithAnderson(m, 0)), 0.1},
		} {
			calls = 0
			res := run(t, problem, make([]float64, 6), solve.Settings{Tolerance: c.tolerance}, c.method)
			r := vitest.Residual(p.F, res.X)
			if r > c.tolerance || math.Abs(r-res.Residual) > 1e-12 || res.Calls.Operator != calls {
				t.Errorf("%T: %v; true residual %g, %d calls, counted %d", m, res, r, calls, res.Calls.Operator)
			}
			if it, _ := problem.Start(make([]float64, 6), m); !is[certify.Certifier](it) {
				continue
			}
			if record := certified(t, problem, make([]float64, 6), p.Solution, c.method); record.Violation != nil {
				t.Errorf("%s: %v", res.Method, record)
			}
		}
	}
}

func is[T any](it solve.Iterator) bool {
	_, ok := solve.Find[T](it)
	return ok
}

func TestTheStepAfterARestartIsUncovered(t *testing.T) {
	record := certify.New(certify.Solution{X: []float64{0, 0}})
	settings := solve.Settings{MaxIterations: 10, Observers: []solve.Observer{record}}
	res := run(t, rotation, []float64{1, 2}, settings, solve.WithRestarts(vi.Ergodic{Method: tseng}, 4))
	if !slices.Equal(record.Uncovered, []int{5, 9}) || res.Method != "Tseng, averaged, restarted" ||
		record.String() != "certificate: holds at 8 of 10 steps; 2 are uncovered, the first being step 5" {
		t.Errorf("%v: %v", res, record)
	}

	// The certificate is rebound, not dropped: a false claim about later steps is found.
	var starts int
	late := starter(func(p vi.Problem, start []float64) (solve.Iterator, error) {
		m := tseng
		if starts++; starts > 1 {
			m.Gain = func(*vi.Iterator) float64 { return 100 }
		}
		return m.Start(p, start)
	})
	run(t, rotation, []float64{1, 2}, settings, solve.WithRestarts(late, 4))
	if record.Violation == nil || record.Violation.Step != 6 {
		t.Error(record)
	}
}

// On the rotation the average converges like 1/k, and Anderson's extrapolation is exact.
func TestRestartsAndAndersonPayOnTheRotation(t *testing.T) {
	steps := func(m vi.Method) int {
		return run(t, rotation, []float64{1, 2}, solve.Settings{MaxIterations: 5000}, m).Iterations
	}
	fixed := vi.Extragradient{Beta: 0.1, Fixed: true}
	alone, averaged := steps(fixed), steps(vi.Ergodic{Method: fixed})
	restarted, accelerated := steps(solve.WithRestarts(vi.Ergodic{Method: fixed}, 0)), steps(solve.WithAnderson(fixed, 0))
	if averaged != 5000 || restarted > alone/2 || accelerated > 5 {
		t.Errorf("%d steps alone, %d averaged, %d with restarts, %d with Anderson", alone, averaged, restarted, accelerated)
	}
}
