package geom

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
)

// Outline returns a convex polygon that agrees, inside a window, with the
// convex set that project projects onto. A flat set gives two points and a
// single point one.
//
// It projects a circle round the window. The images lie in the set and surround
// its visible part. A corner is the image of a whole arc, so it is hit exactly.
func Outline(window vg.Rectangle, project func(vg.Point) vg.Point) []vg.Point {
	const (
		arcs     = 64
		gap      = Pixel / 2 // between neighbouring images
		maxDepth = 12        // ends the search at the jumps of a faulty projection
	)
	radius := Norm(window.Size())
	image := func(angle float64) vg.Point {
		return project(Toward(window.Min, window.Max, 0.5).Add(Polar(radius, angle)))
	}

	var points []vg.Point
	var refine func(from, to float64, a, b vg.Point, depth int)
	refine = func(from, to float64, a, b vg.Point, depth int) {
		if depth < maxDepth && Norm(a.Sub(b)) > gap {
			mid := (from + to) / 2
			m := image(mid)
			refine(from, mid, a, m, depth+1)
			refine(mid, to, m, b, depth+1)
		} else if Finite(a) {
			points = append(points, a)
		}
	}
	for i := range arcs {
		from, to := 2*math.Pi*float64(i)/arcs, 2*math.Pi*float64(i+1)/arcs
		refine(from, to, image(from), image(to), 0)
	}
	return hull(points)
}

// hull returns the corners of the convex hull, to a twentieth of a pixel.
func hull(points []vg.Point) []vg.Point {
	const tolerance = Pixel / 20
	if len(points) == 0 {
		return nil
	}
	farthest := func(from vg.Point) vg.Point {
		return slices.MaxFunc(points, func(p, q vg.Point) int { return cmp.Compare(Norm(p.Sub(from)), Norm(q.Sub(from))) })
	}
	a := farthest(points[0])
	b := farthest(a)
	if Norm(a.Sub(b)) <= tolerance {
		return []vg.Point{a}
	}
	// side returns the corners from a up to b, on one side of the chord.
	var side func(a, b vg.Point, points []vg.Point) []vg.Point
	side = func(a, b vg.Point, points []vg.Point) []vg.Point {
		var beyond []vg.Point
		top, height := a, vg.Length(0)
		chord := b.Sub(a).Scale(1 / Norm(b.Sub(a)))
		for _, p := range points {
			if h := Cross(chord, p.Sub(a)); h > tolerance {
				beyond = append(beyond, p)
				if h > height {
					top, height = p, h
				}
			}
		}
		if beyond == nil {
			return []vg.Point{a}
		}
		return append(side(a, top, beyond), side(top, b, beyond)...)
	}
	return append(side(a, b, points), side(b, a, points)...)
}
