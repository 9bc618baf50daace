package show

import (
	"image"
	"image/color"
	"strconv"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/show/internal/axis"
	"github.com/contraction-methods/contraction/pkg/show/internal/geom"
)

// maxCells keeps a large sparse matrix from being expanded into all of memory.
const maxCells = 25_000_000

// raster is a matrix shown as colours.
type raster struct {
	rows, cols int
	values     []float64 // row by row
	low, high  float64   // the ends of the colour scale
	picture    bool      // grey, without a colour bar
}

// Heatmap shows a matrix as colours, with row 0 at the top and a colour bar.
// If the entries have both signs, zero is white, negative blue and positive
// red. Entries that are not finite are grey. A small matrix shows its numbers.
func Heatmap(m mat.Matrix) *Figure {
	f := Plot("column", "row").setRaster("Heatmap", m)
	if r := f.raster; r != nil {
		s := axis.Fit(axis.Linear, r.values, 0)
		if r.low, r.high = s.From, s.To; r.diverges() {
			r.high = max(-r.low, r.high)
			r.low = -r.high
		}
	}
	return f
}

// Image shows a matrix as a grey picture: 0 and below are black, 1 and above
// white. Entries that are not finite, such as missing pixels, are orange.
func Image(m mat.Matrix) *Figure {
	f := new(Figure).Bare().setRaster("Image", m)
	if f.raster != nil {
		f.raster.picture, f.raster.high = true, 1
	}
	return f
}

// ColorRange sets the values at the two ends of the colour scale of a [Heatmap]
// or an [Image]. Entries beyond them take the colour of the nearer end.
func (f *Figure) ColorRange(low, high float64) *Figure {
	if f.raster == nil {
		return f.fail("ColorRange applies to a Heatmap or an Image")
	}
	if err := checkRange(low, high); err != nil {
		return f.fail("ColorRange: %w", err)
	}
	f.raster.low, f.raster.high = low, high
	return f
}

func (f *Figure) setRaster(call string, m mat.Matrix) *Figure {
	r := new(raster)
	if guard(func() { r.rows, r.cols = m.Dims() }) != nil {
		return f.fail("%s: the matrix is nil", call)
	}
	if r.rows < 1 || r.cols < 1 || r.rows > maxCells/r.cols {
		return f.fail("%s: the matrix is %d×%d; it must have from 1 to %d entries", call, r.rows, r.cols, maxCells)
	}
	r.values = make([]float64, r.rows*r.cols)
	if err := guard(func() {
		for i := range r.values {
			r.values[i] = m.At(i/r.cols, i%r.cols)
		}
	}); err != nil {
		return f.fail("%s: %w", call, err)
	}
	f.raster = r
	return f
}

func (r *raster) scales() (x, y axis.Scale) {
	return axis.Scale{From: -0.5, To: float64(r.cols) - 0.5, Whole: true}, axis.Scale{From: -0.5, To: float64(r.rows) - 0.5, Whole: true}
}

// aspect keeps cells square, except in a heat map that would be a sliver.
func (r *raster) aspect() float64 {
	a := float64(r.rows) / float64(r.cols)
	if r.picture {
		return a
	}
	return min(max(a, 0.25), 2)
}

func (r *raster) diverges() bool { return r.low < 0 && r.high > 0 }

// Both ramps change steadily in lightness, so they read without colour vision.
var (
	sequential = []color.NRGBA{
		rgb(0xfc, 0xfd, 0xe8), rgb(0xc9, 0xe8, 0xb8), rgb(0x6c, 0xc4, 0xbc),
		rgb(0x28, 0x92, 0xbe), rgb(0x22, 0x54, 0xa0), rgb(0x10, 0x1e, 0x58),
	}
	diverging = []color.NRGBA{
		rgb(0x12, 0x45, 0x85), rgb(0x45, 0x90, 0xc4), rgb(0xb0, 0xd2, 0xe6), white,
		rgb(0xf8, 0xc0, 0xa2), rgb(0xd8, 0x66, 0x4c), rgb(0x8e, 0x12, 0x26),
	}
	grays = []color.NRGBA{rgb(0, 0, 0), white}
)

