// Package lecturetest holds the tests that read the lectures as Go: the form of
// their exercises, and their experiments under changed parameters. They need no
// kernel. docs/lectures.md gives the rules that they enforce.
package lecturetest

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const root = "../.."

type lecture struct {
	number string // "02"
	cells  []*cell
}

// A cell is a code cell, parsed as a file in which "%%" has become a function.
type cell struct {
	line   int    // of its opening fence
	fence  string // with the tags
	source string
	fset   *token.FileSet
	file   *ast.File
	main   *ast.FuncDecl // nil if there is no "%%"
}

const cellHeader = "package main\n"

func forEachLecture(t *testing.T, test func(*testing.T, *lecture)) {
	paths, err := filepath.Glob(filepath.Join(root, "lectures", "[0-9]*.md"))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no lectures: %v", err)
	}
	for _, path := range paths {
		number, _, _ := strings.Cut(filepath.Base(path), "-")
		t.Run(number, func(t *testing.T) {
			t.Parallel()
			text, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			test(t, parseLecture(t, number, path, string(text)))
		})
	}
}

func parseLecture(t *testing.T, number, path, text string) *lecture {
	l := &lecture{number: number}
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		if !strings.HasPrefix(line, "```go") {
			continue
		}
		c := &cell{line: i + 1, fence: line, fset: token.NewFileSet()}
		code := slices.Clone(lines[i+1 : i+slices.Index(lines[i:], "```")])
		if at := slices.Index(code, "%%"); at >= 0 {
			code[at] = "func " + c.function() + "() {"
			code = append(code, "}")
		}
		c.source = fmt.Sprintf("%s//line %s:%d\n%s\n", cellHeader, filepath.Base(path), c.line+1, strings.Join(code, "\n"))
		var err error
		if c.file, err = parser.ParseFile(c.fset, "", c.source, parser.ParseComments|parser.SkipObjectResolution); err != nil {
			t.Fatal(err)
		}
		for _, d := range c.file.Decls {
			if f, ok := d.(*ast.FuncDecl); ok && f.Name.Name == c.function() {
				c.main = f
			}
		}
		l.cells = append(l.cells, c)
	}
	return l
}

func (c *cell) function() string { return fmt.Sprint("cellAtLine", c.line) }

func (c *cell) tagged(tag string) bool { return strings.Contains(c.fence, `"`+tag+`"`) }

func (c *cell) offset(p token.Pos) int { return c.fset.Position(p).Offset }

func (c *cell) text(n ast.Node) string { return c.source[c.offset(n.Pos()):c.offset(n.End())] }

func (c *cell) errorf(t *testing.T, at ast.Node, format string, args ...any) {
	t.Helper()
	t.Errorf("%v: %s", c.fset.Position(at.Pos()), fmt.Sprintf(format, args...))
}

// all returns the nodes of one type under a node, in the order of the source.
func all[N ast.Node](under ast.Node) []N {
	var found []N
	for n := range ast.Preorder(under) {
		if n, ok := n.(N); ok {
			found = append(found, n)
		}
	}
	return found
}

// calls returns the cell's calls of a function, such as "lesson.Check" or ".Show".
func (c *cell) calls(name string) []*ast.CallExpr {
	return slices.DeleteFunc(all[*ast.CallExpr](c.file), func(call *ast.CallExpr) bool { return !strings.HasSuffix(c.text(call.Fun), name) })
}

// declarations maps the names that a cell leaves behind to their source. A
// method counts as a part of its type.
func (c *cell) declarations() map[string][]ast.Node {
	named := map[string][]ast.Node{}
	for _, d := range c.file.Decls {
		switch d := d.(type) {
		case *ast.FuncDecl:
			name := d.Name
			if d.Recv != nil {
				name = all[*ast.Ident](d.Recv.List[0].Type)[0]
			}
			if d != c.main {
				named[name.Name] = append(named[name.Name], d)
			}
		case *ast.GenDecl:
			for _, spec := range d.Specs {
				switch spec := spec.(type) {
				case *ast.TypeSpec:
					named[spec.Name.Name] = append(named[spec.Name.Name], spec)
				case *ast.ValueSpec:
					for _, name := range spec.Names {
						named[name.Name] = append(named[name.Name], spec)
					}
				}
			}
		}
	}
	delete(named, "_")
	return named
}

// reaches reports whether code mentions a name, itself or through the lecture's declarations.
func (l *lecture) reaches(code ast.Node, name string) bool {
	declared := map[string][]ast.Node{}
	for _, c := range l.cells {
		for n, nodes := range c.declarations() {
			declared[n] = append(declared[n], nodes...)
		}
	}
	for queue := []ast.Node{code}; len(queue) > 0; queue = queue[1:] {
		for _, id := range all[*ast.Ident](queue[0]) {
			if id.Name == name {
				return true
			}
			queue = append(queue, declared[id.Name]...)
			delete(declared, id.Name)
		}
	}
	return false
}
