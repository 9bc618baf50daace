package show

import (
	"fmt"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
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
	x, y     []float64    // the values that the axes must cover
	fromZero bool         // a linear vertical axis must cover zero too
	isBars   bool         // and starts at zero, if no value is negative
	sinks    bool         // a value below a logarithmic axis is marked on its lower edge
	isMethod bool         // the name is that of a method
	isPoint  bool         // lies above the other notes
	lone     bool         // a line with a point that is joined to no other
	plotter  plot.Plotter // if it was given to Add
	draw     func(v *view, k appearance)
}

func (f *Figure) add(call string, l *layer, styles []Style) *Figure {
	l.options = collect(styles)
	if l.name != "" && l.options.like == l.name {
		l.options.like, l.isMethod = "", true
	}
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

func (l *layer) points() plotter.XYs {
	points := make(plotter.XYs, len(l.x))
	for i := range points {
		points[i] = plotter.XY{X: l.x[i], Y: l.y[i]}
	}
	return points
}

func (l *layer) depth() role {
	if l.isPoint {
		return l.role + 1
	}
	return l.role
}
