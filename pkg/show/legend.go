package show

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/contraction-methods/contraction/pkg/show/internal/canvas"
	"github.com/contraction-methods/contraction/pkg/show/internal/geom"
	"github.com/contraction-methods/contraction/pkg/show/internal/typeset"
)

// LegendPlace says where [Figure.Legend] puts the legend.
type LegendPlace int

// The places for a legend. The corners are inside the frame.
const (
	LegendBelow LegendPlace = iota + 1
	LegendTopLeft
	LegendTopRight
	LegendBottomLeft
	LegendBottomRight
	LegendNone
)

// Legend moves the legend, which is below the axes without it.
func (f *Figure) Legend(place LegendPlace) *Figure {
	if place < LegendBelow || place > LegendNone {
		return f.fail("Legend: %d is not a place; use a constant such as LegendTopRight", place)
	}
	f.theme.legend = place
	return f.notGiven("Legend")
}

func (t theme) legendIsBelow() bool { return t.legend <= LegendBelow }

// symbol is what stands for a layer in the legend.
type symbol int

const (
	lineSymbol symbol = iota
	thinSymbol
	markerSymbol
	barSymbol
	regionSymbol
	ringSymbol
)

const belowAxis = "zero or negative"

type legendEntry struct {
	name       string
	symbol     symbol
	appearance appearance
	added      *layer // one with a plotter, which draws its own symbol
}

// legendOf returns one entry for each name among the layers.
func legendOf(layers []*layer, appearances map[*layer]appearance) (entries []legendEntry) {
	for _, l := range layers {
		e := legendEntry{name: l.name, symbol: l.symbol, appearance: appearances[l]}
		e.appearance.markers = e.appearance.markers || l.lone
		if _, ok := l.plotter.(plot.Thumbnailer); ok {
			e.added = l
		} else if l.plotter != nil {
			continue
		}
		if l.name != "" && !slices.ContainsFunc(entries, func(e legendEntry) bool { return e.name == l.name }) {
			entries = append(entries, e)
		}
	}
	return entries
}

// thumbnail is a function as a plot.Thumbnailer.
type thumbnail func(c *draw.Canvas)

func (t thumbnail) Thumbnail(c *draw.Canvas) { t(c) }

// thumbnail draws the symbol of an entry, as high as a capital and clear of the name.
func (t theme) thumbnail(e legendEntry) thumbnail {
	return func(box *draw.Canvas) {
		k, c := e.appearance, canvas.Mend(*box)
		c.Rectangle = geom.Around(c.Center(), geom.Pt(c.Size().X-t.font(4*px), t.font(12*px)))
		patch := draw.Crop(c, t.font(4*px), -t.font(4*px), 0, 0)
		switch {
		case e.added != nil:
			e.added.plotter.(plot.Thumbnailer).Thumbnail(&c)
		case e.symbol == lineSymbol:
			(&plotter.Line{LineStyle: t.pen(k, lineWidth)}).Thumbnail(&c)
			if k.markers || k.spaced {
				c.DrawGlyph(t.glyph(k, markerRadius), c.Center())
			}
		case e.symbol == thinSymbol:
			(&plotter.Line{LineStyle: t.pen(k, thinWidth)}).Thumbnail(&c)
		case e.symbol == markerSymbol:
			c.DrawGlyph(t.glyph(k, 3.5*px), c.Center())
		case e.symbol == ringSymbol:
			c.DrawGlyph(t.ring(k, lineWidth, 5.5*px, nil), c.Center())
		case e.symbol == barSymbol:
			(&plotter.BarChart{Color: k.color}).Thumbnail(&patch)
		case e.symbol == regionSymbol:
			(&plotter.Polygon{Color: tint(k.color), LineStyle: t.pen(k, px)}).Thumbnail(&patch)
		}
	}
}

func (t theme) newLegend() plot.Legend {
	l := plot.NewLegend()
	l.TextStyle, l.ThumbnailWidth, l.Padding, l.Top = t.text(smallSize, ink), t.font(32*px), t.font(3*px), true
	return l
}

