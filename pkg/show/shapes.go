package show

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/set"
	"github.com/contraction-methods/contraction/pkg/show/internal/geom"
)

// Set shades a convex set of the plane, found from its projection alone when
// the figure is shown or saved. It may be unbounded, a segment or a point.
func (f *Figure) Set(name string, s set.Set, styles ...Style) *Figure {
	if err := set.Validate(s, 2); err != nil {
		return f.fail("Set %q: %w", name, err)
	}
	l := &layer{name: name, role: region, symbol: regionSymbol}
	l.draw = func(v *view, k appearance) {
		if !v.linear("Set") {
			return
		}
		nearest := make([]float64, 2)
		var corners plotter.XYs
		for _, p := range geom.Outline(v.Rectangle, func(p vg.Point) vg.Point {
			s.Project(nearest, v.value(p))
			return v.at(plotter.XY{X: nearest[0], Y: nearest[1]})
		}) {
			corners = append(corners, v.xy(p))
		}
		if len(corners) == 0 {
			v.err = fmt.Errorf("the projection of Set %q is nowhere finite", name)
		}
		drawRegion(v, corners, k)
	}
	return f.add("Set", l, styles)
}

func drawRegion(v *view, corners plotter.XYs, k appearance) {
	if len(corners) < 3 {
		v.mark(v.line(v.pen(k, 2*thinWidth), corners), v.glyph(k, 4*px), 0)
		return
	}
	// The boundary is apart, since a plotter.Polygon would also outline where the frame cuts it.
	// It starts in the middle of a side, where its two ends leave no notch.
	v.draw(&plotter.Polygon{XYs: []plotter.XYs{corners}, Color: tint(k.color)})
	middle := plotter.XYs{v.xy(geom.Toward(v.at(corners[0]), v.at(corners[len(corners)-1]), 0.5))}
	v.line(v.pen(k, thinWidth), slices.Concat(middle, corners, middle))
}

// Polygon shades the polygon with the given corners.
func (f *Figure) Polygon(name string, corners [][]float64, styles ...Style) *Figure {
	l := &layer{name: name, role: region, symbol: regionSymbol}
	if err := l.setPoints(corners...); err != nil {
		return f.fail("Polygon %q: %w", name, err)
	}
	l.draw = func(v *view, k appearance) {
		points := l.points()
		for _, p := range points {
			if !geom.Finite(v.at(p)) {
				v.err = fmt.Errorf("corner (%v, %v) of Polygon %q has no place on the axes", p.X, p.Y, name)
				return
			}
		}
		drawRegion(v, points, k)
	}
	return f.add("Polygon", l, styles)
}

// Circle draws the outline of a circle. For a disc, give a ball to [Figure.Set].
func (f *Figure) Circle(name string, centre []float64, radius float64, styles ...Style) *Figure {
	if err := cmp.Or(check.Vector("centre", centre, 2), check.Nonnegative("radius", radius)); err != nil {
		return f.fail("Circle %q: %w", name, err)
	}
	l := &layer{name: name, role: outline, symbol: thinSymbol}
	const sides = 720
	for i := range sides + 1 {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / sides)
		l.x, l.y = append(l.x, centre[0]+radius*cos), append(l.y, centre[1]+radius*sin)
	}
	l.draw = func(v *view, k appearance) { v.line(v.pen(k, thinWidth), l.points()) }
	return f.add("Circle", l, styles)
}

// Path joins the iterates of a run, as in Result.Path, and rings the first.
// Up to 60 iterates are marked one by one; for more, ask for [Markers].
func (f *Figure) Path(name string, points [][]float64, styles ...Style) *Figure {
	l := &layer{name: name, role: series, symbol: lineSymbol}
	if points == nil {
		return f.fail("Path %q is nil; set Path in solve.Settings to record one", name)
	}
	if err := l.setPoints(points...); err != nil {
		return f.fail("Path %q: %w", name, err)
	}
	if len(points) <= 60 {
		styles = append([]Style{Markers}, styles...)
	}
	l.draw = func(v *view, k appearance) {
		path := l.points()
		v.mark(v.line(v.pen(k, 1.6*px), path), v.glyph(k, markerRadius), 0)
		if k.markers {
			v.mark(path, v.glyph(k, 2.6*px), 5*px)
		} else if k.spaced {
			v.mark(path, v.glyph(k, 2.6*px), 48*px)
		}
		v.draw(&plotter.Scatter{XYs: path[:min(len(path), 1)], GlyphStyle: v.ring(appearance{color: k.color}, 1.6*px, 4.2*px, white)})
	}
	return f.add("Path", l, styles)
}
