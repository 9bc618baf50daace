package lecturetest

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/contraction-methods/contraction/internal/kernel/imports"
)

// A program is a whole lecture, compiled once. Its arguments choose the cell to
// run, and another value for one parameter.
type program struct {
	binary     string
	parameters []*parameter
}

const programFrame = `package main
func chosen[T any](parameter string, values ...T) T {
	if os.Args[2] != parameter {
		return values[0]
	}
	i, _ := strconv.Atoi(os.Args[3])
	return values[i+1]
}
func main() { map[string]func(){%s}[os.Args[1]]() }
`

func build(t *testing.T, l *lecture) *program {
	dir := t.TempDir()
	prog := &program{binary: filepath.Join(dir, "lecture")}
	var cells, body strings.Builder
	for _, c := range l.cells {
		from := len(cellHeader)
		for _, p := range c.parameters(t) {
			prog.parameters = append(prog.parameters, p)
			value := p.spec.Values[0]
			body.WriteString(c.source[from:c.offset(value.Pos())])
			fmt.Fprintf(&body, "chosen[%s](%q, %s, %s)", p.typ, p.id(), p.value(), strings.Join(p.changes(), ", "))
			from = c.offset(value.End())
		}
		body.WriteString(c.source[from:])
		if c.main != nil {
			fmt.Fprintf(&cells, "%q: %[1]s, ", c.function())
		}
	}
	file := filepath.Join(dir, "main.go")
	source := fmt.Sprintf(programFrame, cells.String()) + body.String()
	if err := os.WriteFile(file, imports.Add([]byte(source), imports.Known(root)), 0o600); err != nil {
		t.Fatal(err)
	}
	if out, err := exec.CommandContext(t.Context(), "go", "build", "-ldflags=-s", "-o", prog.binary, file).CombinedOutput(); err != nil {
		t.Fatalf("the lecture does not compile as one program, in which no name may be declared twice: %v\n%s", err, out)
	}
	return prog
}

func (p *parameter) id() string { return fmt.Sprint(p.cell.line, p.name) }

// An outcome is what a learner would see.
type outcome struct {
	stdout, stderr string
	code           int
	figures        []string // digests
}

var figurePath = regexp.MustCompile(`(?m)^.*\.(svg|png)$\n`)

// cpuSeconds ends a run that hangs. The lectures' cells need at most a sixth of it.
const cpuSeconds = 60

// run runs a cell as a learner's kernel does, with the given change of a parameter, if any.
func (prog *program) run(t *testing.T, c *cell, p *parameter, change int) outcome {
	dir, id := t.TempDir(), "none"
	if p != nil {
		id = p.id()
	}
	cmd := exec.CommandContext(t.Context(), "sh", "-c", fmt.Sprintf(`ulimit -t %d; exec "$0" "$@"`, cpuSeconds), prog.binary, c.function(), id, fmt.Sprint(change))
	var stdout, stderr bytes.Buffer
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, &stdout, &stderr
	cmd.Env = append(os.Environ(), "CONTRACTION_CHECKS=report", "TMPDIR="+dir, "GOMAXPROCS=1")
	if err := cmd.Run(); err != nil && !errors.As(err, new(*exec.ExitError)) {
		t.Fatal(err)
	}
	o := outcome{stdout: figurePath.ReplaceAllString(stdout.String(), ""), stderr: stderr.String(), code: cmd.ProcessState.ExitCode()}
	files, _ := filepath.Glob(filepath.Join(dir, "*.*g"))
	for _, file := range files {
		data, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		o.figures = append(o.figures, fmt.Sprintf("%x", sha256.Sum256(data)))
	}
	slices.Sort(o.figures)
	return o
}
