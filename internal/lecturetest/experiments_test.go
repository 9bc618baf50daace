package lecturetest

import (
	"flag"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
)

var experiments = flag.Bool("experiments", false, "run the lectures' cells, which takes minutes")

func needsExperiments(t *testing.T) {
	if !*experiments {
		t.Skip(`"make test-experiments" runs this`)
	}
}

var (
	// lesson.Require, or an error of the library's through lesson.Must.
	clearMessage = regexp.MustCompile(`\A(cannot run with these settings|error): .+\n\z`)
	tickedNaN    = regexp.MustCompile(`(?m)^✓.*(NaN|Inf\b)`)
)

// fault says what is wrong with the outcome of a changed cell, if anything.
func (o outcome) fault(unchanged outcome) string {
	switch {
	case o.code < 0:
		return fmt.Sprintf("it did not end within %d s", cpuSeconds)
	case o.code == 1 && clearMessage.MatchString(o.stderr) && !strings.Contains(o.stderr, "%!"):
		return ""
	case o.code != 0 || o.stderr != "":
		return "it gave no clear message"
	case strings.Contains(o.stdout, "%!"):
		return "a format does not fit its values"
	case tickedNaN.MatchString(o.stdout):
		return "it ticks a claim about NaN or Inf"
	case len(o.figures) == 0 && (len(unchanged.figures) > 0 || o.stdout == ""):
		return "it shows nothing, or lost its figure"
	}
	return ""
}

func TestChangedExperiments(t *testing.T) {
	needsExperiments(t)
	forEachLecture(t, func(t *testing.T, l *lecture) {
		prog := build(t, l)
		unchanged := map[*cell]func() outcome{}
		for _, c := range l.cells {
			unchanged[c] = sync.OnceValue(func() outcome { return prog.run(t, c, nil, 0) })
		}
		for _, p := range prog.parameters {
			cells := slices.DeleteFunc(slices.Clone(l.cells), func(c *cell) bool {
				return c.main == nil || c != p.cell && (!p.shared || c.line < p.cell.line || c.isExercise() || !l.reaches(c.main, p.name))
			})
			t.Run(p.name, func(t *testing.T) {
				for i, value := range p.changes() {
					suggested, refused, differs := i < len(p.suggested), false, false
					for _, c := range cells {
						before, o := unchanged[c](), prog.run(t, c, p, i)
						if testing.Verbose() {
							t.Logf("line %d, %s = %s:\n%s%s", c.line, p.name, value, o.stdout, o.stderr)
						}
						fault := o.fault(before)
						if refused = o.code != 0; refused && suggested && fault == "" {
							fault = "a suggested value must run"
						}
						if fault != "" {
							c.errorf(t, c.main, "with %s = %s, %s:\n%.600s", p.name, value, fault, o.stderr+o.stdout)
						}
						if refused {
							break // a learner would mend the value before going on
						}
						differs = differs || o.stdout != before.stdout || !slices.Equal(o.figures, before.figures)
					}
					if suggested && !refused && !differs {
						p.cell.errorf(t, p.spec, "%s = %s changes nothing that a learner sees", p.name, value)
					}
					if value == "0" && !refused && p.zeroMeansDefault() {
						p.cell.errorf(t, p.spec, "the library reads %s = 0 as its default, so the labels would be false; refuse it with lesson.Require", p.name)
					}
				}
			})
		}
	})
}

func TestFaultsAreSeen(t *testing.T) {
	withFigure := outcome{figures: []string{"a"}}
	for want, o := range map[string]outcome{
		"":                 {code: 1, stderr: "cannot run with these settings: n must be positive\n"},
		"did not end":      {code: -1},
		"no clear message": {code: 2, stderr: "panic: index out of range\n"},
		"format":           {stdout: "%!d(float64=1)"},
		"NaN":              {stdout: "✓ the gap is NaN"},
		"lost its figure":  {stdout: "text"},
	} {
		if got := o.fault(withFigure); !strings.Contains(got, want) || (got == "") != (want == "") {
			t.Errorf("%+v: got %q, want %q", o, got, want)
		}
	}
}
