package admm_test

import (
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/contraction-methods/contraction/pkg/admm"
	"github.com/contraction-methods/contraction/pkg/prox"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// threads sets the number of threads until the test ends.
func threads(t *testing.T, n int) {
	t.Helper()
	before := runtime.GOMAXPROCS(n)
	t.Cleanup(func() { runtime.GOMAXPROCS(before) })
}

// hooked is min Σ½xᵢ² subject to Σxᵢ = 1, with a call of hook in each subproblem.
func hooked(blocks int, hook func(i int)) admm.Problem {
	p := admm.Problem{B: []float64{1}}
	for i := range blocks {
		b := admm.Identity(nil, 1)
		b.Solve = func(dst, c []float64, beta float64) {
			hook(i)
			dst[0] = beta * c[0] / (1 + beta)
		}
		p.Blocks = append(p.Blocks, b)
	}
	return p
}

func TestResultsDoNotDependOnThreads(t *testing.T) {
	for seed := range uint64(5) {
		p, settings := plant(seed, 7, 0), solve.Settings{MaxIterations: 60}
		serial := p.Problem
		serial.Serial = true
		want := run(t, serial, p.start, settings, admm.Parallel{})
		for _, n := range []int{1, 2, 3, 16} {
			threads(t, n)
			got := run(t, p.Problem, p.start, settings, admm.Parallel{})
			if !slices.Equal(got.X, want.X) || !slices.Equal(got.Multipliers, want.Multipliers) || got.Calls != want.Calls {
				t.Errorf("seed %d, %d threads: %v at %v, want %v", seed, n, got, got.X, want.X)
			}
		}
	}
}

func TestBlocksRunAtTheSameTime(t *testing.T) {
	threads(t, 3)
	var arrived atomic.Int32
	everyone := make(chan struct{})
	p := hooked(3, func(i int) {
		if arrived.Add(1) == 3 {
			close(everyone)
		}
		select {
		case <-everyone:
		case <-time.After(10 * time.Second):
			t.Errorf("block %d waited in vain for the others", i)
		}
	})
	run(t, p, admm.Point{}, solve.Settings{MaxIterations: 1}, admm.Parallel{})
}

// exclusive is a θ that notices being used by two goroutines at once.
type exclusive struct {
	prox.SquaredL2
	busy    sync.Mutex
	clashed atomic.Bool
}

func (f *exclusive) Prox(dst, x []float64, t float64) {
	if !f.busy.TryLock() {
		f.clashed.Store(true)
		return
	}
	defer f.busy.Unlock()
	time.Sleep(time.Millisecond)
	f.SquaredL2.Prox(dst, x, t)
}

func TestASharedFunctionIsUsedInTurn(t *testing.T) {
	threads(t, 3)
	f := &exclusive{SquaredL2: prox.SquaredL2{Weight: 1}}
	p := admm.Problem{Blocks: slices.Repeat([]admm.Block{admm.Identity(f, 1)}, 3), B: []float64{1}}
	if run(t, p, admm.Point{}, solve.Settings{MaxIterations: 10}, admm.Parallel{}); f.clashed.Load() {
		t.Error("two blocks used one function at once")
	}
}

func TestAPanicReachesTheCaller(t *testing.T) {
	threads(t, 3)
	defer func() {
		if got := fmt.Sprint(recover()); !strings.Contains(got, "Blocks[2] panicked: broken") {
			t.Errorf("recovered %q", got)
		}
	}()
	run(t, hooked(3, func(i int) {
		if i == 2 {
			panic("broken")
		}
	}), admm.Point{}, solve.Settings{}, admm.Parallel{})
}

// testing.AllocsPerRun would drop to one thread. The runtime may make a few
// goroutines before it starts to reuse them, so the count is an average.
func TestAParallelIterationAllocatesNothing(t *testing.T) {
	threads(t, 2)
	const steps = 2000
	p := hooked(4, func(int) {})
	mallocs := func(steps int) uint64 {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		if r := run(t, p, admm.Point{}, solve.Settings{MaxIterations: steps}, admm.Parallel{Gamma: 1e-4}); r.Iterations != steps {
			t.Fatal(r)
		}
		runtime.ReadMemStats(&after)
		return after.Mallocs - before.Mallocs
	}
	if n := mallocs(steps); n > steps/4 {
		t.Errorf("%d allocations in %d steps", n, steps)
	}
}
