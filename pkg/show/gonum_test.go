package show

import (
	"bytes"
	"image"
	"image/color"
	"os"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/contraction-methods/contraction/pkg/set"
)

type panicking struct{}

func (panicking) Plot(draw.Canvas, *plot.Plot) { panic("oops") }

func plotOf(plotters ...plot.Plotter) *plot.Plot {
	p := plot.New()
	p.Add(plotters...)
	return p
}

func thickLine(points ...plotter.XY) *plotter.Line {
	return &plotter.Line{XYs: points, LineStyle: draw.LineStyle{Color: green, Width: 4}}
}

func mustPlot(t *testing.T, f *Figure) *plot.Plot {
	t.Helper()
	p, err := f.Plot()
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func savedByGonum(t *testing.T, p *plot.Plot, width, height vg.Length, name string) image.Image {
	t.Helper()
	return pictureOf(t, saved(t, func(path string) error { return p.Save(width, height, path) }, name))
}

func TestAPlotJoinsARowUnchanged(t *testing.T) {
	line := thickLine(plotter.XY{X: 1, Y: 1}, plotter.XY{X: 2, Y: 3})
	p := plotOf(line)
	p.Title.Text, p.Y.Label.Text = "uᵏ", "cost"
	p.Legend.Add("mine", line)
	f := Row(Plot("", "").Line("ours", nil, vec{1, 2}), From(p)).FontSize(20)
	texts, img := textsOf(t, f), imageOf(t, f)
	for _, want := range []string{"uᵏ", "cost", "mine", "ours"} {
		if !slices.Contains(texts, want) {
			t.Errorf("%q is not among %q", want, texts)
		}
	}
	if r := extent(img, green); r.Min.X < img.Bounds().Dx()/2 || r.Dx() < 250 {
		t.Errorf("the plot's line covers %v of %v", r, img.Bounds())
	}
	if fresh := plot.New(); p.Title.TextStyle != fresh.Title.TextStyle || mustPlot(t, From(p)) != p {
		t.Error("the plot was changed")
	}
	if got := From(p).description(); got != "uᵏ. Plot of cost against x." {
		t.Errorf("the alt text is %q", got)
	}
}

func TestAnAddedPlotterIsCoveredAndNamed(t *testing.T) {
	box, _ := plotter.NewBoxPlot(80, 50, plotter.Values{1, 2, 3, 4})
	box.FillColor = pink
	f := Plot("", "").Line("", vec{0, 1}, vec{0, 1}).Add("far", thickLine(plotter.XY{X: 0, Y: -30}, plotter.XY{X: 20, Y: -30})).Add("no thumbnail", box)
	if texts := textsOf(t, f); !slices.Contains(texts, "far") || slices.Contains(texts, "no thumbnail") {
		t.Errorf("the texts are %q", texts)
	}
	if got := probe(t, f)(10, -30); got != green {
		t.Errorf("the line's middle is %v", got)
	}
	if img := imageOf(t, f); !extent(img, pink).In(extent(img, frameColor)) || extent(img, pink).Dx() < 100 {
		t.Errorf("the box covers %v, and the frame %v", extent(img, pink), extent(img, frameColor))
	}
}

func TestAddedPlottersOnOurAxes(t *testing.T) {
	bars, _ := plotter.NewBarChart(plotter.Values{1e-3, 0, 100}, 20)
	bars.Color = green
	if at := probe(t, Plot("", "").LogY().Add("", bars)); at(2, 1e-3) != green || at(0, 1) == green {
		t.Error("bars from zero do not stand on a logarithmic axis")
	}
	pixels := image.NewNRGBA(image.Rect(0, 0, 1, 2))
	pixels.Set(0, 0, green)
	if at := probe(t, square2().Set("", set.Whole{}).Add("", plotter.NewImage(pixels, 0, 0, 1, 1))); at(0.5, 0.7) != green || at(0.5, 0.3) != at(-1, -1) {
		t.Errorf("an image, clear below, has %v over %v", at(0.5, 0.7), at(0.5, 0.3))
	}
}

func TestGonumSavesAFigure(t *testing.T) {
	for _, name := range []string{"f.png", "f.pdf"} {
		t.Run(name, func(t *testing.T) {
			plane := mustPlot(t, Plane(-2, 2, -2, 2).Circle("", vec{0, 0}, 1, Color(1), Thick).Line("λ̃", nil, nil, Color(2), Thick).
				Polygon("", [][]float64{{-2, -2}, {2, -2}, {2, 2}, {-2, 2}}, Color(0)))
			for _, size := range []vg.Point{{X: 500, Y: 250}, {X: 250, Y: 500}} {
				img := savedByGonum(t, plane, size.X, size.Y, name)
				circle, legend := extent(img, vermilion), extent(img, green)
				if d := circle.Dx() - circle.Dy(); circle.Empty() || d*d > 4 || legend.Min.X < circle.Max.X+circle.Dx()/2 {
					t.Errorf("at %v the circle covers %v, and the legend %v", size, circle, legend)
				}
				if got := nrgba(img.At(circle.Min.X+circle.Dx()/3, circle.Min.Y+circle.Dy()/3)); got.B < 235 || got.R > 225 {
					t.Errorf("a light blue region is %v", got)
				}
			}
			img := savedByGonum(t, mustPlot(t, Image(mat.NewDense(2, 1, vec{nan, 0}))), 200, 400, name)
			if top, bottom := extent(img, orange), extent(img, rgb(0, 0, 0)); top.Empty() || bottom.Min.Y < top.Max.Y || bottom.Min.Y > top.Max.Y+3 {
				t.Errorf("the first row covers %v, and the second %v", top, bottom)
			}
		})
	}
	for _, name := range []string{"f.svg", "f.eps"} {
		p := mustPlot(t, Heatmap(mat.NewDense(2, 2, noise(4))))
		data, _ := os.ReadFile(saved(t, func(path string) error { return p.Save(300, 300, path) }, name))
		if bytes.Contains(data, []byte("<text")) || bytes.Contains(data, []byte("findfont")) {
			t.Errorf("%s needs a font", name)
		}
	}
}

func TestAFiguresPlotCanBeChanged(t *testing.T) {
	f := Plot("k", "error").Line("ours", vec{1, 2, 3}, vec{1, 10, 0})
	p := mustPlot(t, f)
	f.Line("later", nil, vec{5, 5}, Color(1))
	line := thickLine(plotter.XY{X: 1, Y: 1e4}, plotter.XY{X: 9, Y: 1e4})
	p.Add(line)
	p.Legend.Add("added", line)
	p.Title.Text, p.Y.Min, p.Y.Scale = "new title", 0.1, plot.LogScale{}
	texts := strings.Join(textsOf(t, From(p)), "|")
	for _, want := range []string{"new title", "|8|", "10⁴", "ours|added"} {
		if !strings.Contains(texts, want) {
			t.Errorf("%s is not in %s", want, texts)
		}
	}
	if !extent(imageOf(t, From(p)), vermilion).Empty() {
		t.Error("a later call on the figure reached the plot")
	}
}

func TestPlotReportsMistakes(t *testing.T) {
	for want, f := range map[string]*Figure{
		"is nil": nil, "several plots": Row(square2()), "oops": square2().Add("", panicking{}), "no partner": square2().Title("$").TeX(), "Size is": square2().Size(1, 1),
	} {
		if p, err := f.Plot(); p != nil || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v; want %s", err, want)
		}
	}
}

