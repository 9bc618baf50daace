package explain

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/contraction-methods/contraction/internal/kernel/cell"
)

// The wording of each hint is tested on the real kernel, in e2e/test_mistakes.py.

func TestNearest(t *testing.T) {
	names := []string{"Sqrt", "Println", "Printf", "MaxIterations", "X", "Tolerance"}
	for typed, want := range map[string]string{
		"sqrt": "Sqrt", "Pritnln": "Println", "max_iter": "MaxIterations", "Tolerace": "Tolerance", "x": "X", "y": "", "museum": "",
	} {
		if got := nearest(typed, names); got != want {
			t.Errorf("%s: got %q, want %q", typed, got, want)
		}
	}
}

func TestCorrectCodeGetsNoNote(t *testing.T) {
	r := Run{Cell: cell.Parse("import \"math\"\n%%\nn := 7\nfmt.Println(n/2, 8/2, 1.0/8, n*1/2, \"50% done\")\nshow.Plot(\"\", \"\").Show()\nM.Solve(A, B)\nfor {\n\tvi.Solve()\n}"),
		History: cell.NewHistory(), Packages: map[string]string{"math": "math", "vi": "vi"}}
	if _, refused := r.Refusal(); refused || len(r.Notes()) > 0 {
		t.Errorf("refused = %v, notes %v", refused, r.Notes())
	}
}

func TestACrashIsPlacedWithoutGonbsHelp(t *testing.T) {
	file := filepath.Join(t.TempDir(), "gonb_1", "main.go")
	program := "package main\n\nfunc (t *T) at(i int) {\n\tt.v[i]++\n}\n\nfunc main() {\n\tflag.Parse()\nx.at(k)\nk++\nx.at(k)\n}\n"
	if err := errors.Join(os.Mkdir(filepath.Dir(file), 0o700), os.WriteFile(file, []byte(program), 0o600)); err != nil {
		t.Fatal(err)
	}
	earlier := cell.Parse("// at counts.\nfunc (t *T) at(i int) {\n\tt.v[i]++\n}")
	r := Run{Cell: cell.Parse("%%\nx.at(k)\n%env A b\n%env B c\nk++\nx.at(k)"), Count: 2, History: cell.NewHistory()}
	r.History.Start(1, earlier)
	r.History.Compiled(earlier)
	r.History.Start(2, r.Cell)
	got := r.Crash("panic: no\n\ngoroutine 1 [running]:\nmain.(*T).at(...)\n\t" + file + ":4\nmain.main()\n\t" + file + ":11 +0x1d\n")
	if len(got) != 2 || got[0].Headline() != "Line 3 of cell [1]: panic: no" || got[1].Place != "Line 6" {
		t.Errorf("got %q", got)
	}
}

// A panic here would end the learner's kernel.
func TestAnyCellIsExplained(t *testing.T) {
	words := strings.Fields(`%% % ! %rm %exec \ func var const type import package for if x show β 1 / ^ 0 = := . , ; ( ) [ ] { } " ' # // /* ` + "`")
	words = append(words, "\n", "\n", "\n%%\n", " ", " ", "\r", "\x00", "\xff", "//line a:99\n", "//gonb:", "func (x T) f() {}\n")
	rapid.Check(t, func(t *rapid.T) {
		c := cell.Parse(strings.Join(rapid.SliceOf(rapid.SampledFrom(words)).Draw(t, "words"), ""))
		r := Run{Cell: c, Count: 1, History: cell.NewHistory(), Names: func(string, int) []string { return nil }}
		if p, refused := r.Refusal(); refused {
			if !strings.HasPrefix(p.String(), "Line ") || p.Message == "" {
				t.Fatalf("got %q", p)
			}
			return
		}
		r.History.Compiled(c)
		r.Notes()
		r.Silence()
		for _, message := range []string{"undefined: x", "undefined: show.x"} {
			if got := r.Failure("./main.go:1:1: "+message, []string{"Cell[1]: Line 2\n"}); len(got) != 1 || got[0].Hint == "" {
				t.Fatalf("got %v", got)
			}
		}
	})
}
