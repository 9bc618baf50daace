package typeset

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"codeberg.org/go-latex/latex/mtex/symbols"
	"golang.org/x/image/font/sfnt"
	"gonum.org/v1/plot/vg"

	"github.com/contraction-methods/contraction/pkg/show/internal/geom"
)

// Measures of formulas.
const (
	scriptScale = 0.72
	slant       = 0.2
	mu          = Em / 18.0 // TeX's unit of space
	axisHeight  = 0.31 * Em // of a minus sign
	ruleWidth   = 0.06 * Em
)

// withTeX sets a line in which formulas stand between dollar signs. If that
// fails, the result is the line as it stands, with the reason.
//
// It does not use text.Latex, which panics at any subscript or superscript.
func withTeX(s string, first *sfnt.Font) Line {
	p := parser{rest: s, font: first}
	l := p.text("", false)
	if p.err != nil {
		l = Plain(s, first)
		l.Err = fmt.Errorf("cannot set the TeX in `%s`: %w", s, p.err)
	}
	l.Text = s
	return l
}

// parser reads TeX and sets it in one pass.
type parser struct {
	rest     string
	font     *sfnt.Font
	alphabet string // the command that chose the letters, such as \mathbb
	script   bool   // in a script or fraction, where operators get no space
	depth    int
	err      error
}

// class decides the space round a part of a formula.
type class int

const (
	ordinary    class = iota
	opening           // a bracket, or the start: a minus after it is a sign
	closing           // a bracket
	operator          // + and ×
	relation          // = and →
	punctuation       // a comma
	function          // log and ∑
)

// fail records a mistake and ends the input.
func (p *parser) fail(err error) {
	if p.err == nil {
		p.err, p.rest = err, ""
	}
}

func (p *parser) take(prefix string) (ok bool) {
	p.rest, ok = strings.CutPrefix(p.rest, prefix)
	return ok
}

