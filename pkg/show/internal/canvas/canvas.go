// Package canvas is the vg.Canvas on which figures are drawn. It keeps the
// drawing, so that it can be written in several formats and its height can be
// settled last.
package canvas

import (
	"cmp"
	"errors"
	"image"
	"image/color"
	"image/draw"
	"math"
	"slices"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"

	"github.com/contraction-methods/contraction/pkg/show/internal/geom"
	"github.com/contraction-methods/contraction/pkg/show/internal/typeset"
)

// Canvas is a drawing on a white page. The origin is the page's upper left
// corner, so all that shows has y ≤ 0.
type Canvas struct {
	W, H        vg.Length
	Description string // for readers who cannot see the drawing
	Err         error  // the first thing that could not be drawn

	items []any // of type *shape, writing or raster, from the bottom up
	state
	saved []state
}

type state struct {
	pen
	frame
}

type pen struct {
	color         color.NRGBA
	width, offset vg.Length
	dashes        []vg.Length
}

// frame is an affine map, given by the images of the origin and the unit vectors.
type frame struct{ origin, x, y vg.Point }

func (f frame) vector(p vg.Point) vg.Point { return f.x.Scale(p.X).Add(f.y.Scale(p.Y)) }
func (f frame) point(p vg.Point) vg.Point  { return f.origin.Add(f.vector(p)) }

// after returns the map that applies inner first and f second.
func (f frame) after(inner func(vg.Point) vg.Point) frame {
	o := inner(vg.Point{})
	return frame{f.point(o), f.vector(inner(geom.Pt(1, 0)).Sub(o)), f.vector(inner(geom.Pt(0, 1)).Sub(o))}
}

// shape is a group of paths, which are filled if the pen has no width.
type shape struct {
	paths []vg.Path
	pen
	clockwise bool
}

type writing struct {
	typeset.Line
	frame
	color color.NRGBA
	halo  bool
}

type raster struct {
	box    vg.Rectangle
	pixels *image.NRGBA
}

// New returns an empty canvas.
func New() *Canvas {
	c := &Canvas{state: state{frame: frame{x: geom.Pt(1, 0), y: geom.Pt(0, 1)}}}
	vg.Initialize(c)
	return c
}

// SetLineWidth implements vg.Canvas. As in vgimg, Scale does not change the width.
func (c *Canvas) SetLineWidth(w vg.Length) { c.width = w }

// SetLineDash implements vg.Canvas. A pattern too fine to see is a solid line.
func (c *Canvas) SetLineDash(pattern []vg.Length, offset vg.Length) {
	c.dashes, c.offset = nil, 0
	if len(pattern) > 0 && slices.Min(pattern) >= 0 && slices.Max(pattern) > 0.05 {
		c.dashes, c.offset = slices.Clone(pattern), offset
	}
}

// SetColor implements vg.Canvas.
func (c *Canvas) SetColor(paint color.Color) { c.color = straight(paint) }

func straight(c color.Color) color.NRGBA {
	if c == nil {
		c = color.Black
	}
	return color.NRGBAModel.Convert(c).(color.NRGBA)
}

// Rotate implements vg.Canvas.
func (c *Canvas) Rotate(angle float64) {
	c.x, c.y = c.vector(geom.Polar(1, angle)), c.vector(geom.Polar(1, angle+math.Pi/2))
}

// Translate implements vg.Canvas.
func (c *Canvas) Translate(p vg.Point) { c.origin = c.point(p) }

// Scale implements vg.Canvas.
func (c *Canvas) Scale(x, y float64) { c.x, c.y = c.x.Scale(vg.Length(x)), c.y.Scale(vg.Length(y)) }

// Push implements vg.Canvas.
func (c *Canvas) Push() { c.saved = append(c.saved, c.state) }

// Pop implements vg.Canvas.
func (c *Canvas) Pop() { c.state, c.saved = c.saved[len(c.saved)-1], c.saved[:len(c.saved)-1] }

// Stroke implements vg.Canvas.
func (c *Canvas) Stroke(path vg.Path) {
	if c.width > 0 {
		c.addShape(path, c.pen)
	}
}

// Fill implements vg.Canvas.
func (c *Canvas) Fill(path vg.Path) { c.addShape(path, pen{color: c.color}) }

