package solve_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/allocs"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// mapping is the iteration u⁺ = T(u), where T acts on each entry.
type mapping struct {
	u, next []float64
	t       func(i int, u float64) float64
}

func newMapping(t func(int, float64) float64, start ...float64) *mapping {
	return &mapping{start, make([]float64, len(start)), t}
}

func (m *mapping) Predict(context.Context) error {
	if floats.HasNaN(m.next) {
		return solve.ErrDiverged
	}
	return nil
}
func (m *mapping) Correct()                              { m.SetIterate(m.next) }
func (m *mapping) AppendIterate(dst []float64) []float64 { return append(dst, m.u...) }
func (m *mapping) SetIterate(u []float64) {
	copy(m.u, u)
	for i, v := range m.u {
		m.next[i] = m.t(i, v)
	}
}
func (m *mapping) Report(s *solve.State) {
	m.SetIterate(m.u)
	s.X, s.Residual = m.u, floats.Distance(m.u, m.next, 2)
}

func ExampleAnderson() {
	cosine := func(_ int, u float64) float64 { return math.Cos(u) }
	fast, err := solve.Anderson{Memory: 1}.Accelerate(newMapping(cosine, 1))
	if err != nil {
		log.Fatal(err)
	}
	for _, it := range []solve.Iterator{newMapping(cosine, 1), fast} {
		res, err := solve.Run(context.Background(), it, nil)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%.4f after %d steps\n", res.X[0], res.Iterations)
	}
	// Output:
	// 0.7391 after 33 steps
	// 0.7391 after 5 steps
}

func accelerate(t *testing.T, memory int, m *mapping) solve.Iterator {
	t.Helper()
	it, err := solve.Anderson{Memory: memory}.Accelerate(m)
	if err != nil {
		t.Fatal(err)
	}
	return it
}

// On an affine map the method is GMRES, which ends after one step for each distinct rate.
func TestAndersonFinishesAnAffineMap(t *testing.T) {
	affine := func(i int, u float64) float64 { return 1 + []float64{0.99, 0.9, 0.5, -0.9}[i%4]*(u-1) }
	res, err := solve.Run(t.Context(), accelerate(t, 0, newMapping(affine, make([]float64, 12)...)), &solve.Settings{MaxIterations: 8})
	if err != nil || res.Status != solve.Solved || !floats.EqualApprox(res.X, slices.Repeat([]float64{1}, 12), 1e-4) {
		t.Error(res, err)
	}
}

// The gradient step on this strongly convex function is Mai and Johansson's example
// ("Anderson acceleration of proximal gradient methods"): unguarded, the trials cycle.
func TestAndersonSafeguardBreaksACycle(t *testing.T) {
	descend := func(_ int, u float64) float64 { return u - (u/10+24.9*min(max(u, -1), 1))/25 }
	for _, start := range []float64{2.1, 100, 246} {
		res, err := solve.Run(t.Context(), accelerate(t, 1, newMapping(descend, start)), &solve.Settings{MaxIterations: 600})
		if err != nil || res.Status != solve.Solved || math.Abs(res.X[0]) > 1e-6 {
			t.Error(start, res, err)
		}
	}
}

func TestAndersonStepAllocatesNothing(t *testing.T) {
	it := accelerate(t, 3, newMapping(func(i int, u float64) float64 { return math.Sin(u) + float64(i) }, 1, 2, 3, 4, 5))
	var s solve.State
	if n := allocs.PerRun(20, func() {
		s = solve.State{}
		it.Report(&s)
		_ = it.Predict(t.Context())
		it.Correct()
	}); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

// downhill moves every entry towards zero by about 1, so that ‖g‖ says little about the
// distance. Its ripples have least values that are not zero, and these attract the trials.
func downhill(i int, u float64) float64 {
	return u - math.Tanh(u)*(1+0.02*math.Sin(u/float64(3+i)))
}

func TestAndersonCrossesAPlateau(t *testing.T) {
	for _, far := range []float64{100, 1000, 10000} {
		alone, err := solve.Run(t.Context(), newMapping(downhill, far, -far/2), nil)
		if err != nil || alone.Status != solve.Solved {
			t.Fatal(alone, err)
		}
		for _, memory := range []int{1, 3, 10} {
			limit := &solve.Settings{MaxIterations: 2*alone.Iterations + 200}
			res, err := solve.Run(t.Context(), accelerate(t, memory, newMapping(downhill, far, -far/2)), limit)
			if err != nil || res.Status != solve.Solved {
				t.Errorf("from %v with memory %d: %v, %v; alone it takes %d steps", far, memory, res, err, alone.Iterations)
			}
		}
	}
}

// Without progress, the pauses are one run of the plain method. Memory 10 loses 50 steps
// before each, and they last 50, 100, 200 and 400 steps.
func TestAndersonPausesContinueEachOther(t *testing.T) {
	const own, lost = 1 + 50 + 100 + 200 + 399, 4 * 50
	alone, fast := newMapping(downhill, 1e6, -1e6), newMapping(downhill, 1e6, -1e6)
	for it, steps := range map[solve.Iterator]int{alone: own, accelerate(t, 10, fast): own + lost} {
		if _, err := solve.Run(t.Context(), it, &solve.Settings{MaxIterations: steps}); err != nil {
			t.Fatal(err)
		}
	}
	if !slices.Equal(fast.u, alone.u) {
		t.Errorf("got %v, want %v", fast.u, alone.u)
	}
}

func TestAndersonPausesAllocateNothing(t *testing.T) {
	it := accelerate(t, 1, newMapping(downhill, 1e6, -1e6))
	var s solve.State
	if n := allocs.PerRun(3, func() {
		for range 500 {
			s = solve.State{}
			it.Report(&s)
			_ = it.Predict(t.Context())
			it.Correct()
		}
	}); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func TestAndersonRejectsBadInput(t *testing.T) {
	good := newMapping(func(int, float64) float64 { return 0 }, 1)
	for _, it := range []solve.Iterator{nil, (*mapping)(nil), struct{ solve.Iterator }{good}} {
		if _, err := (solve.Anderson{}).Accelerate(it); err == nil || !strings.Contains(err.Error(), "needs a FixedPoint") {
			t.Errorf("%T: %v", it, err)
		}
	}
	for _, memory := range []int{-1, 101} {
		if _, err := (solve.Anderson{Memory: memory}).Accelerate(good); err == nil || !strings.Contains(err.Error(), "Memory") {
			t.Errorf("memory %d: %v", memory, err)
		}
	}
}
