package show

import (
	"fmt"
	"testing"
)

func looksOf(f *Figure, earlier map[string]look) []look {
	byLayer := assignLooks(f.layers, earlier)
	var looks []look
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
	for name, want := range methodLooks {
		if got := looksOf(lines("other", name+", γ = 1", "more", name), map[string]look{}); got[3] != want || got[1].color != want.color {
			t.Errorf("%s in company: %v", name, got)
		}
		if got := looksOf(lines(name+", γ = 1"), map[string]look{}); got[0] != want {
			t.Errorf("%s with a suffix: %v", name, got)
		}
		for other, k := range methodLooks {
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
	seen := map[look]string{}
	for i, k := range looksOf(lines(names...).HLine("h", 0).VLine("v", 0), map[string]look{}) {
		k = look{color: k.color, dash: k.dash}
		if other, ok := seen[k]; ok {
			t.Errorf("series %d looks like %s", i, other)
		}
		seen[k] = fmt.Sprint("series ", i)
	}
	bars := looksOf(new(Figure).Bars("PC-II, a", nil, nil).Bars("PC-II, b", nil, nil), map[string]look{})
	if bars[0].color == bars[1].color {
		t.Error("two sets of bars have one colour")
	}
}

func TestStyles(t *testing.T) {
	f := new(Figure).Line("bound", nil, nil, Like("mine"), Dotted).Line("mine", nil, nil, Color(-1), Thick).
		Point("", vec{0, 0}, Like("PC-I")).Line("PC-II", nil, nil, Dashed, Solid, Gray, Style{})
	want := []look{{color: brown, dash: dotted}, {color: brown, thick: true}, methodLooks["PC-I"], {color: gray}}
	for i, got := range looksOf(f, map[string]look{}) {
		if got != want[i] {
			t.Errorf("layer %d: got %v; want %v", i, got, want[i])
		}
	}
}

func TestPanelsAgreeOnLooks(t *testing.T) {
	earlier := map[string]look{}
	first, second := looksOf(lines("a", "b"), earlier), looksOf(lines("c", "b"), earlier)
	if first[1] != second[1] || second[0].color == second[1].color {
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
		looks := assignLooks(f.layers, map[string]look{})
		seen := map[look]string{}
		for i, e := range legendOf(f.layers, looks) {
			if e.symbol == lineSymbol && !e.look.markers || e.look.marker != looks[f.layers[i]].marker {
				t.Errorf("%s: the legend does not show the marker of %s", name, e.name)
			}
			k := look{color: e.look.color, marker: e.look.marker}
			if other, ok := seen[k]; ok {
				t.Errorf("%s: %s has the marker of %s", name, e.name, other)
			}
			seen[k] = e.name
		}
		if got := looks[f.layers[5]]; got != methodLooks["ADMM"] {
			t.Errorf("%s: ADMM gave up its own look for %v", name, got)
		}
	}
}

func TestALonePointPrefersAnUnusedMarker(t *testing.T) {
	f := new(Figure).Line("ADMM", nil, vec{1}).Scatter("Ye–Yuan", nil, vec{2}).Line("mine", nil, vec{3}, Like("Ye–Yuan"))
	if got := looksOf(f, map[string]look{})[2].marker; got != triangle {
		t.Errorf("beside a disc and a square, it has marker %d", got)
	}
}

func TestJoinedPointsPutNoMarkerInTheLegend(t *testing.T) {
	for _, y := range []vec{nil, {nan}, {1, 1}, {1, 2, inf, 3, 4}} {
		f := new(Figure).Scatter("ADMM, β = 1", nil, y).Line("bound", nil, y, Like("ADMM"))
		if got := legendOf(f.layers, assignLooks(f.layers, map[string]look{}))[1].look; got != methodLooks["ADMM"] {
			t.Errorf("a line through %v has the look %v", y, got)
		}
	}
}
