// Package parallel shares independent tasks among threads.
package parallel

import (
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// A Job is work in independent tasks, numbered from zero.
type Job interface{ Do(task int) }

// Team runs jobs, one at a time. The zero value is ready for use. No goroutine
// outlives a call of Run, and only the first call allocates.
type Team struct {
	job     Job
	tasks   int
	next    atomic.Int64
	workers sync.WaitGroup
	worker  func() // made once, since a go statement with arguments allocates
	owner   *Team  // the team that worker belongs to, which a copy is not

	mutex   sync.Mutex
	failure *Failure
}

// Failure is a task that did not return.
type Failure struct {
	Task  int
	Cause any    // what it panicked with, or nil if it called runtime.Goexit
	Stack []byte // where that happened
}

// Run does all tasks of the job: on all threads if concurrent is set, and otherwise
// in order on the caller's.
//
// Where several threads are at work, Run recovers from a panic in a task and returns
// the failure with the lowest number, for the caller to raise. On a single thread,
// a panic goes straight to the caller.
func (t *Team) Run(job Job, tasks int, concurrent bool) *Failure {
	threads := 1
	if concurrent && tasks > 1 {
		threads = min(tasks, runtime.GOMAXPROCS(0))
	}
	if threads == 1 {
		for task := range tasks {
			job.Do(task)
		}
		return nil
	}
	if t.owner != t {
		t.owner, t.worker = t, func() {
			defer t.workers.Done()
			t.work()
		}
	}
	t.job, t.tasks, t.failure = job, tasks, nil
	t.next.Store(0)
	t.workOn(threads)
	return t.failure
}

func (t *Team) workOn(threads int) {
	t.workers.Add(threads - 1)
	defer t.workers.Wait() // even if a task ends the caller's goroutine
	for range threads - 1 {
		go t.worker()
	}
	t.work()
}

func (t *Team) work() {
	for task := int(t.next.Add(1)) - 1; task < t.tasks; task = int(t.next.Add(1)) - 1 {
		t.do(task)
	}
}

// do runs one task, and records its failure.
func (t *Team) do(task int) {
	returned := false
	defer func() {
		if returned {
			return
		}
		failure := &Failure{task, recover(), debug.Stack()}
		t.mutex.Lock()
		defer t.mutex.Unlock()
		if t.failure == nil || task < t.failure.Task {
			t.failure = failure
		}
	}()
	t.job.Do(task)
	returned = true
}
