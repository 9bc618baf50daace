package typeset

import (
	"unicode"

	"golang.org/x/image/font/sfnt"
	"gonum.org/v1/plot/vg"

	"github.com/contraction-methods/contraction/pkg/show/internal/geom"
)

// Line is a line of text, or a part of one, that starts at the origin.
type Line struct {
	Text   string
	Glyphs []Placed
	Rules  []vg.Rectangle // such as the bar of a fraction
	Err    error          // why its TeX could not be set

	width, top, bottom vg.Length
}

// Placed is a glyph in a line.
type Placed struct {
	*Glyph
	At           vg.Point
	Scale, Slant vg.Length
}

// Map takes a point of the glyph's outline to the line.
func (g Placed) Map(p vg.Point) vg.Point {
	return g.At.Add(geom.Pt(p.X+g.Slant*p.Y, p.Y).Scale(g.Scale))
}

// Plain sets s as it stands, in the given font if that is not nil.
func Plain(s string, first *sfnt.Font) Line {
	l := Line{Text: s}
	var letter Line // the last one, with its accents
	for _, char := range s {
		if unicode.IsControl(char) {
			char = ' '
		}
		if g := find(first, char); unicode.Is(unicode.Mn, char) && letter.Glyphs != nil {
			letter.accent(g)
		} else {
			l.append(letter)
			letter = single(g, 0)
		}
	}
	l.append(letter)
	return l
}

func single(g *Glyph, slant vg.Length) Line {
	return Line{Glyphs: []Placed{{Glyph: g, Scale: 1, Slant: slant}}, width: g.Advance, top: g.bounds.Max.Y, bottom: g.bounds.Min.Y}
}

// put copies part into l, scaled and with its origin at a point. It leaves the width.
func (l *Line) put(part Line, at vg.Point, scale vg.Length) {
	for _, g := range part.Glyphs {
		g.At, g.Scale = at.Add(g.At.Scale(scale)), g.Scale*scale
		l.Glyphs = append(l.Glyphs, g)
	}
	for _, r := range part.Rules {
		l.Rules = append(l.Rules, vg.Rectangle{Min: r.Min.Scale(scale), Max: r.Max.Scale(scale)}.Add(at))
	}
	l.top, l.bottom = max(l.top, at.Y+scale*part.top), min(l.bottom, at.Y+scale*part.bottom)
}

func (l *Line) append(part Line) {
	l.put(part, geom.Pt(l.width, 0), 1)
	l.width += part.width
}

// accent centres a mark over l, however tall: x̃ and λ̃ have no glyphs of their own.
func (l *Line) accent(mark *Glyph) {
	middle := func(g *Glyph) vg.Length { return (g.bounds.Min.X + g.bounds.Max.X) / 2 }
	at := geom.Pt(l.width/2, 0)
	if len(l.Glyphs) > 0 && l.Glyphs[0].Advance == l.width {
		at.X = l.Glyphs[0].Map(geom.Pt(middle(l.Glyphs[0].Glyph), l.top)).X
	}
	if at.X -= middle(mark); mark.bounds.Min.Y > Em/2 {
		at.Y = l.top + Em/14 - mark.bounds.Min.Y
	}
	l.put(single(mark, 0), at, 1)
}

// Path returns the outline of the whole line, moved by an affine map.
func (l Line) Path(move func(vg.Point) vg.Point) (path vg.Path) {
	for _, g := range l.Glyphs {
		path = append(path, geom.MapPath(g.Outline, func(p vg.Point) vg.Point { return move(g.Map(p)) })...)
	}
	for _, r := range l.Rules {
		path = append(path, geom.MapPath(r.Path(), move)...)
	}
	return path
}
