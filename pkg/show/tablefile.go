package show

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
	"unicode"

	"github.com/contraction-methods/contraction/pkg/internal/outfile"
)

// Save writes the table to a file whose name ends in .csv or .tex, and treats
// the file and errors as [Figure.Save] does.
//
// A CSV file has all digits of its floating-point numbers. Text that a spreadsheet
// would run as a formula gets an apostrophe in front. A .tex file holds one
// tabular, with the digits that Show displays; it needs no LaTeX package.
func (t *Tabular) Save(path string) error { return alsoShown(t.save(path)) }

func (t *Tabular) save(path string) error {
	encode, ok := map[string]func() []byte{".csv": t.csv, ".tex": t.latex}[strings.ToLower(filepath.Ext(path))]
	switch {
	case !ok:
		return fmt.Errorf("show: cannot save %q: the name must end in .csv or .tex", path)
	case t == nil || len(t.headers) == 0:
		return errors.New("show: the table has no columns")
	case t.err != nil:
		return fmt.Errorf("show: %w", t.err)
	}
	return writeFile(path, encode())
}

func (t *Tabular) csv() []byte {
	text, _ := t.layout()
	for i, row := range text {
		for j, s := range row {
			if row[j] = outfile.CSVText(s); i > 0 && t.rows[i-1][j].float != nil {
				row[j] = strings.TrimPrefix(strconv.FormatFloat(*t.rows[i-1][j].float, 'g', -1, 64), "+")
			}
		}
	}
	var b bytes.Buffer
	for _, row := range text {
		if len(row) == 1 && row[0] == "" { // a reader would skip an empty line
			b.WriteString("\"\"\n")
		} else {
			_ = csv.NewWriter(&b).WriteAll([][]string{row}) // a Buffer takes everything
		}
	}
	return b.Bytes()
}

func (t *Tabular) latex() []byte {
	text, numeric := t.layout()
	b := []byte(`\begin{tabular}{`)
	for _, right := range numeric {
		b = append(b, map[bool]byte{false: 'l', true: 'r'}[right])
	}
	b = append(b, "}\n\\hline\n"...)
	for i, row := range text {
		for j, s := range row {
			if _, err := strconv.ParseFloat(strings.TrimRight(s, " %"), 64); err == nil && s[0] == '-' {
				s = "−" + s[1:]
			}
			row[j] = latexText(s)
		}
		b = fmt.Appendf(b, "%s \\\\\n", strings.Join(row, " & "))
		if i == 0 || i == len(text)-1 {
			b = append(b, "\\hline\n"...)
		}
	}
	return append(b, "\\end{tabular}\n"...)
}

// latexSpecials are the characters that LaTeX would not print as they stand. A
// bracket or a star at the start of a row would be read as part of the \\ before it.
var latexSpecials = map[rune]string{
	'\\': `\textbackslash{}`, '{': `\{`, '}': `\}`, '$': `$\$$`, '&': `\&`, '#': `\#`, '%': `\%`, '_': `\_`, '^': `\textasciicircum{}`,
	'~': `\textasciitilde{}`, '<': `\textless{}`, '>': `\textgreater{}`, '|': `\textbar{}`, '[': `{[}`, '*': `{*}`, '`': "{`}",
	'"': `\texttt{"}`, '–': `\textendash{}`,
}

// latexMath has the mathematical characters of the course, at which pdflatex would stop.
var latexMath = func() map[rune]string {
	table := map[rune]string{}
	for pair := range strings.FieldsSeq(`α\alpha β\beta γ\gamma δ\delta ε\varepsilon ϵ\epsilon ζ\zeta η\eta θ\theta ι\iota κ\kappa
		λ\lambda μ\mu ν\nu ξ\xi π\pi ρ\rho σ\sigma τ\tau υ\upsilon φ\varphi ϕ\phi χ\chi ψ\psi ω\omega Γ\Gamma Δ\Delta Θ\Theta Λ\Lambda
		Ξ\Xi Π\Pi Σ\Sigma Φ\Phi Ψ\Psi Ω\Omega −- ‖\| ≤\le ≥\ge ≈\approx ≠\ne ∞\infty ∇\nabla ∂\partial ∈\in →\to √\surd ℓ\ell
		⟨\langle ⟩\rangle ⊥\perp ∑\sum ′' ∗\ast ⋆\star ⊤\top ∆\Delta ℝ\mathbf{R} ✓\surd ∉\notin ⊂\subset ⊆\subseteq ∩\cap ∪\cup
		∅\emptyset ≪\ll ≫\gg ≡\equiv ∼\sim ∝\propto ⪰\succeq ≻\succ ⇒\Rightarrow ⇔\Leftrightarrow ↔\leftrightarrow ⋅\cdot ∏\prod ∫\int
		⁰^0 ¹^1 ²^2 ³^3 ⁴^4 ⁵^5 ⁶^6 ⁷^7 ⁸^8 ⁹^9 ⁻^- ⁺^+ ᵏ^k ⁿ^n ⁱ^i ᵀ^T
		₀_0 ₁_1 ₂_2 ₃_3 ₄_4 ₅_5 ₆_6 ₇_7 ₈_8 ₉_9 ₊_+ ₋_- ᵢ_i ⱼ_j ₖ_k ₙ_n`) {
		chars := []rune(pair)
		table[chars[0]] = string(chars[1:])
	}
	return table
}()

var latexAccents = map[rune]string{0x302: `\hat`, 0x303: `\tilde`, 0x304: `\bar`}

// latexText returns LaTeX that prints s. Other scripts, such as Chinese, pass unchanged.
func latexText(s string) string {
	var b []byte
	var open string // the start of the formula that b ends in
	formula := func(code string) {
		start, end := "$", "$"
		if code[0] == '^' || code[0] == '_' {
			start, code, end = "$"+code[:1]+"{", code[1:], "}$"
		}
		if start == open && end != "$" { // one script, as in 10⁻³
			b = b[:len(b)-len(end)]
		} else {
			b = append(b, start...)
		}
		b, open = append(b, code+end...), start
	}
	chars := []rune(s + " ")
	for i := 0; i < len(chars)-1; i++ {
		char, next := chars[i], chars[i+1]
		code, isMath := latexMath[char]
		switch special, isSpecial := latexSpecials[char]; {
		case latexAccents[next] != "" && (isMath || char < unicode.MaxASCII && unicode.IsLetter(char)):
			formula(latexAccents[next] + "{" + cmp.Or(code, string(char)) + "}")
			i++
		case isMath:
			formula(code)
		case isSpecial:
			b, open = append(b, special...), ""
		case char == '-' && next == '-': // two would become a dash
			b, open = append(b, "-{}"...), ""
		default:
			b, open = append(b, string(char)...), ""
		}
	}
	return string(b)
}
