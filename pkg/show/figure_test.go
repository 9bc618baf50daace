package show

import (
	"bytes"
	"fmt"
	"image/color"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/set"
	"github.com/contraction-methods/contraction/pkg/solve"
)

func square2() *Figure { return Plane(-2, 2, -2, 2).Bare() }

func TestAwkwardDataIsDrawn(t *testing.T) {
	const huge, tiny = math.MaxFloat64, math.SmallestNonzeroFloat64
	cases := []vec{
		{}, {0}, {3}, {0, 0, 0}, {5, 5, 5}, {-1, -2}, {1, 0, -1}, {nan}, {nan, 1, inf, 2, -inf}, {huge, -huge}, {huge, huge},
		{tiny, 2 * tiny}, {tiny, huge}, {1, 1 + 1e-15}, {1, 1 + 1e-11}, {1e-299, 2e-299},
	}
	notNumber := regexp.MustCompile(`[ "\-lM(](NaN|\+?Inf)`)
	for _, y := range cases {
		categories := strings.Fields("a b c d e")[:len(y)]
		for _, log := range []bool{false, true} {
			figures := []*Figure{
				Plot("", "").Line("", y, y, Markers), Plot("", "").Scatter("", nil, y), Plot("", "").Stems("", nil, y), Plot("", "").Bars("", categories, y),
			}
			for _, v := range y {
				figures[0].HLine("", v).VLine("", v).Arrow("a", vec{1, 1}, vec{v, v}).Point("p", vec{v, 1}).Path("", [][]float64{{v, 1}, {1, v}})
			}
			if log {
				figures[0].LogX()
				for _, f := range figures {
					f.LogY()
				}
			} else if len(y) > 0 {
				series := certify.Series{Steps: []int{1, 2, 3, 4, 5}[:len(y)], Gain: y, Guaranteed: y}
				figures = append(figures, Gains(&certify.Record{Series: []certify.Series{series}}))
			}
			for i, f := range figures {
				if svg := svgOf(t, f); notNumber.Match(svg) || len(textsOf(t, f)) < 2 {
					t.Errorf("figure %d of %v, log %v: texts %q, %q", i, y, log, textsOf(t, f), notNumber.Find(svg))
				}
			}
		}
		if len(y) > 0 && len(textsOf(t, Heatmap(mat.NewVecDense(len(y), y)))) < 5 {
			t.Errorf("the heat map of %v lacks ticks", y)
		}
	}
}

