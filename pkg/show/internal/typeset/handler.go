package typeset

import (
	"image/color"
	"math"
	"strings"
	"unicode"

	"golang.org/x/image/font/sfnt"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/contraction-methods/contraction/pkg/show/internal/geom"
)

// Sans is the font of figures.
var Sans = font.Font{Typeface: "DejaVu", Variant: "Sans"}

// The room of a line above and below its baseline, which centres a digit.
const ascent, descent = 1.035 * Em, 0.315 * Em

// HaloWidth is the width of the white stroke beneath text that has a halo.
const HaloWidth = 0.23 * Em

// Handler is a text.Handler.
type Handler struct {
	Fonts *font.Cache // for fonts other than Sans; nil is font.DefaultCache
	TeX   bool        // sets what stands between dollar signs as mathematics
	Halo  bool        // adds a white rim, to stand out from what lies beneath
	Wrap  vg.Length   // the greatest width of a line, in multiples of the font's size; 0 is none
}

// Writer is a canvas that keeps text as text. Any other canvas gets outlines.
type Writer interface {
	// Write draws a line in the current colour; place maps its points to the canvas.
	Write(line Line, place func(vg.Point) vg.Point, halo bool)
}

// Backend returns the canvas that c draws on in the end.
func Backend(c vg.Canvas) vg.Canvas {
	switch c := c.(type) {
	case draw.Canvas:
		return Backend(c.Canvas)
	case *draw.Canvas:
		return Backend(c.Canvas)
	}
	return c
}

// Cache implements text.Handler.
func (h *Handler) Cache() *font.Cache {
	if h.Fonts == nil {
		return font.DefaultCache
	}
	return h.Fonts
}

// Extents implements text.Handler. With no descent in them, gonum/plot shifts
// no text, and each fills exactly the rectangle that its style reports.
func (*Handler) Extents(f font.Font) font.Extents {
	height := (ascent + descent) * f.Size / Em
	return font.Extents{Ascent: height, Height: height}
}

// dollars rewrites LaTeX's other way to mark a formula.
var dollars = strings.NewReplacer(`\(`, "$", `\)`, "$")

// Lines implements text.Handler. It breaks at line feeds, and between words
// where a line would be too wide.
func (h *Handler) Lines(s string) (lines []string) {
	if h.TeX {
		s = dollars.Replace(s)
	}
	for paragraph := range strings.Lines(s) {
		paragraph = strings.TrimRight(paragraph, "\r\n")
		start, end, inFormula, previous := 0, 0, false, ' '
		for i, char := range paragraph + " " {
			if h.Wrap > 0 && (i == len(paragraph) || !inFormula && (char == ' ' || unicode.Is(unicode.Han, char))) {
				if end > start && h.set(paragraph[start:i], Sans).width > h.Wrap*Em {
					lines = append(lines, paragraph[start:end])
					start = i - len(strings.TrimLeft(paragraph[end:i], " "))
				}
				end = i
			}
			inFormula = inFormula != (h.TeX && char == '$' && previous != '\\')
			previous = char
		}
		lines = append(lines, paragraph[start:])
	}
	return lines
}

func (h *Handler) set(s string, f font.Font) Line {
	var first *sfnt.Font
	if f.Typeface != Sans.Typeface {
		first = h.Cache().Lookup(f, f.Size).Face
	}
	if h.TeX {
		return withTeX(s, first)
	}
	return Plain(s, first)
}

func (l Line) room() (above, below vg.Length) {
	return max(ascent, l.top), max(descent, -l.bottom)
}

// Box implements text.Handler.
func (h *Handler) Box(s string, f font.Font) (width, height, depth vg.Length) {
	l := h.set(s, f)
	above, below := l.room()
	return l.width * f.Size / Em, above * f.Size / Em, below * f.Size / Em
}

// Draw implements text.Handler.
func (h *Handler) Draw(c vg.Canvas, s string, style text.Style, at vg.Point) {
	style.Handler = h
	unit := style.Font.Size / Em
	right, up := geom.Polar(unit, style.Rotation), geom.Polar(unit, style.Rotation+math.Pi/2)
	y := style.Height(s) / unit * vg.Length(1+style.YAlign)
	for _, part := range h.Lines(s) {
		l := h.set(part, style.Font)
		above, below := l.room()
		origin := geom.Pt(l.width*vg.Length(style.XAlign), y-above)
		y -= above + below
		place := func(p vg.Point) vg.Point { return at.Add(right.Scale(origin.X + p.X)).Add(up.Scale(origin.Y + p.Y)) }
		c.SetColor(style.Color)
		if w, ok := Backend(c).(Writer); ok {
			w.Write(l, place, h.Halo)
		} else {
			Outline(c, l, place, h.Halo)
		}
	}
}

// Outline draws a line as shapes. A character that no font has is left to the canvas.
func Outline(c vg.Canvas, l Line, place func(vg.Point) vg.Point, halo bool) {
	size := geom.Norm(place(geom.Pt(Em, 0)).Sub(place(vg.Point{})))
	if path := l.Path(place); path != nil {
		if halo {
			c.Push()
			c.SetColor(color.White)
			c.SetLineWidth(HaloWidth * size / Em)
			c.SetLineDash(nil, 0)
			c.Stroke(path)
			c.Pop()
		}
		c.Fill(path)
	}
	for _, g := range l.Glyphs {
		if g.Font == "" {
			c.FillString(font.Face{Font: font.From(Sans, size*g.Scale), Face: sans()}, place(g.At), string(g.Char))
		}
	}
}
