package cell

import (
	"go/ast"
	"go/token"
	"maps"
	"path"
	"slices"
	"strings"
)

// A Declaration is something that a cell leaves behind for later cells.
type Declaration struct {
	Name     string // as %rm wants it; a method is "Type~Method"
	Kind     token.Token
	Source   string
	Cell     *Cell
	From, To int // its lines
}

// Declarations lists those of a cell that has no syntax error.
func (c *Cell) Declarations() []Declaration {
	if c.Mistake != nil {
		return nil
	}
	var all []Declaration
	add := func(name string, kind token.Token, source string, n ast.Node) {
		if name != "_" && name != "main" {
			all = append(all, Declaration{name, kind, source, c, c.LineOf(n), c.Fset.Position(n.End()).Line})
		}
	}
	for _, d := range c.File.Decls {
		switch d := d.(type) {
		case *ast.FuncDecl:
			add(NameOf(d), token.FUNC, c.comment(d.Doc)+c.Text(d), d)
		case *ast.GenDecl:
			for _, spec := range d.Specs {
				source := c.comment(d.Doc) + d.Tok.String() + " " + c.Text(spec)
				if d.Tok == token.CONST {
					source = c.comment(d.Doc) + c.Text(d) // a constant may take its value from the line above
				}
				for _, name := range namesOf(spec) {
					add(name, d.Tok, source, spec)
				}
			}
		}
	}
	return all
}

// NameOf returns the name under which gonb holds a function or a method.
func NameOf(f *ast.FuncDecl) string {
	if f.Recv != nil && len(f.Recv.List) > 0 {
		for n := range ast.Preorder(f.Recv.List[0].Type) {
			if receiver, ok := n.(*ast.Ident); ok {
				return receiver.Name + "~" + f.Name.Name
			}
		}
	}
	return f.Name.Name
}

func (c *Cell) comment(group *ast.CommentGroup) string {
	if group == nil || group.Text() == "" {
		return ""
	}
	return "// " + strings.ReplaceAll(strings.TrimSpace(group.Text()), "\n", "\n// ") + "\n"
}

func namesOf(spec ast.Spec) (names []string) {
	switch spec := spec.(type) {
	case *ast.ImportSpec:
		if spec.Name != nil {
			return []string{spec.Name.Name}
		}
		return []string{path.Base(strings.Trim(spec.Path.Value, "\"`"))}
	case *ast.TypeSpec:
		return []string{spec.Name.Name}
	case *ast.ValueSpec:
		for _, name := range spec.Names {
			names = append(names, name.Name)
		}
	}
	return names
}

// History is what the cells run so far have left in the kernel.
type History struct {
	cells    map[int]*Cell // by execution count
	declared map[string]Declaration
}

// NewHistory returns the history of a new kernel.
func NewHistory() *History { return &History{map[int]*Cell{}, map[string]Declaration{}} }

// Start records that gonb has been given a cell. It obeys the commands before it compiles the rest.
func (h *History) Start(count int, c *Cell) {
	h.cells[count] = c
	for _, command := range c.Commands {
		switch {
		case command.Name == "%reset" && len(command.Args) == 0:
			clear(h.declared)
		case command.Name == "%rm" || command.Name == "%remove":
			for _, name := range command.Args {
				delete(h.declared, name)
			}
		}
	}
}

// Compiled records that a cell has compiled, which is when gonb keeps its declarations.
func (h *History) Compiled(c *Cell) {
	for _, d := range c.Declarations() {
		h.declared[d.Name] = d
	}
}

// Cell returns the cell that ran with an execution count, or nil.
func (h *History) Cell(count int) *Cell { return h.cells[count] }

// Counts lists the execution counts, in order.
func (h *History) Counts() []int { return slices.Sorted(maps.Keys(h.cells)) }

// Lookup finds a declaration that the kernel holds.
func (h *History) Lookup(name string) (Declaration, bool) {
	d, ok := h.declared[name]
	return d, ok
}

// Declarations lists all that the kernel holds, by name.
func (h *History) Declarations() []Declaration {
	return slices.SortedFunc(maps.Values(h.declared), func(a, b Declaration) int { return strings.Compare(a.Name, b.Name) })
}
