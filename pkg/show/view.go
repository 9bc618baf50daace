package show

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/contraction-methods/contraction/pkg/show/internal/axis"
	"github.com/contraction-methods/contraction/pkg/show/internal/geom"
)

// view is the data area of a plot while it is being drawn. It hands data to
// gonum's plotters, which take neither gaps nor values off a logarithmic axis,
// and would draw every one of a million points.
type view struct {
	draw.Canvas
	theme
	plot *plot.Plot
	x, y axis.Scale

	inked  []vg.Point // samples of what has been drawn, for labels to avoid
	labels []label
	err    error
}

// draw runs a plotter on scales that keep far points within reach of clipping.
func (v *view) draw(d plot.Plotter) {
	bounded := *v.plot
	bounded.X.Scale, bounded.X.Min, bounded.X.Max = v.x, v.x.From, v.x.To
	bounded.Y.Scale, bounded.Y.Min, bounded.Y.Max = v.y, v.y.From, v.y.To
	d.Plot(v.Canvas, &bounded)
}

// at returns the place of a point, which is not finite if it has none.
func (v *view) at(p plotter.XY) vg.Point {
	return geom.Pt(v.X(v.x.Fraction(p.X)), v.Y(v.y.Fraction(p.Y)))
}

func (v *view) places(points plotter.XYs) []vg.Point {
	places := make([]vg.Point, len(points))
	for i, p := range points {
		places[i] = v.at(p)
	}
	return places
}

// xy is the inverse of at.
func (v *view) xy(p vg.Point) plotter.XY {
	p, size := p.Sub(v.Min), v.Size()
	return plotter.XY{X: v.x.Value(float64(p.X / size.X)), Y: v.y.Value(float64(p.Y / size.Y))}
}

func (v *view) value(p vg.Point) []float64 { return []float64{v.xy(p).X, v.xy(p).Y} }

func (v *view) horizontal(y float64) plotter.XYs {
	return plotter.XYs{{X: v.x.From, Y: y}, {X: v.x.To, Y: y}}
}

func (v *view) vertical(x float64) plotter.XYs {
	return plotter.XYs{{X: x, Y: v.y.From}, {X: x, Y: v.y.To}}
}

// isBelow reports whether y is a number that the axis cannot show.
func isBelow(s axis.Scale, y float64) bool { return s.Kind == axis.Log && y <= 0 && !math.IsInf(y, 0) }

// data returns the points of a layer. It moves the values that a logarithmic
// axis cannot show to its lower edge, and marks them there.
func (v *view) data(l *layer, k appearance) plotter.XYs {
	points := l.points()
	var sunk plotter.XYs
	for i, y := range l.y {
		if isBelow(v.y, y) {
			points[i].Y = v.y.From
			sunk = append(sunk, points[i])
		}
	}
	k.marker = wedge
	v.mark(sunk, v.glyph(k, 3.5*px), 9*px)
	return points
}

// line joins points, with a gap at any that has no place. It returns those that
// have no neighbour to be joined to.
func (v *view) line(pen draw.LineStyle, points plotter.XYs) (lone plotter.XYs) {
	places := v.places(points)
	needed := func(i int) bool { // a point with both neighbours on one side of the frame is not
		a, b, c := places[max(i-1, 0)].X, places[i].X, places[min(i+1, len(places)-1)].X
		return geom.Finite(places[i]) && !(max(a, b, c) < v.Min.X-px) && !(min(a, b, c) > v.Max.X+px)
	}
	for end := 0; end < len(places); end++ {
		start := end
		for end < len(places) && needed(end) {
			end++
		}
		if start == end {
			continue
		}
		thinned := slices.Compact(slices.Clone(geom.Thin(places[start:end])))
		var kept plotter.XYs
		for i := start; i < end && len(kept) < len(thinned); i++ {
			if places[i] == thinned[len(kept)] {
				kept = append(kept, points[i])
			}
		}
		if len(kept) == 1 {
			lone = append(lone, kept[0])
		}
		v.draw(&plotter.Line{XYs: kept, LineStyle: pen})
		v.ink(thinned)
	}
	return lone
}

// ink notes a polyline as something for labels to avoid, and returns its visible parts.
func (v *view) ink(line []vg.Point) [][]vg.Point {
	const spacing, enough = 3 * px, 50_000
	parts := v.ClipLinesXY(line)
	for _, part := range parts {
		for i := 1; i < len(part) && len(v.inked) < enough; i++ {
			n := math.Ceil(float64(geom.Norm(part[i].Sub(part[i-1])) / spacing))
			for j := 0.0; j < n; j++ {
				v.inked = append(v.inked, geom.Toward(part[i-1], part[i], vg.Length(j/n)))
			}
		}
	}
	return parts
}

// mark draws markers at the visible points, skipping those within gap of the one
// before and those on a pixel already marked.
func (v *view) mark(points plotter.XYs, glyph draw.GlyphStyle, gap vg.Length) {
	scatter := plotter.Scatter{GlyphStyle: glyph}
	seen := map[[2]float64]bool{}
	last := geom.Pt(vg.Length(math.Inf(1)), 0)
	for i, p := range v.places(points) {
		pixel := [2]float64{math.Round(float64(p.X / px)), math.Round(float64(p.Y / px))}
		if v.Contains(p) && !seen[pixel] && geom.Norm(p.Sub(last)) >= gap {
			seen[pixel], last = true, p
			scatter.XYs, v.inked = append(scatter.XYs, points[i]), append(v.inked, p)
		}
	}
	v.draw(&scatter)
}

// linear reports whether both axes are linear, and records a mistake if not.
func (v *view) linear(call string) bool {
	if v.x.Kind != axis.Linear || v.y.Kind != axis.Linear {
		v.err = fmt.Errorf("%s needs linear axes", call)
		return false
	}
	return true
}
