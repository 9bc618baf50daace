package show

import (
	"gonum.org/v1/plot/vg"

	"github.com/contraction-methods/contraction/pkg/show/internal/geom"
)

const pointRadius = 3.6 * px

// Point marks p and writes the label beside it.
func (f *Figure) Point(label string, p []float64, styles ...Style) *Figure {
	l := &layer{label: label, isPoint: true}
	return f.addNote("Point", l, styles, [][]float64{p}, func(v *view, at []vg.Point, k appearance) {
		radius := k.scaled(pointRadius)
		v.mark(l.points(), v.glyph(appearance{color: white}, radius+px), 0)
		v.mark(l.points(), v.glyph(appearance{color: k.color}, radius), 0)
		v.addLabel(l, k, v.markerSize(radius)+4*px, around(at[0]))
	})
}

// Text writes s centred on a point, or to one side of it. A line feed starts a
// new line.
func (f *Figure) Text(s string, at []float64, styles ...Style) *Figure {
	l := &layer{label: s}
	return f.addNote("Text", l, styles, [][]float64{at}, func(v *view, at []vg.Point, k appearance) {
		v.addLabel(l, k, 5*px, []spot{{at: at[0]}})
	})
}

// Segment joins two points and writes the label beside the middle.
func (f *Figure) Segment(label string, from, to []float64, styles ...Style) *Figure {
	l := &layer{label: label}
	return f.addNote("Segment", l, styles, [][]float64{from, to}, func(v *view, at []vg.Point, k appearance) {
		v.line(v.pen(k, thinWidth), l.points())
		v.labelSegment(l, k, at[0], at[1])
	})
}

// Arrow is a [Figure.Segment] with a head at to.
func (f *Figure) Arrow(label string, from, to []float64, styles ...Style) *Figure {
	l := &layer{label: label}
	return f.addNote("Arrow", l, styles, [][]float64{from, to}, func(v *view, at []vg.Point, k appearance) {
		pen, tip := v.pen(k, 1.6*px), at[1]
		if gap, length := f.clearance(v, tip), geom.Norm(tip.Sub(at[0])); length > 4*gap {
			tip = geom.Toward(tip, at[0], gap/length)
		}
		shaft, head := arrow(at[0], tip, v.stroke(6*px)+2.5*pen.Width)
		v.StrokeLines(pen, v.ink(shaft)...)
		v.FillPolygon(k.color, v.ClipPolygonXY(head))
		v.labelSegment(l, k, at[0], at[1])
	})
}

// clearance returns how far short of p an arrow must stop, so that no Point
// covers its head.
func (f *Figure) clearance(v *view, p vg.Point) vg.Length {
	for _, l := range f.layers {
		if l.isPoint && geom.Norm(v.at(l.points()[0]).Sub(p)) < px {
			return v.markerSize(appearance{thick: l.options.thick}.scaled(pointRadius)) + px/2
		}
	}
	return 0
}

// arrow returns the parts of an arrow whose head is at most size long.
func arrow(from, to vg.Point, size vg.Length) (shaft, head []vg.Point) {
	length := geom.Norm(to.Sub(from))
	if !(length > 0) {
		return nil, nil
	}
	back := from.Sub(to).Scale(min(size/length, 0.6))
	wing, notch := geom.Pt(-back.Y, back.X).Scale(0.38), to.Add(back.Scale(0.8))
	return []vg.Point{from, to.Add(back.Scale(0.7))}, []vg.Point{to, to.Add(back).Add(wing), notch, to.Add(back).Sub(wing)}
}

func (f *Figure) addNote(call string, l *layer, styles []Style, points [][]float64, drawAt func(*view, []vg.Point, appearance)) *Figure {
	if err := l.setPoints(points...); err != nil {
		return f.fail("%s %q: %w", call, l.label, err)
	}
	l.role = note
	l.draw = func(v *view, k appearance) { drawAt(v, v.places(l.points()), k) }
	return f.add(call, l, styles)
}
