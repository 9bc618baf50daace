package show

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"

	"github.com/contraction-methods/contraction/pkg/show/internal/axis"
	"github.com/contraction-methods/contraction/pkg/show/internal/geom"
)

const (
	lineWidth    = 1.9 * px
	thinWidth    = 1.3 * px
	markerRadius = 3 * px
)

// Line joins the points (x[i], y[i]). A nil x stands for 0, 1, 2, …, an empty
// name leaves the line out of the legend, and a NaN or an infinity leaves a gap.
// A point with no neighbour is drawn as a marker, which the legend then shows.
func (f *Figure) Line(name string, x, y []float64, styles ...Style) *Figure {
	l := &layer{name: name, symbol: lineSymbol}
	f = f.addSeries("Line", l, x, y, styles, drawLine)
	l.lone = hasLonePoint(l.x, l.y)
	return f
}

// hasLonePoint reports whether some stretch of a line between gaps stays at one point.
func hasLonePoint(x, y []float64) bool {
	inGap, lone := true, false
	for i := range y {
		switch sum := x[i] + y[i]; {
		case math.IsNaN(sum) || math.IsInf(sum, 0):
			if lone {
				return true
			}
			inGap = true
		case inGap:
			inGap, lone = false, true
		case x[i] != x[i-1] || y[i] != y[i-1]:
			lone = false
		}
	}
	return lone
}

func drawLine(v *view, l *layer, points plotter.XYs, k appearance) {
	path := points
	if l.options.steps {
		path = withSteps(points)
	}
	v.mark(v.line(v.pen(k, lineWidth), path), v.glyph(k, markerRadius), 0)
	if glyph := v.glyph(k, markerRadius); k.markers {
		v.mark(points, glyph, 3*glyph.Radius)
	} else if k.spaced {
		v.mark(points, glyph, 16*glyph.Radius)
	}
}

// withSteps adds the corners that plotter.PostStep draws. That style adds them
// after clipping, which puts a step that crosses the frame at the wrong height.
func withSteps(points plotter.XYs) (path plotter.XYs) {
	for i, p := range points {
		if i > 0 {
			path = append(path, plotter.XY{X: p.X, Y: points[i-1].Y})
		}
		path = append(path, p)
	}
	return path
}

// Scatter marks the points (x[i], y[i]). Its arguments are those of [Figure.Line].
func (f *Figure) Scatter(name string, x, y []float64, styles ...Style) *Figure {
	l := &layer{name: name, symbol: markerSymbol}
	return f.addSeries("Scatter", l, x, y, styles, func(v *view, _ *layer, points plotter.XYs, k appearance) {
		v.mark(points, v.glyph(k, k.scaled(radiusAmong(len(points)))), 0)
	})
}

// radiusAmong shrinks markers as they get many.
func radiusAmong(n int) vg.Length {
	return min(max(markerRadius*vg.Length(math.Pow(100/float64(n), 0.25)), 1.4*px), 3.4*px)
}

// Stems draws each y[i] as a stalk from zero, as suits a sparse vector. Its
// arguments are those of [Figure.Line].
func (f *Figure) Stems(name string, x, y []float64, styles ...Style) *Figure {
	l := &layer{name: name, symbol: markerSymbol, fromZero: true}
	return f.addSeries("Stems", l, x, y, styles, func(v *view, _ *layer, points plotter.XYs, k appearance) {
		var base float64
		if v.y.Kind == axis.Log {
			base = v.y.From
		}
		k.dash = l.options.dash // stalks are too short for a dash that nobody asked for
		var heads, zeros plotter.XYs
		for _, p := range points {
			if foot := (plotter.XY{X: p.X, Y: base}); geom.Norm(v.at(p).Sub(v.at(foot))) < px/2 {
				zeros = append(zeros, p)
			} else if geom.Finite(v.at(p)) {
				v.draw(&plotter.Line{XYs: plotter.XYs{foot, p}, LineStyle: v.pen(k, thinWidth)})
				if v.ContainsX(v.at(p).X) {
					heads = append(heads, p)
				}
			}
		}
		v.mark(zeros, v.glyph(k, 1.2*px), 3*px)
		v.mark(heads, v.glyph(k, k.scaled(radiusAmong(2*len(heads)))), 0)
	})
}

// Curve draws the graph of fn between from and to.
func (f *Figure) Curve(name string, fn func(float64) float64, from, to float64, styles ...Style) *Figure {
	if fn == nil {
		return f.fail("Curve %q: the function is nil", name)
	}
	if err := checkRange(from, to); err != nil {
		return f.fail("Curve %q: %w", name, err)
	}
	// The axis may yet become logarithmic, so sample for both kinds.
	const samples = 1200
	x := []float64{from, to}
	for i := 1.0; i < samples; i++ {
		x = append(x, from+(to-from)*(i/samples))
		if from > 0 {
			x = append(x, axis.Scale{Kind: axis.Log, From: from, To: to}.Value(i/samples))
		}
	}
	slices.Sort(x)
	y := make([]float64, len(x))
	if err := guard(func() {
		for i := range x {
			y[i] = fn(x[i])
		}
	}); err != nil {
		return f.fail("Curve %q: %w", name, err)
	}
	return f.addSeries("Curve", &layer{name: name, symbol: lineSymbol}, x, y, styles, drawLine)
}

// guard turns a panic in the caller's functions into an error.
func guard(run func()) (err error) {
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("a function failed while being drawn: %v", r)
		}
	}()
	run()
	return nil
}

func (f *Figure) addSeries(call string, l *layer, x, y []float64, styles []Style, drawPoints func(*view, *layer, plotter.XYs, appearance)) *Figure {
	if x != nil && len(x) != len(y) {
		return f.fail("%s %q: x has %d entries and y has %d; they must have the same number", call, l.name, len(x), len(y))
	}
	l.role, l.sinks, l.x, l.y = series, true, slices.Clone(x), slices.Clone(y)
	for i := len(l.x); i < len(y); i++ {
		l.x = append(l.x, float64(i))
	}
	l.draw = func(v *view, k appearance) { drawPoints(v, l, v.data(l, k), k) }
	return f.add(call, l, styles)
}

// HLine draws a horizontal reference line, grey and dashed unless styled.
func (f *Figure) HLine(name string, y float64, styles ...Style) *Figure {
	return f.add("HLine", &layer{name: name, role: guide, symbol: thinSymbol, y: []float64{y}, draw: func(v *view, k appearance) {
		v.line(v.pen(k, thinWidth), v.horizontal(y))
	}}, styles)
}

// VLine draws a vertical reference line, grey and dashed unless styled.
func (f *Figure) VLine(name string, x float64, styles ...Style) *Figure {
	return f.add("VLine", &layer{name: name, role: guide, symbol: thinSymbol, x: []float64{x}, draw: func(v *view, k appearance) {
		v.line(v.pen(k, thinWidth), v.vertical(x))
	}}, styles)
}
