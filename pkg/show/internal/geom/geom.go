// Package geom is the plane geometry that package vg lacks: thinning, level
// curves, the outline of a convex set, and a few operations on points and paths.
package geom

import (
	"math"

	"gonum.org/v1/plot/vg"
)

// Pixel is the length of a CSS pixel.
const Pixel = vg.Inch / 96

// Pt returns the point (x, y).
func Pt(x, y vg.Length) vg.Point { return vg.Point{X: x, Y: y} }

// Polar returns the point at the given distance and angle from the origin.
func Polar(radius vg.Length, angle float64) vg.Point {
	sin, cos := math.Sincos(angle)
	return Pt(vg.Length(cos), vg.Length(sin)).Scale(radius)
}

// Toward returns the point a fraction t of the way from p to q.
func Toward(p, q vg.Point, t vg.Length) vg.Point { return p.Add(q.Sub(p).Scale(t)) }

// Norm returns the length of p.
func Norm(p vg.Point) vg.Length { return vg.Length(math.Hypot(p.X.Points(), p.Y.Points())) }

// Cross is positive if q points to the left of p.
func Cross(p, q vg.Point) vg.Length { return p.X*q.Y - p.Y*q.X }

// Finite reports whether neither coordinate is NaN or infinite.
func Finite(p vg.Point) bool { return Norm(p) <= math.MaxFloat64 }

// Around returns the rectangle with the given centre and size.
func Around(centre, size vg.Point) vg.Rectangle {
	return vg.Rectangle{Min: centre.Sub(size.Scale(0.5)), Max: centre.Add(size.Scale(0.5))}
}

// Grow returns r with every side moved outward by d.
func Grow(r vg.Rectangle, d vg.Length) vg.Rectangle {
	return vg.Rectangle{Min: r.Min.Sub(Pt(d, d)), Max: r.Max.Add(Pt(d, d))}
}

// Overlap returns the area that r and s share.
func Overlap(r, s vg.Rectangle) vg.Length {
	return max(min(r.Max.X, s.Max.X)-max(r.Min.X, s.Min.X), 0) * max(min(r.Max.Y, s.Max.Y)-max(r.Min.Y, s.Min.Y), 0)
}

// MapPath returns a path of lines and cubic curves, which every format has,
// whose points are those of path moved by an affine map.
func MapPath(path vg.Path, move func(vg.Point) vg.Point) (out vg.Path) {
	var last vg.Point
	for _, part := range path {
		switch control := part.Control; {
		case part.Type == vg.CloseComp:
			out.Close()
			continue
		case part.Type == vg.ArcComp:
			at := func(angle float64) vg.Point { return part.Pos.Add(Polar(part.Radius, angle)) }
			if out == nil {
				out.Move(move(at(part.Start)))
			} else if at(part.Start) != last {
				out.Line(move(at(part.Start)))
			}
			n := min(math.Ceil(math.Abs(part.Angle)/(math.Pi/2)), 16)
			for i := 0.0; i < n; i++ {
				a, b := part.Start+part.Angle*i/n, part.Start+part.Angle*(i+1)/n
				arm := part.Radius * vg.Length(math.Tan((b-a)/4)*4/3)
				out.CubeTo(move(at(a).Add(Polar(arm, a+math.Pi/2))), move(at(b).Sub(Polar(arm, b+math.Pi/2))), move(at(b)))
			}
			part.Pos = at(part.Start + part.Angle)
		case len(control) == 1:
			out.CubeTo(move(Toward(last, control[0], 2.0/3)), move(Toward(part.Pos, control[0], 2.0/3)), move(part.Pos))
		case len(control) == 2:
			out.CubeTo(move(control[0]), move(control[1]), move(part.Pos))
		default:
			out = append(out, vg.PathComp{Type: part.Type, Pos: move(part.Pos)})
		}
		last = part.Pos
	}
	return out
}

// Points returns the control points of a part of a path and then its end.
func Points(part vg.PathComp) []vg.Point {
	if part.Type == vg.CloseComp {
		return nil
	}
	return append(part.Control[:len(part.Control):len(part.Control)], part.Pos)
}
