package show

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/contraction-methods/contraction/pkg/show/internal/geom"
)

// The first six are the colours of Okabe and Ito that show well on white.
var (
	blue      = rgb(0x00, 0x72, 0xb2)
	vermilion = rgb(0xd5, 0x5e, 0x00)
	green     = rgb(0x00, 0x9e, 0x73)
	pink      = rgb(0xcc, 0x79, 0xa7)
	orange    = rgb(0xe6, 0x9f, 0x00)
	sky       = rgb(0x56, 0xb4, 0xe9)
	indigo    = rgb(0x33, 0x22, 0x88)
	brown     = rgb(0x7a, 0x4a, 0x1e)
	palette   = []color.NRGBA{blue, vermilion, green, pink, orange, sky, indigo, brown}

	// widePalette adds black and three of Paul Tol's muted colours.
	widePalette = slices.Concat(palette, []color.NRGBA{rgb(0x88, 0x22, 0x55), rgb(0x99, 0x99, 0x33), ink, rgb(0xaa, 0x44, 0x99)})

	ink        = rgb(0x22, 0x22, 0x22)
	softInk    = rgb(0x55, 0x55, 0x55)
	gray       = rgb(0x85, 0x85, 0x85)
	slate      = rgb(0x5b, 0x7f, 0xa3)
	fieldColor = rgb(0xa4, 0xab, 0xb3)
	frameColor = rgb(0xbb, 0xbb, 0xbb)
	gridColor  = rgb(0xeb, 0xeb, 0xeb)
	white      = rgb(0xff, 0xff, 0xff)
)

func rgb(r, g, b uint8) color.NRGBA { return color.NRGBA{R: r, G: g, B: b, A: 255} }

// tint returns the translucent colour that fills a region outlined in c.
func tint(c color.NRGBA) color.NRGBA {
	c.A = 40
	return c
}

// lettering darkens c enough for small text on white.
func lettering(c color.NRGBA) color.NRGBA { return blend(c, ink, 0.2) }

func blend(a, b color.NRGBA, t float64) color.NRGBA {
	mix := func(a, b uint8) uint8 { return uint8(math.Round((1-t)*float64(a) + t*float64(b))) }
	return rgb(mix(a.R, b.R), mix(a.G, b.G), mix(a.B, b.B))
}

type dash int

const (
	solid dash = iota
	dashed
	dashDot
	dotted
	longDash
	dashDotDot
	dashCount
)

// dashPatterns are in line widths.
var dashPatterns = [dashCount][]vg.Length{
	dashed:     {3.5, 2},
	dashDot:    {5, 1.5, 1, 1.5},
	dotted:     {1, 1.5},
	longDash:   {8, 2},
	dashDotDot: {4, 1.5, 1, 1.5, 1, 1.5},
}

type marker int

const (
	disc marker = iota
	square
	triangle
	diamond
	markerCount // those above are handed out to series
	wedge       // points down, at a value below a logarithmic axis
)

// DrawGlyph draws the marker so that it looks as large as a disc of the same
// radius. Package draw has no diamond, and no triangle that points down.
func (m marker) DrawGlyph(c *draw.Canvas, style draw.GlyphStyle, p vg.Point) {
	polygon := func(corners int, radius vg.Length) {
		var points []vg.Point
		for i := range corners {
			points = append(points, p.Add(geom.Polar(radius, 2*math.Pi*float64(i)/float64(corners)-math.Pi/2)))
		}
		c.FillPolygon(style.Color, points)
	}
	switch m {
	case diamond:
		polygon(4, 1.3*style.Radius)
	case wedge:
		polygon(3, 1.4*style.Radius)
	case triangle:
		style.Radius *= 1.12
		draw.PyramidGlyph{}.DrawGlyph(c, style, p)
	case square:
		draw.BoxGlyph{}.DrawGlyph(c, style, p)
	default:
		draw.CircleGlyph{}.DrawGlyph(c, style, p)
	}
}

// ring is a draw.RingGlyph with a pen of its own, which may be filled.
type ring struct {
	pen  draw.LineStyle
	fill color.Color
}

func (r ring) DrawGlyph(c *draw.Canvas, style draw.GlyphStyle, p vg.Point) {
	var path vg.Path
	path.Move(p.Add(geom.Pt(style.Radius, 0)))
	path.Arc(p, style.Radius, 0, 2*math.Pi)
	path.Close()
	if r.fill != nil {
		c.SetColor(r.fill)
		c.Fill(path)
	}
	c.SetLineStyle(r.pen)
	c.Stroke(path)
}

// appearance is how a layer is drawn.
type appearance struct {
	color          color.NRGBA
	dash           dash
	marker         marker
	thick, markers bool
	spaced         bool // a line carries its marker at intervals, to tell it from others
}

func (k appearance) scaled(size vg.Length) vg.Length {
	if k.thick {
		return 1.7 * size
	}
	return size
}
