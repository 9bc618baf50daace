package explain

import (
	"fmt"
	"go/ast"
	"go/token"
	"regexp"
	"slices"
	"strings"

	"github.com/contraction-methods/contraction/internal/kernel/cell"
)

// Refusal returns the reason why the cell must not reach gonb, if there is one:
// gonb dies of some mistakes, ignores others, and words the rest for itself.
func (r *Run) Refusal() (Problem, bool) {
	for _, command := range r.Cell.Commands {
		if message, hint := r.commandMistake(command); message != "" {
			return r.here(command.Line, message, hint), true
		}
	}
	if r.Cell.Mistake != nil {
		return r.syntaxProblem(), true
	}
	for n := range ast.Preorder(r.Cell.File) {
		// Above %%, gonb would drop the values that are too many.
		if spec, ok := n.(*ast.ValueSpec); ok && len(spec.Values) > len(spec.Names) {
			return r.here(r.Cell.LineOf(spec), "there are more values than names", "A decimal is written with a point, as in 0.1, and a list as []float64{1, 2}."), true
		}
	}
	return Problem{}, false
}

var gonbCommands = strings.Fields(`%% %main %args %test %exec %wasm %widgets %widgets_hb %env %cd %goflags %autoget
	%noautoget %help %version %reset %ls %list %rm %remove %with_inputs %with_password %track %untrack %goworkfix %capture !`)

var ipythonCommands = []rule{
	when(`^%%?time`, "To time something, write start := time.Now() before it and fmt.Println(time.Since(start)) after it."),
	when(`^%matplotlib`, "Figures need no setting: show.Plot(\"x\", \"y\").Line(\"name\", xs, ys).Show()."),
	when(`^%(pip|conda)`, "This kernel runs Go, and the course's packages are ready."),
	when(`^%(who|whos)$`, "%ls lists what the cells have declared."),
	when(`^%%(writefile|script|bash|sh)$`, "It works only on the first line of a cell."),
	when(`^%%.`, "Put %% on a line of its own, and the code on the lines below it."),
	when(``, "%help lists the commands. A comment starts with //."),
}

// After %% gonb takes a program's arguments, such as -n=3 or data.csv.
var looksLikeCode = regexp.MustCompile(`^[^-/].*[(={]`)

func (r *Run) commandMistake(c cell.Command) (message, hint string) {
	switch {
	case !slices.Contains(gonbCommands, c.Name), c.Name == "!" && len(c.Args) == 0:
		return fmt.Sprintf("%s is not a command of this kernel", c.Name), firstHint(ipythonCommands, c.Name)
	case c.OpensMain() && c.Line != r.Cell.MainLine():
		return fmt.Sprintf("a cell can have only one %%%%, and line %d has one already", r.Cell.MainLine()), "Delete this one, or split the cell in two."
	case c.Name == "%%" && looksLikeCode.MatchString(strings.Join(c.Args, " ")):
		return "what follows %% on its line is not run", "Put %% on a line of its own, and the code on the lines below it."
	case c.Name == "%exec" && len(c.Args) == 0:
		return "%exec needs the name of a function", ""
	}
	return "", ""
}

