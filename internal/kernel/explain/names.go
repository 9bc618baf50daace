package explain

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/contraction-methods/contraction/internal/kernel/cell"
)

// hides says what a declaration of this name would hide, if anything.
func (r *Run) hides(name string) string {
	switch {
	case r.Packages[name] != "":
		return "the package " + name
	case types.Universe.Lookup(name) != nil:
		return "Go's own " + name
	}
	return ""
}

var misusedName = regexp.MustCompile(`^(\w+)\.\w+ (?:undefined \(type|is not a type)|cannot call (?:non-function )?(\w+)|^(\w+) .*is not a type|(?:in call to|in argument to) (\w+)$|^(\w+) already declared through import`)

// hiddenNameHint recognizes the use of a package or a builtin that a learner's own name hides.
func (r *Run) hiddenNameHint(p Problem) string {
	first, _, _ := strings.Cut(p.Message, "\n")
	match := misusedName.FindStringSubmatch(first)
	if match == nil {
		return ""
	}
	name := strings.Join(match[1:], "")
	hidden := r.hides(name)
	d, remembered := r.History.Lookup(name)
	switch {
	case hidden == "":
		return ""
	case remembered && d.Kind != token.IMPORT:
		return fmt.Sprintf("An earlier cell declared %s %[2]s, which hides %[3]s. Give yours another name, and run %%rm %[2]s to make the kernel forget it.", d.Kind, name, hidden)
	case slices.Contains(declaredIn(r.Cell.File), name):
		return fmt.Sprintf("This cell declares its own %s, which hides %s. Give yours another name.", name, hidden)
	}
	return ""
}

var (
	undefinedName = regexp.MustCompile(`^undefined: ([\pL\w]+)$`)
	unknownMember = regexp.MustCompile(`^undefined: (\w+)\.([\pL\w]+)|^(.*)\.([\pL\w]+) undefined \(|^(?:unknown|cannot refer to unexported) field ([\pL\w]+)`)
	compilersPick = regexp.MustCompile(`but (?:does )?have (?:field |method )?([A-Z]\w*)\)`)
)

// What Python's names are in Go.
var pythonNames = []rule{
	when(`^(True|False)$`, "Go writes true and false."),
	when(`^None$`, "Go writes nil."),
	when(`^(np|numpy|scipy|torch|pd)$`, "Python's packages do not exist here. Vectors are []float64, with package floats; matrices are in package mat."),
	when(`^(plt|matplotlib)$`, `Figures are drawn by package show: show.Plot("x", "y").Line("name", xs, ys).Show().`),
	when(`^(abs|sqrt|exp|log|sin|cos|pow|round|floor|pi)$`, "It is in package math, with a capital: math.Abs, math.Sqrt, math.Pow, math.Pi and so on."),
	when(`^inf$`, "Write math.Inf(1)."),
	when(`^(sum|dot|norm)$`, "For a slice there are floats.Sum(v), floats.Dot(v, w) and floats.Norm(v, 2)."),
	when(`^(float|double)$`, "The type is called float64."),
	when(`^str$`, "The type is called string, and fmt.Sprint(x) makes one."),
	when(`^(list|zeros|array)$`, "Write []float64{1, 2}, or make([]float64, n) for n zeros."),
	when(`^(enumerate|zip)$`, "for i, x := range v gives the index and the entry."),
	when(`^sorted$`, "slices.Sort(v) sorts v in place."),
	when(`^pass$`, "Go needs no pass: leave the braces empty."),
	when(`^(?i:printf|println)$`, "Write fmt.Println or fmt.Printf."),
	when(`^(help|dir)$`, "Press Shift+Tab on a name for its documentation, and Tab after a dot for what may follow."),
}

var pythonMembers = []rule{
	when(`\.append undefined`, "Write v = append(v, x)."),
	when(`\.copy undefined \(type \[\]`, "Write slices.Clone(v)."),
	when(`\.(shape|size|length|len) undefined`, "A slice has len(v), and a matrix has A.Dims()."),
	when(`\.format undefined`, `Write fmt.Sprintf("x = %v", x).`),
	when(`undefined \(type \[\]`, "A slice has no methods. Packages floats and slices have functions for it, such as floats.Sum(v) and slices.Max(v)."),
}

// unknownNameHint explains a name that does not exist, on a line of the running cell.
func (r *Run) unknownNameHint(p Problem, line int) string {
	if match := undefinedName.FindStringSubmatch(p.Message); match != nil {
		return r.undefinedHint(match[1], p)
	}
	match := unknownMember.FindStringSubmatch(p.Message)
	if match == nil {
		return ""
	}
	owner, name := match[1]+match[3], match[2]+match[4]+match[5]
	if owner != "" {
		owner += "."
	}
	if pick := compilersPick.FindStringSubmatch(p.Message); pick != nil {
		return fmt.Sprintf("Did you mean %s%s? Go tells capitals from small letters.", owner, pick[1])
	}
	if hint := firstHint(pythonMembers, p.Message); hint != "" {
		return hint
	}
	if near := nearest(name, r.namesInPlaceOf(name, p, line)); near != "" {
		return fmt.Sprintf("Did you mean %s%s?", owner, near)
	}
	return "Delete the name and press Tab to see those that exist."
}