func TestSteps(t *testing.T) {
	line := thickLine(plotter.XY{X: -1, Y: -1}, plotter.XY{X: 0, Y: 0}, plotter.XY{X: 1, Y: 1})
	line.StepStyle, line.LineStyle = plotter.PostStep, draw.LineStyle{Color: color.Color(green), Width: lineWidth}
	ours, theirs := square2().Line("", vec{-1, 0, 1}, vec{-1, 0, 1}, Steps, Color(2)), square2().Add("", line)
	if !bytes.Equal(svgOf(t, ours), svgOf(t, theirs)) {
		t.Error("Steps is not plotter.PostStep")
	}
	if at := probe(t, square2().Line("", vec{-9, 0}, vec{-1, 1}, Steps, Color(2), Thick)); at(-1.5, -1) != green || at(0, 0) != green {
		t.Error("a step that starts outside the frame is at the wrong height")
	}
}

func TestFromAFiguresOwnPlot(t *testing.T) {
	p := mustPlot(t, Plane(-2, 2, -2, 2).Circle("", vec{0, 0}, 1, Color(1), Thick).Line("a", nil, nil, Color(2), Thick).Legend(LegendTopRight))
	p.X.Label.Text = "$x^2$"
	before, wide := p.Legend.XOffs, From(p).Size(900, 400).FontSize(20).Title("A title")
	img := imageOf(t, wide)
	if circle := extent(img, vermilion); max(circle.Dx()-circle.Dy(), circle.Dy()-circle.Dx()) > 2 {
		t.Errorf("a circle covers %v", circle)
	}
	if legend, frame := extent(img, green), extent(img, frameColor); !legend.In(frame) {
		t.Errorf("the legend at %v is outside the frame %v", legend, frame)
	}
	if p.Legend.XOffs != before || !bytes.Equal(svgOf(t, wide), svgOf(t, wide)) {
		t.Error("drawing changed the plot")
	}
	if plain := svgOf(t, From(p)); bytes.Equal(plain, svgOf(t, From(p).TeX())) || !bytes.Equal(plain, svgOf(t, From(p))) {
		t.Error("TeX must apply, and to that figure alone")
	}
}

func TestFromKeepsTheAxisNameOffTheTicks(t *testing.T) {
	p := plot.New()
	p.Y.Label.Text, p.Y.Label.TextStyle.Color, p.Y.Label.TextStyle.Font.Size = "gyp", green, 30
	p.Y.Tick.Label.Color, p.Y.Tick.Label.Font.Size = vermilion, 30
	gap := func(img image.Image) int { return extent(img, vermilion).Min.X - extent(img, green).Max.X }
	if ours, theirs := gap(imageOf(t, From(p))), gap(savedByGonum(t, p, 480, 285, "f.png")); ours < theirs-1 {
		t.Errorf("the gap is %d pixels; gonum/plot leaves %d", ours, theirs)
	}
}