func legendSize(l *plot.Legend) vg.Point { return l.Rectangle(draw.Canvas{}).Size() }

// wrapNames breaks the names of a legend, so that it keeps within a width.
func wrapNames(l *plot.Legend, width vg.Length) {
	l.TextStyle.Handler.(*typeset.Handler).Wrap = max((width-l.ThumbnailWidth)/l.TextStyle.Font.Size-0.4, 1)
}

// drawLegendBelow sets the entries at the top of c, as near to centre as they
// fit, and returns the height used. A plot.Legend is one column, so several
// stand side by side.
func (t theme) drawLegendBelow(c draw.Canvas, entries []legendEntry, centre vg.Length) (height vg.Length) {
	if len(entries) == 0 {
		return 0
	}
	gap, room := t.font(18*px), c.Size().X
	var columns []plot.Legend
	var width vg.Length
	for rows := 1; columns == nil || width > room && len(columns) > 1; rows++ {
		columns, width = make([]plot.Legend, (len(entries)+rows-1)/rows), -gap
		for j := range columns {
			columns[j] = t.newLegend()
			columns[j].Left = true
			wrapNames(&columns[j], room)
			for i := j; i < len(entries); i += len(columns) {
				columns[j].Add(entries[i].name, t.thumbnail(entries[i]))
			}
			width += legendSize(&columns[j]).X + gap
		}
	}
	c.Min.X = max(min(centre-width/2, c.Max.X-width), c.Min.X)
	for _, column := range columns {
		column.Draw(c)
		c.Min.X += legendSize(&column).X + gap
		height = max(height, legendSize(&column).Y)
	}
	return height + 7*px
}

// fillLegend puts the entries into the plot's own legend, in a corner of the
// frame. A plot has no room below its axes, so a legend meant for there goes
// to the right of the frame.
func (p *panel) fillLegend() {
	if p.legend == LegendNone || p.given != nil {
		return
	}
	l, inset, overhang := &p.plot.Legend, p.font(8*px), p.overhang()
	l.Left = p.legend == LegendTopLeft || p.legend == LegendBottomLeft
	l.Top = p.legend != LegendBottomLeft && p.legend != LegendBottomRight
	if l.YOffs = -overhang.Y; p.legendIsBelow() {
		wrapNames(l, p.font(220*px))
	} else {
		wrapNames(l, p.frame.X-2*inset)
		l.Padding, l.XOffs, l.YOffs = 0, -overhang.X-inset, -overhang.Y-inset
		if l.Left {
			l.XOffs = inset
		}
		if !l.Top {
			l.YOffs = inset
		}
	}
	for i, e := range p.entries {
		if i == 0 && !p.legendIsBelow() {
			l.Add(e.name, thumbnail(p.drawBacking), p.thumbnail(e))
		} else {
			l.Add(e.name, p.thumbnail(e))
		}
	}
}

// legendBeside returns the room that the legend takes to the right of the frame.
func (p *panel) legendBeside(current *plot.Plot) vg.Length {
	if width := legendSize(&current.Legend).X; p.legendIsBelow() && !current.Legend.Left && width > 0 {
		return width + p.font(6*px)
	}
	return 0
}

// drawBacking is a thumbnail for the first entry that veils what lies beneath the
// whole legend. A plot.Legend has no background.
func (p *panel) drawBacking(first *draw.Canvas) {
	size, c := legendSize(&p.plot.Legend), canvas.Mend(*first)
	if c.Min.Y = c.Max.Y - size.Y; p.plot.Legend.Left {
		c.Max.X = c.Min.X + size.X
	} else {
		c.Min.X = c.Max.X - size.X
	}
	c.SetColor(color.NRGBA{R: 255, G: 255, B: 255, A: 216})
	c.Fill(geom.Grow(c.Rectangle, 3*px).Path())
}
