package show

import (
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/contraction-methods/contraction/pkg/show/internal/geom"
)

// Row sets figures side by side. It is a [Grid] of one row.
func Row(figures ...*Figure) *Figure { return Grid(max(len(figures), 1), figures...) }

// Grid sets figures in rows of the given number of columns. A name has the same
// look in every panel, and panels with the same legend share one. The result
// takes Title, Alt, Size and PageSize. It also takes FontSize, LineWidth, Legend
// and TeX, for the panels that do not set them.
func Grid(columns int, figures ...*Figure) *Figure {
	f := new(Figure)
	switch {
	case columns < 1:
		return f.fail("Grid has %d columns; it must have at least 1", columns)
	case len(figures) == 0:
		return f.fail("a Row or Grid needs at least one figure")
	case slices.Contains(figures, nil):
		return f.fail("panel %d is nil", slices.Index(figures, nil)+1)
	}
	f.panels, f.columns = slices.Clone(figures), min(columns, len(figures))
	return f
}

// drawGrid draws the panels row by row, and returns the lower edge of the last.
// If c has no height, each row takes what it needs.
func (f *Figure) drawGrid(c draw.Canvas, t theme, styles *assigner) (bottom vg.Length, err error) {
	bottom = c.Max.Y
	if style := t.titleStyle(c.Size().X); f.title != "" {
		c.FillText(style, geom.Pt(c.Center().X, bottom-8*px), f.title)
		bottom -= style.Height(f.title) + 9*px
	}
	width, rows := c.Size().X/vg.Length(f.columns), (len(f.panels)+f.columns-1)/f.columns
	heights := make([]vg.Length, rows)
	panels := make([]*panel, len(f.panels)) // nil for a grid
	for i, g := range f.panels {
		heights[i/f.columns] = max(heights[i/f.columns], g.heightAt(width, g.theme.within(t)))
		if c.Size().Y > 0 {
			heights[i/f.columns] = max((bottom-c.Min.Y)/vg.Length(rows), px)
		}
		if err = g.err; err == nil && g.panels == nil {
			panels[i], err = newPanel(g, g.theme.within(t), styles, geom.Pt(width, heights[i/f.columns]))
		}
		if err != nil {
			return 0, fmt.Errorf("panel %d: %w", i+1, err)
		}
	}
	shared, centre := sharedLegend(panels), c.Center().X
	for j, height := range heights {
		first, row := j*f.columns, c
		row.Min.Y, row.Max.Y = bottom-height, bottom
		for i, tile := range alignRow(row, f.columns, panels[first:min(first+f.columns, len(panels))]) {
			g, p, low := f.panels[first+i], panels[first+i], vg.Length(0)
			if p == nil {
				low, err = g.drawGrid(tile, g.theme.within(t), styles)
			} else if failure := guard(func() { low, err = p.drawIn(tile, shared == nil) }); failure != nil {
				err = failure
			}
			if err != nil {
				return 0, fmt.Errorf("panel %d: %w", first+i+1, err)
			}
			bottom = min(bottom, low)
		}
	}
	if shared != nil {
		c.Max.Y = bottom + 3*px
		bottom -= panels[0].drawLegendBelow(draw.Crop(c, padding, -padding, 0, 0), shared, centre)
	}
	return bottom, nil
}

// alignRow returns a canvas for each panel, such that their frames line up if
// all have frames and room for them.
func alignRow(c draw.Canvas, columns int, panels []*panel) []draw.Canvas {
	tiles := draw.Tiles{Rows: 1, Cols: columns, PadLeft: padding, PadRight: padding, PadX: 2 * padding, PadTop: topPadding, PadBottom: padding}
	plots, canvases, alignable := make([]*plot.Plot, columns), make([]draw.Canvas, len(panels)), true
	for i, p := range panels {
		if p == nil {
			canvases[i], alignable = draw.Tiles{Rows: 1, Cols: columns}.At(c, i, 0), false
			continue
		}
		canvases[i], plots[i] = tiles.At(c, i, 0), p.plot
		if alignable = alignable && p.given == nil && !p.bare; alignable {
			spare := p.fit(canvases[i].Size())
			alignable = spare.X >= 0 && spare.Y >= 0
		}
	}
	if alignable {
		copy(canvases, plot.Align([][]*plot.Plot{plots}, tiles, c)[0])
	}
	return canvases
}

// drawIn draws the panel at the top of c, and returns its lower edge.
func (p *panel) drawIn(c draw.Canvas, withLegend bool) (bottom vg.Length, err error) {
	if p.given != nil {
		drawAdopted(p.plot, c)
		return c.Min.Y - padding, nil
	}
	spare := p.fit(c.Size())
	p.bounds = draw.Crop(c, 0, 0, spare.Y, 0).Rectangle
	// Edges on half pixels make lines one pixel wide sharp.
	low, high := p.margins()
	size := geom.Pt(max(wholePixels(p.frame.X-px/2), px), max(wholePixels(p.frame.Y-px/2), px))
	left, top := wholePixels(c.Min.X+low.X+spare.X/2)-px/2, wholePixels(c.Max.Y-high.Y)-px/2
	area := c
	area.Min, area.Max = geom.Pt(left, top-size.Y).Sub(low), geom.Pt(left+size.X, top).Add(high)
	if !p.legendIsBelow() {
		p.fillLegend()
		if l := legendSize(&p.plot.Legend); l.X > size.X || l.Y+p.font(8*px) > size.Y {
			return 0, errors.New("the legend does not fit inside the frame; use LegendBelow, a smaller FontSize or a larger figure")
		}
	}
	p.plot.Draw(area)
	bottom = p.bounds.Min.Y - padding
	if withLegend && p.legendIsBelow() {
		c.Max.Y = bottom + 3*px
		bottom -= p.drawLegendBelow(c, p.entries, left+size.X/2)
	}
	return bottom, p.err
}

// sharedLegend returns the legend that several panels all have below them, if any.
func sharedLegend(panels []*panel) (shared []legendEntry) {
	series := func(entries []legendEntry) []legendEntry {
		return slices.DeleteFunc(slices.Clone(entries), func(e legendEntry) bool { return e.name == belowAxis })
	}
	for _, p := range panels {
		if len(panels) == 1 || p == nil || !p.legendIsBelow() || !slices.Equal(series(p.entries), series(panels[0].entries)) {
			return nil
		}
		if len(p.entries) > len(shared) {
			shared = p.entries
		}
	}
	return shared
}
