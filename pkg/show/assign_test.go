package show

import (
	"fmt"
	"image"
	"maps"
	"slices"
	"testing"

	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"

	"github.com/contraction-methods/contraction/pkg/solve"
)

func appearancesOf(f *Figure) []appearance {
	byLayer := newAssigner(f).assignAll(f.layers)
	var looks []appearance
	for _, l := range f.layers {
		looks = append(looks, byLayer[l])
	}
	return looks
}

func lines(names ...string) *Figure {
	f := new(Figure)
	for _, name := range names {
		f.Line(name, nil, nil)
	}
	return f
}

func TestMethodsKeepTheirLook(t *testing.T) {
	for name, want := range courseMethods {
		if got := appearancesOf(lines("other", name+", γ = 1", "more", name)); got[3] != want || got[1].color != want.color {
			t.Errorf("%s in company: %v", name, got)
		}
		if got := appearancesOf(lines(name + ", γ = 1")); got[0] != want {
			t.Errorf("%s with a suffix: %v", name, got)
		}
		for other, k := range courseMethods {
			if other != name && k.color == want.color && k.dash == want.dash {
				t.Errorf("%s and %s look the same", name, other)
			}
		}
	}
}

func TestSeriesStayDistinct(t *testing.T) {
	names := []string{"PC-I", "extragradient"}
	for i := range 15 {
		names = append(names, fmt.Sprint("PC-II, γ = ", i), fmt.Sprint("mine ", i))
	}
	seen := map[appearance]string{}
	for i, k := range appearancesOf(lines(names...).HLine("h", 0).VLine("v", 0)) {
		k = appearance{color: k.color, dash: k.dash}
		if other, ok := seen[k]; ok {
			t.Errorf("series %d looks like %s", i, other)
		}
		seen[k] = fmt.Sprint("series ", i)
	}
	bars := appearancesOf(new(Figure).Bars("PC-II, a", nil, nil).Bars("PC-II, b", nil, nil))
	if bars[0].color == bars[1].color {
		t.Error("two sets of bars have one colour")
	}
}

func TestStyles(t *testing.T) {
	f := new(Figure).Line("bound", nil, nil, Like("mine"), Dotted).Line("mine", nil, nil, Color(-1), Thick).
		Point("", vec{0, 0}, Like("PC-I")).Line("PC-II", nil, nil, Dashed, Solid, Gray, Style{})
	want := []appearance{{color: brown, dash: dotted}, {color: brown, thick: true}, courseMethods["PC-I"], {color: gray}}
	for i, got := range appearancesOf(f) {
		if got != want[i] {
			t.Errorf("layer %d: got %v; want %v", i, got, want[i])
		}
	}
}

func TestPanelsAgreeOnLooks(t *testing.T) {
	a, b := lines("a", "b"), lines("c", "b")
	w := newAssigner(Row(a, b))
	first, second := w.assignAll(a.layers), w.assignAll(b.layers)
	if first[a.layers[1]] != second[b.layers[1]] || second[b.layers[0]].color == second[b.layers[1]].color {
		t.Errorf("the panels have %v and %v", first, second)
	}
}

func TestLonePointsCanBeFoundInTheLegend(t *testing.T) {
	for name, points := range map[string][2]vec{
		"one point":        {{1}, {2}},
		"a repeated point": {{1, 1}, {2, 2}},
		"beyond a gap":     {{1, 2, 3, 4}, {2, 3, nan, 2}},
	} {
		x, y := points[0], points[1]
		f := new(Figure).Scatter("Ye–Yuan, γ = 1", x, y).Line("Ye–Yuan, γ = 1.5", x, y, Like("Ye–Yuan")).
			Line("dotted", x, y, Black, Dotted).Line("solid", x, y, Black, Solid).
			Line("ADMM, β = 2", x, y, Dashed).Line("ADMM", x, y)
		looks := newAssigner(f).assignAll(f.layers)
		seen := map[appearance]string{}
		for i, e := range legendOf(f.layers, looks) {
			if e.symbol == lineSymbol && !e.appearance.markers || e.appearance.marker != looks[f.layers[i]].marker {
				t.Errorf("%s: the legend does not show the marker of %s", name, e.name)
			}
			k := appearance{color: e.appearance.color, marker: e.appearance.marker}
			if other, ok := seen[k]; ok {
				t.Errorf("%s: %s has the marker of %s", name, e.name, other)
			}
			seen[k] = e.name
		}
		if got := looks[f.layers[5]]; got != courseMethods["ADMM"] {
			t.Errorf("%s: ADMM gave up its own look for %v", name, got)
		}
	}
}

