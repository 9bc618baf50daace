package show

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"image"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"github.com/contraction-methods/contraction/pkg/set"
	"github.com/contraction-methods/contraction/pkg/show/internal/typeset"
)

func manyLines(n int) *Figure {
	f := Plot("x", "y")
	for i := range n {
		f.Line(fmt.Sprint("series ", i), nil, vec{0, float64(i)})
	}
	return f
}

func TestPageSizeIncludesTheLegend(t *testing.T) {
	for _, f := range []*Figure{manyLines(1), manyLines(7), Grid(2, manyLines(2), manyLines(1), manyLines(0)).Title("three")} {
		f.PageSize(4*vg.Inch, 4.25*vg.Inch).FontSize(8)
		if got := pictureOf(t, saved(t, f.Save, "f.png")).Bounds().Max; got != image.Pt(4*384, 4.25*384) {
			t.Errorf("the PNG is %v", got)
		}
		path := saved(t, f.Save, "f.pdf")
		if info := run(t, "poppler-utils", "pdfinfo", path); !strings.Contains(info, "288 x 306 pts") {
			t.Error(info)
		}
		if text := run(t, "poppler-utils", "pdftotext", path, "-"); !strings.Contains(text, "series 0") {
			t.Errorf("the page has %q", text)
		}
	}
}

func TestFontSizeAndLineWidthAreInPoints(t *testing.T) {
	f := Row(square2().Text("H", vec{0, 1}, Color(1)).Line("", vec{-1, 1}, vec{0, 0}, Color(2))).FontSize(60).LineWidth(6)
	img := pictureOf(t, saved(t, f.Save, "f.png"))
	const dots, capital = 192.0 / 72, 0.729 // to a point, and the height of DejaVu's capitals
	if letter, line := extent(img, lettering(vermilion)).Dy(), extent(img, green).Dy(); math.Abs(float64(letter)-60*capital*dots) > 2 || math.Abs(float64(line)-6*dots) > 1 {
		t.Errorf("a capital is %d pixels high, and a line %d", letter, line)
	}
}

func TestLegendPlaces(t *testing.T) {
	figure := func(place LegendPlace) *Figure {
		return Plot("x", "y").Line("a", nil, nil, Color(1), Thick).Legend(place)
	}
	for place, corner := range map[LegendPlace]image.Point{LegendTopLeft: {0, 0}, LegendTopRight: {3, 0}, LegendBottomLeft: {0, 3}, LegendBottomRight: {3, 3}} {
		for _, img := range []image.Image{imageOf(t, figure(place)), savedByGonum(t, mustPlot(t, figure(place)), 400, 300, "f.png")} {
			legend, size := extent(img, vermilion), img.Bounds().Size()
			if got := image.Pt(4*legend.Min.X/size.X, 4*legend.Min.Y/size.Y); legend.Empty() || got != corner {
				t.Errorf("place %d: the legend covers %v of %v", place, legend, size)
			}
		}
		if img := imageOf(t, figure(place)); !extent(img, vermilion).In(extent(img, frameColor).Inset(6)) {
			t.Errorf("place %d is not inside the frame", place)
		}
	}
	if slices.Contains(textsOf(t, Row(figure(LegendNone), figure(LegendNone))), "a") {
		t.Error("LegendNone shows a legend")
	}
}

func TestDollarsAreTeXOnlyOnRequest(t *testing.T) {
	if !bytes.Equal(svgOf(t, Plot("cost in $ per unit, $5", "").Alt("-")), bytes.ReplaceAll(svgOf(t, Plot(`cost in \$ per unit, \$5`, "").Alt("-").TeX()), []byte(`\$`), []byte("$"))) {
		t.Error("dollar signs were set as a formula")
	}
}

// strays counts the dark pixels of a, and those that have none of b within two pixels.
func strays(a, b image.Image) (dark, stray int) {
	for y := range a.Bounds().Dy() {
		for x := range a.Bounds().Dx() {
			if nrgba(a.At(x, y)).G > 100 {
				continue
			}
			matched := false
			for i := range 25 {
				c := nrgba(b.At(x+i%5-2, y+i/5-2))
				matched = matched || c.A > 0 && c.G < 160
			}
			if dark++; !matched {
				stray++
			}
		}
	}
	return dark, stray
}

// checkPDF compares what Poppler finds in a PDF file with the figure's PNG and its words.
func checkPDF(t *testing.T, f *Figure, words ...string) {
	t.Helper()
	path := saved(t, f.Save, "f.pdf")
	pictures := []image.Image{pictureOf(t, saved(t, f.Save, "f.png")), pictureOf(t, path)}
	for i, name := range []string{"PNG", "PDF"} {
		if dark, stray := strays(pictures[i], pictures[1-i]); dark == 0 || stray > 0 {
			t.Errorf("%d of %d dark pixels are in the %s alone", stray, dark, name)
		}
	}
	text := run(t, "poppler-utils", "pdftotext", path, "-")
	for _, word := range words {
		if !strings.Contains(text, word) {
			t.Errorf("%q is not in %q", word, text)
		}
	}
	for _, line := range strings.Split(strings.TrimSpace(run(t, "poppler-utils", "pdffonts", path)), "\n")[2:] {
		if !strings.Contains(line, "yes yes yes") || strings.Contains(line, "Type 3") {
			t.Errorf("a font is not an embedded subset with a Unicode map: %s", line)
		}
	}
}

