package linalg

import (
	"fmt"

	"github.com/contraction-methods/contraction/pkg/internal/parallel"
)

// sharedWork is the number of multiplications that repays waking a thread.
const sharedWork = 1 << 20

// run does a job, on one thread if all its tasks together take few multiplications.
func run(team *parallel.Team, job parallel.Job, tasks, multiplications int) {
	if f := team.Run(job, tasks, multiplications >= sharedWork); f != nil {
		panic(fmt.Sprintf("%v\n\n%s", f.Cause, f.Stack))
	}
}

// Tasks shares a caller's independent tasks among the threads.
type Tasks struct {
	// Do performs one task.
	Do func(task int)

	team parallel.Team
}

// Run calls Do for each task from 0 to count−1, on one thread if all of them
// together take few multiplications.
func (t *Tasks) Run(count, multiplications int) { run(&t.team, jobFunc(t.Do), count, multiplications) }

type jobFunc func(task int)

func (f jobFunc) Do(task int) { f(task) }

// pieces returns how many pieces of the given size cover n.
func pieces(n, size int) int { return (n + size - 1) / size }
