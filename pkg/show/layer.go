package show

import (
	"fmt"
	"math"
	"slices"

	"github.com/contraction-methods/contraction/pkg/show/internal/axis"
	"github.com/contraction-methods/contraction/pkg/show/internal/canvas"
	"github.com/contraction-methods/contraction/pkg/show/internal/geom"
)

// role decides a layer's default look, and its depth: earlier roles lie beneath.
type role int

const (
	region   role = iota // sets and polygons
	backdrop             // fields and contours
	guide                // reference lines
	outline              // circles
	series               // data
	note                 // arrows, segments, points and texts
)

// layer is one thing in a figure.
type layer struct {
	name     string // in the legend
	label    string // in the picture
	role     role
	symbol   symbol
	options  options
	x, y     []float64 // the values that the axes must cover
	fromZero bool      // a linear vertical axis must cover zero too
	isPoint  bool      // lies above the other notes
	lone     bool      // a line with a point that is joined to no other
	draw     func(v *view, k look)
}

func (f *Figure) add(call string, l *layer, styles []Style) *Figure {
	l.options = collect(styles)
	f.layers = append(f.layers, l)
	return f.single(call)
}

// setPoints fills in x and y from points of the plane.
func (l *layer) setPoints(points ...[]float64) error {
	for _, p := range points {
		if len(p) != 2 {
			return fmt.Errorf("a point has %d coordinates; it must have 2", len(p))
		}
		l.x, l.y = append(l.x, p[0]), append(l.y, p[1])
	}
	return nil
}

// view is the data area of a panel while it is being drawn.
type view struct {
	canvas *canvas.Canvas
	frame  geom.Rect
	x, y   axis.Scale

	inked    []geom.Point // samples of what has been drawn, for labels to avoid
	labels   []label
	offScale bool // a value lay below the logarithmic axis
	err      error
}

// at returns the pixel of a point, which is not finite if it has no place.
func (v *view) at(x, y float64) geom.Point {
	return geom.Pt(v.frame.Min.X+v.x.Fraction(x)*v.frame.W(), v.frame.Max.Y-v.y.Fraction(y)*v.frame.H())
}

// value is the inverse of at.
func (v *view) value(p geom.Point) []float64 {
	return []float64{v.x.Value((p.X - v.frame.Min.X) / v.frame.W()), v.y.Value((v.frame.Max.Y - p.Y) / v.frame.H())}
}

// window is the frame with room for rounding, so that what lies on an edge is drawn.
func (v *view) window() geom.Rect { return v.frame.Grow(0.01) }

func (v *view) pixels(l *layer) []geom.Point {
	points := make([]geom.Point, len(l.x))
	for i := range points {
		points[i] = v.at(l.x[i], l.y[i])
	}
	return points
}

// data is like pixels, but moves the values that a logarithmic axis cannot show
// to its lower edge and marks them there.
func (v *view) data(l *layer, k look) []geom.Point {
	points := v.pixels(l)
	var sunk []geom.Point
	for i, y := range l.y {
		if v.y.Kind == axis.Log && y <= 0 && !math.IsInf(y, 0) {
			points[i].Y = v.frame.Max.Y
			sunk = append(sunk, points[i])
		}
	}
	k.marker = wedge
	if v.mark(sunk, k, 3.5, 9) > 0 {
		v.offScale = true
	}
	return points
}

// stroke draws the visible part of a polyline, and returns the points of it
// that have no neighbour to be joined to.
func (v *view) stroke(pen canvas.Pen, line []geom.Point) (isolated []geom.Point) {
	pieces := v.window().ClipLine(line)
	for i, piece := range pieces {
		piece = slices.Compact(geom.Thin(piece))
		pieces[i] = piece
		if len(piece) == 1 {
			isolated = append(isolated, piece[0])
		}
		v.ink(piece)
	}
	v.canvas.Stroke(pen, pieces...)
	return isolated
}

// ink notes a polyline as something for labels to avoid.
func (v *view) ink(line []geom.Point) {
	const spacing, enough = 3, 50_000
	for i := 1; i < len(line) && len(v.inked) < enough; i++ {
		n := math.Ceil(line[i].Sub(line[i-1]).Norm() / spacing)
		for j := 0.0; j < n; j++ {
			v.inked = append(v.inked, line[i-1].Toward(line[i], j/n))
		}
	}
}

// mark draws markers at the visible points, skipping those within gap of the one
// before and those on a pixel already marked. It returns the number drawn.
func (v *view) mark(points []geom.Point, k look, radius, gap float64) int {
	var polygons [][]geom.Point
	seen := map[geom.Point]bool{}
	last := geom.Pt(math.Inf(1), 0)
	for _, p := range points {
		pixel := geom.Pt(math.Round(p.X), math.Round(p.Y))
		if !v.window().Contains(p) || seen[pixel] || p.Sub(last).Norm() < gap {
			continue
		}
		seen[pixel], last = true, p
		polygons, v.inked = append(polygons, k.marker.at(p, radius)), append(v.inked, p)
	}
	v.canvas.Fill(k.color, polygons...)
	return len(polygons)
}

// linear reports whether both axes are linear, and records a mistake if not.
func (v *view) linear(call string) bool {
	if v.x.Kind != axis.Linear || v.y.Kind != axis.Linear {
		v.err = fmt.Errorf("%s needs linear axes", call)
		return false
	}
	return true
}

// closed returns the boundary of a polygon as a polyline. It starts in the
// middle of a side, where its two ends leave no notch.
func closed(polygon []geom.Point) []geom.Point {
	if len(polygon) < 3 {
		return polygon
	}
	middle := []geom.Point{polygon[0].Toward(polygon[len(polygon)-1], 0.5)}
	return slices.Concat(middle, polygon, middle)
}
