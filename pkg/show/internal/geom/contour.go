package geom

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
)

// edge joins node (i, j) of a grid to its neighbour (i+di, j+dj).
type edge struct{ i, j, di, dj int }

// Contour returns the curves along which z[i][j] crosses level, as polylines of
// points (i, j), by marching squares. Cells with a value that is not finite are
// left out.
func Contour(z [][]float64, level float64) [][]vg.Point {
	links := map[edge][]edge{}
	var order []edge // the map's own order would change from run to run
	link := func(a, b edge) {
		links[a], links[b] = append(links[a], b), append(links[b], a)
		order = append(order, a)
	}
	for i := range len(z) - 1 {
		for j := range len(z[i]) - 1 {
			mean := (z[i][j] + z[i+1][j] + z[i][j+1] + z[i+1][j+1]) / 4
			if math.IsNaN(mean) || math.IsInf(mean, 0) {
				continue
			}
			var cut []edge
			for _, e := range [4]edge{{i, j, 1, 0}, {i + 1, j, 0, 1}, {i, j + 1, 1, 0}, {i, j, 0, 1}} {
				if (z[e.i][e.j] > level) != (z[e.i+e.di][e.j+e.dj] > level) {
					cut = append(cut, e)
				}
			}
			if len(cut) == 4 && (mean > level) != (z[i][j] > level) { // a saddle: the mean decides
				cut[1], cut[3] = cut[3], cut[1]
			}
			for ; len(cut) > 0; cut = cut[2:] {
				link(cut[0], cut[1])
			}
		}
	}

	// follow uses up the links from e onward and returns the crossings on the way.
	follow := func(e edge) []vg.Point {
		var line []vg.Point
		for {
			t := (level - z[e.i][e.j]) / (z[e.i+e.di][e.j+e.dj] - z[e.i][e.j])
			line = append(line, Pt(vg.Length(float64(e.i)+t*float64(e.di)), vg.Length(float64(e.j)+t*float64(e.dj))))
			if len(links[e]) == 0 {
				return line
			}
			next := links[e][0]
			links[e] = links[e][1:]
			links[next] = slices.DeleteFunc(links[next], func(back edge) bool { return back == e })
			e = next
		}
	}
	var lines [][]vg.Point
	for _, e := range order {
		if len(links[e]) > 0 {
			line := follow(e)
			slices.Reverse(line)
			lines = append(lines, append(line, follow(e)[1:]...))
		}
	}
	return lines
}
