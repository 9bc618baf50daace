package show

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"

	"github.com/contraction-methods/contraction/pkg/show/internal/axis"
	"github.com/contraction-methods/contraction/pkg/show/internal/typeset"
)

// scales returns the two axes of a panel.
func (f *Figure) scales() (x, y axis.Scale, err error) {
	switch {
	case (f.equal || f.raster != nil) && (f.x.kind != axis.Linear || f.y.kind != axis.Linear):
		return x, y, errors.New("a Plane, Heatmap or Image cannot have a logarithmic axis; use Plot")
	case f.categories != nil && f.x.kind != axis.Linear:
		return x, y, errors.New("a figure with Bars cannot have LogX")
	case f.raster != nil && (f.x.fixed || f.y.fixed):
		return x, y, errors.New("a Heatmap or Image shows the whole matrix; slice the matrix instead of setting a range")
	case f.raster != nil:
		x, y = f.raster.scales()
		return x, y, nil
	}
	for _, a := range []axisSpec{f.x, f.y} {
		if a.kind == axis.Log && a.fixed && a.from < 1/axis.Limit {
			return x, y, fmt.Errorf("the range of a logarithmic axis starts at %v; it must be positive", a.from)
		}
	}
	var xs, ys []float64
	fromZero, bars, xMargin := false, false, 0.02
	for _, l := range f.layers {
		xs, fromZero, bars = append(xs, l.x...), fromZero || l.fromZero, bars || l.isBars
		for i, v := range l.y {
			if i >= len(l.x) || l.plotter != nil || f.x.shows(l.x[i]) {
				ys = append(ys, v)
			}
		}
	}
	if n := len(f.categories); n > 0 {
		xs, xMargin = append(xs, -0.55, float64(n)-0.45), 0
	}
	x = f.x.scale(xs, xMargin)
	if !fromZero || f.y.fixed {
		return x, f.y.scale(ys, 0.05), nil
	}
	y = f.y.scale(append(ys, 0), 0.05)
	if y.Kind == axis.Log { // the shortest bar must still have a length
		y.From = max(y.From/2, 1/axis.Limit)
	} else if bars && !slices.ContainsFunc(ys, func(v float64) bool { return v < 0 }) {
		y.From = 0
	}
	return x, y, nil
}

// shows reports whether v has a place on the axis.
func (a axisSpec) shows(v float64) bool {
	if a.fixed {
		return a.from <= v && v <= a.to
	}
	return a.kind != axis.Log || v > 0
}

func (a axisSpec) scale(values []float64, margin float64) axis.Scale {
	s := axis.Fit(a.kind, values, margin)
	if a.fixed {
		s.From, s.To, s.Whole = a.from, a.to, s.Whole && a.to-a.from > 4
	}
	return s
}

// setAxes gives the plot the figure's ranges, scales, ticks and labels.
func (p *panel) setAxes(x, y axis.Scale) {
	set := func(a *plot.Axis, s axis.Scale, label string, ticks func(axis.Scale) []plot.Tick) {
		if a.Min, a.Max = s.From, s.To; s.Kind != axis.Linear {
			a.Scale = s
		}
		a.LineStyle, a.Tick.LineStyle, a.Tick.Length = p.framePen(), p.framePen(), p.font(4*px)
		a.Padding = -a.Width / 2 // the axis is an edge of the frame
		a.Tick.Marker = plot.TickerFunc(func(from, to float64) []plot.Tick {
			now := axis.Of(*a)
			now.From, now.To, now.Whole = from, to, s.Whole
			return ticks(now)
		})
		p.restyle(&a.Tick.Label, tickSize, softInk)
		p.restyle(&a.Label.TextStyle, labelSize, ink)
		a.Label.Text, a.Label.TextStyle.Handler = label, axisLabel{p.handler()}
	}
	set(&p.plot.X, x, p.x.label, p.horizontalTicks)
	set(&p.plot.Y, y, p.y.label, func(s axis.Scale) []plot.Tick { return p.verticalTicks(s, p.frame.Y) })
	p.plot.X.Label.Padding, p.plot.Y.Label.Padding = p.font(2*px), p.font(2*px)
	p.plot.Y.Padding += p.plot.Y.Tick.Label.Width(" ") // which the axis would measure in the style of its label
	if p.raster != nil {
		p.plot.Y.Scale = plot.InvertedScale{Normalizer: plot.LinearScale{}}
	}
	if p.bare {
		p.plot.HideAxes()
		p.plot.X.Label.Text, p.plot.Y.Label.Text, p.plot.X.Padding, p.plot.Y.Padding = "", "", 0, 0
	}
}

// axisLabel reports no width. A plot makes room for the name of an axis as if it
// stood at the mean of the range, which on a logarithmic axis is near one end.
type axisLabel struct{ *typeset.Handler }

func (h axisLabel) Box(s string, f font.Font) (width, height, depth vg.Length) {
	_, height, depth = h.Handler.Box(s, f)
	return 0, height, depth
}

// verticalTicks returns the ticks of a vertical axis of the given length.
func (t theme) verticalTicks(s axis.Scale, length vg.Length) []plot.Tick {
	return s.Ticks(int(length / t.font(36*px)))
}

// horizontalTicks returns as many ticks as have room for their labels.
func (p *panel) horizontalTicks(s axis.Scale) []plot.Tick {
	if p.categories != nil {
		return p.categoryTicks(s)
	}
	n := int(p.frame.X / p.font(52*px))
	if p.aspect() > 0 {
		n = int(p.frame.X / p.font(36*px)) // as on the other axis, for a square grid
	}
	for ; ; n-- {
		ticks := s.Ticks(n)
		if n <= 2 || vg.Length(len(ticks)-1)*(p.widest(ticks)+p.font(14*px)) <= 0.9*p.frame.X {
			return ticks
		}
	}
}

// categoryTicks names every category, or every so many if their words collide.
func (p *panel) categoryTicks(s axis.Scale) (ticks []plot.Tick) {
	slot, wrapper := p.frame.X/vg.Length(s.To-s.From), p.handler()
	wrapper.Wrap = max(slot-6*px, 1) / p.font(tickSize)
	for i, name := range p.categories {
		ticks = append(ticks, plot.Tick{Value: float64(i), Label: strings.Join(wrapper.Lines(name), "\n")})
	}
	stride := max(int(min(math.Ceil(float64((p.widest(ticks)+2*px)/slot)), 1e9)), 1)
	return slices.DeleteFunc(ticks, func(t plot.Tick) bool { return int(t.Value)%stride != 0 || t.Value < s.From || t.Value > s.To })
}

func (t theme) widest(ticks []plot.Tick) (width vg.Length) {
	for _, tick := range ticks {
		width = max(width, t.text(tickSize, ink).Width(tick.Label))
	}
	return width
}