// Ways of writing that are Python's, or a printed page's. They are matched against a bare line.
var foreignSyntax = []rule{
	when(`^%%`, "%% must be at the very start of its line, with no space before it."),
	when(`^%$`, "The line that starts the program has two signs: %%."),
	when(`#`, "A comment starts with //, not with #."),
	when(`""""|'''`, "Text of several lines goes between backquotes, `like this`. A comment starts with //."),
	when(`[“”‘’]`, `Use straight quotes: "text".`),
	when(`[−–×·÷≤≥≠²√‖]`, "This line has a sign from printed mathematics. Go knows - * / <= >= != and functions such as math.Sqrt."),
	when(`^(import [A-Za-z_][\w.]*( as \w+)?|from \S+ import .*)$`, "The course's packages and Go's own need no import: just write math.Sqrt, floats.Dot or mat.NewDense. Python's packages do not exist here."),
	when(`^def (\w+)`, "Write a function above %%, with types and braces: func $1(x float64) float64 { return 2 * x }"),
	when(`^class (\w+)`, "Go has no classes. Declare type $1 struct { x float64 } above %%, and give it methods."),
	when(`\blambda\b[\w, ]*:[^=]`, "A function with no name is written func(x float64) float64 { return 2 * x }"),
	when(`\[.* for .* in .*\]`, "Go has no comprehensions. Make the slice, v := make([]float64, n), and fill it in a loop."),
	when(`^for (\w+) in range\b`, "Write for $1 := range n { … }, or for $1 := a; $1 < b; $1++ { … }."),
	when(`^for .* in `, "Write for i, x := range v { … }. It gives the index and the entry; write _ for one that you do not need."),
	when(`^while\b`, "Go has no while. Write for k < 10 { … }, or for { … } to go on until a break."),
	when(`\belif\b`, "Write } else if condition {"),
	when(`^(try|except|finally|raise)\b`, "Go has no exceptions. A function returns an error as its last result, and lesson.Must(…) stops the cell if there is one."),
	when(`^assert\b`, `Write lesson.Check(condition, "what it says").`),
	when(`^(if|else|for|func)\b.*:$`, "A block goes between { and }. The { ends the line on which the block starts, in place of the colon."),
	when(`\S if .* else \S`, "Go has no if inside an expression. Give the variable one value, and change it in an if statement."),
	when(`\b(and|or|not)\b[ (]`, "Write && for and, || for or, and ! for not."),
	when(`\bis (None|nil)\b`, "Write == nil."),
	when(`^if .* in `, "Write slices.Contains(v, x), or for a map _, ok := m[key]."),
	when(`\bf["']`, `Go has no f-strings. Write fmt.Printf("x = %v\n", x), or fmt.Sprintf to get the text.`),
	when(`'[^']{2,}'|''`, `Text goes between double quotes: "text". Single quotes hold one character.`),
	when(`@`, "Go has no @. For a matrix times a vector write var y mat.VecDense; y.MulVec(A, x), and for two slices floats.Dot(x, y)."),
	when(`(^|[=(,]|return|range)\s*\[\s*\[[^\]]`, "A matrix is written by rows: mat.NewDense(2, 2, []float64{1, 2, 3, 4})."),
	when(`(^|[=(,]|return|range)\s*\[([^\]]*,[^\]]*\]|[^\]]*\]\s*($|[),*]))`, "A list is written with its type and braces: []float64{1, 2, 3}. For n zeros write make([]float64, n)."),
	when(`\[\]\w+[\[(].*,`, "The entries of a list go between braces: []float64{1, 2}."),
	when(`=\s*\{`, `A value in braces needs its type in front: []float64{1, 2} or map[string]float64{"a": 1}.`),
	when(`\w\[[^\]]*::`, "A slice takes no step. Use a loop, or slices.Reverse."),
	when(`^print\s+[^(]`, "Write fmt.Println(…)."),
	when(`\w\((?:[^()]*,)?\s*\w+\s*=[^=]`, "Go has no named arguments. Give them in order; options are fields, as in solve.Settings{Tolerance: 1e-6}."),
	when(`\w\{(?:[^{}]*,)?\s*(\w+)\s*=[^=]`, "In braces a field takes a colon: $1: value."),
	when(`^if [^;:=!<>]*=[^=;]*$`, "To compare, write ==."),
	when(`^else\b`, "else must follow the closing brace on the same line: } else {"),
	when(`^\.`, "Put the dot at the end of the line before, not at the start of this one."),
	when(`^func \w+\(.*\)\s*->`, "The result's type follows the brackets with no arrow: func f(x float64) float64 {"),
	when(`^func \w+\(\w+: `, "A type follows its name with no colon: func f(x float64) float64 {"),
	when(`^(if|for|func)\b[^{]*$`, "The { that opens a block must be on the same line as its $1."),
	when(`(^|[^\w.])\d+(\.\d*)?([a-df-hj-wyzA-DF-Z(]|\p{Greek})`, "A product needs its sign: 2*x."),
}

