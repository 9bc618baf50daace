package show

import (
	"slices"

	"github.com/contraction-methods/contraction/pkg/show/internal/canvas"
	"github.com/contraction-methods/contraction/pkg/show/internal/geom"
)

// symbol is what stands for a layer in the legend.
type symbol int

const (
	lineSymbol symbol = iota
	thinSymbol
	markerSymbol
	barSymbol
	regionSymbol
	ringSymbol
)

type legendEntry struct {
	name   string
	symbol symbol
	look   look
}

// legendOf returns one entry for each name among the layers.
func legendOf(layers []*layer, looks map[*layer]look) []legendEntry {
	var entries []legendEntry
	for _, l := range layers {
		if l.name != "" && !slices.ContainsFunc(entries, func(e legendEntry) bool { return e.name == l.name }) {
			k := looks[l]
			k.markers = k.markers || l.lone
			entries = append(entries, legendEntry{l.name, l.symbol, k})
		}
	}
	return entries
}

const (
	legendGap = 20 // between entries
	symbolGap = 7  // between a symbol and its name
)

// drawLegend sets the entries under top, between left and right, as near to
// centre as they fit, and returns the height used. One row is spaced naturally;
// several form columns.
func drawLegend(c *canvas.Canvas, entries []legendEntry, left, right, centre, top float64) float64 {
	if len(entries) == 0 {
		return 0
	}
	const symbolWidth, lineHeight = 28, smallSize * leading
	room := right - left
	names := make([][]string, len(entries))
	for i, e := range entries {
		names[i] = canvas.Wrap(e.name, smallSize, room-symbolWidth-symbolGap)
	}
	var starts []float64 // of the columns, and of the one after them
	for rows := 1; starts == nil || starts[len(starts)-1]-legendGap > room && len(starts) > 2; rows++ {
		columns := (len(entries) + rows - 1) / rows
		starts = make([]float64, columns+1)
		for j := range columns {
			var w float64
			for i := j; i < len(entries); i += columns {
				w = max(w, widest(names[i], smallSize))
			}
			starts[j+1] = starts[j] + symbolWidth + symbolGap + w + legendGap
		}
	}
	columns := len(starts) - 1
	width := starts[columns] - legendGap
	left = max(min(centre-width/2, right-width), left)

	y := top
	for first := 0; first < len(entries); first += columns {
		lines := 1
		for i := first; i < min(first+columns, len(entries)); i++ {
			x := left + starts[i-first]
			entries[i].drawSymbol(c, geom.Box(x, y+2, symbolWidth, lineHeight-4))
			for j, line := range names[i] {
				at := geom.Pt(x+symbolWidth+symbolGap, y+(float64(j)+0.5)*lineHeight)
				c.Write(canvas.Text{S: line, At: at, Size: smallSize, Color: ink})
			}
			lines = max(lines, len(names[i]))
		}
		y += float64(lines)*lineHeight + 3
	}
	return y - top + 4
}

func (e legendEntry) drawSymbol(c *canvas.Canvas, box geom.Rect) {
	k, middle := e.look, box.Centre()
	line := []geom.Point{geom.Pt(box.Min.X, middle.Y), geom.Pt(box.Max.X, middle.Y)}
	patch := geom.Box(box.Max.X-20, box.Min.Y, 20, box.H())
	switch e.symbol {
	case lineSymbol:
		c.Stroke(k.pen(lineWidth), line)
		if k.markers {
			c.Fill(k.color, k.marker.at(middle, markerRadius))
		}
	case thinSymbol:
		c.Stroke(k.pen(thinWidth), line)
	case markerSymbol:
		c.Fill(k.color, k.marker.at(patch.Centre(), 3.5))
	case ringSymbol:
		c.Stroke(k.pen(lineWidth), closed(disc.at(patch.Centre(), 5.5)))
	case barSymbol:
		c.Fill(k.color, patch.Corners())
	case regionSymbol:
		c.Fill(tint(k.color), patch.Corners())
		c.Stroke(k.pen(1), closed(patch.Corners()))
	}
}
