package show

import (
	"cmp"
	"image/color"
	"math"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/contraction-methods/contraction/pkg/show/internal/geom"
	"github.com/contraction-methods/contraction/pkg/show/internal/typeset"
)

const px = geom.Pixel

// The sizes of text, unless FontSize scales them.
const (
	titleSize = 14 * px
	labelSize = 13 * px
	smallSize = 12 * px
	tickSize  = 11.5 * px
)

// theme holds the settings that a grid hands down to its panels. Zero is not set.
type theme struct {
	fontSize, lineWidth vg.Length
	legend              LegendPlace
	tex                 bool
}

// FontSize sets the size of the axes' names and of labels, in points; it is 9.75
// without it. The title, the legend and the ticks keep their proportions.
func (f *Figure) FontSize(size vg.Length) *Figure {
	if !(size >= 3 && size <= 72) {
		return f.fail("FontSize is %v; it must be from 3 to 72 points", size)
	}
	f.theme.fontSize = size
	return f
}

// LineWidth sets the width of a line of data, in points; it is about 1.4 without
// it. Other lines and dashes keep their proportions; markers shrink less, to keep
// their shapes.
func (f *Figure) LineWidth(width vg.Length) *Figure {
	if !(width >= 0.1 && width <= 10) {
		return f.fail("LineWidth is %v; it must be from 0.1 to 10 points", width)
	}
	f.theme.lineWidth = width
	return f.notGiven("LineWidth")
}

// TeX sets what stands between dollar signs as mathematics, in all text of the
// figure: `$\|u^k - u^*\|^2$`. A dollar sign itself is then `\$`. What cannot
// be set is a mistake.
func (f *Figure) TeX() *Figure {
	f.theme.tex = true
	return f
}

// within fills in what t leaves open from the theme of its grid.
func (t theme) within(grid theme) theme {
	return theme{cmp.Or(t.fontSize, grid.fontSize), cmp.Or(t.lineWidth, grid.lineWidth), cmp.Or(t.legend, grid.legend), t.tex || grid.tex}
}

// font scales a length that goes with the size of text.
func (t theme) font(size vg.Length) vg.Length { return size * cmp.Or(t.fontSize/labelSize, 1) }

// stroke scales a length that goes with the width of lines.
func (t theme) stroke(size vg.Length) vg.Length { return size * cmp.Or(t.lineWidth/lineWidth, 1) }

// markerSize is like stroke, for the radius of a marker.
func (t theme) markerSize(radius vg.Length) vg.Length {
	return max(t.stroke(radius), radius*vg.Length(math.Sqrt(min(t.stroke(1).Points(), 1))))
}

func (t theme) handler() *typeset.Handler { return &typeset.Handler{TeX: t.tex} }

func (t theme) text(size vg.Length, c color.Color) (style text.Style) {
	t.restyle(&style, size, c)
	return style
}

// restyle sets all of a style but its alignment.
func (t theme) restyle(style *text.Style, size vg.Length, c color.Color) {
	style.Font, style.Color, style.Handler = font.From(typeset.Sans, t.font(size)), c, t.handler()
}

// pen returns the style of k for lines that normally have the given width.
func (t theme) pen(k appearance, width vg.Length) draw.LineStyle {
	style := draw.LineStyle{Color: k.color, Width: t.stroke(k.scaled(width))}
	for _, d := range dashPatterns[k.dash] {
		style.Dashes = append(style.Dashes, d*max(style.Width, t.stroke(1.6*px)))
	}
	return style
}

func (t theme) framePen() draw.LineStyle { return t.pen(appearance{color: frameColor}, px) }

func (t theme) glyph(k appearance, radius vg.Length) draw.GlyphStyle {
	return draw.GlyphStyle{Color: k.color, Radius: t.markerSize(radius), Shape: k.marker}
}

func (t theme) ring(k appearance, width, radius vg.Length, fill color.Color) draw.GlyphStyle {
	return draw.GlyphStyle{Radius: t.markerSize(radius), Shape: ring{t.pen(k, width), fill}}
}