var syntaxMessages = []rule{
	when(`missing ',' before newline`, "When a list goes on over several lines, each line ends with a comma, the last one too. Or a bracket is not closed on this line."),
	when(`string literal not terminated`, `The text lacks its closing ".`),
	when(`expected operand, found '[)}\]]'`, "Something is missing before this place."),
}

var continues = regexp.MustCompile(`(&&|\|\||[(,=])$`)

func (r *Run) syntaxProblem() Problem {
	c, mistake := r.Cell, r.Cell.Mistake
	line := min(mistake.Pos.Line, len(c.Lines))
	p := r.here(line, mistake.Msg, "")
	if line == mistake.Pos.Line && line != c.MainLine() {
		p.Column = mistake.Pos.Column
	}
	code := bare(p.Source)
	for _, command := range c.Commands {
		if command.Name == "!" && continues.MatchString(bare(c.Line(command.Line-1))) {
			return r.here(command.Line, "a line that starts with ! is a shell command", "To mean Go's not, put a space before it.")
		}
	}
	if p.Hint = firstHint(foreignSyntax, code); p.Hint != "" && line != c.MainLine() {
		p.Message = "this is not Go (" + mistake.Msg + ")"
		return p
	}
	open, stray := r.unmatchedBracket()
	belowMain := c.MainLine() > 0 && line > c.MainLine()
	switch words := strings.Fields(code + " ."); {
	case stray > 0:
		return r.here(stray, "a closing bracket has no opening one", "The %% needs no braces of its own.")
	case belowMain && words[0] == "import":
		p.Message, p.Hint = "an import cannot be below %%", "Move it above %%, or delete it: the course's packages and Go's own need none."
	case belowMain && words[0] == "func":
		p.Message, p.Hint = "a function with a name cannot be below %%", "Move it above %%. Below it, write f := func(x float64) float64 { … }."
	case open.line > 0 && open.line <= line:
		return r.here(open.line, fmt.Sprintf("a %s is never closed", open.sign), "Count the brackets from this line on.")
	case c.LacksMain() && c.MainLine() == 0:
		p.Message, p.Column = "this statement is outside any function", 0
		p.Hint = "Add a line with only %% above it. What is below %% is run; above it go func, type, var and const."
	case c.LacksMain():
		p.Message, p.Column = "this statement is outside any function", 0
		p.Hint = "Move it below the %%. Above it go only func, type, var and const, as in var x = 1.0."
	case len(words) > 2 && token.IsKeyword(words[0]) && strings.HasSuffix(words[1], "="):
		p.Hint = fmt.Sprintf("%s is a word of Go itself. Choose another name.", words[0])
	default:
		p.Hint = firstHint(syntaxMessages, mistake.Msg)
	}
	return p
}

type bracket struct {
	sign string
	line int
}

// unmatchedBracket returns the innermost bracket that is never closed, or the line of one that closes nothing.
func (r *Run) unmatchedBracket() (open bracket, stray int) {
	lines := slices.Clone(r.Cell.Lines)
	for _, command := range r.Cell.Commands {
		lines[command.Line-1] = ""
	}
	code := strings.Join(lines, "\n")
	var stack []bracket
	for _, t := range cell.Tokens(code) {
		line := strings.Count(code[:t.Offset], "\n") + 1
		switch t.Kind {
		case token.LPAREN, token.LBRACK, token.LBRACE:
			stack = append(stack, bracket{t.Text, line})
		case token.RPAREN, token.RBRACK, token.RBRACE:
			opening := map[string]string{")": "(", "]": "[", "}": "{"}[t.Text]
			if !slices.ContainsFunc(stack, func(b bracket) bool { return b.sign == opening }) {
				return bracket{}, line
			}
			if top := stack[len(stack)-1]; top.sign != opening {
				return top, 0
			}
			stack = stack[:len(stack)-1]
		}
	}
	if len(stack) > 0 {
		open = stack[len(stack)-1]
	}
	return open, 0
}
