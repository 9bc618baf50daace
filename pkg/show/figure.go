// Package show draws figures and tables, inline in a notebook or to a file.
//
// A figure starts from [Plot], [Plane] or a ready-made kind such as
// [Convergence], grows by chained calls, and ends with [Figure.Show] or
// [Figure.Save]:
//
//	show.Plot("k", "error").Line("PC-II", nil, errs).LogY().Show()
//
// Figures are built on gonum.org/v1/plot: [From] takes a plot, [Figure.Add] takes
// a plotter, and [Figure.Plot] returns the plot.
//
// A mistake along the chain is kept and reported at its end. Slices are copied
// when they are added. The same figure always gives the same bytes.
package show

import (
	"fmt"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"github.com/contraction-methods/contraction/pkg/show/internal/axis"
)

// Figure is a picture under construction. Its methods change it and return it.
// The zero value is an empty plot.
type Figure struct {
	title, alt    string
	x, y          axisSpec
	width, height vg.Length // zero leaves the choice to the layout
	isPage        bool      // the height includes the legend
	theme         theme
	equal, bare   bool
	layers        []*layer
	categories    []string // of the bars
	raster        *raster
	given         *plot.Plot // by From, in place of axes and layers

	panels  []*Figure // of a grid, which has no layers of its own
	columns int

	err error // the first mistake
}

// axisSpec is what the caller asked of one axis.
type axisSpec struct {
	label    string
	kind     axis.Kind
	fixed    bool
	from, to float64
}

// Plot starts a figure whose axes fit the data.
func Plot(xLabel, yLabel string) *Figure { return new(Figure).Labels(xLabel, yLabel) }

// Plane starts a picture of a window of the plane. Both axes have the same
// scale, so right angles look right, and everything is clipped to the window.
func Plane(xMin, xMax, yMin, yMax float64) *Figure {
	f := &Figure{equal: true}
	return f.Labels("u₁", "u₂").setRange("Plane", &f.x, xMin, xMax).setRange("Plane", &f.y, yMin, yMax)
}

// Title sets the line above the figure.
func (f *Figure) Title(s string) *Figure {
	f.title = s
	return f
}

// Labels names the axes.
func (f *Figure) Labels(x, y string) *Figure {
	f.x.label, f.y.label = x, y
	return f.single("Labels")
}

// Alt sets the description for readers who cannot see the figure. Without it,
// one is made from the title, the axes and the names of the series.
func (f *Figure) Alt(s string) *Figure {
	f.alt = s
	return f
}

// LogX makes the horizontal axis logarithmic. Points with x ≤ 0 are left out.
func (f *Figure) LogX() *Figure {
	f.x.kind = axis.Log
	return f.single("LogX")
}

// LogY makes the vertical axis logarithmic. Points with y ≤ 0 are marked on the
// lower edge, and the legend says so.
func (f *Figure) LogY() *Figure {
	f.y.kind = axis.Log
	return f.single("LogY")
}

// XRange fixes the ends of the horizontal axis.
func (f *Figure) XRange(from, to float64) *Figure { return f.setRange("XRange", &f.x, from, to) }

// YRange fixes the ends of the vertical axis.
func (f *Figure) YRange(from, to float64) *Figure { return f.setRange("YRange", &f.y, from, to) }

func (f *Figure) setRange(call string, a *axisSpec, from, to float64) *Figure {
	if err := checkRange(from, to); err != nil {
		return f.fail("%s: %w", call, err)
	}
	a.fixed, a.from, a.to = true, from, to
	return f.single(call)
}

func checkRange(from, to float64) error {
	size := max(math.Abs(from), math.Abs(to))
	if size <= axis.Limit && to-from > max(1e-14*size, 1/axis.Limit) {
		return nil
	}
	return fmt.Errorf("the range is %v to %v; it must be finite and increasing", from, to)
}

// Size sets the width and height in pixels, each from 100 to 4000; a plot is
// 640 by 380 without it. The legend adds to the height, and a picture with
// equal scales takes only the height it needs.
func (f *Figure) Size(width, height int) *Figure {
	if min(width, height) < 100 || max(width, height) > 4000 {
		return f.fail("Size is %d by %d; each must be from 100 to 4000 pixels", width, height)
	}
	f.width, f.height, f.isPage = vg.Length(width)*px, vg.Length(height)*px, false
	return f
}

// PageSize sets the size on paper, as in PageSize(8*vg.Centimeter, 6*vg.Centimeter).
// Unlike [Figure.Size] it includes the legend. A picture with equal scales takes
// only the height it needs.
func (f *Figure) PageSize(width, height vg.Length) *Figure {
	if !(min(width, height) >= 100*px && max(width, height) <= 4000*px) {
		return f.fail("PageSize is %.3g by %.3g cm; each must be from 2.7 to 105 cm, written as in 8*vg.Centimeter", width/vg.Centimeter, height/vg.Centimeter)
	}
	f.width, f.height, f.isPage = width, height, true
	return f
}

// Bare leaves out the axes and the grid, for diagrams.
func (f *Figure) Bare() *Figure {
	f.bare = true
	return f.single("Bare")
}

// fail records a mistake, unless there is an earlier one.
func (f *Figure) fail(format string, args ...any) *Figure {
	if f.err == nil {
		f.err = fmt.Errorf(format, args...)
	}
	return f
}

// single records a mistake if f has no axes of its own for call to change.
func (f *Figure) single(call string) *Figure {
	if f.panels != nil {
		return f.fail("%s applies to one panel, not to a Row or Grid", call)
	}
	return f.notGiven(call)
}

func (f *Figure) notGiven(call string) *Figure {
	if f.given != nil {
		return f.fail("%s does not apply to a figure made by From; change the plot itself", call)
	}
	return f
}
