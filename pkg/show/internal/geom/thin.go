package geom

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
)

// Thin drops the points of a polyline that make no visible
// difference. Every spike survives.
func Thin(line []vg.Point) []vg.Point {
	const denseAbove = 1000 // fewer points than this are cheap to keep
	if len(line) > denseAbove {
		line = envelope(line)
	}
	return simplify(line, 0.1*Pixel)
}

// envelope keeps the ends of the line and, of each run of points within one
// column of pixels, the lowest and the highest.
func envelope(line []vg.Point) []vg.Point {
	column := func(i int) float64 { return math.Floor(float64(line[i].X / Pixel)) }
	kept := []vg.Point{line[0]}
	for i := 0; i < len(line); {
		first, low, high := i, i, i
		for i++; i < len(line) && column(i) == column(first); i++ {
			if line[i].Y < line[low].Y {
				low = i
			}
			if line[i].Y > line[high].Y {
				high = i
			}
		}
		kept = append(kept, line[min(low, high)], line[max(low, high)])
		if i < len(line) && max(line[i].X-line[i-1].X, line[i-1].X-line[i].X) > Pixel {
			kept = append(kept, line[i-1], line[i]) // a long segment keeps its ends
		}
	}
	return slices.Compact(append(kept, line[len(line)-1]))
}

// simplify is the method of Douglas and Peucker: no dropped point is further
// than tolerance from the result. It works on stretches of bounded length,
// which bounds its quadratic worst case.
func simplify(line []vg.Point, tolerance vg.Length) []vg.Point {
	if len(line) < 3 {
		return line
	}
	kept := []vg.Point{line[0]}
	var split func(from, to int)
	split = func(from, to int) {
		worst, at := tolerance, -1
		for i := from + 1; i < to; i++ {
			if d := distance(line[i], line[from], line[to]); d > worst {
				worst, at = d, i
			}
		}
		if at < 0 {
			kept = append(kept, line[to])
			return
		}
		split(from, at)
		split(at, to)
	}
	const stretch = 1024
	for from := 0; from < len(line)-1; from += stretch {
		split(from, min(from+stretch, len(line)-1))
	}
	return kept
}

// distance returns the distance from p to the segment from a to b.
func distance(p, a, b vg.Point) vg.Length {
	d := b.Sub(a)
	if d.Dot(d) > 0 {
		a = Toward(a, b, min(max(p.Sub(a).Dot(d)/d.Dot(d), 0), 1))
	}
	return Norm(p.Sub(a))
}
