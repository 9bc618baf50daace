package parallel

import (
	"bytes"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
)

type jobFunc func(task int)

func (f jobFunc) Do(task int) { f(task) }

func TestEachTaskRunsOnce(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	var team Team
	for _, tasks := range []int{0, 1, 2, 1000, 3} {
		for _, concurrent := range []bool{false, true} {
			counts := make([]int, tasks)
			failure := team.Run(jobFunc(func(task int) { counts[task]++ }), tasks, concurrent)
			if failure != nil || !slices.Equal(counts, slices.Repeat([]int{1}, tasks)) {
				t.Errorf("%d tasks: counts %v, failure %v", tasks, counts, failure)
			}
		}
	}
}

func TestTheLowestPanicIsReturned(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	var team Team
	failure := team.Run(jobFunc(func(task int) {
		if task%10 == 7 {
			panic(task)
		}
	}), 100, true)
	if failure == nil || failure.Task != 7 || failure.Cause != 7 || !bytes.Contains(failure.Stack, []byte("team_test.go")) {
		t.Errorf("got %+v", failure)
	}
	if failure := team.Run(jobFunc(func(int) {}), 100, true); failure != nil {
		t.Errorf("the next job inherited %+v", failure)
	}
}

func TestAPanicOnOneThreadIsUntouched(t *testing.T) {
	defer func() {
		if cause := recover(); cause != "broken" {
			t.Errorf("recovered %v", cause)
		}
	}()
	new(Team).Run(jobFunc(func(int) { panic("broken") }), 2, false)
}

// Both tasks end their goroutines, so one of them ends the caller's.
func TestNoTaskOutlivesACallerThatExits(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	for range 200 {
		var team Team
		var started, caller sync.WaitGroup
		var ended atomic.Int32
		started.Add(2)
		caller.Go(func() {
			team.Run(jobFunc(func(int) {
				defer ended.Add(1)
				started.Done()
				started.Wait()
				runtime.Gosched()
				runtime.Goexit()
			}), 2, true)
		})
		caller.Wait()
		if ended.Load() != 2 || team.failure == nil || team.failure.Cause != nil {
			t.Fatalf("%d tasks had ended, with the failure %+v", ended.Load(), team.failure)
		}
	}
}
