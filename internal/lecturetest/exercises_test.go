package lecturetest

import (
	"go/ast"
	"maps"
	"slices"
	"strings"
	"testing"
)

func (c *cell) isStarter() bool { return c.isExercise() && !c.tagged("solution") }

func TestExercisesAreHandedIn(t *testing.T) {
	forEachLecture(t, func(t *testing.T, l *lecture) {
		starters, solutions := map[string]int{}, map[string]int{}
		for _, c := range l.cells {
			for _, call := range c.calls("lesson.Grade") {
				c.errorf(t, call, "a grader belongs in pkg/exercise, where a learner cannot change it")
			}
			for _, call := range c.calls("exercise.HandIn") {
				id := strings.Trim(c.text(call.Args[0]), `"`)
				if !strings.HasPrefix(id, l.number+"-") {
					c.errorf(t, call, "the id %s must start with the lecture's number", id)
				}
				if c.isStarter() {
					starters[id]++
				} else {
					solutions[id] = 1
				}
			}
			if c.isStarter() && len(c.calls("lesson.Check")) > 0 {
				c.errorf(t, c.main, "a starter holds only the answer and the line that hands it in")
			}
		}
		if !maps.Equal(starters, solutions) {
			t.Errorf("each id needs one starter and a solution; the starters are %v, the solutions %v", starters, solutions)
		}
	})
}

// Run All must not replace what a learner wrote, nor depend on it.
func TestSolutionsKeepApartFromTheLearnersCode(t *testing.T) {
	forEachLecture(t, func(t *testing.T, l *lecture) {
		for _, c := range l.cells {
			for name, nodes := range c.declarations() {
				if c.tagged("solution") != strings.HasPrefix(name, "solution") {
					c.errorf(t, nodes[0], `%s: the names that solution cells declare, and no others, start with "solution"`, name)
				}
				for _, other := range l.cells {
					if c.isStarter() && other != c && !other.isStarter() && other.mentions(name) {
						c.errorf(t, nodes[0], "the cell at line %d uses the name %s, which is the learner's", other.line, name)
					}
				}
			}
		}
	})
}

// mentions reports whether the cell has the name, other than after a dot.
func (c *cell) mentions(name string) bool {
	selected := all[*ast.SelectorExpr](c.file)
	return slices.ContainsFunc(all[*ast.Ident](c.file), func(id *ast.Ident) bool {
		return id.Name == name && !slices.ContainsFunc(selected, func(s *ast.SelectorExpr) bool { return s.Sel == id })
	})
}

func TestStartersAreRefusedAndSolutionsAccepted(t *testing.T) {
	needsExperiments(t)
	forEachLecture(t, func(t *testing.T, l *lecture) {
		prog := build(t, l)
		for _, c := range l.cells {
			if len(c.calls("exercise.HandIn")) == 0 {
				continue
			}
			o := prog.run(t, c, nil, 0)
			t.Logf("line %d:\n%s", c.line, o.stdout)
			accepted, refused := strings.Contains(o.stdout, "✓ Correct."), strings.Contains(o.stdout, "✗ Not yet")
			if o.code != 0 || o.stderr != "" || refused != c.isStarter() || accepted == refused || strings.Contains(o.stdout, "no exercise has the id") {
				c.errorf(t, c.main, "a starter must be refused and a solution accepted; got\n%s%s", o.stdout, o.stderr)
			}
		}
	})
}
