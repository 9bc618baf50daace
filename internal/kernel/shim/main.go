// Command shim starts gonb and stands in for the tools that gonb runs.
//
// gonb has no start-up file, so what a notebook would otherwise have to say
// in its first cell is arranged here. Set-up links the names go, goimports
// and gopls to this program, and the kernel finds those links first on PATH.
package main

import (
	"errors"
	"fmt"
	"os"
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
	envBatch   = "CONTRACTION_KERNEL_BATCH"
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
			if err := imports.AddToFile(args[1], os.Getenv(envLibrary)); err != nil {
				return err
			}
		}
		return become(tool, args)
	case "gopls":
		if os.Getenv(envBatch) == "true" {
			return nil
		}
		// Completion uses what cells have fetched and verified. It asks the network nothing.
		if err := errors.Join(os.Setenv("GOPROXY", "off"), os.Setenv("GOSUMDB", "off")); err != nil {
			return err
		}
		// gopls has its own process group and would outlive a killed kernel.
		return become(tool, append([]string{"-listen.timeout=30s"}, args...))
	default:
		return launch(args)
	}
}

// isAutoGet reports whether args are those of the "go get" that gonb runs
// before every cell. That call needs the network and can double the wait.
func isAutoGet(args []string) bool {
	return slices.Equal(args, []string{"get"}) || slices.Equal(args, []string{"get", "-t"})
}

// become replaces this process with program. Variables already in the
// environment win over defaults.
func become(program string, args []string, defaults ...string) error {
	err := syscall.Exec(program, append([]string{program}, args...), append(os.Environ(), defaults...))
	return fmt.Errorf("cannot start %s: %w; run \"contraction setup\" again", program, err)
}
