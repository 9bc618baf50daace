package admm

import (
	"errors"
	"fmt"
	"reflect"

	"github.com/contraction-methods/contraction/pkg/internal/parallel"
)

// blockJob is the minimization of several blocks, as a job for a parallel.Team.
type blockJob struct {
	all      []int // 0, 1, …: every block
	serial   bool
	minimize func(i int)

	team   parallel.Team
	blocks []int // of the call under way
}

func newBlockJob(blocks int, serial bool, minimize func(i int)) *blockJob {
	j := &blockJob{all: make([]int, blocks), serial: serial, minimize: minimize, blocks: make([]int, 0, blocks)}
	for i := range j.all {
		j.all[i] = i
	}
	return j
}

// Do implements parallel.Job.
func (j *blockJob) Do(task int) { j.minimize(j.blocks[task]) }

// run minimizes each of the blocks, and panics if one of them did.
func (j *blockJob) run(blocks []int) {
	j.blocks = append(j.blocks[:0], blocks...) // a copy, so that the caller's list can stay on its stack
	f := j.team.Run(j, len(blocks), !j.serial)
	if f == nil {
		return
	}
	switch cause := f.Cause.(type) {
	case nil:
		panic(errors.New("admm: a block ended its goroutine without returning"))
	case error:
		panic(fmt.Errorf("admm: Blocks[%d] panicked: %w\n\n%s", blocks[f.Task], cause, f.Stack))
	default:
		panic(fmt.Errorf("admm: Blocks[%d] panicked: %v\n\n%s", blocks[f.Task], cause, f.Stack))
	}
}

// shareWorkspace reports whether the functions of two blocks hold the same
// pointer. In package prox that means workspace, which is not for concurrent use.
func shareWorkspace(blocks []Block) bool {
	owner := map[uintptr]int{}
	for i, b := range blocks {
		for _, address := range pointers(reflect.ValueOf(b.Theta)) {
			if j, seen := owner[address]; seen && j != i {
				return true
			}
			owner[address] = i
		}
	}
	return false
}

// pointers lists the pointers that a value holds, without following them.
func pointers(v reflect.Value) (found []uintptr) {
	switch kind := v.Kind(); {
	case kind == reflect.Pointer && !v.IsNil():
		return []uintptr{v.Pointer()}
	case kind == reflect.Interface:
		return pointers(v.Elem())
	case kind == reflect.Struct:
		for i := range v.NumField() {
			found = append(found, pointers(v.Field(i))...)
		}
	case kind == reflect.Slice && v.Type().Elem().Kind() != reflect.Float64:
		for i := range v.Len() {
			found = append(found, pointers(v.Index(i))...)
		}
	}
	return found
}
