// Command shim starts gonb behind the proxy, and stands in for the tools that gonb runs.
//
// gonb has no start-up file, so what a notebook would otherwise have to say
// in its first cell is arranged here. Set-up links the names go, goimports
// and gopls to this program, and the kernel finds those links first on PATH.
package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"syscall"

	"github.com/contraction-methods/contraction/internal/kernel/imports"
)

// The launcher passes its settings to the stand-ins in these variables.
const (
	envBin     = "CONTRACTION_KERNEL_BIN"
	envGo      = "CONTRACTION_KERNEL_GO"
	envLibrary = "CONTRACTION_KERNEL_LIBRARY"
)

// envChecks tells lesson.Check that a learner is at work.
const envChecks = "CONTRACTION_CHECKS"

func main() {
	if err := run(filepath.Base(os.Args[0]), os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "contraction kernel:", err)
		os.Exit(1)
	}
}

func run(name string, args []string) error {
	tool := filepath.Join(os.Getenv(envBin), name)
	switch name {
	case "go":
		if isAutoGet(args) {
			return nil
		}
		if len(args) > 0 && (args[0] == "run" || args[0] == "test") {
			// What "!go run" starts is an ordinary program, in which a failed check fails.
			if err := os.Unsetenv(envChecks); err != nil {
				return err
			}
		}
		// Linking is most of a cell's wait, and a part of that is collection.
		return become(os.Getenv(envGo), args, "GOGC=400")
	case "goimports":
		if len(args) == 2 && args[0] == "-w" {
			return addImports(tool, args[1])
		}
		return become(tool, args)
	case "gopls":
		return nil // the proxy runs one of its own
	default:
		return launch(args)
	}
}

// addImports runs goimports on a cell's program, and imports the known packages
// before and after. Before, so that goimports need not search for them. After,
// because it drops fmt from a program whose only use of it is fmt.println, and
// the compiler would then blame the package and not the name.
func addImports(goimports, file string) error {
	known := imports.Known(os.Getenv(envLibrary))
	if err := imports.AddToFile(file, known); err != nil {
		return err
	}
	cmd := exec.Command(goimports, "-w", file)
	cmd.Stderr = os.Stderr
	if err := cmd.Run(); err != nil {
		return fmt.Errorf("goimports: %w", err)
	}
	return imports.AddToFile(file, known)
}

// isAutoGet reports whether args are those of the "go get" that gonb runs
// before every cell. That call needs the network and can double the wait.
func isAutoGet(args []string) bool {
	return slices.Equal(args, []string{"get"}) || slices.Equal(args, []string{"get", "-t"})
}

// become replaces this process with program. Variables already in the
// environment win over defaults.
func become(program string, args []string, defaults ...string) error {
	return cannotStart(program, syscall.Exec(program, append([]string{program}, args...), append(os.Environ(), defaults...)))
}

func cannotStart(program string, err error) error {
	return fmt.Errorf("cannot start %s: %w; run \"contraction setup\" again", program, err)
}
