package methodtest

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"sync"

	"github.com/contraction-methods/contraction/pkg/solve"
)

const (
	warmUpSteps  = 3 // in which workspace may still be set up
	countedSteps = 100
	attempts     = 10
)

// counting keeps concurrent checks from restoring each other's GOMAXPROCS.
var counting sync.Mutex

// allocations takes the least of several attempts. Go counts the allocations of the whole
// process, so other goroutines can add to them, but cannot take any away.
func (s *subject[P, S]) allocations(ctx context.Context) error {
	warmUp := min(warmUpSteps, s.first.Iterations-1)
	steps := min(countedSteps, s.first.Iterations-warmUp)
	if warmUp < 1 {
		return errUntested
	}
	counting.Lock()
	defer counting.Unlock()
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))

	least := uint64(math.MaxUint64)
	for range attempts {
		it, err := s.start(s.Problem())
		if err != nil {
			return err
		}
		state := new(solve.State)
		it.Report(state)
		if advance(ctx, it, state, warmUp) != nil {
			return errUntested
		}
		var before, after runtime.MemStats
		runtime.Gosched() // so that the steps have a time slice to themselves
		runtime.ReadMemStats(&before)
		err = advance(ctx, it, state, steps)
		runtime.ReadMemStats(&after)
		if err != nil {
			return errUntested
		}
		if least = min(least, after.Mallocs-before.Mallocs); least == 0 {
			return nil
		}
	}
	return fmt.Errorf("%d iterations made %d allocations", steps, least)
}

func advance(ctx context.Context, it solve.Iterator, state *solve.State, steps int) error {
	for range steps {
		if err := it.Predict(ctx); err != nil {
			return err
		}
		it.Correct()
		it.Report(state)
	}
	return nil
}
