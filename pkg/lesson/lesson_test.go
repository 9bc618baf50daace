package lesson

import (
	"errors"
	"os"
	"strings"
	"testing"
)

func Example() {
	Check(1+1 == 2, "one and one make %d", 2)
	Grade(true, "no hint needed")
	Grade(false, "you got %v", 3)
	// Output:
	// ✓ one and one make 2
	// ✓ Correct.
	// ✗ Not yet: you got 3
}

func ExampleCheck_inALearnersNotebook() {
	_ = os.Setenv(checksVariable, "report") // as the kernel does
	defer os.Unsetenv(checksVariable)
	Require(true, "never shown")
	Check(false, "%d < 1", 2)
	Check(true, "the cell goes on")
	// Output:
	// ○ with these settings, this no longer holds: 2 < 1
	// ✓ the cell goes on
}

func TestFailuresEndTheCell(t *testing.T) {
	t.Cleanup(func() { stderr, exit = os.Stderr, os.Exit })
	for want, cell := range map[string]func(){
		"does not hold: 2 < 1": func() { Check(false, "%d < 1", 2) },
		"settings: n is 0":     func() { Require(false, "n is %d", 0) },
		"error: broken":        func() { Must(0, errors.New("broken")) },
	} {
		var out strings.Builder
		code := 0
		stderr, exit = &out, func(c int) { code = c }
		if cell(); code != 1 || !strings.Contains(out.String(), want) {
			t.Errorf("exit code %d with %q, want 1 with %q", code, out.String(), want)
		}
	}
}
