package lecturetest

import (
	"fmt"
	"go/ast"
	"go/token"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// A parameter is a variable with a comment that suggests other values:
//
//	var beta float64 = 0.25 // try 0.05 or 1: any words
type parameter struct {
	cell      *cell
	spec      *ast.ValueSpec
	name      string
	typ       string
	shared    bool // declared above "%%", so that later cells see it
	suggested []string
}

func (c *cell) parameters(t *testing.T) []*parameter {
	var found []*parameter
	for _, spec := range all[*ast.ValueSpec](c.file) {
		values, ok := strings.CutPrefix(strings.TrimSpace(spec.Comment.Text()), "try ")
		if !ok {
			continue
		}
		if len(spec.Names) != 1 || len(spec.Values) != 1 {
			c.errorf(t, spec, "give each parameter a line of its own")
			continue
		}
		p := &parameter{cell: c, spec: spec, name: spec.Names[0].Name, shared: c.main == nil || spec.Pos() < c.main.Pos()}
		if list, ok := spec.Values[0].(*ast.CompositeLit); ok {
			p.typ = c.text(list.Type)
		} else if spec.Type != nil {
			p.typ = c.text(spec.Type)
		} else {
			c.errorf(t, spec, "state the type of %s, so that it stays the same when a learner writes 1 for 0.5", p.name)
			continue
		}
		values, _, _ = strings.Cut(values, ": ")
		for value := range strings.SplitSeq(values, " or ") {
			if strings.HasPrefix(value, "{") {
				value = p.typ + value
			}
			p.suggested = append(p.suggested, value)
		}
		found = append(found, p)
	}
	return found
}

func (p *parameter) value() string { return p.cell.text(p.spec.Values[0]) }

// changes returns the suggested values, and then others that a learner might write.
func (p *parameter) changes() []string {
	v := p.value()
	var others []string
	switch list, isList := p.spec.Values[0].(*ast.CompositeLit); {
	case isList && strings.HasPrefix(p.typ, "[]") && len(list.Elts) > 0:
		first := p.cell.text(list.Elts[0])
		extra := first
		if p.typ == "[]float64" || p.typ == "[]int" {
			extra = "(" + first + ") * 2"
		}
		others = []string{p.typ + "{}", p.typ + "{" + first + "}", p.typ + "{" + extra + ", " + v[len(p.typ)+1:]}
		if p.typ == "[]float64" || p.typ == "[]int" {
			others = append(others, p.typ+"{0"+p.cell.source[p.cell.offset(list.Elts[0].End()):p.cell.offset(list.End())])
		}
	case p.typ == "float64":
		others = []string{"0", "-(" + v + ")", "10 * (" + v + ")"}
	case p.typ == "int":
		others = []string{"-1", "0", "1"}
		if n, err := strconv.Atoi(v); err == nil && n < 32 {
			others = append(others, strconv.Itoa(2*n+1))
		}
	case p.typ == "bool":
		others = []string{"true", "false"}
	}
	return slices.Concat(p.suggested, slices.DeleteFunc(others, func(o string) bool { return o == v || slices.Contains(p.suggested, o) }))
}

// zeroMeansDefault reports whether the cell gives the parameter to a field that
// the library replaces with a default when it is zero. A label would then say 0
// for a run with another value.
func (p *parameter) zeroMeansDefault() bool {
	fields := []string{"Alpha", "Beta", "Gamma", "MaxIterations", "Nu", "R", "S", "Step", "Tolerance"}
	return !slices.Contains(p.suggested, "0") && slices.ContainsFunc(all[*ast.KeyValueExpr](p.cell.file), func(kv *ast.KeyValueExpr) bool {
		return p.cell.text(kv.Value) == p.name && slices.Contains(fields, p.cell.text(kv.Key))
	})
}

var (
	// Numbers in a text that are no value of a parameter.
	notValues = regexp.MustCompile(`%[-+# 0-9.]*[a-zA-Z]|\(\d+\.\d+\)|(?i:theorem|lemma|proposition|corollary|lecture|exercise) [\d.]+`)
	number    = regexp.MustCompile(`\d+(\.\d+)?(e-?\d+)?`)
)

// repeatedIn reports whether a text spells out a value of the parameter. The
// numbers 0, 1 and 2 have too many other uses to tell.
func (p *parameter) repeatedIn(text string) bool {
	if strings.Contains(text, "the lecture's settings") {
		return false
	}
	written := number.FindAllString(notValues.ReplaceAllString(text, ""), -1)
	return slices.ContainsFunc(all[*ast.BasicLit](p.spec.Values[0]), func(lit *ast.BasicLit) bool {
		return !slices.Contains([]string{"0", "1", "2"}, lit.Value) && slices.Contains(written, lit.Value)
	})
}

func (c *cell) isExercise() bool { return c.tagged("solution") || len(c.calls("exercise.HandIn")) > 0 }

func TestExperimentsNameTheirParameters(t *testing.T) {
	forEachLecture(t, func(t *testing.T, l *lecture) {
		var shared []*parameter
		for _, c := range l.cells {
			own := c.parameters(t)
			for _, p := range own {
				if p.shared {
					shared = append(shared, p)
				}
				if !p.comesFirst() {
					c.errorf(t, p.spec, "put %s at the top of the cell, or right below %%%%", p.name)
				}
			}
			if c.main == nil || c.isExercise() {
				continue
			}
			used := slices.Clone(own)
			for _, p := range shared {
				if p.cell != c && l.reaches(c.main, p.name) {
					used = append(used, p)
				}
			}
			if len(used) == 0 && !c.tagged("hide-input") && !c.tagged("no-parameters") {
				c.errorf(t, c.main, `the experiment names no parameter; if it has none, tag the cell "no-parameters"`)
			}
			for _, lit := range all[*ast.BasicLit](c.main) {
				for _, p := range used {
					if lit.Kind == token.STRING && p.repeatedIn(lit.Value) {
						c.errorf(t, lit, "%s spells out the value of %s; make the text from the variable", lit.Value, p.name)
					}
				}
			}
		}
	})
}

// comesFirst reports whether only variables are declared before the parameter.
func (p *parameter) comesFirst() bool {
	if p.shared {
		return !slices.ContainsFunc(all[*ast.FuncDecl](p.cell.file), func(f *ast.FuncDecl) bool { return f.Pos() < p.spec.Pos() })
	}
	return !slices.ContainsFunc(p.cell.main.Body.List, func(s ast.Stmt) bool {
		_, declares := s.(*ast.DeclStmt)
		return !declares && s.Pos() < p.spec.Pos()
	})
}

func TestFiguresComeBeforeChecks(t *testing.T) {
	forEachLecture(t, func(t *testing.T, l *lecture) {
		for _, c := range l.cells {
			for _, shown := range c.calls(".Show") {
				for _, check := range c.calls("lesson.Check") {
					if c.main != nil && c.main.Pos() < check.Pos() && check.Pos() < shown.Pos() {
						c.errorf(t, check, "this check comes before a figure or table")
					}
				}
			}
		}
	})
}

func TestParametersAreRead(t *testing.T) {
	const text = "```go\n%%\nvar beta float64 = 0.25 // try 1 or 2: why: not\nvar ns = []int{3, 4} // try {5}\nvar other = 1\nf(T{Beta: beta})\n```\n"
	found := parseLecture(t, "99", "99-x.md", text).cells[0].parameters(t)
	if len(found) != 2 {
		t.Fatalf("found %d parameters, want 2", len(found))
	}
	beta, ns := found[0], found[1]
	if got, want := fmt.Sprintf("%q", slices.Concat(beta.changes(), ns.changes())),
		`["1" "2" "0" "-(0.25)" "10 * (0.25)" "[]int{5}" "[]int{}" "[]int{3}" "[]int{(3) * 2, 3, 4}" "[]int{0, 4}"]`; got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	if !beta.zeroMeansDefault() || ns.zeroMeansDefault() {
		t.Error("only beta is given to a field with a default")
	}
	for text, want := range map[string]bool{"β = 0.25": true, "β = %.25g": false, "0.251": false, "With the lecture's settings, 0.25": false} {
		if beta.repeatedIn(text) != want {
			t.Errorf("%q: repeated = %v", text, !want)
		}
	}
}