func TestMistakesAreNamed(t *testing.T) {
	one := mat.NewDense(1, 1, nil)
	record := &certify.Record{Series: []certify.Series{{Name: "main"}}}
	for want, f := range map[string]*Figure{
		"the figure is nil":                                  nil,
		`Line "a": x has 1 entries`:                          Plot("", "").Line("a", vec{1}, vec{1, 2}).Size(1, 1),
		"Plane: the range is 1 to 1":                         Plane(1, 1, 0, 1),
		"YRange: the range is 0 to NaN":                      Plot("", "").YRange(0, nan),
		"logarithmic axis starts at 0":                       Plot("", "").YRange(0, 1).LogY(),
		"cannot have a logarithmic":                          square2().LogX(),
		"from 100 to 4000 pixels":                            Plot("", "").Size(6, 4),
		"has 3 coordinates":                                  square2().Point("", vec{1, 2, 3}),
		"set Path in solve.Settings":                         square2().Path("", nil),
		"the set is nil":                                     square2().Set("", nil),
		"Box.Lower has 3 entries":                            square2().Set("", set.Box{Lower: vec{0, 0, 0}}),
		"nowhere finite":                                     square2().Set("", set.Func(func(dst, _ []float64) { dst[0] = nan })),
		"Set needs linear axes":                              Plot("", "").LogY().Set("", set.Whole{}),
		"has no place on the axes":                           square2().Polygon("", [][]float64{{0, 0}, {1, nan}, {1, 1}}),
		"radius is -1":                                       square2().Circle("", vec{0, 0}, -1),
		"Field: the function is nil":                         square2().Field(nil),
		"index out of range":                                 square2().Field(func(dst, _ []float64) { dst[2] = 1 }),
		"drawn: oops":                                        Plot("", "").Curve("", func(float64) float64 { panic("oops") }, 0, 1),
		"levels[0] is NaN":                                   square2().Contours(func([]float64) float64 { return 0 }, nan),
		"1 categories and 0 values":                          Plot("", "").Bars("", []string{"a"}, nil),
		`"a" appears twice`:                                  Plot("", "").Bars("", []string{"a", "a"}, vec{1, 2}),
		"Heatmap: the matrix is nil":                         Heatmap(nil),
		"Image: the matrix is nil":                           Image((*mat.Dense)(nil)),
		"the matrix is 0×0":                                  Heatmap(&mat.Dense{}),
		"ColorRange applies to":                              square2().ColorRange(0, 1),
		"slice the matrix":                                   Image(one).XRange(0, 1),
		"at least one result":                                Convergence(),
		"result 2 has no trace":                              Convergence(traced("", 1), traced("")),
		"result 1 is nil":                                    Convergence(nil),
		"the cost function is nil":                           Work("", nil),
		"the record is empty":                                Gains(nil),
		`no series "x"; it has ["main"]`:                     Gains(record, "x"),
		"at least one figure":                                Row(),
		"Grid has 0 columns":                                 Grid(0, square2()),
		"panel 2 is nil":                                     Row(square2(), nil),
		"panel 2: Plane":                                     Row(square2(), Plane(0, 0, 0, 0)),
		"From: the plot is nil":                              From(nil),
		"make it with plot.New":                              From(new(plot.Plot)),
		"Line does not apply to a figure made by From":       From(plot.New()).Line("", nil, nil),
		"Legend does not apply":                              From(plot.New()).Legend(LegendNone),
		"panel 2: a function failed while being drawn: oops": Row(square2(), From(plotOf(panicking{}))),
		`Add "a": the plotter is nil`:                        square2().Add("a", nil),
		`the plotter "a", a *plotter.Line`:                   square2().Add("a", (*plotter.Line)(nil)),
		`"a", a show.panicking: a function failed while being drawn: oops`: square2().Add("a", panicking{}),
		"as in 8*vg.Centimeter":            square2().PageSize(8, 6),
		"FontSize is NaN":                  square2().FontSize(vg.Length(nan)),
		"LineWidth is 0":                   square2().LineWidth(0),
		"0 is not a place":                 square2().Legend(0),
		"does not fit inside the frame":    manyLines(40).Legend(LegendTopLeft),
		"leave no room for the data":       manyLines(40).PageSize(3*vg.Centimeter, 3*vg.Centimeter),
		`\foo is not supported`:            Row(square2().Text(`$\foo$`, vec{0, 0})).TeX(),
		"LogY applies to one panel, not t": Row(square2()).LogY(),
	} {
		if _, err := f.render(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v; want %s", err, want)
		}
	}
}

func TestTextStaysText(t *testing.T) {
	const s = `</g><script>a&b "$x$" %d`
	f := Plot(s, s).Title(s).Line(s, nil, vec{1, 2}).Text(s, vec{0.5, 1.5}).Alt(s + "\x00\xff")
	if n := len(slices.DeleteFunc(textsOf(t, f), func(text string) bool { return text != s })); n != 5 {
		t.Errorf("the text appears %d times; want 5", n)
	}
	if bytes.Contains(svgOf(t, f), []byte("<script")) {
		t.Error("text became markup")
	}
}

func TestSetsAreShadedWhereTheyAre(t *testing.T) {
	for _, s := range []set.Set{
		set.Whole{}, set.Nonnegative{}, set.Ball{Radius: 1.3}, set.HalfSpace{Normal: vec{1, 2}, Offset: 1},
		set.Box{Lower: vec{-1, -inf}, Upper: vec{0.5, 1}}, set.Box{Lower: vec{5, 5}},
	} {
		inside := func(x, y float64) bool {
			p := vec{x, y}
			s.Project(p, p)
			return math.Hypot(p[0]-x, p[1]-y) < 1e-9
		}
		at := probe(t, square2().Set("", s))
		for x := -1.9; x < 2; x += 0.1 {
			for y := -1.9; y < 2; y += 0.1 {
				const d = 0.03
				in := inside(x-d, y-d)
				if in == inside(x+d, y+d) && in == inside(x-d, y+d) && in == inside(x+d, y-d) && in == (at(x, y) == white) {
					t.Fatalf("%#v: the colour at (%.1f, %.1f) is %v", s, x, y, at(x, y))
				}
			}
		}
	}
}

