package show

import (
	"fmt"
	"math"
	"slices"

	"github.com/contraction-methods/contraction/pkg/show/internal/axis"
	"github.com/contraction-methods/contraction/pkg/show/internal/geom"
)

const (
	lineWidth    = 1.9
	thinWidth    = 1.3
	markerRadius = 3.0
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

func drawLine(v *view, points []geom.Point, k look) {
	v.mark(v.stroke(k.pen(lineWidth), points), k, markerRadius, 0)
	if k.markers {
		v.mark(points, k, markerRadius, 3*markerRadius)
	}
}

// Scatter marks the points (x[i], y[i]). Its arguments are those of [Figure.Line].
func (f *Figure) Scatter(name string, x, y []float64, styles ...Style) *Figure {
	l := &layer{name: name, symbol: markerSymbol}
	return f.addSeries("Scatter", l, x, y, styles, func(v *view, points []geom.Point, k look) {
		v.mark(points, k, k.scaled(radiusAmong(len(points))), 0)
	})
}

// radiusAmong shrinks markers as they get many.
func radiusAmong(n int) float64 {
	return min(max(markerRadius*math.Pow(100/float64(n), 0.25), 1.4), 3.4)
}

// Stems draws each y[i] as a stalk from zero, as suits a sparse vector. Its
// arguments are those of [Figure.Line].
func (f *Figure) Stems(name string, x, y []float64, styles ...Style) *Figure {
	l := &layer{name: name, symbol: markerSymbol, fromZero: true}
	return f.addSeries("Stems", l, x, y, styles, func(v *view, points []geom.Point, k look) {
		var stalks [][]geom.Point
		var heads, zeros []geom.Point
		for _, p := range points {
			if math.Abs(p.Y-v.baseline()) < 0.5 {
				zeros = append(zeros, p)
			} else if from, to, ok := v.window().ClipSegment(geom.Pt(p.X, v.baseline()), p); ok {
				stalks, heads = append(stalks, []geom.Point{from, to}), append(heads, p)
			}
		}
		k.dash = l.options.dash // stalks are too short for a dash that nobody asked for
		v.canvas.Stroke(k.pen(thinWidth), stalks...)
		v.mark(zeros, k, 1.2, 3)
		v.mark(heads, k, k.scaled(radiusAmong(2*len(heads))), 0)
	})
}

// baseline returns the height from which stems and bars rise.
func (v *view) baseline() float64 {
	if v.y.Kind == axis.Log {
		return v.frame.Max.Y
	}
	return v.at(v.x.From, 0).Y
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

func (f *Figure) addSeries(call string, l *layer, x, y []float64, styles []Style, draw func(*view, []geom.Point, look)) *Figure {
	if x != nil && len(x) != len(y) {
		return f.fail("%s %q: x has %d entries and y has %d; they must have the same number", call, l.name, len(x), len(y))
	}
	l.role, l.x, l.y = series, slices.Clone(x), slices.Clone(y)
	for i := len(l.x); i < len(y); i++ {
		l.x = append(l.x, float64(i))
	}
	l.draw = func(v *view, k look) { draw(v, v.data(l, k), k) }
	return f.add(call, l, styles)
}

// HLine draws a horizontal reference line, grey and dashed unless styled.
func (f *Figure) HLine(name string, y float64, styles ...Style) *Figure {
	return f.add("HLine", &layer{name: name, role: guide, symbol: thinSymbol, y: []float64{y}, draw: func(v *view, k look) {
		v.stroke(k.pen(thinWidth), []geom.Point{v.at(v.x.From, y), v.at(v.x.To, y)})
	}}, styles)
}

// VLine draws a vertical reference line, grey and dashed unless styled.
func (f *Figure) VLine(name string, x float64, styles ...Style) *Figure {
	return f.add("VLine", &layer{name: name, role: guide, symbol: thinSymbol, x: []float64{x}, draw: func(v *view, k look) {
		v.stroke(k.pen(thinWidth), []geom.Point{v.at(x, v.y.From), v.at(x, v.y.To)})
	}}, styles)
}
