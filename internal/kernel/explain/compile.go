package explain

import (
	"fmt"
	"go/token"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var (
	compilerLine = regexp.MustCompile(`^\S*main(?:_test)?\.go:\d+:(?:(\d+):)? (.+)$`)
	gonbPlace    = regexp.MustCompile(`^Cell\[(\d+)\]: Line (\d+)\n`)
	programPlace = regexp.MustCompile(`\S*main(?:_test)?\.go:\d+(:\d+)?:? ?`)
	unexported   = regexp.MustCompile(`^name (\w+) not exported by package (\w+)`)
	noise        = regexp.MustCompile(`^(# |exit status \d+$|\s*$)|too many errors$`)
)

// mostProblems is how many are shown. Later ones often follow from the first.
const mostProblems = 5

// Failure explains an error of gonb's that is not the end of a program. With
// -raw_error, gonb sends the tool's output, and for each of its lines an entry
// that starts with the place in a cell.
func (r *Run) Failure(output string, entries []string) []Problem {
	type found struct {
		Problem
		count, line int
	}
	var all []found
	for i, text := range strings.Split(output, "\n") {
		match := compilerLine.FindStringSubmatch(text)
		switch {
		case noise.MatchString(text):
		case match != nil && !strings.HasPrefix(text, "\t"):
			f := found{}
			if i < len(entries) {
				if place := gonbPlace.FindStringSubmatch(entries[i]); place != nil {
					f.count, f.line = atoi(place[1]), atoi(place[2])
					f.Problem = r.at(f.count, f.line)
				}
				// gonb writes some lines anew, and then the column is not the cell's.
				if column := atoi(match[1]); column > 0 && strings.Contains(entries[i], "\n"+f.Source+"\n"+strings.Repeat(" ", column-1)+"^") {
					f.Column = column
				}
			}
			f.Message = unexported.ReplaceAllString(match[2], "undefined: $2.$1")
			all = append(all, f)
		case len(all) > 0:
			if !strings.Contains(text, "other declaration of") {
				all[len(all)-1].Message += "\n" + strings.ReplaceAll(programPlace.ReplaceAllString(text, ""), "\t", "    ")
			}
		default:
			all = append(all, found{Problem: Problem{Message: text}})
		}
	}
	// The running cell comes first. An unused variable is often the effect of another mistake.
	rank := func(f found) (n int) {
		if f.count != r.Count {
			n += 2 << 20
		}
		if strings.Contains(f.Message, "not used") {
			n += 1 << 20
		}
		return n + f.line
	}
	slices.SortStableFunc(all, func(a, b found) int { return rank(a) - rank(b) })
	var problems []Problem
	for _, f := range all {
		if len(problems) == mostProblems {
			return append(problems, Problem{Message: "There are more errors. Mend these first."})
		}
		if slices.ContainsFunc(problems, func(p Problem) bool { return p.Message == f.Message }) {
			continue
		}
		f.Hint = r.compileHint(f.Problem, f.count, f.line)
		mayFollow := strings.HasPrefix(f.Message, "declared and not used") && strings.Contains(output, "undefined: ")
		if mayFollow || slices.ContainsFunc(problems, func(p Problem) bool { return p.Hint == f.Hint }) {
			f.Hint = ""
		}
		problems = append(problems, f.Problem)
	}
	return problems
}

func atoi(digits string) int {
	n, _ := strconv.Atoi(digits) // an empty match counts as 0
	return n
}

func (r *Run) compileHint(p Problem, count, line int) string {
	if hint := r.hiddenNameHint(p); hint != "" {
		return hint
	}
	if count != r.Count {
		for _, d := range r.History.Declarations() {
			if d.Cell == r.cellOf(count) && d.From <= line && line <= d.To && !strings.Contains(p.Message, "redeclared") {
				return fmt.Sprintf("This line is in %[1]s, which the kernel remembers from an earlier cell, and it no longer fits. "+
					"Put the line %%rm %[1]s at the top of this cell to forget it.", d.Name)
			}
		}
	}
	if hint := r.unknownNameHint(p, line); hint != "" {
		return hint
	}
	if hint := r.indexHint(p); hint != "" {
		return hint
	}
	return firstHint(compileRules, p.Message+"\n\n"+bare(p.Source))
}

var onlyIndex = regexp.MustCompile(`for ([\pL\w]+) := range ([\pL\w.]+) \{`)

// indexHint recognizes a loop over a slice that takes the index for the entry.
func (r *Run) indexHint(p Problem) string {
	if !strings.Contains(p.Message, "int") || !strings.Contains(p.Message, "float") {
		return ""
	}
	for _, loop := range onlyIndex.FindAllStringSubmatch(r.Cell.Go, -1) {
		used := regexp.MustCompile(`(^|[^\pL\w\[])` + regexp.QuoteMeta(loop[1]) + `($|[^\pL\w\]])`)
		if !token.IsIdentifier(loop[2]) || !used.MatchString(bare(strings.Replace(p.Source, loop[0], "", 1))) {
			continue
		}
		return fmt.Sprintf("Here %[1]s is an int that counts 0, 1, 2 and so on; float64(%[1]s) converts it. "+
			"If %[2]s is a slice and you want its entries, write for _, %[1]s := range %[2]s.", loop[1], loop[2])
	}
	return ""
}

// These are matched against the compiler's message, an empty line, and the bare line of code.
var compileRules = []rule{
	when(`(?s)cannot indirect.*\n\n.*\*\*|operator \^ not defined`, "Go has no operator for powers. Write math.Pow(x, 2), or x*x."),
	when(`declared and not used: (\w+)`, "Go refuses a variable that is never read. Use it, delete it, or add the line _ = $1. If you meant to change an outer $1, write = and not :=."),
	when(`non-name \S+ on left side`, ":= makes a new variable. To change an entry or a field, write =."),
	when(`(?s)\n\n.*HandIn\(.*, *([\pL\w]+)\(\)\)`, "Hand in the function itself, with no brackets after its name: $1."),
	when(`cannot use (\S+) \(value of type func\(\)`, "$1 is a function. To call it, add brackets: $1()."),
	when(`(?s)(not enough arguments|cannot be ordered).*\n\n.*\b(max|min)\([\pL\w]+\)`, "$2 takes numbers. For a slice write slices.Max(v) or slices.Min(v)."),
	when(`type \[\]float64\) as float64`, "One number is wanted here, not a slice. Take an entry, v[0], or go through them in a loop."),
	when(`as string value in argument to show\.Plot`, `Plot takes the names of the axes, and the data follow: show.Plot("x", "y").Line("name", xs, ys).Show().`),
	when(`no new variables on left side`, "The variable exists already. := makes a new one; = changes it."),
	when(`^(\w+) redeclared`, "A name is declared once. If an earlier cell declared $1 as something else, put the line %rm $1 at the top of this cell."),
	when(`(?s)mismatched types (untyped )?bool and.*\n\n.*[<>].*[<>]|cannot convert .* to type (untyped )?bool`, "Comparisons do not chain. Write a < x && x < b."),
	when(`mismatched types .*string`, "Text and numbers do not mix. Use fmt.Sprint(a, b) or fmt.Sprintf, and strings.Repeat to repeat text."),
	when(`slice can only be compared to nil`, "Compare slices with slices.Equal(x, y) or floats.EqualApprox(x, y, 1e-9)."),
	when(`(operator \S+ not defined on .*|mismatched types .*)\[\]float64|cannot convert .*constant\) to type \[\]float64`, "Operators do not work on whole slices. Use a loop, or floats.Add, floats.Scale, floats.AddScaled and floats.Dot."),
	when(`(operator \S+ not defined on .*|mismatched types .*|cannot convert .*constant\) to type )\*?mat\.`, "Operators do not work on matrices and vectors. For a vector write var y mat.VecDense, and then y.MulVec(A, x), y.AddVec(x, z) or y.ScaleVec(2, x). A mat.Dense has Mul, Add and Scale."),
	when(`operator % not defined`, `For the remainder of floats write math.Mod(x, y), and to format text fmt.Sprintf("%v", x).`),
	when(`mismatched types (int and float64|float64 and int)|type int\) as float64|type float64\) as int|must be integer`, "Go never turns an int into a float64, or back, by itself. Write float64(n) or int(x). And x := 1 makes an int, while x := 1.0 makes a float64."),
	when(`untyped float constant.*(truncated|as int)`, "An int cannot hold a fraction. x := 1 makes an int, and x := 1.0 a float64; float64(n) converts."),
	when(`type \[\]int\) as \[\]float64`, "Write the list as []float64{…}."),
	when(`type \[\d+\]float64\) as \[\]float64`, "With a length in the brackets it is an array. Write []float64{…}, or pass v[:]."),
	when(`type \[\]float64\) as \*?mat\.`, "Wrap the slice: mat.NewVecDense(len(x), x). The two share their memory."),
	when(`mat\.VecDense\) as \[\]float64`, "The entries of a vector v are v.RawVector().Data."),
	when(`cannot use (\S+) \(.*\) as \*|cannot use (\S+) .*has pointer receiver`, "A pointer is wanted here. Put & in front: &$1$2."),
	when(`cannot index .*mat\.|more than one index`, "Read a matrix with A.At(i, j) and write it with A.Set(i, j, v). A vector has AtVec and SetVec."),
	when(`mat\..* for (built-in )?len|cannot range over .*mat\.`, "A matrix has rows, columns := A.Dims(), and a vector has v.Len()."),
	when(`index .* must not be negative`, "Go has no negative indices. The last entry is v[len(v)-1]."),
	when(`assignment mismatch: 1 variable but .* returns 2|multiple-value .*error\)`, "This function returns two values. If the second is an error, wrap the call in lesson.Must(…); otherwise write a, b := …"),
	when(`assignment mismatch`, "Write one name on the left for each value on the right, and _ for one that you do not need. A slice does not unpack."),
	when(`^append\(.*is not used`, "append returns the longer slice: v = append(v, x)."),
	when(`\(no value\) used as value`, "This function returns nothing. Those of floats and mat mostly change their first argument, or the value before the dot."),
	when(`\(value of type func.* is not used`, "This names a function and does not call it. Add () at the end."),
	when(`^(.+) \(.*\) is not used`, "A value is not shown by itself. Write fmt.Println($1)."),
	when(`non-boolean condition`, "A condition must be true or false. Compare: x != 0, or len(v) > 0."),
	when(`missing return`, "Every way through the function must end in a return."),
	when(`(?s)too many return values.*want \(\)`, "This function is declared to return nothing. In an exercise keep it so, and write the result into its argument, as in dst[i] = x. A function of your own can name a type for its result: func f(x float64) float64 {"),
	when(`(not enough|too many) arguments in call`, "Go has no optional arguments. Shift+Tab inside the brackets shows what the function takes."),
	when(`invalid composite literal type|is not a type`, "Each parameter needs a type, as in func f(x float64). Braces follow a type, and round brackets a function."),
	when(`(missing argument|too many arguments) in conversion to (\S+)`, "$2 is a type. Make a value with braces: $2{}."),
	when(`\(type\) is not an expression`, "This is a type. Make a value of it with braces after its name: {}."),
	when(`invalid operation: cannot call (\S+)`, "$1 is not a function. Leave out the round brackets, or for a product write *."),
	when(`more than one character in rune literal|untyped rune constant\) as string`, `Text goes between double quotes: "text".`),
	when(`no required module provides package|is not in std`, "The course's packages and Go's own need no import line. Fetch any other with !*go get and its path."),
	when(`division by zero`, "For infinity write math.Inf(1). Note too that 1/8 is 0 in Go, and 1.0/8 is 0.125."),
}
