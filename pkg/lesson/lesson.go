// Package lesson keeps notebook cells short: it handles errors, guards the
// parameters of an experiment, and backs the claims of the prose.
package lesson

import (
	"fmt"
	"io"
	"math/rand/v2"
	"os"
)

// A learner's kernel sets this variable to "report".
const checksVariable = "CONTRACTION_CHECKS"

// Tests replace these.
var (
	stderr io.Writer = os.Stderr
	exit             = os.Exit
)

// Must returns v, or ends the cell with the error's message. A program should
// handle the error instead.
func Must[T any](v T, err error) T {
	if err != nil {
		fail("error: " + err.Error())
	}
	return v
}

// Require ends the cell unless ok is true. It guards the parameters of an
// experiment: the message, formatted as by fmt.Printf, says what they must be.
func Require(ok bool, format string, args ...any) {
	if !ok {
		fail("cannot run with these settings: " + fmt.Sprintf(format, args...))
	}
}

// Check backs a claim made in the prose. If ok is true it prints the claim,
// formatted as by fmt.Printf, with a tick. If not, it ends the program with a
// failure, except in a learner's notebook. There a change of parameters may
// well undo a claim, so Check says so and the cell goes on.
func Check(ok bool, format string, args ...any) {
	claim := fmt.Sprintf(format, args...)
	switch {
	case ok:
		fmt.Println("✓", claim)
	case os.Getenv(checksVariable) == "report":
		fmt.Println("○ with these settings, this no longer holds:", claim)
	default:
		fail("✗ this does not hold: " + claim)
	}
}

// Grade tells the learner whether their answer to an exercise is right, and
// gives the hint, formatted as by fmt.Printf, if it is not. It never fails the
// cell. It suits an exercise of your own; the course's are marked by package
// exercise.
func Grade(ok bool, hint string, args ...any) {
	if ok {
		fmt.Println("✓ Correct.")
		return
	}
	fmt.Println("✗ Not yet:", fmt.Sprintf(hint, args...))
}

// Rand returns a random generator that gives the same numbers for the same seed.
func Rand(seed uint64) *rand.Rand {
	return rand.New(rand.NewPCG(seed, 0)) //nolint:gosec // experiments must be repeatable
}

func fail(message string) {
	_, _ = fmt.Fprintln(stderr, message)
	exit(1)
}
