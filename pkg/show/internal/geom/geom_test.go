package geom

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/plot/vg"
)

func TestMapPathFollowsAnArc(t *testing.T) {
	var arc vg.Path
	arc.Arc(Pt(1, 2), 100, 1, -5)
	path := MapPath(arc, func(p vg.Point) vg.Point { return p.Sub(Pt(1, 2)) })
	for i, part := range path[1:] {
		middle := path[i].Pos.Add(part.Pos).Add(part.Control[0].Add(part.Control[1]).Scale(3)).Scale(1.0 / 8)
		if want := Polar(100, 1-5*(float64(i)+0.5)/4); Norm(middle.Sub(want)) > 0.01 || len(path) != 5 {
			t.Errorf("curve %d of %d passes %v; want %v", i, len(path)-1, middle, want)
		}
	}
}

func box(x, y, w, h vg.Length) vg.Rectangle { return vg.Rectangle{Min: Pt(x, y), Max: Pt(x+w, y+h)} }

func TestThinKeepsSpikesAndEnds(t *testing.T) {
	line := make([]vg.Point, 200_000)
	for i := range line {
		line[i] = Pt(vg.Length(i)/400*Pixel, vg.Length(math.Sin(float64(i))))
	}
	line[777].Y, line[123_456].Y = 50, -50
	thin := Thin(line)
	for _, i := range []int{0, 777, 123_456, len(line) - 1} {
		if !slices.Contains(thin, line[i]) {
			t.Errorf("point %d is lost", i)
		}
	}
	if len(thin) > 1002 {
		t.Errorf("%d points for 500 columns", len(thin))
	}
}

func TestThinStaysNearALoopingLine(t *testing.T) {
	line := make([]vg.Point, 3000)
	for i := range line {
		line[i] = Polar(200*Pixel*vg.Length(math.Exp(-float64(i)/500)), float64(i)/30)
	}
	thin := Thin(line)
	for _, p := range line {
		nearest := vg.Length(math.Inf(1))
		for i := range thin[1:] {
			nearest = min(nearest, distance(p, thin[i], thin[i+1]))
		}
		if nearest > Pixel {
			t.Fatalf("%v is %v points from the thinned line", p, nearest)
		}
	}
}

func TestOutlineHitsCornersExactly(t *testing.T) {
	for corners, r := range map[int]vg.Rectangle{4: box(10.3, 20.7, 200, 50), 2: box(10, 20, 0, 50), 1: box(7, 7, 0, 0)} {
		got := Outline(box(0, 0, 400, 400), func(p vg.Point) vg.Point {
			return Pt(min(max(p.X, r.Min.X), r.Max.X), min(max(p.Y, r.Min.Y), r.Max.Y))
		})
		if len(got) != corners || slices.ContainsFunc(got, func(p vg.Point) bool { return p.X != r.Min.X && p.X != r.Max.X || p.Y != r.Min.Y && p.Y != r.Max.Y }) {
			t.Errorf("the outline of %v is %v", r, got)
		}
	}
}

func TestContourOfAConeIsOneCircle(t *testing.T) {
	z := make([][]float64, 41)
	for i := range z {
		for j := range 41 {
			z[i] = append(z[i], math.Hypot(float64(i-20), float64(j-18)))
		}
	}
	lines := Contour(z, 10.5)
	if len(lines) != 1 || lines[0][0] != lines[0][len(lines[0])-1] {
		t.Fatalf("got %v", lines)
	}
	for _, p := range lines[0] {
		if r := Norm(p.Sub(Pt(20, 18))).Points(); math.Abs(r-10.5) > 0.02 {
			t.Errorf("%v has radius %v", p, r)
		}
	}
}