func (r *Run) undefinedHint(name string, p Problem) string {
	const runAbove = "If a cell above declares it, run the cells above first: Run ▸ Run All Above Selected Cell."
	quoted := regexp.QuoteMeta(name)
	own := declaredIn(r.Cell.File)
	if near := nearest(name, own); near != "" && !slices.Contains(own, name) && firstHint(pythonNames, name) == "" {
		return fmt.Sprintf("Did you mean %s? This cell declares that name. If both are right, run the cells above first.", near)
	}
	if regexp.MustCompile(`^(for )?([\pL\w]+, )*` + quoted + `(, [\pL\w]+)* =[^=]`).MatchString(bare(p.Source)) {
		return fmt.Sprintf("A new variable is made with :=, as in %s := 1.0. After that, = changes it.", name)
	}
	if regexp.MustCompile(`^func .*[(,] ?` + quoted + `[,)]`).MatchString(bare(p.Source)) {
		return fmt.Sprintf("Each parameter needs a type after its name, as in func f(%s float64) float64. If %[1]s is a type from a cell above, run that cell first.", name)
	}
	if slices.Contains(own, name) {
		return fmt.Sprintf("This cell makes %s in another place. A variable exists only after the line that makes it, and only inside the braces, or below the %%%%, where it is made.", name)
	}
	for _, count := range slices.Backward(r.History.Counts()) {
		if c := r.History.Cell(count); !c.IsEditOf(r.Cell) && c.Main() != nil && slices.Contains(declaredIn(c.Main()), name) {
			return fmt.Sprintf("Cell [%d] made %s below its %%%%, and such a variable ends with its cell. Make it again here, or declare it above %%%%: var %[2]s = …", count, name)
		}
	}
	if name == "e" && strings.Contains(p.Source, "e^") || strings.HasPrefix(name, "eᵘ") {
		return "The exponential is math.Exp(x)."
	}
	if hint := firstHint(pythonNames, name); hint != "" {
		return hint
	}
	var candidates []string
	for _, d := range r.History.Declarations() {
		candidates = append(candidates, d.Name)
	}
	if strings.Contains(p.Source, name+".") {
		candidates = append(candidates, slices.Sorted(maps.Keys(r.Packages))...)
	}
	if len(name) > 4 {
		candidates = append(candidates, types.Universe.Names()...)
	}
	if near := nearest(name, candidates); near != "" {
		return fmt.Sprintf("Did you mean %s? %s", near, runAbove)
	}
	return "Nothing of this name has been declared. " + runAbove
}

// declaredIn lists the variables, parameters, functions and types that code declares, at any depth.
func declaredIn(code ast.Node) (names []string) {
	for n := range ast.Preorder(code) {
		var made []ast.Expr
		var named []*ast.Ident
		switch n := n.(type) {
		case *ast.AssignStmt:
			if n.Tok == token.DEFINE {
				made = n.Lhs
			}
		case *ast.RangeStmt:
			made = []ast.Expr{n.Key, n.Value}
		case *ast.ValueSpec:
			named = n.Names
		case *ast.Field:
			named = n.Names
		case *ast.FuncDecl:
			named = []*ast.Ident{n.Name}
		case *ast.TypeSpec:
			named = []*ast.Ident{n.Name}
		}
		for _, e := range made {
			if id, ok := e.(*ast.Ident); ok {
				named = append(named, id)
			}
		}
		for _, id := range named {
			if id.Name != "main" && id.Name != "_" {
				names = append(names, id.Name)
			}
		}
	}
	return names
}

// namesInPlaceOf lists the names that could stand where the unknown one does.
func (r *Run) namesInPlaceOf(name string, p Problem, line int) []string {
	if r.Names == nil || p.Source != r.Cell.Line(line) {
		return nil
	}
	for _, t := range cell.Tokens(p.Source) {
		if t.Text == name && t.Offset >= p.Column-1 {
			start := len(strings.Join(append(r.Cell.Lines[:line-1:line-1], ""), "\n")) + t.Offset
			return r.Names(strings.Join(r.Cell.Lines, "\n"), start)
		}
	}
	return nil
}

// nearest returns the candidate that name is most likely a slip for, or "".
func nearest(name string, candidates []string) (best string) {
	typed := []rune(strings.ToLower(strings.ReplaceAll(name, "_", "")))
	least := len(typed)/3 + 1
	for _, candidate := range candidates {
		other := strings.ToLower(candidate)
		d := editDistance(typed, []rune(other))
		if len(typed) > 3 && strings.HasPrefix(other, string(typed)) {
			d = min(d, 1) // a name cut short
		}
		if d < least && candidate != name {
			best, least = candidate, d
		}
	}
	return best
}

// editDistance counts the letters to add, drop, replace or swap with a neighbour.
func editDistance(a, b []rune) int {
	d := make([][]int, len(a)+1)
	for i := range d {
		d[i] = make([]int, len(b)+1)
		for j := range d[i] {
			switch {
			case i == 0 || j == 0:
				d[i][j] = i + j
			case a[i-1] == b[j-1]:
				d[i][j] = d[i-1][j-1]
			case i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1]:
				d[i][j] = 1 + min(d[i-1][j], d[i][j-1], d[i-2][j-2])
			default:
				d[i][j] = 1 + min(d[i-1][j], d[i][j-1], d[i-1][j-1])
			}
		}
	}
	return d[len(a)][len(b)]
}
