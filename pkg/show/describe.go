package show

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/contraction-methods/contraction/pkg/show/internal/axis"
)

// description returns the alt text.
func (f *Figure) description() string {
	if f.alt != "" {
		return f.alt
	}
	var parts, names []string
	if title := f.titleText(); title != "" {
		parts = append(parts, sentence(title))
	}
	for i, p := range f.panels {
		parts = append(parts, fmt.Sprintf("Panel %d: %s", i+1, sentence(p.description())))
	}
	if f.panels != nil {
		return strings.Join(parts, " ")
	}
	for _, l := range f.layers {
		if name := cmp.Or(l.name, l.label); name != "" && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	what := f.subject()
	if names != nil {
		what += ", showing " + strings.Join(names, "; ")
	}
	return strings.Join(append(parts, sentence(what)), " ")
}

func (f *Figure) subject() string {
	switch r := f.raster; {
	case r != nil && r.picture:
		return fmt.Sprintf("Grey image, %d pixels wide and %d high", r.cols, r.rows)
	case r != nil:
		return fmt.Sprintf("Heat map of a %d×%d matrix, coloured from %.3g to %.3g", r.rows, r.cols, r.low, r.high)
	case f.given != nil:
		return fmt.Sprintf("Plot of %s against %s", cmp.Or(f.given.Y.Label.Text, "y"), cmp.Or(f.given.X.Label.Text, "x"))
	case f.bare:
		return "Diagram"
	case f.equal:
		return fmt.Sprintf("The plane of %s and %s", f.x.describe("x"), f.y.describe("y"))
	case f.categories != nil:
		return fmt.Sprintf("Bar chart of %s for %s", f.y.describe("values"), strings.Join(f.categories, ", "))
	}
	return fmt.Sprintf("Plot of %s against %s", f.y.describe("y"), f.x.describe("x"))
}

func (a axisSpec) describe(fallback string) string {
	if a.kind != axis.Linear {
		return cmp.Or(a.label, fallback) + " (log scale)"
	}
	return cmp.Or(a.label, fallback)
}

func sentence(s string) string {
	if strings.TrimRight(s, ".?!") != s {
		return s
	}
	return s + "."
}
