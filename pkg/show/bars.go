package show

import (
	"slices"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"

	"github.com/contraction-methods/contraction/pkg/show/internal/geom"
)

// Bars draws a bar for each category. The bars of several calls stand side by
// side, grouped by category. The categories lie at x = 0, 1, 2, … in the order
// of their first appearance.
func (f *Figure) Bars(name string, categories []string, values []float64, styles ...Style) *Figure {
	if len(categories) != len(values) {
		return f.fail("Bars %q: there are %d categories and %d values; there must be as many of each", name, len(categories), len(values))
	}
	l := &layer{name: name, role: series, symbol: barSymbol, y: slices.Clone(values), fromZero: true, isBars: true, sinks: true}
	for i, c := range categories {
		if slices.Contains(categories[:i], c) {
			return f.fail("Bars %q: the category %q appears twice", name, c)
		}
		if !slices.Contains(f.categories, c) {
			f.categories = append(f.categories, c)
		}
		l.x = append(l.x, float64(slices.Index(f.categories, c)))
	}
	l.draw = func(v *view, k appearance) {
		unit := v.Size().X / vg.Length(v.x.To-v.x.From)
		for i, top := range v.data(l, k) {
			group := slices.DeleteFunc(slices.Clone(f.layers), func(other *layer) bool {
				return other.symbol != barSymbol || !slices.Contains(other.x, l.x[i])
			})
			n := vg.Length(len(group))
			width := min(0.76*unit/n, 72*px)
			if geom.Finite(v.at(top)) {
				v.draw(&plotter.BarChart{
					Values: plotter.Values{top.Y}, XMin: top.X, Color: k.color,
					Width: 0.92 * width, Offset: width * (vg.Length(slices.Index(group, l)) - (n-1)/2),
				})
			}
		}
	}
	return f.add("Bars", l, styles)
}