func TestThingsAreDrawnWhereTheyAre(t *testing.T) {
	saddle := func(u []float64) float64 { return u[0] * u[1] }
	for name, c := range map[string]struct {
		f       *Figure
		on, off vec
	}{
		"flat set":  {square2().Set("", set.Simplex{Sum: 1}), vec{0.5, 0.5}, vec{1.2, -0.2}},
		"point set": {square2().Set("", set.Box{Lower: vec{1, 1}, Upper: vec{1, 1}}), vec{1, 1}, vec{0.9, 0.9}},
		"circle":    {square2().Circle("", vec{1, 0}, 0.5), vec{1, 0.5}, vec{1, 0}},
		"polygon":   {square2().Polygon("", [][]float64{{0, 0}, {9, 0}, {0, 1}}), vec{1.9, 0.5}, vec{2.05, 0.5}},
		"path":      {square2().Path("", [][]float64{{0, 0}, {1e30, 0}}), vec{1.9, 0}, vec{2.05, 0}},
		"arrow":     {square2().Arrow("", vec{0, 0}, vec{1, 0}), vec{0.92, 0.02}, vec{0.08, 0.03}},
		"contour":   {square2().Contours(saddle, 1), vec{-1, -1}, vec{-1, 1}},
		"gap":       {square2().Line("", vec{-2, -1, 0, 1, 2}, vec{0, 0, nan, 0, 0}), vec{1.5, 0}, vec{0, 0}},
		"lone":      {square2().Line("", vec{0, 1}, vec{nan, 1}), vec{1, 1}, vec{0.5, 1}},
		"curve":     {square2().Curve("", math.Abs, -1, 1), vec{-0.5, 0.5}, vec{1.5, 1.5}},
		"stem":      {square2().Stems("", vec{1}, vec{-1}), vec{1, -0.5}, vec{1, 0.5}},
		"bar":       {square2().Bars("", []string{"a", "b"}, vec{1, -1}), vec{1, -0.5}, vec{1, 0.5}},
		"grouped":   {square2().Bars("x", []string{"a"}, vec{1}).Bars("y", []string{"a"}, vec{2}), vec{0.2, 1.5}, vec{-0.2, 1.5}},
	} {
		at := probe(t, c.f)
		if at(c.on[0], c.on[1]) == white || at(c.off[0], c.off[1]) != white {
			t.Errorf("%s: %v at %v and %v at %v", name, at(c.on[0], c.on[1]), c.on, at(c.off[0], c.off[1]), c.off)
		}
	}
}

func TestFieldPointsItsWay(t *testing.T) {
	at := probe(t, square2().Size(300, 300).Field(func(dst, u []float64) {
		if u[0] > 0 && u[1] > 0 && max(u[0], u[1]) < 0.4 { // one cell of ten by ten
			dst[0], dst[1] = 1, 1
		}
	}))
	ink := func(x, y float64) (sum int) {
		for dx := -0.08; dx < 0.08; dx += 0.01 {
			for dy := -0.08; dy < 0.08; dy += 0.01 {
				sum += 255 - int(at(x+dx, y+dy).R)
			}
		}
		return sum
	}
	if head, tail, aside := ink(0.3, 0.3), ink(0.1, 0.1), ink(0.05, 0.35); head <= tail || tail == 0 || aside != 0 {
		t.Errorf("ink at the head %d, at the tail %d, aside %d", head, tail, aside)
	}
}

func TestPlaneHasEqualScales(t *testing.T) {
	for _, f := range []*Figure{Plane(-5, 5, -1.5, 1.5), Plane(-2, 2, -4, 4).Size(700, 300).Title("tall")} {
		r := extent(imageOf(t, f.Circle("", vec{0, 0}, 1, Color(1), Thick)), vermilion)
		if d := r.Dx() - r.Dy(); r.Empty() || d*d > 4 {
			t.Errorf("a circle is %d by %d pixels", r.Dx(), r.Dy())
		}
	}
}

func TestLabelsTakeTheirSide(t *testing.T) {
	for _, c := range []struct {
		styles []Style
		x, y   int
	}{{[]Style{Above}, 0, -1}, {[]Style{Below}, 0, 1}, {[]Style{Left}, -1, 0}, {[]Style{Right}, 1, 0}, {nil, -1, -1}} {
		f := square2().Segment("", vec{0, 0}, vec{1, 1}).Point("█", vec{0, 0}, append(c.styles, Color(1))...)
		img := imageOf(t, f)
		dot, text := extent(img, vermilion), extent(img, lettering(vermilion))
		d := text.Min.Add(text.Max).Sub(dot.Min).Sub(dot.Max).Div(10)
		if sign := func(v int) int { return min(max(v, -1), 1) }; sign(d.X) != c.x || sign(d.Y) != c.y {
			t.Errorf("the label lies at %v; want direction (%d, %d)", d, c.x, c.y)
		}
	}
}

