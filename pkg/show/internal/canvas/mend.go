package canvas

import (
	"image"
	"image/color"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgeps"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/contraction-methods/contraction/pkg/show/internal/geom"
	"github.com/contraction-methods/contraction/pkg/show/internal/typeset"
)

// Mend makes up for the faults of gonum/plot's own back ends, if c is one of
// them. All blur an image; vgpdf turns it upside down, vgsvg calls it a JPEG, which
// only browsers forgive, and vgeps panics. Two also darken a translucent colour.
func Mend(c draw.Canvas) draw.Canvas {
	backend := typeset.Backend(c)
	if _, ours := backend.(*Canvas); !ours {
		c.Canvas = mended{backend}
	}
	return c
}

type mended struct{ vg.Canvas }

// unmultiplied reports its channels without multiplying them by its opacity.
type unmultiplied color.NRGBA

func (c unmultiplied) RGBA() (r, g, b, a uint32) { return color.RGBA(c).RGBA() }

func (m mended) SetColor(paint color.Color) {
	switch c := straight(paint); m.Canvas.(type) {
	case *vgpdf.Canvas:
		paint = unmultiplied(c)
	case *vgeps.Canvas: // which has no opacity: this is the colour on white
		p := color.RGBAModel.Convert(c).(color.RGBA)
		paint = color.RGBA{R: p.R + ^p.A, G: p.G + ^p.A, B: p.B + ^p.A, A: 255}
	}
	m.Canvas.SetColor(paint)
}

func (m mended) DrawImage(box vg.Rectangle, img image.Image) {
	m.Push()
	defer m.Pop()
	m.SetColor(color.Black)
	r := raster{box, copyImage(img)}
	switch m.Canvas.(type) {
	case *vgpdf.Canvas:
		m.Translate(geom.Pt(0, box.Min.Y+box.Max.Y))
		m.Scale(1, -1)
	case *vgeps.Canvas:
		m.fillCells(r)
		return
	case *vgsvg.Canvas:
		const few = 10_000
		if img.Bounds().Dx()*img.Bounds().Dy() <= few {
			m.fillCells(r)
			return
		}
	}
	m.Canvas.DrawImage(box, r.at(3))
}

// fillCells lets each cell reach under the next ones, so that no seam shows.
func (m mended) fillCells(r raster) {
	size := r.pixels.Rect.Size()
	cell := geom.Pt(r.box.Size().X/vg.Length(size.X), r.box.Size().Y/vg.Length(size.Y))
	for y := range size.Y {
		for x := range size.X {
			corner := geom.Pt(r.box.Min.X+vg.Length(x)*cell.X, r.box.Max.Y-vg.Length(y)*cell.Y)
			m.SetColor(r.pixels.At(x, y))
			m.Fill(vg.Rectangle{
				Min: geom.Pt(corner.X, max(corner.Y-cell.Y-1, r.box.Min.Y)), Max: geom.Pt(min(corner.X+cell.X+1, r.box.Max.X), corner.Y),
			}.Path())
		}
	}
}
