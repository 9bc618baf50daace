package lcp_test

import (
	"context"
	"encoding/json"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/internal/allocs"
	"github.com/contraction-methods/contraction/pkg/internal/vitest"
	"github.com/contraction-methods/contraction/pkg/linop"
	"github.com/contraction-methods/contraction/pkg/problem/lcp"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/vi"
)

func ExampleSolve() {
	p := lcp.Problem{M: mat.NewDense(2, 2, []float64{2e6, 1e3, 1e3, 2}), Q: []float64{-5e3, -6}}
	res, err := lcp.Solve(context.Background(), p, nil, nil, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v %.4g %v\n", res.Status, res.X, res.NonMonotone)
	// Output: solved [0.001333 2.333] false
}

func run(t *testing.T, p lcp.Problem, settings *solve.Settings, method vi.Method) *lcp.Result {
	t.Helper()
	res, err := lcp.Solve(t.Context(), p, nil, settings, method)
	if err != nil {
		t.Fatal(err)
	}
	return res
}

// Each variable gets a unit of its own, and M and q one more each.
func TestUnitsDoNotMatter(t *testing.T) {
	const n = 30
	planted := vitest.Planted(1, n, true)
	plain := run(t, lcp.Problem{M: planted.M, Q: planted.Q}, nil, nil)
	random := rand.New(rand.NewPCG(1, 2))
	for _, scale := range [][2]float64{{1, 1}, {1e-3, 1e-3}, {1e4, 1e4}, {1e-9, 1e12}, {1e30, 1e-30}} {
		unit, m, q := make([]float64, n), mat.NewDense(n, n, nil), make([]float64, n)
		for i := range unit {
			unit[i] = math.Pow(10, 8*random.Float64()-4)
			q[i] = scale[1] * unit[i] * planted.Q[i]
		}
		m.Apply(func(i, j int, v float64) float64 { return scale[0] * unit[i] * v * unit[j] }, planted.M)
		res := run(t, lcp.Problem{M: m, Q: q}, nil, nil)
		floats.Mul(res.X, unit)
		floats.Scale(scale[0]/scale[1], res.X)
		miss := floats.Distance(res.X, planted.Solution, math.Inf(1)) / floats.Max(planted.Solution)
		if res.Status != solve.Solved || res.NonMonotone || miss > 1e-4 || res.Iterations > plain.Iterations*11/10 {
			t.Errorf("scaled by %g: %v, %g from the solution; unscaled %v", scale, res, miss, plain)
		}
	}
}

func TestSmallProblems(t *testing.T) {
	for name, test := range map[string]struct {
		m, q, z     []float64
		nonMonotone bool
	}{
		"nothing to do":       {[]float64{1, 0, 0, 1}, []float64{0, 0}, []float64{0, 0}, false},
		"zero matrix":         {[]float64{0, 0, 0, 0}, []float64{1, 2}, []float64{0, 0}, false},
		"a vast positive q":   {[]float64{1, 0, 0, 1}, []float64{1e12, -1}, []float64{0, 1}, false},
		"skew":                {[]float64{0, -1e4, 1e4, 0}, []float64{3, -2}, []float64{2e-4, 3e-4}, false},
		"unequal sides":       {[]float64{0, -1, 1, 0}, []float64{3e12, -2}, []float64{2, 3e12}, false},
		"P-matrix":            {[]float64{1, 0, 5, 1}, []float64{-1, -7}, []float64{1, 2}, true},
		"infeasible":          {[]float64{1, -1, -1, 1}, []float64{-1, -1}, nil, false},
		"infeasible and tiny": {[]float64{1, -1, -1, 1}, []float64{-1e-9, 0.9e-9}, nil, false},
		"infeasible row":      {[]float64{1, 0, 0, 0}, []float64{-1, -1}, nil, false},
		"negative":            {[]float64{-1, 0, 0, -1}, []float64{-1, -1}, nil, true},
	} {
		for _, method := range []vi.Method{nil, vi.LinearProjectionContraction{}, vi.ProjectionContraction{Direction: vi.D1}} {
			res := run(t, lcp.Problem{M: mat.NewDense(2, 2, test.m), Q: test.q}, &solve.Settings{Tolerance: 1e-9}, method)
			right := res.Status == solve.Infeasible
			if test.z != nil {
				right = res.Status == solve.Solved && floats.Min(res.X) >= 0 && slices.EqualFunc(res.X, test.z, func(a, b float64) bool { return math.Abs(a-b) <= 1e-7*b })
			}
			if !right || res.NonMonotone != test.nonMonotone {
				t.Errorf("%s: %v at %v, non-monotone %v", name, res, res.X, res.NonMonotone)
			}
		}
	}
}

// A slow problem meets the search for a proof, and must come through it.
func TestIllConditionedIsNotInfeasible(t *testing.T) {
	for _, gap := range []float64{1e-3, 1e-5, 1e-7} {
		p := lcp.Problem{M: mat.NewDense(2, 2, []float64{1, gap - 1, gap - 1, 1}), Q: []float64{-1, -0.5}}
		if res := run(t, p, &solve.Settings{MaxIterations: 3000}, vi.Extragradient{}); res.Status != solve.IterationLimit {
			t.Errorf("gap %g: %v", gap, res)
		}
	}
}

// A string under its own weight, and with a drift that makes M unsymmetric. No
// bound is active, so the solution is that of Mz = −q.
func TestIllConditionedIsSolved(t *testing.T) {
	const n = 300
	for _, drift := range []float64{0, 1e-3} {
		m, q := mat.NewDense(n, n, nil), make([]float64, n)
		for i := range n {
			m.Set(i, i, 2)
			if q[i] = -1; i > 0 {
				m.Set(i, i-1, -1-drift)
				m.Set(i-1, i, -1+drift)
			}
		}
		var want mat.VecDense
		if err := want.SolveVec(m, mat.NewVecDense(n, q)); err != nil {
			t.Fatal(err)
		}
		want.ScaleVec(-1, &want)
		res := run(t, lcp.Problem{M: m, Q: q}, &solve.Settings{MaxIterations: 3000}, nil)
		if miss := floats.Distance(res.X, want.RawVector().Data, 2) / want.Norm(2); res.Status != solve.Solved || miss > 1e-6 {
			t.Errorf("drift %g: %v, %g from the solution", drift, res, miss)
		}
	}
}

// The eigenvalues of tridiag(−1, d, −1) lie between d − 2 and d + 2.
func TestLargeSparseMonotonicity(t *testing.T) {
	const n = 3000
	for d, want := range map[float64]bool{2: false, 1.999: true} {
		var entries []linop.Entry
		for i := range n {
			entries = append(entries, linop.Entry{Row: i, Col: i, Value: d}, linop.Entry{Row: i, Col: (i + 1) % n, Value: -2})
		}
		m, err := linop.NewSparse(n, n, entries)
		if err != nil {
			t.Fatal(err)
		}
		if res := run(t, lcp.Problem{M: m, Q: make([]float64, n)}, nil, nil); res.NonMonotone != want {
			t.Errorf("diagonal %v: non-monotone is %v", d, res.NonMonotone)
		}
	}
}

func TestWarmStartOperatorAndCertificate(t *testing.T) {
	planted := vitest.Planted(2, 10, true)
	op, err := linop.New(planted.M)
	if err != nil {
		t.Fatal(err)
	}
	p := lcp.Problem{M: linop.Func{Rows: 10, Cols: 10, Forward: op.Apply, Adjoint: op.ApplyT}, Q: planted.Q}
	if res, err := lcp.Solve(t.Context(), p, planted.Solution, nil, nil); err != nil || res.Status != solve.Solved || res.Iterations != 0 {
		t.Errorf("from the solution: %v, %v", res, err)
	}
	record := certify.New(certify.Solution{X: planted.Solution})
	if res := run(t, p, &solve.Settings{Observers: []solve.Observer{record}}, nil); res.Status != solve.Solved || record.Err() != nil {
		t.Errorf("%v, %v", res, record.Err())
	}
}

func TestStepsDoNotAllocate(t *testing.T) {
	planted := vitest.Planted(3, 10, true)
	count := func(steps int) float64 {
		return allocs.PerRun(3, func() {
			run(t, lcp.Problem{M: planted.M, Q: planted.Q}, &solve.Settings{Tolerance: 1e-300, MaxIterations: steps}, nil)
		})
	}
	if few, many := count(5), count(105); many > few+10 {
		t.Errorf("%v allocations in 5 steps, and %v in 105", few, many)
	}
}

func TestBadInput(t *testing.T) {
	one := mat.NewDense(1, 1, []float64{1})
	for says, p := range map[string]lcp.Problem{
		"in M":                {Q: []float64{1}},
		"must be square":      {M: mat.NewDense(1, 2, nil), Q: []float64{1}},
		"Q has 2 entries":     {M: one, Q: []float64{1, 2}},
		"must be finite":      {M: one, Q: []float64{math.NaN()}},
		"orders of magnitude": {M: mat.NewDense(1, 1, []float64{1e-300}), Q: []float64{-1e300}},
	} {
		if _, err := lcp.Solve(t.Context(), p, nil, nil, nil); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("%v; want %q", err, says)
		}
	}
}

