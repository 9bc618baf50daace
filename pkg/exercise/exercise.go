// Package exercise marks the code exercises of the course.
//
// Each exercise has an id, which its starter cell shows and which never
// changes. Its grader tries the answer on inputs that the learner has not seen.
package exercise

import (
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/contraction-methods/contraction/pkg/exercise/internal/mark"
)

// graders holds every grader by id. The files lectureNN.go fill it.
var graders = map[string]mark.Grader{}

// define adds the grader of an exercise whose answer has type A.
func define[A any](id string, grade func(t *mark.Trial, answer A)) {
	if graders[id] != nil {
		panic("exercise: two graders have the id " + id)
	}
	graders[id] = mark.New(grade)
}

// HandIn marks the answer to the exercise with the given id. It prints
// "✓ Correct.", or "✗ Not yet:" with the condition that failed and the input
// on which it failed. The same answer always gets the same mark.
//
// A wrong answer does not fail the cell, even if it panics. An answer that
// never returns cannot be stopped, so HandIn says so and ends the program.
func HandIn(id string, answer any) {
	grader, ok := graders[id]
	if !ok {
		fmt.Printf("✗ Not yet: no exercise has the id %q. Use one of %s.\n", id, strings.Join(idsLike(id), ", "))
		return
	}
	verdict := grader(answer, 1)
	fmt.Println(verdict.Text)
	if verdict.PanicAt != "" {
		// On this stream the kernel turns the place into a line of a cell.
		fmt.Fprintln(os.Stderr, "The panic was at", verdict.PanicAt)
	}
	if verdict.StillRunning {
		os.Exit(0)
	}
}

// idsLike lists the ids of the lecture that id names, or all if it names none.
func idsLike(id string) []string {
	all := slices.Sorted(maps.Keys(graders))
	lecture, _, _ := strings.Cut(id, "-")
	same := slices.DeleteFunc(slices.Clone(all), func(other string) bool { return !strings.HasPrefix(other, lecture+"-") })
	if len(same) == 0 {
		return all
	}
	return same
}