func TestALonePointPrefersAnUnusedMarker(t *testing.T) {
	f := new(Figure).Line("ADMM", nil, vec{1}).Scatter("Ye–Yuan", nil, vec{2}).Line("mine", nil, vec{3}, Like("Ye–Yuan"))
	if got := appearancesOf(f)[2].marker; got != triangle {
		t.Errorf("beside a disc and a square, it has marker %d", got)
	}
}

func TestJoinedPointsPutNoMarkerInTheLegend(t *testing.T) {
	for _, y := range []vec{nil, {nan}, {1, 1}, {1, 2, inf, 3, 4}} {
		f := new(Figure).Scatter("ADMM, β = 1", nil, y).Line("bound", nil, y, Like("ADMM"))
		if got := legendOf(f.layers, newAssigner(f).assignAll(f.layers))[1].appearance; got != courseMethods["ADMM"] {
			t.Errorf("a line through %v has the look %v", y, got)
		}
	}
}

func race(names ...string) *Figure {
	var results []*solve.Result
	for _, name := range names {
		results = append(results, traced(name, 1, 0.1))
	}
	return Convergence(results...)
}

func TestANewMethodLooksTheSameEverywhere(t *testing.T) {
	want := appearancesOf(race("Tseng"))[0]
	for name, got := range map[string]appearance{
		"in a race":        appearancesOf(race("PC-II", "Popov", "Tseng, γ = 1", "Tseng"))[3],
		"with a setting":   appearancesOf(race("Tseng, γ = 1"))[0],
		"as a line":        appearancesOf(lines("a", "b").Line("Tseng", nil, nil, Like("Tseng"), Steps))[2],
		"as another's kin": appearancesOf(lines("a").Line("bound", nil, nil, Like("Tseng")))[1],
	} {
		if got != want {
			t.Errorf("%s it is %v; alone it is %v", name, got, want)
		}
	}
	path := square2().Path("Tseng", [][]float64{})
	if got := newAssigner(Row(path, race("Tseng"))).assignAll(path.layers)[path.layers[0]]; got.color != want.color || got.dash != want.dash {
		t.Errorf("beside its run, its path is %v; want %v", got, want)
	}
}

// The test draws each legend's symbol, so it also fails if a difference is not shown.
func TestNoTwoSeriesLookAlike(t *testing.T) {
	names := slices.Sorted(maps.Keys(courseMethods))
	scatter, bars := new(Figure), new(Figure)
	for i := range 100 {
		names = append(names, fmt.Sprint("method ", i))
		scatter.Scatter(fmt.Sprint(i), nil, nil)
		bars.Bars(fmt.Sprint(i), nil, nil)
	}
	for kind, f := range map[string]*Figure{"methods": race(names...), "lines": lines(names...), "scatter": scatter, "bars": bars} {
		seen := map[string]string{}
		for _, e := range legendOf(f.layers, newAssigner(f).assignAll(f.layers)) {
			page := vgimg.New(32*px, 16*px)
			theme{}.thumbnail(e)(new(draw.New(page)))
			pixels := string(page.Image().(*image.RGBA).Pix)
			if other, ok := seen[pixels]; ok {
				t.Errorf("%s: %s looks like %s", kind, e.name, other)
			}
			seen[pixels] = e.name
		}
	}
}

func TestNumberedEntrantsKeepTheirMethodsColour(t *testing.T) {
	for _, method := range []string{"extragradient", "Tseng"} {
		alone, f := Convergence(traced(method, 1, 0.1)), Convergence(traced(method+" #1", 1, 0.1), traced(method+" #2", 1, 0.5))
		want, got := newAssigner(alone).assignAll(alone.layers)[alone.layers[0]], newAssigner(f).assignAll(f.layers)
		if first, second := got[f.layers[0]], got[f.layers[1]]; first != want || second.color != want.color || second.dash == want.dash {
			t.Errorf("%s is %v alone, and %v and %v in a race", method, want, first, second)
		}
	}
}
