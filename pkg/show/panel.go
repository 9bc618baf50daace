package show

import (
	"cmp"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/contraction-methods/contraction/pkg/show/internal/axis"
	"github.com/contraction-methods/contraction/pkg/show/internal/canvas"
	"github.com/contraction-methods/contraction/pkg/show/internal/geom"
	"github.com/contraction-methods/contraction/pkg/show/internal/typeset"
)

// leastFrame is the width and height of the data area, however long the labels.
const leastFrame = 20 * px

// panel is the plot of a figure that is not a grid. It is also the plotter that
// draws the figure's layers on that plot.
type panel struct {
	*Figure
	theme
	plot        *plot.Plot
	appearances map[*layer]appearance
	entries     []legendEntry
	standalone  bool // the caller has the plot, and draws it at any size

	bounds vg.Rectangle // of the whole panel, without a legend below it
	frame  vg.Point     // the size of the data area
	spare  vg.Point     // what a standalone plot leaves empty, to keep equal scales
	shift  vg.Point     // how far its legend has been moved for that
	err    error
}

// newPanel builds the plot of f, for a canvas of about the given size.
func newPanel(f *Figure, t theme, styles *assigner, size vg.Point) (*panel, error) {
	p := &panel{Figure: f, theme: t, frame: size}
	if f.given != nil {
		p.plot = t.adopt(f.given, f.titleText())
		return p, nil
	}
	x, y, err := f.scales()
	if err != nil {
		return nil, err
	}
	p.plot, p.appearances = plot.New(), styles.assignAll(f.layers)
	p.plot.BackgroundColor, p.plot.TextHandler, p.plot.Legend = nil, t.handler(), t.newLegend()
	t.restyle(&p.plot.Title.TextStyle, titleSize, ink)
	p.plot.Title.Text, p.plot.Title.TextStyle.Handler = cmp.Or(f.title, " "), titleHandler{t.handler(), p}
	p.setAxes(x, y)
	if err := p.coverGlyphs(); err != nil {
		return nil, err
	}
	p.entries = legendOf(f.layers, p.appearances)
	if f.hasValuesBelow(x, y) {
		p.entries = append(p.entries, legendEntry{name: belowAxis, symbol: markerSymbol, appearance: appearance{color: softInk, marker: wedge}})
	}
	p.plot.Add(layers{p})
	return p, nil
}

func (f *Figure) hasValuesBelow(x, y axis.Scale) bool {
	return slices.ContainsFunc(f.layers, func(l *layer) bool {
		return l.sinks && slices.ContainsFunc(l.points(), func(p plotter.XY) bool {
			return isBelow(y, p.Y) && x.Fraction(p.X) >= 0 && x.Fraction(p.X) <= 1
		})
	})
}

// aspect returns the height of the frame over its width, or 0 if that is free.
func (f *Figure) aspect() vg.Length {
	switch {
	case f.raster != nil:
		return vg.Length(f.raster.aspect())
	case f.equal:
		return vg.Length((f.y.to - f.y.from) / (f.x.to - f.x.from))
	}
	return 0
}

// margins returns the room that the plot takes on each side of its data area.
func (p *panel) margins() (low, high vg.Point) {
	ample := vg.Rectangle{Max: geom.Pt(1e4, 1e4)}
	data := p.plot.DataCanvas(draw.Canvas{Rectangle: ample})
	return data.Min, ample.Max.Sub(data.Max)
}

// fit chooses the frame, the ticks and the line breaks for the given room, and
// returns how much of the room is left. They depend on each other, and settle in
// a few rounds.
func (p *panel) fit(room vg.Point) (spare vg.Point) {
	p.frame, p.spare = room, vg.Point{}
	for range 3 {
		wrap(p.plot.Title.TextStyle, room.X)
		wrap(p.plot.X.Label.TextStyle, max(p.frame.X, p.font(160*px)))
		wrap(p.plot.Y.Label.TextStyle, max(p.frame.Y+30*px, p.font(160*px)))
		low, high := p.margins()
		free := room.Sub(low).Sub(high)
		p.frame = geom.Pt(max(free.X, leastFrame), max(free.Y, leastFrame))
		if a := p.aspect(); a > 0 {
			p.frame = geom.Pt(max(min(p.frame.X, p.frame.Y/a), px), max(min(p.frame.Y, p.frame.X*a), px))
		}
		spare = free.Sub(p.frame)
	}
	return spare
}

