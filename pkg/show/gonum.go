package show

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/contraction-methods/contraction/pkg/show/internal/axis"
	"github.com/contraction-methods/contraction/pkg/show/internal/canvas"
	"github.com/contraction-methods/contraction/pkg/show/internal/geom"
	"github.com/contraction-methods/contraction/pkg/show/internal/typeset"
)

// From makes a figure of a plot, to show, save or put in a [Row] or [Grid]. The
// plot is read by Show or Save, and is not changed. The result takes Title, Alt,
// Size, PageSize, FontSize and TeX; for anything else, change the plot.
func From(p *plot.Plot) *Figure {
	f := &Figure{given: p}
	switch {
	case p == nil:
		return f.fail("From: the plot is nil")
	case p.X.Scale == nil || p.Y.Scale == nil:
		return f.fail("From: the plot has no axes; make it with plot.New")
	}
	return f
}

func (f *Figure) titleText() string {
	if f.title == "" && f.given != nil && f.given.Title.Text != " " {
		return f.given.Title.Text
	}
	return f.title
}

// adopt returns a copy of a caller's plot whose text can have any character.
func (t theme) adopt(given *plot.Plot, title string) *plot.Plot {
	p := *given
	p.Title.Text = cmp.Or(title, p.Title.Text)
	own := func(h *typeset.Handler) *typeset.Handler {
		return &typeset.Handler{TeX: h.TeX || t.tex, Wrap: h.Wrap}
	}
	for style, size := range map[*text.Style]vg.Length{
		&p.Title.TextStyle: titleSize, &p.X.Label.TextStyle: labelSize, &p.Y.Label.TextStyle: labelSize,
		&p.Legend.TextStyle: smallSize, &p.X.Tick.Label: tickSize, &p.Y.Tick.Label: tickSize,
	} {
		switch h := style.Handler.(type) {
		case text.Plain:
			style.Handler = &typeset.Handler{Fonts: h.Fonts, TeX: t.tex}
		case *typeset.Handler:
			style.Handler = own(h)
		case axisLabel:
			style.Handler = axisLabel{own(h.Handler)}
		case titleHandler:
			style.Handler = titleHandler{own(h.Handler), h.panel}
		}
		if t.fontSize > 0 {
			style.Font.Size = t.font(size)
		}
	}
	if _, ok := given.Y.Label.TextStyle.Handler.(text.Plain); ok { // the plot counts on its descent for these gaps
		p.Y.Label.Padding += p.Y.Label.TextStyle.Font.Size / 3
		p.Title.Padding += p.Title.TextStyle.Font.Size / 4
	}
	return &p
}

// drawAdopted draws the result of adopt. The plot of a figure is laid out by its
// panel, which for this while must measure and move the copy, not the original.
func drawAdopted(p *plot.Plot, c draw.Canvas) {
	if h, ok := p.Title.TextStyle.Handler.(titleHandler); ok {
		defer func(original panel) { *h.panel = original }(*h.panel)
		h.panel.plot = p
	}
	p.Draw(c)
}

// Add draws any plotter of gonum/plot, when the figure is shown or saved. The
// axes cover its range if it has one. The name goes in the legend if the plotter
// has a thumbnail.
func (f *Figure) Add(name string, d plot.Plotter) *Figure {
	if d == nil {
		return f.fail("Add %q: the plotter is nil", name)
	}
	l := &layer{name: name, role: series, plotter: d}
	switch d := d.(type) {
	case *plotter.Histogram:
		l.isBars = true
	case *plotter.BarChart:
		l.isBars = d != nil && !d.Horizontal
	}
	l.fromZero = l.isBars
	if err := l.guard(l.readRange); err != nil {
		return f.fail("%w", err)
	}
	l.draw = func(v *view, _ appearance) {
		v.Push()
		defer v.Pop()
		v.err = cmp.Or(v.err, l.guard(func() { d.Plot(v.Canvas, v.plot) }))
	}
	return f.add("Add", l, nil)
}

// guard names the layer in the error for a panic of its plotter.
func (l *layer) guard(run func()) error {
	if err := guard(run); err != nil {
		return fmt.Errorf("the plotter %q, a %T: %w", l.name, l.plotter, err)
	}
	return nil
}

