package show

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/contraction-methods/contraction/pkg/show/internal/geom"
	"github.com/contraction-methods/contraction/pkg/show/internal/typeset"
)

// label is text in the data area that waits for a place.
type label struct {
	text  string
	color color.NRGBA
	gap   vg.Length // between it and what it names
	spots []spot    // where it may go, the best first
}

// spot is a place for a label: beside at, along the unit vector away, or on it
// if away is zero.
type spot struct{ at, away vg.Point }

// around returns the eight spots round p.
func around(p vg.Point) []spot {
	var spots []spot
	for _, eighth := range []float64{1, 3, -1, -3, 2, 0, -2, 4} {
		spots = append(spots, spot{p, geom.Polar(1, eighth*math.Pi/4)})
	}
	return spots
}

// addLabel queues the label of l, unless what it names is out of sight.
func (v *view) addLabel(l *layer, k appearance, gap vg.Length, spots []spot) {
	if l.label == "" || !v.Contains(spots[0].at) {
		return
	}
	if side := l.options.side; side != (vg.Point{}) {
		spots = []spot{{spots[0].at, side}}
	}
	v.labels = append(v.labels, label{l.label, lettering(k.color), gap, spots})
}

// labelSegment queues a label beside the visible part of a segment.
func (v *view) labelSegment(l *layer, k appearance, from, to vg.Point) {
	if !geom.Finite(from) || !geom.Finite(to) || l.label == "" {
		return
	}
	visible := v.ClipLinesXY([]vg.Point{from, to})
	if len(visible) == 0 {
		return
	}
	from, to = visible[0][0], visible[0][1]
	d := to.Sub(from)
	if geom.Norm(d) == 0 {
		v.addLabel(l, k, 5*px, around(from))
		return
	}
	normal := geom.Pt(-d.Y, d.X).Scale(1 / geom.Norm(d))
	if normal.Y < 0 {
		normal = normal.Scale(-1)
	}
	var spots []spot
	for _, t := range []vg.Length{0.5, 0.65, 0.35, 0.8} {
		spots = append(spots, spot{geom.Toward(from, to, t), normal}, spot{geom.Toward(from, to, t), normal.Scale(-1)})
	}
	// A side picks one of the two normals, so that the label clears a slanted line.
	for _, s := range spots[:2] {
		if l.options.side.Dot(s.away) > 0.1 {
			v.labels = append(v.labels, label{l.label, lettering(k.color), 4 * px, []spot{s}})
			return
		}
	}
	v.addLabel(l, k, 4*px, spots)
}

// centre returns the middle of a rectangle of the given size that lies gap away from the spot.
func (s spot) centre(size vg.Point, gap vg.Length) vg.Point {
	lean := func(t vg.Length) vg.Length { return min(max(3*t, -1), 1) }
	return s.at.Add(s.away.Scale(gap)).Add(geom.Pt(lean(s.away.X)*size.X/2, lean(s.away.Y)*size.Y/2))
}

// drawLabels gives each label the spot where it covers least, within bounds,
// which plotter.Labels cannot. Those with no choice go first.
func (v *view) drawLabels(bounds vg.Rectangle) {
	style := v.text(labelSize, ink)
	style.XAlign, style.YAlign = text.XCenter, text.YCenter
	style.Handler = &typeset.Handler{TeX: v.tex, Halo: true, Wrap: bounds.Size().X / style.Font.Size}
	var placed []vg.Rectangle
	for _, fixed := range []bool{true, false} {
		for _, l := range v.labels {
			if (len(l.spots) == 1) != fixed {
				continue
			}
			size := geom.Pt(style.Width(l.text), style.Height(l.text)-0.3*style.Font.Size) // without the space between lines
			var best vg.Point
			least := vg.Length(math.Inf(1))
			for i, s := range l.spots {
				centre := s.centre(size, l.gap)
				if cost := v.clutter(geom.Around(centre, size), placed) + 0.1*vg.Length(i); cost < least {
					best, least = centre, cost
				}
			}
			low, high := bounds.Min.Add(size.Scale(0.5)), bounds.Max.Sub(size.Scale(0.5))
			best = geom.Pt(max(min(best.X, high.X), low.X), min(max(best.Y, low.Y), high.Y))
			placed, style.Color = append(placed, geom.Around(best, size)), l.color
			v.FillText(style, best, l.text)
		}
	}
}

// clutter scores a box by the ink and the labels under it, and by how far it
// sticks out of the frame.
func (v *view) clutter(box vg.Rectangle, placed []vg.Rectangle) vg.Length {
	area := geom.Overlap(box, box) - geom.Overlap(box, v.Rectangle)
	for _, other := range placed {
		area += geom.Overlap(geom.Grow(box, 2*px), other)
	}
	cost, near := area/(4*px*px), draw.Canvas{Rectangle: geom.Grow(box, 1.5*px)}
	for _, p := range v.inked {
		if near.Contains(p) {
			cost++
		}
	}
	return cost
}
