package show

import (
	"cmp"
	"errors"
	"math"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/contraction-methods/contraction/pkg/show/internal/canvas"
	"github.com/contraction-methods/contraction/pkg/show/internal/geom"
	"github.com/contraction-methods/contraction/pkg/show/internal/typeset"
)

// The room round a panel.
const padding, topPadding = 10 * px, 5 * px

var errNilFigure = errors.New("the figure is nil")

// render draws the figure.
func (f *Figure) render() (*canvas.Canvas, error) {
	if f == nil {
		return nil, errNilFigure
	}
	if f.err != nil {
		return nil, f.err
	}
	c, err := f.renderAt(f.heightAt(f.naturalWidth(), f.theme))
	// The legend's height is known once it is drawn. On a page the rest must give way to it.
	for height, round := f.height, 0; err == nil && f.isPage && c.H > f.height+px; round++ {
		if height -= c.H - f.height; height < 2*leastFrame || round == 8 {
			return nil, errors.New("the text and the legend leave no room for the data; use a larger PageSize, a smaller FontSize, or another Legend")
		}
		c, err = f.renderAt(height)
	}
	if err == nil && f.isPage && c.H > f.height-3*px {
		c.H = f.height
	}
	return c, err
}

func (f *Figure) renderAt(height vg.Length) (c *canvas.Canvas, err error) {
	c = canvas.New()
	failure := guard(func() {
		c.W, c.Description = f.naturalWidth(), f.description()
		grid := f
		if f.panels == nil {
			grid = &Figure{panels: []*Figure{f}, columns: 1}
		}
		var bottom vg.Length
		bottom, err = grid.drawGrid(draw.Canvas{Canvas: c, Rectangle: vg.Rectangle{Min: geom.Pt(0, -height), Max: geom.Pt(c.W, 0)}}, f.theme, newAssigner(f))
		if c.H = wholePixels(-bottom); grid != f && err != nil {
			err = errors.Unwrap(err) // without the number of the only panel
		}
	})
	return c, cmp.Or(failure, err, c.Err)
}

func wholePixels(v vg.Length) vg.Length { return vg.Length(math.Ceil(float64(v/px)-1e-6)) * px }

// naturalWidth returns the width of f when nothing constrains it.
func (f *Figure) naturalWidth() vg.Length {
	const page = 900 * px // a notebook's output area on a laptop
	switch a := f.aspect(); {
	case f.width > 0:
		return f.width
	case f.panels != nil:
		var cell vg.Length
		for _, p := range f.panels {
			cell = max(cell, p.naturalWidth())
		}
		return min(cell*vg.Length(f.columns), max(page, 150*px*vg.Length(f.columns)))
	case a > 0 && f.raster != nil && f.bare:
		return wholePixels(min(max(384/a, 200), 640)*px + 2*padding)
	case a > 0:
		return wholePixels(min(max(400/a+90, 340), 680) * px)
	}
	return 640 * px
}

// heightAt returns the height that f may use at a given width. A grid without
// one leaves the choice to its panels.
func (f *Figure) heightAt(width vg.Length, t theme) vg.Length {
	switch a := f.aspect(); {
	case f.height > 0 || f.panels != nil:
		return f.height
	case a > 0 && !f.bare && f.raster == nil: // no taller than its frame needs, so that neighbours line up
		return min(a*max(width-70*px, px)+74*px+t.titleStyle(width).Height(f.title), 520*px)
	case a > 0:
		return min(a*width+120*px, 520*px)
	}
	return min(max(0.72*width, 250*px), 380*px)
}

func (t theme) titleStyle(width vg.Length) text.Style {
	style := t.text(titleSize, ink)
	style.XAlign, style.YAlign = text.XCenter, text.YTop
	style.Handler = &typeset.Handler{TeX: t.tex, Wrap: (width - 2*padding) / style.Font.Size}
	return style
}