func (r *raster) color(v float64) color.NRGBA {
	ramp, t := sequential, (v-r.low)/(r.high-r.low)
	switch {
	case !check.IsFinite(v) && r.picture:
		return orange
	case !check.IsFinite(v):
		return gray
	case r.picture:
		ramp = grays
	case r.diverges():
		ramp, t = diverging, 0.5+0.5*v/max(-r.low, r.high)
	}
	t = min(max(t, 0), 1) * float64(len(ramp)-1)
	i := min(int(t), len(ramp)-2)
	return blend(ramp[i], ramp[i+1], t-float64(i))
}

const barGap, barThickness = 12 * px, 13 * px

func (r *raster) barScale() axis.Scale { return axis.Scale{From: r.low, To: r.high} }

// barWidth returns the room that the colour bar takes beside a frame.
func (r *raster) barWidth(t theme, height vg.Length) vg.Length {
	if r.picture {
		return 0
	}
	return barGap + barThickness + t.widest(t.verticalTicks(r.barScale(), height))
}

// draw shows the matrix as one image. A plotter.HeatMap fills a shape for each
// entry, which leaves seams between them and makes a large file.
func (r *raster) draw(v *view) {
	pixels := image.NewNRGBA(image.Rect(0, 0, r.cols, r.rows))
	for i, value := range r.values {
		pixels.SetNRGBA(i%r.cols, i/r.cols, r.color(value))
	}
	v.DrawImage(v.Rectangle, pixels)
	if !r.picture {
		r.drawNumbers(v)
		r.drawBar(v)
	}
}

// drawNumbers writes each entry in its cell, if all of them fit.
func (r *raster) drawNumbers(v *view) {
	style := v.text(tickSize, ink)
	style.XAlign, style.YAlign = text.XCenter, text.YCenter
	if len(r.values) > 150 || v.Size().Y/vg.Length(r.rows) < 2*style.Font.Size {
		return
	}
	var numbers plotter.Labels
	for i, value := range r.values {
		s := axis.Minus(strconv.FormatFloat(value+0, 'g', 3, 64))
		if style.Width(s)+6*px > v.Size().X/vg.Length(r.cols) {
			return
		}
		style.Color = ink
		if c := r.color(value); 0.3*float64(c.R)+0.6*float64(c.G)+0.1*float64(c.B) < 130 {
			style.Color = white
		}
		numbers.XYs = append(numbers.XYs, plotter.XY{X: float64(i % r.cols), Y: float64(i / r.cols)})
		numbers.Labels, numbers.TextStyle = append(numbers.Labels, s), append(numbers.TextStyle, style)
	}
	v.draw(&numbers)
}

// drawBar does not use plotter.ColorBar, which needs a plot of its own. That
// would have its numbers on the left, between the bar and the matrix.
func (r *raster) drawBar(v *view) {
	const steps = 128
	scale, bar := r.barScale(), draw.Crop(v.Canvas, v.Size().X+barGap, barGap+barThickness, 0, 0)
	pixels := image.NewNRGBA(image.Rect(0, 0, 1, steps))
	for i := range steps {
		pixels.SetNRGBA(0, i, r.color(scale.Value(1-float64(i)/(steps-1))))
	}
	bar.DrawImage(bar.Rectangle, pixels)
	bar.SetLineStyle(v.framePen())
	bar.Stroke(bar.Path())
	style := v.text(tickSize, softInk)
	style.YAlign = text.YCenter
	for _, t := range v.verticalTicks(scale, bar.Size().Y) {
		y := bar.Y(scale.Fraction(t.Value))
		bar.StrokeLine2(v.framePen(), bar.Max.X, y, bar.Max.X+3*px, y)
		bar.FillText(style, geom.Pt(bar.Max.X+6*px, y), t.Label)
	}
}