func TestLegendWrapsBelowTheData(t *testing.T) {
	f := Plot("x", "y").Line("", nil, vec{0, 1}, Black, Thick)
	plain := imageOf(t, f).Bounds()
	for i := range 12 {
		f.Line(fmt.Sprint("a series with a long name, number ", i), nil, nil, Color(1), Thick)
	}
	img := imageOf(t, f)
	if r := extent(img, vermilion); r.Min.Y < plain.Dy()-int(math.Round(float64(padding/px))) || r.Dy() < 80 || img.Bounds().Dx() != plain.Dx() || r.Max.Y > img.Bounds().Dy()-3 {
		t.Errorf("the legend covers %v of %v; without it the figure is %v", r, img.Bounds(), plain)
	}
}

func TestPanelsShareALegend(t *testing.T) {
	panel := func(name string) *Figure { return Plot("", "").Line(name, nil, vec{1, 2}).Line("both", nil, vec{2, 1}) }
	for want, f := range map[int]*Figure{1: Row(panel("a"), panel("a")), 2: Grid(1, Row(panel("a")), panel("b"))} {
		if got := strings.Count(strings.Join(textsOf(t, f), " "), "both"); got != want {
			t.Errorf("%d legends; want %d", got, want)
		}
	}
}

func TestRasterColours(t *testing.T) {
	m := mat.NewDense(2, 2, vec{-2, 0, 2, nan})
	for name, c := range map[string]struct {
		f    *Figure
		want [4]color.NRGBA
	}{
		"diverging":  {Heatmap(m), [4]color.NRGBA{diverging[0], white, diverging[6], gray}},
		"sequential": {Heatmap(m).ColorRange(0, 1), [4]color.NRGBA{sequential[0], sequential[0], sequential[5], gray}},
		"image":      {Image(m), [4]color.NRGBA{grays[0], grays[0], white, orange}},
		"stretched":  {Image(m).ColorRange(-2, 2), [4]color.NRGBA{grays[0], rgb(128, 128, 128), white, orange}},
	} {
		at := probe(t, c.f)
		if got := [4]color.NRGBA{at(0.3, 0.3), at(1.3, 0.3), at(0.3, 1.3), at(1.3, 1.3)}; got != c.want {
			t.Errorf("%s: got %v; want %v", name, got, c.want)
		}
	}
}

func TestConvergence(t *testing.T) {
	texts := textsOf(t, Convergence(traced("PC-I", inf, 1, 1e-6), traced("PC-I", 1, 0), traced("", 1, nan)))
	for _, want := range []string{"PC-I", "PC-I, run 2", "run 3", "10⁻⁶", "iteration", "residual", "zero or negative"} {
		if !slices.Contains(texts, want) {
			t.Errorf("%q is not among %q", want, texts)
		}
	}
	f := Work("F calls", func(c solve.Calls) int { return c.Operator }, traced("", 4, 2, 1))
	if l := f.layers[0]; !slices.Equal(l.x, vec{0, 2, 4}) || !slices.Equal(l.y, vec{4, 2, 1}) {
		t.Errorf("Work plots %v against %v", l.y, l.x)
	}
}

func TestGains(t *testing.T) {
	factors := vec{0.5, 0.5, 2, 0.5}
	record, err := certify.Steps(vec{1}, vec{0}, len(factors), func(u []float64) float64 {
		guaranteed := u[0] * u[0] / 2
		u[0], factors = u[0]*factors[0], factors[1:]
		return guaranteed
	})
	if err != nil {
		t.Fatal(err)
	}
	record.Series = append(record.Series, certify.Series{Name: "ρ ≤ 1", Steps: []int{1}, Gain: vec{1}, Guaranteed: vec{0.5}, IsBound: true})
	if texts := textsOf(t, Gains(record)); !slices.Contains(texts, "first violation, step 3") || !slices.Contains(texts, "−10⁻¹") {
		t.Errorf("the texts are %q", texts)
	}
	if got := probe(t, Gains(record))(3, -0.1875); got == white {
		t.Error("the negative gain is not drawn")
	}
	if text := strings.Join(textsOf(t, Gains(record, "ρ ≤ 1")), "|"); strings.Contains(text, "gain") || strings.Contains(text, "violation") {
		t.Errorf("a bound that holds reads %s", text)
	}
}

func TestSlicesAreCopied(t *testing.T) {
	y := vec{1, 2}
	f := Plot("", "").Line("", y, y).Point("", y).HLine("", 1)
	before := svgOf(t, f)
	y[0] = 7
	if !bytes.Equal(before, svgOf(t, f)) {
		t.Error("the figure follows a later change to its data")
	}
}
