package canvas

import (
	"bytes"
	"compress/zlib"
	"fmt"
	"image/color"
	"maps"
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/contraction-methods/contraction/pkg/show/internal/geom"
	"github.com/contraction-methods/contraction/pkg/show/internal/typeset"
)

// PDF returns the drawing as a PDF file of one page, with real text.
//
// It does not use vgpdf, whose text is limited to the characters of Western
// Europe, and which dates its files.
func (c *Canvas) PDF() ([]byte, error) {
	if err := c.MissingGlyph(); err != nil {
		return nil, err
	}
	p := &pdfWriter{objects: make([][]byte, 3), alphas: map[uint8]bool{}}
	fmt.Fprintf(&p.content, "1 j 1 g 0 0 %.3f %.3f re f 1 0 0 1 0 %.3[2]f cm\n", c.W, c.H)
	for _, item := range c.items {
		switch item := item.(type) {
		case *shape:
			p.paint(slices.Concat(item.paths...), item.pen)
		case writing:
			p.text(item)
		case raster:
			p.raster(item)
		}
	}
	var alphas, fonts []byte
	for _, a := range slices.Sorted(maps.Keys(p.alphas)) {
		alphas = fmt.Appendf(alphas, "/A%d<</ca %.3[2]f/CA %.3[2]f>>", a, float64(a)/255)
	}
	for i, glyphs := range p.fonts {
		fonts = fmt.Appendf(fonts, "/F%d %s", i, p.embed(glyphs))
	}
	content := p.stream("", p.content.Bytes())
	p.objects[0] = []byte("<</Type/Catalog/Pages 2 0 R>>")
	p.objects[1] = []byte("<</Type/Pages/Kids[3 0 R]/Count 1>>")
	p.objects[2] = fmt.Appendf(nil, "<</Type/Page/Parent 2 0 R/MediaBox[0 0 %.3f %.3f]/Contents %s/Resources<</ExtGState<<%s>>/XObject<<%s>>/Font<<%s>>>>>>",
		c.W, c.H, content, alphas, p.images, fonts)

	file := []byte("%PDF-1.4\n%\xe2\xe3\xcf\xd3\n")
	index := fmt.Appendf(nil, "xref\n0 %d\n0000000000 65535 f \n", len(p.objects)+1)
	for i, object := range p.objects {
		index = fmt.Appendf(index, "%010d 00000 n \n", len(file))
		file = fmt.Appendf(file, "%d 0 obj\n%s\nendobj\n", i+1, object)
	}
	return fmt.Appendf(file, "%strailer\n<</Size %d/Root 1 0 R>>\nstartxref\n%d\n%%%%EOF\n", index, len(p.objects)+1, len(file)), nil
}

type pdfWriter struct {
	objects [][]byte // numbered from 1
	content bytes.Buffer
	alphas  map[uint8]bool
	images  []byte
	fonts   [][]*typeset.Glyph // those used of each font
}

// object adds an object to the file and returns a reference to it.
func (p *pdfWriter) object(format string, args ...any) string {
	p.objects = append(p.objects, fmt.Appendf(nil, format, args...))
	return fmt.Sprintf("%d 0 R", len(p.objects))
}

func (p *pdfWriter) stream(keys string, data []byte) string {
	var packed bytes.Buffer
	w := zlib.NewWriter(&packed)
	_, _ = w.Write(data) // a Buffer takes everything
	_ = w.Close()
	return p.object("<<%s/Filter/FlateDecode/Length %d>>\nstream\n%s\nendstream", keys, packed.Len(), packed.Bytes())
}

func (p *pdfWriter) setColor(c color.NRGBA) {
	p.alphas[c.A] = true
	rgb := fmt.Sprintf("%.3f %.3f %.3f", float64(c.R)/255, float64(c.G)/255, float64(c.B)/255)
	fmt.Fprintf(&p.content, "/A%d gs %[2]s rg %[2]s RG\n", c.A, rgb)
}

func (p *pdfWriter) paint(path vg.Path, pen pen) {
	if len(path) == 0 {
		return
	}
	p.setColor(pen.color)
	end := "f\n"
	if pen.width > 0 {
		end = "S\n"
		fmt.Fprintf(&p.content, "%.3f w %.2f %.2f d\n", pen.width, pen.dashes, pen.offset)
	}
	operators := map[int]string{vg.MoveComp: "m\n", vg.LineComp: "l\n", vg.CurveComp: "c\n", vg.CloseComp: "h\n"}
	for _, part := range path {
		for _, q := range geom.Points(part) {
			fmt.Fprintf(&p.content, "%.2f %.2f ", q.X, q.Y)
		}
		p.content.WriteString(operators[part.Type])
	}
	p.content.WriteString(end)
}

func (p *pdfWriter) text(t writing) {
	if t.halo {
		p.paint(t.Path(t.point), pen{color: straight(color.White), width: typeset.HaloWidth * geom.Norm(t.x)})
	}
	p.paint(typeset.Line{Rules: t.Rules}.Path(t.point), pen{color: t.color})
	p.setColor(t.color)
	p.content.WriteString("BT\n")
	for _, g := range t.Glyphs {
		font, code := p.encode(g.Glyph)
		f := t.after(g.Map)
		x, y := f.x.Scale(typeset.Em), f.y.Scale(typeset.Em)
		fmt.Fprintf(&p.content, "/F%d 1 Tf %.3f %.3f %.3f %.3f %.2f %.2f Tm <%04x> Tj\n", font, x.X, x.Y, y.X, y.Y, f.origin.X, f.origin.Y, code)
	}
	p.content.WriteString("ET\n")
}

func (p *pdfWriter) raster(r raster) {
	pixels := r.at(3) // 288 dots per inch
	var rgb, alpha []byte
	for pixel := range slices.Chunk(pixels.Pix, 4) {
		rgb, alpha = append(rgb, pixel[:3]...), append(alpha, pixel[3])
	}
	keys := fmt.Sprintf("/Subtype/Image/Width %d/Height %d/BitsPerComponent 8", pixels.Rect.Dx(), pixels.Rect.Dy())
	if !pixels.Opaque() {
		keys += "/SMask " + p.stream(keys+"/ColorSpace/DeviceGray", alpha)
	}
	name := fmt.Sprint("/I", len(p.objects))
	p.images = fmt.Appendf(p.images, "%s %s", name, p.stream(keys+"/ColorSpace/DeviceRGB", rgb))
	p.setColor(straight(color.Black))
	fmt.Fprintf(&p.content, "q %.2f 0 0 %.2f %.2f %.2f cm %s Do Q\n", r.box.Size().X, r.box.Size().Y, r.box.Min.X, r.box.Min.Y, name)
}