func TestAPDFHasRealText(t *testing.T) {
	checkPDF(t, square2().Text("step size β ≤ ‖A‖²\n$\\frac{\\mathcal{A}}{x^2}$", vec{0, 0}).FontSize(30).TeX(), "step size β ≤ ‖A‖²", "𝒜")
	checkPDF(t, Row(square2().Set("the set Ω", set.Ball{Radius: 2}), Heatmap(mat.NewDense(2, 2, vec{0, 9, 0, 1}))), "the set Ω", "column")
	p := plot.New()
	p.Title.Text = "gonum’s λ"
	checkPDF(t, From(p).Size(400, 100).FontSize(24), p.Title.Text)
}

func TestChinese(t *testing.T) {
	// Both are collections. One has TrueType outlines, and one PostScript outlines.
	for debian, folder := range map[string]string{"fonts-wqy-microhei": "/usr/share/fonts/truetype/wqy", "fonts-noto-cjk": "/usr/share/fonts/opentype/noto"} {
		t.Run(debian, func(t *testing.T) {
			if files, _ := filepath.Glob(folder + "/*.ttc"); files == nil {
				lacking(t, "the package "+debian)
			}
			t.Setenv(typeset.FoldersVariable, folder)
			one := extent(imageOf(t, square2().Text("一", vec{0, 0}, Color(1)).FontSize(60)), lettering(vermilion))
			if one.Dx() < 60 || one.Dy() > 10 {
				t.Errorf("一 is one level stroke, but it covers %v", one)
			}
			f := square2().Text("收敛速度 ρ", vec{0, 0}).FontSize(30)
			if checkPDF(t, f, "收敛速度"); bytes.Contains(svgOf(t, f), []byte("<text")) {
				t.Error("the SVG needs the reader's fonts")
			}
		})
	}
}

func TestACharacterThatNoFontHas(t *testing.T) {
	t.Setenv(typeset.FoldersVariable, t.TempDir())
	f := Heatmap(mat.NewDense(1, 1, nil)).Title("收")
	_, err := f.Plot()
	for _, err := range []error{err, f.Save(filepath.Join(t.TempDir(), "f.png")), f.Save(filepath.Join(t.TempDir(), "f.pdf"))} {
		if err == nil || !strings.Contains(err.Error(), "'收' (U+6536)") || !strings.Contains(err.Error(), "fonts-noto-cjk") {
			t.Errorf("got %v", err)
		}
	}
	s := fakeScreen(t, true)
	if f.Show(); len(s.shown) != 1 || !strings.Contains(fmt.Sprint(s.shown[0].Data), ">收</text>") {
		t.Errorf("Show does not leave it to the viewer: %s", &s.stderr)
	}
}

func TestTableAsCSV(t *testing.T) {
	cells := []any{"=1+1", " @SUM(A1)", "-2+3", "+x", "-1.5e-3", -7, -math.Pi, inf, `a,"b"`, nil, "-5 %"}
	want := []string{"'=h", "'=1+1", "' @SUM(A1)", "'-2+3", "'+x", "-1.5e-3", "-7", "-3.141592653589793", "Inf", `a,"b"`, "", "-5 %"}
	table := Table("=h")
	for _, c := range cells {
		table.Row(c)
	}
	data, _ := os.ReadFile(saved(t, table.Save, "t.csv"))
	if rows, err := csv.NewReader(bytes.NewReader(data)).ReadAll(); err != nil || !slices.Equal(slices.Concat(rows...), want) {
		t.Errorf("got %q, error %v", rows, err)
	}
	for want, err := range map[string]error{
		".csv or .tex": table.Save(filepath.Join(t.TempDir(), "t.xlsx")), "row 1": Table("a").Row().Save(filepath.Join(t.TempDir(), "t.csv")),
		"no columns": Table().Save(filepath.Join(t.TempDir(), "t.tex")),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v; want %s", err, want)
		}
	}
}

func TestTableAsLaTeX(t *testing.T) {
	table := Table("method", "gain").Row(`[a] \input{x} & $5 #1 50% <b>`, -0.5).Row("*PC-II, γ = 1, ‖λ̃ᵏ − u₁‖² ≤ 10⁻⁶", 12.0).Row("a_b^c~ Ye–Yuan --", nil).
		Row(`"q" A⊤ ∈ ℝⁿ, x∗ ≪ ∆ ✓`, -inf)
	if got := latexText("10⁻¹² x₁²"); got != "10$^{-12}$ x$_{1}$$^{2}$" {
		t.Errorf("scripts are %s", got)
	}
	dir := filepath.Dir(saved(t, table.Save, "t.tex"))
	t.Chdir(dir)
	if err := os.WriteFile("paper.tex", []byte(`\documentclass{article}\begin{document}\input{t}\end{document}`), 0o600); err != nil {
		t.Fatal(err)
	}
	run(t, "texlive-latex-base", "pdflatex", "-interaction=nonstopmode", "-halt-on-error", "paper.tex")
	text := strings.Join(strings.Fields(run(t, "poppler-utils", "pdftotext", "-layout", "paper.pdf", "-")), "")
	for _, want := range []string{`[a]\input{x}&$5#150%<b>−0.5`, "*PC-II,γ=1", "≤10−6", "Ye–Yuan--", `"q"`, "−Inf"} {
		if !strings.Contains(text, want) {
			t.Errorf("%s is not in %s", want, text)
		}
	}
}

func TestThinLinesKeepTheirMarkers(t *testing.T) {
	img := pictureOf(t, saved(t, square2().Scatter("", vec{0}, vec{0}, Color(2)).LineWidth(0.35).Save, "f.png"))
	if width := float64(extent(img, green).Dx()) * 72 / 192; width < 1.8 || width > 3 {
		t.Errorf("a marker is %.1f points wide", width)
	}
}
