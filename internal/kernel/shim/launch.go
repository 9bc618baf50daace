package main

import (
	"errors"
	"flag"
	"os"
	"path/filepath"
	"runtime"

	"github.com/contraction-methods/contraction/internal/kernel/imports"
	"github.com/contraction-methods/contraction/internal/kernel/proxy"
)

// launch starts gonb, in an environment where cells build the same way
// whatever the user's Go settings are.
func launch(args []string) error {
	flags := flag.NewFlagSet("shim", flag.ContinueOnError)
	goCmd := flags.String("go", "", "the go command")
	library := flags.String("library", "", "root of the module that cells import")
	batch := flags.Bool("batch", false, "no completion, and a check that does not hold fails its cell")
	openBLAS := flags.String("openblas", "", "build cells for OpenBLAS, and load this file if it exists")
	if err := flags.Parse(args); err != nil {
		return err
	}
	if *goCmd == "" || *library == "" || flags.NArg() != 1 {
		return errors.New("usage: shim -go FILE -library DIR [-batch] [-openblas FILE] CONNECTION_FILE")
	}
	self, err := os.Executable()
	if err != nil {
		return err
	}
	bin := filepath.Dir(self)
	env := map[string]string{
		envBin:     bin,
		envGo:      *goCmd,
		envLibrary: *library,
		"PATH":     filepath.Join(bin, "shims") + string(os.PathListSeparator) + os.Getenv("PATH"),
		// -s leaves out symbols and DWARF, which halves the link. Stack traces stay.
		"GOFLAGS":     "-buildvcs=false -ldflags=-s",
		"GOWORK":      "",
		"GOROOT":      "",
		"GO111MODULE": "on",
		"GOTOOLCHAIN": "local",
		"GOOS":        runtime.GOOS,
		"GOARCH":      runtime.GOARCH,
	}
	env[envChecks] = "report"
	if *batch {
		env[envChecks] = ""
	}
	if *openBLAS != "" {
		// With cgo the loader would send each cell through the C linker, which is slow.
		env["GOFLAGS"] += " -tags=contraction_openblas"
		env["CGO_ENABLED"] = "0"
		if _, err := os.Stat(*openBLAS); err == nil && os.Getenv("CONTRACTION_OPENBLAS") == "" {
			env["CONTRACTION_OPENBLAS"] = *openBLAS
		}
	}
	for key, value := range env {
		if err := os.Setenv(key, value); err != nil {
			return err
		}
	}
	gonbArgs := []string{"-go_work", *library, "-raw_error"}
	if !*batch && os.Getenv("CONTRACTION_KERNEL_LOG") == "" {
		// gonb's routine log has stack traces, and goes to the learner's terminal.
		gonbArgs = append(gonbArgs, "-logtostderr=false", "-stderrthreshold=FATAL", "-log_file="+os.DevNull)
	}
	p := &proxy.Proxy{Packages: imports.Known(*library)}
	if !*batch {
		p.Gopls = filepath.Join(bin, "gopls")
	}
	return supervise(p, flags.Arg(0), filepath.Join(bin, "gonb"), gonbArgs)
}