// adapt fits a standalone plot to a canvas, and keeps its legend with the frame.
func (p *panel) adapt(whole vg.Rectangle) {
	spare := p.fit(whole.Size())
	p.bounds, p.spare = whole, geom.Pt(max(spare.X, 0), max(spare.Y, 0))
	var shift vg.Point
	if !p.plot.Legend.Left {
		shift.X = -p.spare.X
	}
	if p.plot.Legend.Top {
		shift.Y = -p.spare.Y
	}
	p.shiftLegend(shift)
}

func (p *panel) shiftLegend(to vg.Point) {
	l := &p.plot.Legend
	l.XOffs, l.YOffs, p.shift = l.XOffs+to.X-p.shift.X, l.YOffs+to.Y-p.shift.Y, to
}

// wrap sets the width at which text breaks, unless the caller has changed the handler.
func wrap(style text.Style, width vg.Length) {
	switch h := style.Handler.(type) {
	case titleHandler:
		h.Wrap = width / style.Font.Size
	case axisLabel:
		h.Wrap = width / style.Font.Size
	}
}

// titleHandler centres the title over the frame, where a plot centres it over the canvas.
//
// The title is also the only part of a plot that sees the whole canvas before
// the axes are laid out. So here a standalone plot adapts to the size at which it
// is drawn, and for that a plot without a title has a blank one.
type titleHandler struct {
	*typeset.Handler
	panel *panel
}

func (h titleHandler) Box(s string, f font.Font) (width, height, depth vg.Length) {
	if s == " " {
		return 0, 0, 0
	}
	return h.Handler.Box(s, f)
}

func (h titleHandler) Draw(c vg.Canvas, s string, style text.Style, at vg.Point) {
	p := h.panel
	if whole, ok := c.(*draw.Canvas); ok {
		if p.standalone {
			p.adapt(whole.Rectangle)
		}
		data, half := p.plot.DataCanvas(*whole), style.Width(s)/2
		at = geom.Pt(max(min(data.Center().X, p.bounds.Max.X-half), p.bounds.Min.X+half), at.Y-p.spare.Y)
	}
	if s != " " {
		h.Handler.Draw(c, s, style, at)
	}
}

// layers is the plot.Plotter that draws the content of a panel.
type layers struct{ *panel }

// GlyphBoxes keeps room above the frame and to the right of it.
func (p layers) GlyphBoxes(current *plot.Plot) []plot.GlyphBox {
	room := p.overhang().Add(p.spare).Add(geom.Pt(p.legendBeside(current), 0))
	return []plot.GlyphBox{{X: 1, Y: 1, Rectangle: vg.Rectangle{Max: room}}}
}

// overhang is the room for the colour bar, and for ticks at the ends of the axes.
func (p *panel) overhang() vg.Point {
	room := geom.Pt(0, p.plot.Y.Tick.Label.Height("0")/2)
	if !p.bare {
		room.X = 6 * px
	}
	if x := p.plot.X; p.categories == nil {
		room.X = max(room.X, p.widest(x.Tick.Marker.Ticks(x.Min, x.Max))/2-padding/2)
	}
	if p.raster != nil {
		room.X += p.raster.barWidth(p.theme, p.frame.Y)
	}
	return room
}

// Plot implements plot.Plotter.
func (p layers) Plot(c draw.Canvas, current *plot.Plot) {
	v := &view{Canvas: canvas.Mend(c), theme: p.theme, plot: current, x: axis.Of(current.X), y: axis.Of(current.Y)}
	if p.raster != nil {
		p.raster.draw(v)
	} else if !p.bare {
		p.drawGrid(v)
	}
	if p.raster != nil || !p.bare {
		v.SetLineStyle(v.framePen())
		v.Stroke(v.Path())
	}
	for _, l := range slices.SortedStableFunc(slices.Values(p.layers), func(a, b *layer) int { return cmp.Compare(a.depth(), b.depth()) }) {
		l.draw(v, p.appearances[l])
	}
	bounds := p.bounds
	if !p.standalone {
		bounds = geom.Grow(bounds, padding-2*px)
	}
	bounds.Max.Y = v.Max.Y + p.overhang().Y
	v.drawLabels(bounds)
	p.err = v.err
}

func (p *panel) drawGrid(v *view) {
	grid := plotter.Grid{Horizontal: v.pen(appearance{color: gridColor}, px)}
	if p.categories == nil {
		grid.Vertical = grid.Horizontal
	}
	grid.Plot(v.Canvas, v.plot)
	if v.y.Kind == axis.SignedLog || p.categories != nil && v.y.Kind == axis.Linear {
		v.line(v.pen(appearance{color: gray}, px), v.horizontal(0))
	}
}
