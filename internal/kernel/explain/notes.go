package explain

import (
	"fmt"
	"go/ast"
	"go/token"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/contraction-methods/contraction/internal/kernel/cell"
)

// Notes points out code that is correct Go, but seldom does what a learner means.
func (r *Run) Notes() (notes []Problem) {
	c := r.Cell
	for _, d := range c.Declarations() {
		if hidden := r.hides(d.Name); hidden != "" && d.Kind != token.IMPORT {
			notes = append(notes, r.here(d.From, fmt.Sprintf("this %s hides %s, here and in all later cells", d.Name, hidden),
				fmt.Sprintf("If you need it, give yours another name, and run %%rm %s to make the kernel forget this one.", d.Name)))
		}
	}
	notes = append(notes, r.leftBehind()...)
	for n := range ast.Preorder(c.File) {
		if message, hint := r.surprise(n); message != "" && len(notes) < mostProblems {
			notes = append(notes, r.here(c.LineOf(n), message, hint))
		}
	}
	return notes
}

// leftBehind finds names that this cell declared before an edit, and that are
// still in use. After a renaming, the old code would run in place of the new.
func (r *Run) leftBehind() (notes []Problem) {
	own, users := r.Cell.Declarations(), r.Cell.Go
	if len(own) == 0 {
		return nil
	}
	var left []cell.Declaration
	for _, d := range r.History.Declarations() {
		if d.Cell != r.Cell && d.Cell.IsEditOf(r.Cell) && d.Kind != token.IMPORT {
			left = append(left, d)
		} else {
			users += d.Source + "\n"
		}
	}
	for _, d := range left {
		if slices.ContainsFunc(cell.Tokens(users), func(t cell.Token) bool { return t.Text == d.Name }) {
			notes = append(notes, r.here(own[0].From, fmt.Sprintf("this cell no longer declares %s, so the one from its earlier run was used", d.Name),
				fmt.Sprintf("If you renamed it, use the new name everywhere. Run %%rm %s to make the kernel forget the old one.", d.Name)))
		}
	}
	return notes
}

const newFigure = `show\.(Plot|Plane|Gains|Row|Grid|Heatmap|Image|Convergence|Work|Table|From|Profile|WorkCurves|Costs)\(`

var (
	figureMaker = regexp.MustCompile(`^` + newFigure)
	keptFigure  = regexp.MustCompile(`(?m)^\s*([\pL\w]+) := ` + newFigure)
	keptPlot    = regexp.MustCompile(`(?m)^\s*([\pL\w]+) := plot\.New\(\)`)
	shown       = regexp.MustCompile(`\b(Show|Save)\(`)
	placeholder = regexp.MustCompile(`%[.\d]*[vdfgs]\b|\{\w*(:[.\w]+)?\}`)
)

func (r *Run) surprise(n ast.Node) (message, hint string) {
	c := r.Cell
	switch n := n.(type) {
	case *ast.BinaryExpr:
		a, aWhole := wholeNumber(n.X)
		b, bWhole := wholeNumber(n.Y)
		switch {
		case n.Op == token.QUO && aWhole && bWhole && b != 0 && a%b != 0:
			return fmt.Sprintf("%s is %d, because Go divides whole numbers without remainder", c.Text(n), a/b), fmt.Sprintf("For %.4g write %d.0/%d.", float64(a)/float64(b), a, b)
		case n.Op == token.XOR && bWhole:
			return "^ is not a power in Go, but the exclusive or of bits", "Write math.Pow(x, y), or 1e-6 for a power of ten."
		}
	case *ast.CallExpr:
		if len(n.Args) == 1 && c.Text(n.Fun) == "float64" {
			if q, ok := n.Args[0].(*ast.BinaryExpr); ok && q.Op == token.QUO && c.Text(q.X) == "1" && token.IsIdentifier(c.Text(q.Y)) {
				return "if " + c.Text(q.Y) + " is an int, this divides without remainder before it converts", "Write 1/float64(" + c.Text(q.Y) + ")."
			}
		}
	case *ast.ExprStmt:
		call, _ := n.X.(*ast.CallExpr)
		if call == nil {
			break
		}
		switch function := c.Text(call.Fun); {
		case figureMaker.MatchString(c.Text(n)) && !shown.MatchString(c.Text(n)):
			return "this is made but never shown", "End it with .Show()."
		// Inside a block, a solver may well be run for its observers alone.
		case r.Packages[strings.TrimSuffix(function, ".Solve")] != "" && c.Fset.Position(n.Pos()).Column == 1:
			return "the result and the error of this call are thrown away", "Write res := lesson.Must(" + function + "(…))."
		case (function == "print" || function == "println") && !slices.Contains(declaredIn(c.File), function):
			return "Go's own " + function + " shows a slice as an address, and writes to the error stream", "Write fmt.Println."
		case function == "fmt.Println" && len(call.Args) > 0 && isText(call.Args[0]) && placeholder.MatchString(c.Text(call.Args[0])):
			return "Println prints this text as it stands", `To fill in values write fmt.Printf("x = %v\n", x).`
		}
	}
	return "", ""
}

func isText(e ast.Expr) bool {
	lit, ok := e.(*ast.BasicLit)
	return ok && lit.Kind == token.STRING
}

func wholeNumber(e ast.Expr) (int, bool) {
	switch e := e.(type) {
	case *ast.UnaryExpr:
		n, ok := wholeNumber(e.X)
		return -n, ok && e.Op == token.SUB
	case *ast.BasicLit:
		n, err := strconv.Atoi(e.Value)
		return n, err == nil
	}
	return 0, false
}

// Silence explains why a cell has ended well and shown no figure, if that may surprise.
func (r *Run) Silence() string {
	c := r.Cell
	if c.MainLine() == 0 {
		return ""
	}
	body := strings.Join(c.Lines[c.MainLine():], "\n")
	if strings.TrimSpace(body) == "" {
		return "Nothing was run: what runs is the code below %%, and there is none."
	}
	if figure := keptFigure.FindStringSubmatch(body); figure != nil && !shown.MatchString(c.Go) {
		return fmt.Sprintf("%[1]s is made but never shown. Add the line %[1]s.Show().", figure[1])
	}
	if p := keptPlot.FindStringSubmatch(body); p != nil && !shown.MatchString(c.Go) {
		return fmt.Sprintf("%[1]s is made but never shown. Add the line show.From(%[1]s).Show().", p[1])
	}
	return ""
}

var formatMarks = []rule{
	when(`%!(\w)\((\w+)=`, "In the output, %!$1 means that %$1 does not fit a value of type $2. %v fits any value."),
	when(`%!\(EXTRA `, "In the output, %!(EXTRA …) means that the format has too few placeholders. Go's placeholder is %v."),
	when(`%!\w\(MISSING\)`, "In the output, (MISSING) means that the format has more placeholders than values. For a per cent sign write %%."),
}

// FormatMark explains the mark that fmt.Printf leaves in text when it is used wrongly.
func FormatMark(text string) string { return firstHint(formatMarks, text) }