// next removes and returns a character or a command, or "" at the end.
func (p *parser) next() string {
	p.rest = strings.TrimLeft(p.rest, " \t")
	_, n := utf8.DecodeRuneInString(p.rest)
	if name, ok := strings.CutPrefix(p.rest, `\`); ok {
		_, size := utf8.DecodeRuneInString(name)
		n += max(len(name)-len(strings.TrimLeftFunc(name, isLatin)), size)
	}
	token := p.rest[:n]
	p.rest = p.rest[n:]
	return token
}

func (p *parser) peek() string {
	ahead := *p
	return ahead.next()
}

// text sets words, and the formulas among them, up to the end or a closing brace.
func (p *parser) text(alphabet string, inBraces bool) (l Line) {
	defer func(old string) { p.alphabet = old }(p.alphabet)
	p.alphabet = ""
	special := `$\`
	if inBraces {
		special += "{}"
	}
	for {
		end := strings.IndexAny(p.rest+"$", special)
		words := Plain(strings.Map(func(char rune) rune { return inAlphabet(alphabet, char) }, p.rest[:end]), p.font)
		for i := 0; i < len(words.Glyphs) && alphabet == `\mathit`; i++ {
			words.Glyphs[i].Slant = slant
		}
		l.append(words)
		switch p.rest = p.rest[end:]; {
		case p.rest == "" || p.rest[0] == '}':
			return l
		case p.take("$$"):
			p.fail(errors.New("write a formula between single dollar signs"))
		case p.take("$"):
			if l.append(p.list()); !p.take("$") {
				p.fail(errors.New(`a $ or a brace has no partner; for a dollar sign write \$`))
			}
		case p.rest[0] == '{':
			l.append(p.textInBraces(alphabet))
		default: // a command, such as \% or \textbf
			part, _ := p.atom()
			l.append(part)
		}
	}
}

func (p *parser) textInBraces(alphabet string) Line {
	defer p.nest()()
	p.brace("{")
	l := p.text(alphabet, true)
	p.brace("}")
	return l
}

// nest counts one level, until its result is called.
func (p *parser) nest() (leave func()) {
	const deepest = 50
	if p.depth++; p.depth > deepest {
		p.fail(errors.New("it is nested too deeply"))
	}
	return func() { p.depth-- }
}

// list sets a formula up to a closing brace or a dollar sign.
func (p *parser) list() (l Line) {
	defer func(old string) { p.alphabet = old }(p.alphabet)
	previous := opening
	for token := p.peek(); token != "" && token != "}" && token != "$"; token = p.peek() {
		if alphabet, ok := switches[token]; ok {
			p.next()
			p.alphabet = cmp.Or(alphabet, p.alphabet)
			continue
		}
		var part Line
		kind := ordinary
		if token != "^" && token != "_" {
			part, kind = p.atom()
		}
		if kind == operator && previous != ordinary && previous != closing {
			kind = ordinary
		}
		if !p.script && l.Glyphs != nil {
			l.width += space(previous, kind)
		}
		l.append(p.scripts(part))
		previous = kind
	}
	p.rest = strings.TrimLeft(p.rest, " \t")
	return l
}

func space(a, b class) vg.Length {
	switch {
	case (a == relation) != (b == relation):
		return 4 * mu
	case a == operator || b == operator:
		return 3 * mu
	case a == punctuation, a == function && (b == ordinary || b == function), b == function && a != opening:
		return 3 * mu
	}
	return 0
}

// scripts adds the subscript and the superscript that follow base.
func (p *parser) scripts(base Line) Line {
	if token := p.peek(); token == `\limits` || token == `\nolimits` { // a label has no room above and below
		p.next()
	}
	parts := map[string]Line{}
	for mark := p.peek(); mark == "^" || mark == "_"; mark = p.peek() {
		if _, seen := parts[p.next()]; seen {
			p.fail(fmt.Errorf("%s comes twice in a row; use braces", mark))
		}
		parts[mark] = p.small(mark)
	}
	l, up, down := base, max(0.4*Em, base.top-0.4*Em), vg.Length(0.2*Em)
	if len(parts) == 2 {
		down = max(down, scriptScale*(parts["_"].top-parts["^"].bottom)+2*ruleWidth-up)
	}
	attach := func(mark string, at vg.Point) {
		if part, ok := parts[mark]; ok {
			l.put(part, at, scriptScale)
			l.width = max(l.width, at.X+scriptScale*part.width+mu/2)
		}
	}
	attach("_", geom.Pt(base.width, -down))
	attach("^", geom.Pt(base.width+mu, up))
	return l
}

// argument sets what a command applies to.
func (p *parser) argument(command string) Line {
	if slices.Contains([]string{"", "}", "$", "^", "_"}, p.peek()) {
		p.fail(fmt.Errorf("%s lacks its argument", command))
	}
	l, _ := p.atom()
	return l
}

// small is like argument, for one that will be scaled down.
func (p *parser) small(command string) Line {
	defer func(old bool) { p.script = old }(p.script)
	p.script = true
	return p.argument(command)
}

// atom sets a symbol, a group in braces, or a command with its arguments.
func (p *parser) atom() (l Line, kind class) {
	defer p.nest()()
	token := p.next()
	if width, ok := spaces[token]; ok {
		return Line{width: width * mu}, ordinary
	}
	if _, ok := alphabets[token]; ok {
		defer func(old string) { p.alphabet = old }(p.alphabet)
		if p.alphabet = token; token == `\operatorname` {
			kind = function
			p.take("*")
		}
		return p.argument(token), kind
	}
	if alphabet, ok := textAlphabets[token]; ok {
		return p.textInBraces(alphabet), ordinary
	}
	if mark, ok := accents[token]; ok {
		l = p.argument(token)
		l.accent(find(nil, mark))
		return l, ordinary
	}
	switch token {
	case "":
	case "{":
		l = p.list()
		p.brace("}")
	case `\frac`, `\tfrac`, `\dfrac`:
		l = fraction(p.small(token), p.small(token))
	case `\sqrt`:
		if p.peek() == "[" {
			p.fail(errors.New(`\sqrt[n] is not supported; write a power`))
		}
		l = root(p.argument(token))
	case `\overline`:
		l = p.argument(token)
		l.rule(0, l.width, l.top+1.5*ruleWidth)
	case `\underline`:
		l = p.argument(token)
		l.bottom -= 2.5 * ruleWidth
		l.rule(0, l.width, l.bottom)
	case `\prime`: // TeX's is large and low, to be made a superscript
		l.put(single(find(p.font, '′'), 0), geom.Pt(0, -0.4*Em/scriptScale), 1/scriptScale)
		l.width = l.Glyphs[0].Advance / scriptScale
	case `\bmod`:
		return Plain("mod", p.font), function
	case `\left`, `\middle`, `\right`, `\big`, `\bigl`, `\bigr`, `\Big`, `\Bigl`, `\Bigr`,
		`\bigg`, `\biggl`, `\biggr`, `\Bigg`, `\Biggl`, `\Biggr`: // a label has brackets of one size
		if !p.take(".") {
			return p.atom()
		}
	default:
		if name, ok := strings.CutPrefix(token, `\`); ok && symbols.FunctionNames.Has(name) {
			return Plain(name, p.font), function
		}
		return p.symbol(token)
	}
	return l, ordinary
}

func (p *parser) brace(want string) {
	if p.next() != want {
		p.fail(fmt.Errorf("a %s is missing", want))
	}
}

func (p *parser) symbol(token string) (Line, class) {
	char, ok := character(token)
	if !ok {
		p.fail(fmt.Errorf("%s is not supported", token))
		return Line{}, ordinary
	}
	var lean vg.Length
	if slices.Contains([]string{"", `\boldsymbol`, `\bm`}, p.alphabet) && (isLatin(char) || unicode.Is(unicode.Greek, char) && unicode.IsLower(char)) || p.alphabet == `\mathit` {
		lean = slant
	}
	font := p.font
	if char == '⋆' { // that of DejaVu Sans is a dot in a superscript
		font = mathematical()
	}
	l := single(find(font, inAlphabet(p.alphabet, char)), lean)
	l.Glyphs[0].At.X = -lean * axisHeight // it leans about its middle
	for _, mark := range p.rest {
		if !unicode.Is(unicode.Mn, mark) {
			break
		}
		l.accent(find(p.font, mark))
		p.take(string(mark))
	}
	return l, classOf(char)
}

// rule draws a bar whose lower edge is at y.
func (l *Line) rule(from, to, y vg.Length) {
	l.Rules = append(l.Rules, vg.Rectangle{Min: geom.Pt(from, y), Max: geom.Pt(to, y+ruleWidth)})
	l.top = max(l.top, y+ruleWidth)
}

func fraction(above, below Line) (l Line) {
	const gap = 2 * ruleWidth
	l.width = scriptScale*max(above.width, below.width) + 4*mu
	l.put(above, geom.Pt((l.width-scriptScale*above.width)/2, axisHeight+gap-scriptScale*above.bottom), scriptScale)
	l.put(below, geom.Pt((l.width-scriptScale*below.width)/2, axisHeight-gap-scriptScale*below.top), scriptScale)
	l.rule(mu, l.width-mu, axisHeight-ruleWidth/2)
	return l
}

func root(body Line) (l Line) {
	sign := single(find(nil, '√'), 0)
	top := max(body.top+2.5*ruleWidth, sign.top)
	scale := max((top-body.bottom)/(sign.top-sign.bottom), 1)
	l.put(sign, geom.Pt(0, top-scale*sign.top), scale)
	l.width = scale * sign.width
	l.append(body)
	l.rule(scale*sign.width-mu/2, l.width+mu, top-ruleWidth)
	l.width += mu
	return l
}
