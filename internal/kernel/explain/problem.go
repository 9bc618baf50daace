// Package explain words a cell's mistakes for someone who knows Python and no
// Go: the line as the learner wrote it, Go's own message, and what to do.
package explain

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/contraction-methods/contraction/internal/kernel/cell"
)

// A Problem is one mistake.
type Problem struct {
	Place   string // "Line 3" or "Line 3 of cell [5]"; may be empty
	Message string
	Source  string // the line
	Column  int    // a byte of Source, from 1; 0 if unknown
	Hint    string
}

// Headline returns the problem in one line.
func (p Problem) Headline() string {
	if p.Place == "" {
		return p.Message
	}
	return p.Place + ": " + p.Message
}

func (p Problem) String() string {
	lines := []string{p.Headline()}
	if code := strings.TrimLeft(p.Source, " \t"); code != "" {
		at := p.Column - 1 - (len(p.Source) - len(code))
		if at < 0 || at > len(code) {
			lines = append(lines, "    "+code)
		} else {
			before, after := excerpt([]rune(code[:at]), []rune(code[at:]))
			lines = append(lines, "    "+before+after, "    "+notTab.ReplaceAllString(before, " ")+"^")
		}
	}
	if p.Hint != "" {
		lines = append(lines, "Hint: "+p.Hint)
	}
	return strings.Join(lines, "\n")
}

// excerpt shortens a line around a place, so that it does not wrap away from the mark below it.
func excerpt(before, after []rune) (string, string) {
	const width, mostBefore = 80, 50
	if len(before)+len(after) > width && len(before) > mostBefore {
		before = append([]rune("…"), before[len(before)-mostBefore:]...)
	}
	if room := width - len(before); len(after) > room {
		after = append(after[:room], '…')
	}
	return string(before), string(after)
}

var notTab = regexp.MustCompile(`[^\t]`)

// A Run is a cell that is being run, and what is known around it.
type Run struct {
	Cell     *cell.Cell
	Count    int // its execution count
	History  *cell.History
	Packages map[string]string // those that a cell gets by name

	// Names lists what could be written at an offset in some code. It may be nil.
	Names func(code string, offset int) []string
}

// at starts a problem on a line of the cell that ran with an execution count.
func (r *Run) at(count, line int) Problem {
	c := r.cellOf(count)
	switch c {
	case nil:
		return Problem{}
	case r.Cell:
		line = min(line, len(c.Lines)) // the brace that closes main is on no line
		return Problem{Place: fmt.Sprint("Line ", line), Source: c.Line(line)}
	}
	return Problem{Place: fmt.Sprintf("Line %d of cell [%d]", line, count), Source: c.Line(line)}
}

func (r *Run) cellOf(count int) *cell.Cell {
	if count == r.Count {
		return r.Cell
	}
	return r.History.Cell(count)
}

// here returns a problem on a line of the running cell.
func (r *Run) here(line int, message, hint string) Problem {
	p := r.at(r.Count, line)
	p.Message, p.Hint = message, hint
	return p
}

// A rule gives a hint for text that matches. The hint may use $1 and so on.
type rule struct {
	pattern *regexp.Regexp
	hint    string
}

func when(pattern, hint string) rule { return rule{regexp.MustCompile(pattern), hint} }

// firstHint returns the hint of the first rule that matches, or "".
func firstHint(rules []rule, text string) string {
	for _, r := range rules {
		if match := r.pattern.FindStringSubmatchIndex(text); match != nil {
			return string(r.pattern.ExpandString(nil, r.hint, text, match))
		}
	}
	return ""
}

var textOrComment = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|` + "`[^`]*`" + `|//.*`)

// bare returns a line without its comment, and with its strings emptied.
func bare(line string) string {
	return strings.TrimSpace(textOrComment.ReplaceAllStringFunc(line, func(s string) string {
		if s[0] == '/' {
			return ""
		}
		return `""`
	}))
}