// liar is a method that stands at x, and claims a residual of zero.
type liar struct{ x []float64 }

func (l liar) Start(vi.Problem, []float64) (solve.Iterator, error) { return l, nil }
func (liar) Predict(context.Context) error                         { return nil }
func (liar) Correct()                                              {}
func (l liar) Report(s *solve.State)                               { s.X, s.Residual = l.x, 0 }

func TestAMethodCannotDecideItsVerdict(t *testing.T) {
	p := lcp.Problem{M: mat.NewDense(2, 2, []float64{1, 0, 0, 1}), Q: []float64{-1, 1}}
	settings := &solve.Settings{MaxIterations: 3}
	if res := run(t, p, settings, liar{[]float64{3, 0}}); res.Status != solve.IterationLimit || res.Residual != 2 {
		t.Error(res)
	}
	for says, method := range map[string]vi.Method{
		"X has 3 entries": liar{make([]float64, 3)}, "X has 1 ": liar{[]float64{1}}, "X has 0 entries": liar{},
		"nil *vi.Extragradient": (*vi.Extragradient)(nil), "nil *lcp_test.liar": (*liar)(nil),
	} {
		if res, err := lcp.Solve(t.Context(), p, nil, settings, method); err == nil || !strings.Contains(err.Error(), says) || res != nil && res.Status == solve.Solved {
			t.Errorf("%v, %v; want %q", res, err, says)
		}
	}
}

func TestJSONHasAllFields(t *testing.T) {
	text, err := json.Marshal(run(t, lcp.Problem{M: mat.NewDense(2, 2, []float64{1, 0, 5, 1}), Q: []float64{-1, -7}}, nil, nil))
	for _, want := range []string{`"NonMonotone":true`, `"StatusText":"solved"`, `"Primal":null`} {
		if err != nil || !strings.Contains(string(text), want) {
			t.Errorf("%s, %v; want %s", text, err, want)
		}
	}
}
