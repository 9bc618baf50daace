// Package typeset is the text.Handler of figures. It draws text from outlines,
// so that the reader needs no font. Unlike text.Plain it places accents, wraps
// lines, and takes from another font what the first one lacks.
package typeset

import (
	"sync"

	"codeberg.org/go-fonts/dejavu/dejavumathtexgyre"
	"codeberg.org/go-fonts/dejavu/dejavusans"
	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/vg"

	"github.com/contraction-methods/contraction/pkg/show/internal/geom"
)

// Em is the size of the font in the units of glyphs and lines.
const Em = 2048

// Glyph is the shape of a character.
type Glyph struct {
	Char    rune
	Font    string // its PostScript name; empty if no font has the character
	Outline vg.Path
	Advance vg.Length
	bounds  vg.Rectangle
}

var sans, mathematical = compiledIn(dejavusans.TTF), compiledIn(dejavumathtexgyre.TTF)

func compiledIn(data []byte) func() *sfnt.Font {
	return sync.OnceValue(func() *sfnt.Font {
		f, err := sfnt.Parse(data)
		if err != nil {
			panic(err) // the data are part of the program
		}
		return f
	})
}

type glyphKey struct {
	first *sfnt.Font
	char  rune
}

var glyphs sync.Map // glyphKey to *Glyph

// find returns a character from the first font that has it: the given one, which
// may be nil, those that are compiled in, or one of the machine's.
func find(first *sfnt.Font, char rune) *Glyph {
	if g, ok := glyphs.Load(glyphKey{first, char}); ok {
		return g.(*Glyph)
	}
	for _, f := range []func() *sfnt.Font{func() *sfnt.Font { return first }, sans, mathematical} {
		if g := load(f(), char); g != nil {
			glyphs.Store(glyphKey{first, char}, g)
			return g
		}
	}
	return findInstalled(char)
}

// load returns nil if the font has no outline for the character.
func load(f *sfnt.Font, char rune) *Glyph {
	if f == nil {
		return nil
	}
	index, err := f.GlyphIndex(nil, char)
	if err != nil || index == 0 {
		return nil
	}
	segments, err := f.LoadGlyph(nil, index, fixed.I(Em), nil)
	if err != nil {
		return nil
	}
	advance, err := f.GlyphAdvance(nil, index, fixed.I(Em), font.HintingNone)
	if err != nil {
		return nil
	}
	g := &Glyph{Char: char, Advance: vg.Length(advance.Round())}
	if g.Font, _ = f.Name(nil, sfnt.NameIDPostScript); g.Font == "" {
		g.Font = "Unnamed"
	}
	at := func(p fixed.Point26_6) vg.Point { return geom.Pt(vg.Length(p.X.Round()), vg.Length(-p.Y.Round())) }
	for _, s := range segments {
		switch s.Op {
		case sfnt.SegmentOpMoveTo:
			g.Outline.Move(at(s.Args[0]))
		case sfnt.SegmentOpLineTo:
			g.Outline.Line(at(s.Args[0]))
		case sfnt.SegmentOpQuadTo:
			g.Outline.QuadTo(at(s.Args[0]), at(s.Args[1]))
		case sfnt.SegmentOpCubeTo:
			g.Outline.CubeTo(at(s.Args[0]), at(s.Args[1]), at(s.Args[2]))
		}
	}
	a, b := at(segments.Bounds().Min), at(segments.Bounds().Max)
	g.bounds = vg.Rectangle{Min: geom.Pt(a.X, b.Y), Max: geom.Pt(b.X, a.Y)}
	return g
}