// addShape drops a path that has no place on any page. It joins an opaque shape
// to the one before if that looks the same, which keeps a cloud of points small.
func (c *Canvas) addShape(path vg.Path, p pen) {
	path = geom.MapPath(path, c.point)
	s := &shape{paths: []vg.Path{path}, pen: p}
	if len(path) < 2 || path[0].Type != vg.MoveComp || p.color.A == 0 {
		return
	}
	var area vg.Length
	for i, part := range path[:len(path)-1] {
		if next := path[i+1]; part.Type != vg.CloseComp && next.Type != vg.CloseComp {
			area += geom.Cross(part.Pos.Sub(path[0].Pos), next.Pos.Sub(path[0].Pos))
		}
	}
	if slices.ContainsFunc(path, func(part vg.PathComp) bool { return !near(geom.Points(part)...) }) {
		return
	}
	s.clockwise = area < 0 && p.width == 0 // in one path, opposite turns would cancel where they overlap
	if n := len(c.items); n > 0 && p.color.A == 255 {
		if last, ok := c.items[n-1].(*shape); ok && last.color == p.color && last.width == p.width &&
			last.dashes == nil && p.dashes == nil && last.clockwise == s.clockwise {
			last.paths = append(last.paths, path)
			return
		}
	}
	c.items = append(c.items, s)
}

func near(points ...vg.Point) bool {
	return !slices.ContainsFunc(points, func(p vg.Point) bool { return !(geom.Norm(p) < 1e6) })
}

// FillString implements vg.Canvas.
func (c *Canvas) FillString(face font.Face, at vg.Point, s string) {
	c.Write(typeset.Plain(s, face.Face), func(p vg.Point) vg.Point { return at.Add(p.Scale(face.Font.Size / typeset.Em)) }, false)
}

// Write implements typeset.Writer.
func (c *Canvas) Write(line typeset.Line, place func(vg.Point) vg.Point, halo bool) {
	c.Err = cmp.Or(c.Err, line.Err)
	if f := c.after(place); near(f.origin) && geom.Norm(f.x) > 0 && line.Glyphs != nil {
		c.items = append(c.items, writing{line, f, c.color, halo})
	}
}

// DrawImage implements vg.Canvas, with sharp cells. The image stays upright.
func (c *Canvas) DrawImage(box vg.Rectangle, img image.Image) {
	a, b := c.point(box.Min), c.point(box.Max)
	box = vg.Rectangle{Min: geom.Pt(min(a.X, b.X), min(a.Y, b.Y)), Max: geom.Pt(max(a.X, b.X), max(a.Y, b.Y))}
	if size := box.Size(); !near(a, b) || max(size.X, size.Y) > 4000*geom.Pixel {
		c.Err = cmp.Or(c.Err, errors.New("an image reaches far beyond the axes; crop it or widen their ranges"))
	} else if !img.Bounds().Empty() {
		c.items = append(c.items, raster{box, copyImage(img)})
	}
}

func copyImage(img image.Image) *image.NRGBA {
	pixels := image.NewNRGBA(image.Rectangle{Max: img.Bounds().Size()})
	draw.Draw(pixels, pixels.Rect, img, img.Bounds().Min, draw.Src)
	return pixels
}

// HasRaster reports whether the drawing contains an image.
func (c *Canvas) HasRaster() bool {
	return slices.ContainsFunc(c.items, func(item any) bool {
		_, ok := item.(raster)
		return ok
	})
}

// MissingGlyph returns an error if no font has some character of the drawing.
func (c *Canvas) MissingGlyph() error {
	for _, item := range c.items {
		w, _ := item.(writing)
		for _, g := range w.Glyphs {
			if g.Font == "" {
				return typeset.Missing(g.Char)
			}
		}
	}
	return nil
}

// at returns the image with scale image pixels to a CSS pixel.
func (r raster) at(scale vg.Length) *image.NRGBA {
	size := r.box.Size().Scale(scale / geom.Pixel)
	return resample(r.pixels, max(int(size.X+0.5), 1), max(int(size.Y+0.5), 1))
}

// resample returns the image at w×h pixels. A pixel is the mean of the cells it
// covers, so that cells stay sharp when enlarged and none vanishes when reduced.
func resample(src *image.NRGBA, w, h int) *image.NRGBA {
	dst := image.NewNRGBA(image.Rect(0, 0, w, h))
	span := func(i, n, cells int) (from, to int) {
		if n >= cells {
			from = (2*i + 1) * cells / (2 * n)
			return from, from + 1
		}
		return i * cells / n, (i + 1) * cells / n
	}
	for y := range h {
		y0, y1 := span(y, h, src.Rect.Dy())
		for x := range w {
			x0, x1 := span(x, w, src.Rect.Dx())
			var sum [4]int
			for j := y0; j < y1; j++ {
				for k, v := range src.Pix[src.PixOffset(x0, j):src.PixOffset(x1, j)] {
					sum[k%4] += int(v)
				}
			}
			for k, v := range sum {
				dst.Pix[dst.PixOffset(x, y)+k] = uint8(v / ((x1 - x0) * (y1 - y0))) //nolint:gosec // a mean of bytes
			}
		}
	}
	return dst
}
