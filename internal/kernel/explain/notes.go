package explain

import (
	"fmt"
	"go/ast"
	"go/token"
	"regexp"
	"strconv"
	"strings"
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
	for n := range ast.Preorder(c.File) {
		if message, hint := r.surprise(n); message != "" && len(notes) < mostProblems {
			notes = append(notes, r.here(c.LineOf(n), message, hint))
		}
	}
	return notes
}

var (
	figureMaker = regexp.MustCompile(`^show\.(Plot|Plane|Gains|Row|Grid|Heatmap|Image|Convergence|Work|Table)\(`)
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
	case *ast.ExprStmt:
		call, _ := n.X.(*ast.CallExpr)
		if call == nil {
			break
		}
		switch function := c.Text(call.Fun); {
		case figureMaker.MatchString(c.Text(n)) && !strings.HasSuffix(function, "Show") && !strings.HasSuffix(function, "Save"):
			return "this is made but never shown", "End it with .Show()."
		// Inside a block, a solver may well be run for its observers alone.
		case r.Packages[strings.TrimSuffix(function, ".Solve")] != "" && c.Fset.Position(n.Pos()).Column == 1:
			return "the result and the error of this call are thrown away", "Write res := lesson.Must(" + function + "(…))."
		case function == "print" || function == "println":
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

// Silence explains why a cell that did not fail has put out nothing, if that may surprise.
func (r *Run) Silence() string {
	if c := r.Cell; c.MainLine() > 0 && strings.TrimSpace(strings.Join(c.Lines[c.MainLine():], "")) == "" {
		return "Nothing was run: what runs is the code below %%, and there is none."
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
