package canvas

import (
	"bytes"
	"encoding/base64"
	"encoding/xml"
	"fmt"
	"hash/crc32"
	"image/color"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot/vg"

	"github.com/contraction-methods/contraction/pkg/show/internal/geom"
	"github.com/contraction-methods/contraction/pkg/show/internal/typeset"
)

// SVG returns the drawing as an SVG document that refers to nothing outside itself.
//
// It does not use vgsvg, where text needs the reader's fonts, or the whole font
// in each file, or the outline of a letter anew each time that it is used.
func (c *Canvas) SVG() ([]byte, error) {
	w := svgWriter{defined: map[string]bool{}}
	for _, item := range c.items {
		switch item := item.(type) {
		case *shape:
			w.shape(item)
		case writing:
			w.text(item)
		case raster:
			if err := w.raster(item); err != nil {
				return nil, err
			}
		}
	}
	return fmt.Appendf(nil, `<svg xmlns="http://www.w3.org/2000/svg" width="%[1]s" height="%[2]s" viewBox="0 0 %[1]s %[2]s" role="img" stroke-linejoin="round">`+
		"\n<desc>%[3]s</desc>\n<defs>%[4]s</defs>\n"+`<rect width="%[1]s" height="%[2]s" fill="#fff"/>`+"\n%[5]s</svg>\n",
		pixels(c.W), pixels(c.H), escape(c.Description), w.defs.Bytes(), w.body.Bytes()), nil
}

type svgWriter struct {
	defs, body bytes.Buffer
	defined    map[string]bool
}

func (w *svgWriter) shape(s *shape) {
	d := pathData(slices.Concat(s.paths...), 1/geom.Pixel)
	if s.width == 0 {
		fmt.Fprintf(&w.body, "<path %s d=\"%s\"/>\n", paint("fill", s.color), d)
		return
	}
	fmt.Fprintf(&w.body, `<path fill="none" %s stroke-width="%.3g"`, paint("stroke", s.color), s.width/geom.Pixel)
	if s.dashes != nil {
		var lengths []string
		for _, d := range s.dashes {
			lengths = append(lengths, pixels(d))
		}
		fmt.Fprintf(&w.body, ` stroke-dasharray="%s"`, strings.Join(lengths, " "))
	}
	if s.offset != 0 {
		fmt.Fprintf(&w.body, ` stroke-dashoffset="%s"`, pixels(s.offset))
	}
	fmt.Fprintf(&w.body, " d=\"%s\"/>\n", d)
}

func (w *svgWriter) text(t writing) {
	var uses []byte
	for _, g := range t.Glyphs {
		place := ""
		switch {
		case g.Scale != 1 || g.Slant != 0:
			place = fmt.Sprintf(` transform="matrix(%.3g 0 %.3g %.3[1]g %.0[3]f %.0f)"`, g.Scale, -g.Scale*g.Slant, g.At.X, -g.At.Y)
		case g.At.Y != 0:
			place = fmt.Sprintf(` x="%.0f" y="%.0f"`, g.At.X, -g.At.Y)
		case g.At.X != 0:
			place = fmt.Sprintf(` x="%.0f"`, g.At.X)
		}
		if g.Font == "" { // the viewer may have a font for it
			uses = fmt.Appendf(uses, `<text%s font-size="%d" font-family="sans-serif">%s</text>`, place, typeset.Em, escape(string(g.Char)))
		} else if g.Outline != nil {
			uses = fmt.Appendf(uses, `<use href="#%s"%s/>`, w.define(g.Glyph), place)
		}
	}
	for _, r := range t.Rules {
		uses = fmt.Appendf(uses, `<path d="%s"/>`, pathData(r.Path(), 1))
	}
	factor := func(v vg.Length) float64 { return math.Round(1e6*float64(v/geom.Pixel))/1e6 + 0 }
	fmt.Fprintf(&w.body, `<g aria-label="%s" %s transform="matrix(%v %v %v %v %s %s)">`, escape(t.Text), paint("fill", t.color),
		factor(t.x.X), factor(-t.x.Y), factor(-t.y.X), factor(t.y.Y), pixels(t.origin.X), pixels(-t.origin.Y))
	if t.halo {
		fmt.Fprintf(&w.body, `<g stroke="#fff" stroke-width="%.0f">%s</g>`, typeset.HaloWidth, uses)
	}
	fmt.Fprintf(&w.body, "%s</g>\n", uses)
}

// define returns the id of a glyph's outline. An id means the same glyph in
// every figure, so several can share one web page.
func (w *svgWriter) define(g *typeset.Glyph) string {
	id := "c" + strconv.FormatInt(int64(g.Char), 36)
	if g.Font != "DejaVuSans" {
		id += "-" + strconv.FormatInt(int64(crc32.ChecksumIEEE([]byte(g.Font))>>12), 36)
	}
	if !w.defined[id] {
		w.defined[id] = true
		fmt.Fprintf(&w.defs, `<path id="%s" d="%s"/>`, id, pathData(g.Outline, 1))
	}
	return id
}

func (w *svgWriter) raster(r raster) error {
	data, err := encodePNG(r.at(2))
	fmt.Fprintf(&w.body, "<image x=\"%s\" y=\"%s\" width=\"%s\" height=\"%s\" preserveAspectRatio=\"none\" href=\"data:image/png;base64,%s\"/>\n",
		pixels(r.box.Min.X), pixels(-r.box.Max.Y), pixels(r.box.Size().X), pixels(r.box.Size().Y), base64.StdEncoding.EncodeToString(data))
	return err
}

func paint(attribute string, c color.NRGBA) string {
	s := fmt.Sprintf(`%s="#%02x%02x%02x"`, attribute, c.R, c.G, c.B)
	if c.A < 255 {
		s += fmt.Sprintf(` %s-opacity="%.2f"`, attribute, float64(c.A)/255)
	}
	return s
}

// pathData writes a path, scaled and with y down, in few bytes. Steps between
// rounded points are short, and their errors do not add up.
func pathData(path vg.Path, scale vg.Length) (d []byte) {
	var last, start vg.Point
	var previous byte
	for _, part := range path {
		from, command := last, byte('z')
		var steps []vg.Length
		last = start
		for i, p := range geom.Points(part) {
			last, command = geom.Pt(tenth(scale*p.X), tenth(-scale*p.Y)), "lqc"[i]
			steps = append(steps, last.X-from.X, last.Y-from.Y)
		}
		switch {
		case part.Type == vg.MoveComp:
			start, command = last, 'm'
		case command == 'l' && last.Y == from.Y:
			steps, command = steps[:1], 'h'
		case command == 'l' && last.X == from.X:
			steps, command = steps[1:], 'v'
		}
		if command != previous || command == 'm' {
			d, previous = append(d, command), command
		}
		for _, step := range steps {
			s := number(step)
			if s[0] != '-' && d[len(d)-1] <= '9' {
				d = append(d, ' ')
			}
			d = append(d, s...)
		}
	}
	return d
}

func tenth(v vg.Length) vg.Length { return vg.Length(math.Round(10*float64(v))/10 + 0) } // adding 0 turns −0 into 0

func number(v vg.Length) string {
	s := strconv.FormatFloat(float64(tenth(v)), 'f', -1, 64)
	if -1 < v && v < 1 {
		return strings.Replace(s, "0.", ".", 1)
	}
	return s
}

func pixels(v vg.Length) string { return number(v / geom.Pixel) }

func escape(s string) string {
	var b strings.Builder
	_ = xml.EscapeText(&b, []byte(s)) // a Builder takes everything
	return b.String()
}
