package explain

import (
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/contraction-methods/contraction/internal/kernel/cell"
)

var (
	// gonb joins all cells into one file. This is a line of it, as a running program names it.
	programLine = regexp.MustCompile(`(/[^\t\n]*/gonb_\w+/main(?:_test)?\.go):(\d+)`)
	// gonb puts the cell's line before it, but only if it reads the name and
	// the number at once. Go writes them apart when it reports a crash.
	gonbsGuess = regexp.MustCompile(` \x1b\[7m\[\[ Cell [^\x1b]*\x1b\[0m `)
)

// Places rewrites the places in gonb's program that a text names as lines of cells.
func (r *Run) Places(text string) string {
	return programLine.ReplaceAllStringFunc(gonbsGuess.ReplaceAllString(text, ""), func(place string) string {
		if p := r.origin(place); p.Place != "" {
			return strings.Replace(p.Place, "Line", "line", 1)
		}
		return place
	})
}

// origin starts a problem on the line of a cell that became the line of gonb's
// program named in a text. It has no place if there is none.
func (r *Run) origin(text string) Problem {
	match := programLine.FindStringSubmatch(text)
	if match == nil {
		return Problem{}
	}
	program, err := os.ReadFile(match[1])
	if err != nil {
		return Problem{}
	}
	line, lines := atoi(match[2]), strings.Split(string(program), "\n")
	name, start := declarationAt(program, line)
	d, ok := r.History.Lookup(name)
	for _, own := range r.Cell.Declarations() {
		if own.Name == name {
			d, ok = own, true
		}
	}
	if main := r.Cell.Main(); name == "main" && main != nil {
		d, ok = cell.Declaration{Cell: r.Cell, From: r.Cell.LineOf(main), To: len(r.Cell.Lines)}, true
	}
	if !ok {
		return Problem{}
	}
	// gonb adds and drops a few lines but keeps their text, so count the equal ones.
	found, before := min(d.From+line-start, d.To), 0
	for _, earlier := range lines[start-1 : line-1] {
		if earlier == lines[line-1] {
			before++
		}
	}
	for n := d.From; n <= d.To && before >= 0; n++ {
		if d.Cell.Line(n) == lines[line-1] {
			found, before = n, before-1
		}
	}
	counts := r.History.Counts()
	if i := slices.IndexFunc(counts, func(count int) bool { return r.History.Cell(count) == d.Cell }); i >= 0 {
		return r.at(counts[i], found)
	}
	return Problem{}
}

// declarationAt returns the name, as the history has it, and the first line of what a program declares around a line.
func declarationAt(program []byte, line int) (name string, start int) {
	fset := token.NewFileSet()
	file, _ := parser.ParseFile(fset, "", program, parser.SkipObjectResolution)
	for n := range ast.Preorder(file) {
		switch n := n.(type) {
		case *ast.FuncDecl:
			name = cell.NameOf(n)
		case *ast.ValueSpec:
			name = n.Names[0].Name
		default:
			continue
		}
		if start = fset.Position(n.Pos()).Line; start <= line && line <= fset.Position(n.End()).Line {
			return name, start
		}
	}
	return "", 0
}
