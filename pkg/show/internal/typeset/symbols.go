package typeset

import (
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"codeberg.org/go-latex/latex/drawtex"
	texfont "codeberg.org/go-latex/latex/font"
	"codeberg.org/go-latex/latex/font/ttf"
	"codeberg.org/go-latex/latex/mtex/symbols"
	"gonum.org/v1/plot/vg"
)

// spaces are in units of mu.
var spaces = map[string]vg.Length{`\,`: 3, `\:`: 4, `\;`: 5, `\!`: -3, `\ `: 6, "~": 6, `\quad`: 18, `\qquad`: 36} //nolint:gocritic // a backslash and a space is a command

var accents = map[string]rune{
	`\hat`: 0x302, `\widehat`: 0x302, `\tilde`: 0x303, `\widetilde`: 0x303, `\bar`: 0x304,
	`\dot`: 0x307, `\ddot`: 0x308, `\check`: 0x30c, `\vec`: 0x20d7,
}

// alphabet gives the places in Unicode of A, Α and 0, or zero for the plain ones.
// The small letters follow the capitals.
type alphabet struct {
	latin, greek, digits rune
	strays               string // pairs of a letter and its form outside that order
}

var (
	bold         = alphabet{latin: 0x1d5d4, greek: 0x1d756, digits: 0x1d7ec, strays: "ϵ𝞊ϑ𝞋ϕ𝞍ϱ𝞎"}
	calligraphic = alphabet{latin: 0x1d49c, strays: "BℬEℰFℱHℋIℐLℒMℳRℛeℯgℊoℴ"}
	alphabets    = map[string]alphabet{
		`\mathrm`: {}, `\mathsf`: {}, `\mathit`: {}, `\operatorname`: {},
		`\mathbf`: bold, `\boldsymbol`: bold, `\bm`: bold, `\mathcal`: calligraphic, `\mathscr`: calligraphic,
		`\mathbb`:   {latin: 0x1d538, digits: 0x1d7d8, strays: "CℂHℍNℕPℙQℚRℝZℤ"},
		`\mathfrak`: {latin: 0x1d504, strays: "CℭHℌIℑRℜZℨ"},
		`\mathtt`:   {latin: 0x1d670, digits: 0x1d7f6},
	}
)

// textAlphabets are the commands whose argument is words.
var textAlphabets = map[string]string{
	`\text`: "", `\textrm`: "", `\textsf`: "", `\textnormal`: "", `\mbox`: "",
	`\textbf`: `\mathbf`, `\textit`: `\mathit`, `\emph`: `\mathit`, `\texttt`: `\mathtt`,
}

// switches choose the alphabet for the rest of their group. The styles change nothing.
var switches = map[string]string{
	`\rm`: `\mathrm`, `\sf`: `\mathsf`, `\it`: `\mathit`, `\bf`: `\mathbf`, `\tt`: `\mathtt`, `\cal`: `\mathcal`,
	`\displaystyle`: "", `\textstyle`: "",
}

func isLatin(char rune) bool { return char < utf8.RuneSelf && unicode.IsLetter(char) }

func inAlphabet(command string, char rune) rune {
	a := alphabets[command]
	for pair := range slices.Chunk([]rune(a.strays), 2) {
		if pair[0] == char {
			return pair[1]
		}
	}
	for _, r := range []struct{ first, last, base, offset rune }{
		{'A', 'Z', a.latin, 0}, {'a', 'z', a.latin, 26}, {'Α', 'Ω', a.greek, 0}, {'α', 'ω', a.greek, 26}, {'0', '9', a.digits, 0},
	} {
		if r.base != 0 && r.first <= char && char <= r.last {
			return r.base + r.offset + char - r.first
		}
	}
	return char
}

// otherSymbols are those that go-latex lacks or has wrong.
var otherSymbols = map[string]rune{
	`\|`: '‖', `\lVert`: '‖', `\rVert`: '‖', `\lvert`: '|', `\rvert`: '|', `\le`: '≤', `\ge`: '≥', `\epsilon`: 'ϵ', `\perp`: '⊥',
	`\&`: '&', `\#`: '#', `\%`: '%', `\_`: '_', `\$`: '$', `\implies`: '⟹', `\iff`: '⟺', `\gets`: '←',
	`\setminus`: '∖', `\coloneqq`: '≔', "-": '−', "*": '∗', "'": '′',
}

// character returns the character that a token stands for.
func character(token string) (char rune, ok bool) {
	if char, ok = otherSymbols[token]; ok {
		return char, true
	}
	if char, _ = utf8.DecodeRuneInString(token); char != '\\' {
		return char, !strings.ContainsRune("&#}$^_", char)
	}
	// go-latex gives out its table of symbols only by drawing one, and panics at an unknown name.
	defer func() { ok = recover() == nil && ok }()
	drawn := drawtex.New()
	ttf.NewFrom(drawn, &ttf.Fonts{Rm: sans()}).RenderGlyph(0, 0, texfont.Font{Type: "rm", Size: 10}, token, 72)
	char, _ = utf8.DecodeRuneInString(drawn.Ops()[0].(drawtex.GlyphOp).Glyph.Symbol)
	return char, token != `\` && !unicode.Is(unicode.M, char)
}

var classes = sync.OnceValue(func() map[rune]class {
	table := map[rune]class{}
	for _, group := range []struct {
		class
		tokens symbols.Set
	}{
		{opening, symbols.LeftDelim}, {closing, symbols.RightDelim}, {operator, symbols.BinaryOperators}, {function, symbols.OverUnderSymbols},
		{relation, symbols.UnionOf(symbols.RelationSymbols, symbols.ArrowSymbols, symbols.NewSet(`\notin`, `\leqslant`, `\geqslant`, `\coloneqq`))},
		{punctuation, symbols.NewSet(",", ";")}, {ordinary, symbols.NewSet(`\dots`)},
	} {
		for token := range group.tokens {
			if char, ok := character(token); ok {
				table[char] = group.class
			}
		}
	}
	return table
})

func classOf(char rune) class { return classes()[char] }
