package typeset

import (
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

// alphabets gives the place of the letter A in Unicode; the small letters follow Z.
var alphabets = map[string]rune{
	`\mathrm`: 0, `\mathsf`: 0, `\mathit`: 0, `\operatorname`: 0, `\mathbf`: 0x1d5d4, `\mathbb`: 0x1d538, `\mathcal`: 0x1d49c,
}

// Unicode has these letters outside their alphabets.
var strayLetters = map[string]*strings.Replacer{
	`\mathbb`:  strings.NewReplacer(strings.Split("CℂHℍNℕPℙQℚRℝZℤ", "")...),
	`\mathcal`: strings.NewReplacer(strings.Split("BℬEℰFℱHℋIℐLℒMℳRℛeℯgℊoℴ", "")...),
}

func isLatin(char rune) bool { return char < utf8.RuneSelf && unicode.IsLetter(char) }

func inAlphabet(command string, char rune) rune {
	if strays := strayLetters[command]; strays != nil {
		char, _ = utf8.DecodeRuneInString(strays.Replace(string(char)))
	}
	switch a := alphabets[command]; {
	case a == 0 || !isLatin(char):
		return char
	case unicode.IsUpper(char):
		return a + char - 'A'
	default:
		return a + 26 + char - 'a'
	}
}

// otherSymbols are those that go-latex lacks or has wrong.
var otherSymbols = map[string]rune{
	`\|`: '‖', `\lVert`: '‖', `\rVert`: '‖', `\lvert`: '|', `\rvert`: '|', `\le`: '≤', `\ge`: '≥', `\epsilon`: 'ϵ', `\perp`: '⊥',
	`\&`: '&', `\#`: '#', `\%`: '%', `\_`: '_', `\$`: '$', `\implies`: '⟹', `\iff`: '⟺', `\gets`: '←', "-": '−', "*": '∗', "'": '′',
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
		{relation, symbols.UnionOf(symbols.RelationSymbols, symbols.ArrowSymbols, symbols.NewSet(`\notin`, `\leqslant`, `\geqslant`))},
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
