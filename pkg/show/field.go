package show

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/show/internal/geom"
)

// Field draws a vector field as grey arrows; field writes the vector at u into
// dst, and is called when the figure is shown or saved. Directions are true,
// and lengths grow as the square root of the norm, so that weak parts show.
func (f *Figure) Field(field func(dst, u []float64)) *Figure {
	if field == nil {
		return f.fail("Field: the function is nil")
	}
	return f.add("Field", &layer{role: backdrop, draw: func(v *view, _ appearance) {
		if v.linear("Field") {
			drawField(v, field)
		}
	}}, nil)
}

// drawField does not use plotter.Field, whose lengths are in proportion to the
// norm, so that most of a field vanishes beside its strongest arrow.
func drawField(v *view, field func(dst, u []float64)) {
	count := func(length vg.Length) vg.Length { return vg.Length(max(math.Round(float64(length/(28*px))), 1)) }
	size := v.Size()
	cell := geom.Pt(size.X/count(size.X), size.Y/count(size.Y))
	var places, vectors []vg.Point
	var norms []vg.Length
	for x := cell.X / 2; x < size.X; x += cell.X {
		for y := cell.Y / 2; y < size.Y; y += cell.Y {
			p, dst := v.Min.Add(geom.Pt(x, y)), make([]float64, 2)
			field(dst, v.value(p))
			d := geom.Pt(vg.Length(dst[0]/(v.x.To-v.x.From))*size.X, vg.Length(dst[1]/(v.y.To-v.y.From))*size.Y)
			if norm := geom.Norm(d); geom.Finite(geom.Pt(norm, 1/norm)) {
				places, vectors, norms = append(places, p), append(vectors, d), append(norms, norm)
			}
		}
	}
	if norms == nil {
		return
	}
	slices.Sort(norms)
	long := norms[len(norms)*95/100] // not the largest, or one pole would shrink all the rest
	var heads [][]vg.Point
	for i, d := range vectors {
		length := 0.8 * min(cell.X, cell.Y) * vg.Length(min(max(math.Sqrt(float64(geom.Norm(d)/long)), 0.2), 1))
		half := d.Scale(1 / geom.Norm(d)).Scale(length / 2)
		shaft, head := arrow(places[i].Sub(half), places[i].Add(half), 5.5*px)
		v.StrokeLines(v.pen(appearance{color: fieldColor}, 0.9*px), shaft)
		heads = append(heads, head)
	}
	for _, head := range heads {
		v.FillPolygon(fieldColor, head)
	}
}

// Contours draws level curves of fn, which is called when the figure is shown
// or saved. Without levels it picks ten that spread over the window.
func (f *Figure) Contours(fn func(u []float64) float64, levels ...float64) *Figure {
	if fn == nil {
		return f.fail("Contours: the function is nil")
	}
	if err := check.Finite("levels", levels); err != nil {
		return f.fail("Contours: %w", err)
	}
	levels = slices.Clone(levels)
	return f.add("Contours", &layer{role: backdrop, draw: func(v *view, _ appearance) { drawContours(v, fn, levels) }}, nil)
}

// drawContours does not use plotter.Contour, which draws its curves in another
// order each time, so that the same figure would give other bytes.
func drawContours(v *view, fn func(u []float64) float64, levels []float64) {
	const cells = 180
	place := func(node vg.Point) vg.Point { return geom.Pt(v.X(float64(node.X/cells)), v.Y(float64(node.Y/cells))) }
	z := make([][]float64, cells+1)
	for i := range z {
		for j := range cells + 1 {
			z[i] = append(z[i], fn(v.value(place(geom.Pt(vg.Length(i), vg.Length(j))))))
		}
	}
	if len(levels) == 0 {
		levels = spreadLevels(slices.Concat(z...))
	}
	for _, level := range levels {
		for _, line := range geom.Contour(z, level) {
			for i, node := range line {
				line[i] = place(node)
			}
			v.StrokeLines(v.pen(appearance{color: fieldColor}, 0.9*px), geom.Thin(line))
		}
	}
}

// spreadLevels returns levels below which the area grows quadratically, so that
// the rings round a minimum are evenly spaced however steep the function is.
func spreadLevels(values []float64) []float64 {
	values = slices.DeleteFunc(values, func(v float64) bool { return !check.IsFinite(v) })
	slices.Sort(values)
	const n = 10
	var levels []float64
	for i := 1; i <= n && len(values) > 0; i++ {
		levels = append(levels, values[2*len(values)*i*i/(2*n*n+n)])
	}
	return slices.Compact(levels)
}
