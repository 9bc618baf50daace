package explain

import (
	"cmp"
	"fmt"
	"go/token"
	"regexp"
	"slices"
	"strings"
)

var (
	crashStart = regexp.MustCompile(`(?m)^(panic: |fatal error: |runtime: (goroutine stack exceeds|out of memory))`)
	crashCause = regexp.MustCompile(`(?m)^(?:panic|fatal error): .*`)
	frameName  = regexp.MustCompile(`^(?:\S*/)?(\S+)\(.*\)$`)
)

// CrashStart returns the offset at which a program's error stream turns into
// Go's report of a crash, or -1.
func CrashStart(text string) int {
	if at := crashStart.FindStringIndex(text); at != nil {
		return at[0]
	}
	return -1
}

var crashRules = []rule{
	when(`index out of range \[-`, "Go has no negative indices. The last entry is v[len(v)-1]."),
	when(`with length 0`, "The slice is empty. make([]float64, n) makes one with n entries, and append adds to one."),
	when(`index out of range|slice bounds out of range`, "The entries of v are v[0] to v[len(v)-1]."),
	when(`assignment to entry in nil map`, "Make the map first: m := map[string]float64{}."),
	when(`nil pointer dereference`, "Something here is nil. If it came from a call whose error was dropped with _, wrap that call in lesson.Must(…) to see the error."),
	when(`integer divide by zero`, "An int was divided by 0."),
	when(`stack overflow`, "A function calls itself without end."),
	when(`out of memory|len out of range`, "The size asked for is negative, or more than this machine has."),
	when(`floats: .*length`, "The slices given to this function must have equal lengths, the destination too. make([]float64, n) makes one."),
	when(`mat: (dimension mismatch|.*length)`, "The sizes do not fit. Print A.Dims() for each matrix. A result must be empty, as after var C mat.Dense, or have the right size."),
	when(`mat: .*index out of range`, "Rows and columns count from 0."),
}

// Crash explains Go's report of a panic: its cause, and the lines of cells that led to it.
func (r *Run) Crash(report string) []Problem {
	cause := cmp.Or(crashCause.FindString(report), "the program crashed")
	var calls []Problem
	inside, lines := "", strings.Split(report, "\n")
	for i, line := range lines {
		if len(calls) == mostProblems {
			break
		}
		p := r.origin(line)
		if p.Place == "" {
			continue
		}
		if len(calls) == 0 && i >= 3 {
			if name := frameName.FindStringSubmatch(lines[i-3]); name != nil && strings.Contains(lines[i-3], "/") {
				inside = ", inside " + name[1]
			}
		}
		if !slices.Contains(calls, p) {
			calls = append(calls, p)
		}
	}
	if len(calls) == 0 {
		calls = []Problem{{}}
	}
	for i := range calls {
		calls[i].Message = "the call came from here"
	}
	calls[0].Message, calls[0].Hint = cause+inside, firstHint(crashRules, cause)
	if strings.Contains(report, "\nmain.init(") {
		calls[0].Hint = strings.TrimSpace(calls[0].Hint + " " + r.startUpHint())
	}
	return calls
}

// startUpHint explains a panic before main. The variable at fault is most likely among the newest.
func (r *Run) startUpHint() string {
	for _, count := range slices.Backward(r.History.Counts()) {
		var names []string
		for _, d := range r.History.Declarations() {
			if d.Kind == token.VAR && d.Cell == r.History.Cell(count) {
				names = append(names, d.Name)
			}
		}
		if len(names) > 0 {
			return fmt.Sprintf("The panic is in a var above %%%%. Each of those is computed again before every cell, so every cell will fail. "+
				"The newest are in cell [%d]. Mend it and run it again, or run %%rm %s.", count, strings.Join(names, " "))
		}
	}
	return ""
}

// Exit words the end of a program that failed without a crash, given as Go
// words it: "exit status 1" or "signal: killed".
func Exit(status string) Problem {
	p := Problem{Message: "The cell ended with " + status + "."}
	if status == "signal: killed" {
		p.Hint = "The system ends a program that takes too much memory. Look for a loop that appends without end, or a very large size."
	}
	return p
}
