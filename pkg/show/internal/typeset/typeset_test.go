package typeset

import (
	"cmp"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/contraction-methods/contraction/pkg/internal/seeded"
	"github.com/contraction-methods/contraction/pkg/show/internal/geom"
)

func TestTheFontHasTheNotationOfTheCourse(t *testing.T) {
	const notation = "αβγδεζηθκλμνξπρστφχψωΓΔΘΛΣΦΨΩϕũỹ₀₁₂₃₄₅₆₇₈₉ᵢⱼₖₙₓ₊₋⁰¹²³⁴⁵⁶⁷⁸⁹ᵏⁿⁱ⁺⁻ᵀ‖·−×±≥≤≈≠∇∂√∞∈∉⊂∩⊥⟨⟩→ℓℝ½′…\u0303\u0302\u0304"
	for _, char := range notation {
		if g := load(sans(), char); g == nil || len(g.Outline) == 0 {
			t.Errorf("the font lacks %c", char)
		}
	}
}

func TestAnAccentSitsOverItsLetter(t *testing.T) {
	for _, s := range []string{"x̃", "λ̃", "W̃"} {
		line := Plain(s, nil)
		letter, accent := line.Glyphs[0].bounds, line.Glyphs[1].bounds.Add(line.Glyphs[1].At)
		off, gap := (accent.Min.X+accent.Max.X-letter.Min.X-letter.Max.X)/2, accent.Min.Y-letter.Max.Y
		if math.Abs(off.Points()) > 1 || gap <= 0 || gap > Em/8 || line.width != line.Glyphs[0].Advance {
			t.Errorf("%s: off centre by %v, gap %v, width %v", s, off, gap, line.width)
		}
	}
}

func TestLinesBreakBetweenWords(t *testing.T) {
	h := Handler{TeX: true, Wrap: Plain("one two", nil).width / Em}
	for s, want := range map[string][]string{
		"one two three\nfour": {"one two", "three", "four"}, "so $a + b + c + d$ is": {"so", "$a + b + c + d$", "is"},
		`\$100 or \$200`: {`\$100 or`, `\$200`}, "迭代的次数": {"迭代的次", "数"}, "": nil,
		`so \(a + b + c + d\)`: {"so", "$a + b + c + d$"},
	} {
		if got := h.Lines(s); !slices.Equal(got, want) {
			t.Errorf("got %q; want %q", got, want)
		}
	}
}

// Each character is followed by ^ if it is raised, and by _ if it is lowered.
func TestTeX(t *testing.T) {
	for source, want := range map[string]string{
		`$\|u^k-u^*\|^2$`: "‖uk^−u∗^‖2^", `$\beta_k$`: "βk_", `$\frac{1}{k}$`: "1^k_", `$10^{-6}$`: "10−^6^", `$\tilde\lambda$`: "λ\u0303^",
		`$x_i^2$ or \$5`: "xi_2^ or $5", `$\mathbb{R}^n\mathcal L$`: "ℝn^ℒ", `$\log\left(a \le b\right)$`: "log(a≤b)", `$\text{if } γ$`: "if γ",
		`50 % of a_b {c}`: "50 % of a_b {c}", `error (\%), R\&D`: "error (%), R&D", `\textbf{a 1} b`: "𝗮 𝟭 b", `$\text{a {b} c}$`: "a b c",
		`$\operatorname*{argmin}_x$`: "argminx_", `$\displaystyle\sum\limits_i$`: "∑i_", `${\cal L}L{\bf x}$`: "ℒL𝘅", `$\dfrac12$`: "1^2_",
		`$\bm\lambda\mathbf{\Sigma 1}$`: "𝝺𝝨𝟭", `$\mathbb1\mathfrak{gR}\mathtt a$`: "𝟙𝔤ℜ𝚊", `$x^\prime$`: "x′", `$A\setminus B\coloneqq\bigg(k\bmod2$`: "A∖B≔(kmod2",
	} {
		l, got := withTeX(source, nil), ""
		for _, g := range l.Glyphs {
			got += string(g.Char) + map[int]string{1: "^", -1: "_"}[cmp.Compare(g.At.Y, 0)]
			if g.Font == "" {
				t.Errorf("%s: no font has %c", source, g.Char)
			}
		}
		if got != want || l.Err != nil {
			t.Errorf("%s gives %q, error %v; want %q", source, got, l.Err, want)
		}
	}
	if l := withTeX(`$\frac{1}{k}$`, nil); len(l.Rules) != 1 {
		t.Errorf("a fraction has the bars %v", l.Rules)
	}
	if sign, difference := withTeX(`$a=-b$`, nil), withTeX(`$a-b=$`, nil); sign.width >= difference.width {
		t.Error("a sign has the space of a subtraction")
	}
}

func TestTeXThatCannotBeSet(t *testing.T) {
	for source, want := range map[string]string{
		`$5`: "no partner", `$x}$`: "no partner", `${x$`: "} is missing", `$\begin{matrix}$`: `\begin is not supported`, `$x^$`: "^ lacks its argument",
		`$x_1_2$`: "twice", `$\frac1$`: `\frac lacks`, `$\sqrt[3]x$`: "not supported", `$a & b$`: "& is not", `$\`: "not supported",
		"$" + strings.Repeat("{", 1e5): "too deeply", `$$x^2$$`: "single dollar", `a \foo`: `\foo is not`, `\text` + strings.Repeat("{", 1e5): "too deeply",
	} {
		if err := withTeX(source, nil).Err; err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.20s: got %.100v; want %s", source, err, want)
		}
	}
}

func TestAnyTeXIsSetOrRefused(t *testing.T) {
	tokens := strings.Fields(`$ $ { } ^ _ \ x 1 - \frac \sqrt \hat \text \left \mathbb \overline \, \alpha λ̃ . \$`)
	seeded.Check(t, func(t *rapid.T) {
		source := "$" + strings.Join(rapid.SliceOf(rapid.SampledFrom(tokens)).Draw(t, "tokens"), " ") + "$"
		if l := withTeX(source, nil); !geom.Finite(geom.Pt(l.width, l.top-l.bottom)) || l.Text != source {
			t.Fatalf("got %+v", l)
		}
	})
}

func TestChineseFontsOfEachSystemComeFirst(t *testing.T) {
	for _, name := range []string{"opentype/noto/NotoSansCJK-Regular.ttc", "Hiragino Sans GB.ttc", "MSYH.TTC"} {
		dir := t.TempDir()
		want := filepath.Join(dir, name)
		if err := cmp.Or(os.MkdirAll(filepath.Dir(want), 0o700), os.WriteFile(want, nil, 0o600), os.WriteFile(filepath.Join(dir, "Arial.ttf"), nil, 0o600)); err != nil {
			t.Fatal(err)
		}
		if got := fontFiles([]string{filepath.Join(dir, "absent"), dir}); len(got) != 2 || got[0] != want {
			t.Errorf("got %q", got)
		}
		if t.Setenv(FoldersVariable, dir); find(nil, '收').Font != "" {
			t.Error("an empty file served as a font")
		}
	}
}