// readRange notes the values that the axes must cover. The ends of a range that
// starts at zero say too little for a logarithmic axis, so the data count too.
func (l *layer) readRange() {
	ranger, ok := l.plotter.(plot.DataRanger)
	if !ok {
		return
	}
	xMin, xMax, yMin, yMax := ranger.DataRange()
	l.x, l.y = []float64{xMin, xMax}, []float64{yMin, yMax}
	switch d := l.plotter.(type) {
	case plotter.XYer:
		for i := range d.Len() {
			x, y := d.XY(i)
			l.x, l.y = append(l.x, x), append(l.y, y)
		}
	case *plotter.Histogram:
		for _, bin := range d.Bins {
			l.y = append(l.y, bin.Weight)
		}
	case *plotter.BarChart:
		if !d.Horizontal {
			l.y = append(l.y, d.Values...)
		}
	}
}

// coverGlyphs widens the axes for what plotters draw beyond their range, such as
// the boxes of a box plot. A plot would draw that outside the frame.
func (p *panel) coverGlyphs() error {
	x, y := axis.Of(p.plot.X), axis.Of(p.plot.Y)
	reach := vg.Rectangle{Max: geom.Pt(1, 1)} // in fractions of the axes
	for _, l := range p.layers {
		var boxes []plot.GlyphBox
		if d, ok := l.plotter.(plot.GlyphBoxer); ok {
			if err := l.guard(func() { boxes = d.GlyphBoxes(p.plot) }); err != nil {
				return err
			}
		}
		for _, b := range boxes {
			// The data get about this much of the panel, beside the margins and a glyph.
			room, x, y := p.frame.Sub(b.Size()).Sub(geom.Pt(90*px, 90*px)), vg.Length(b.X), vg.Length(b.Y)
			if b.Size().X > 0 && 0 <= x && x <= 1 && room.X > leastFrame {
				reach.Min.X, reach.Max.X = min(reach.Min.X, x+1.3*b.Min.X/room.X), max(reach.Max.X, x+1.3*b.Max.X/room.X)
			}
			if b.Size().Y > 0 && 0 <= y && y <= 1 && room.Y > leastFrame {
				reach.Min.Y, reach.Max.Y = min(reach.Min.Y, y+1.3*b.Min.Y/room.Y), max(reach.Max.Y, y+1.3*b.Max.Y/room.Y)
			}
		}
	}
	if !p.x.fixed && p.raster == nil && reach.Size().X > 1 {
		p.plot.X.Min, p.plot.X.Max = x.Value(float64(reach.Min.X)), x.Value(float64(reach.Max.X))
	}
	if !p.y.fixed && p.raster == nil && reach.Size().Y > 1 {
		p.plot.Y.Min, p.plot.Y.Max = y.Value(float64(reach.Min.Y)), y.Value(float64(reach.Max.Y))
	}
	return nil
}

// Plot returns the figure as a new plot of gonum/plot, to change, add to, and save
// at any size. A legend that would be below the axes is to the right of them.
// For a figure made by [From] it returns that plot. A [Row] or [Grid] is several
// plots, so it is an error.
func (f *Figure) Plot() (*plot.Plot, error) {
	p, err := f.standalonePlot()
	if err != nil {
		return nil, fmt.Errorf("show: %w", err)
	}
	return p, nil
}

func (f *Figure) standalonePlot() (result *plot.Plot, err error) {
	switch {
	case f == nil:
		return nil, errNilFigure
	case f.err != nil:
		return nil, f.err
	case f.panels != nil:
		return nil, errors.New("a Row or Grid is several plots; call Plot on each panel")
	case f.given != nil:
		return f.given, nil
	}
	frozen := *f // later calls on f do not reach the plot
	frozen.layers, frozen.categories = slices.Clone(f.layers), slices.Clone(f.categories)
	failure := guard(func() {
		size := geom.Pt(f.naturalWidth(), f.heightAt(f.naturalWidth(), f.theme))
		var p *panel
		if p, err = newPanel(&frozen, f.theme, newAssigner(f), size); err != nil {
			return
		}
		p.standalone, p.plot.BackgroundColor = true, white
		p.fit(size)
		p.fillLegend()
		// A plot cannot report a mistake, so one drawing is made here to find them.
		trial := canvas.New()
		p.plot.Draw(draw.NewCanvas(trial, size.X, size.Y))
		p.shiftLegend(vg.Point{})
		result, err = p.plot, cmp.Or(p.err, trial.Err, trial.MissingGlyph())
	})
	return result, cmp.Or(failure, err)
}
