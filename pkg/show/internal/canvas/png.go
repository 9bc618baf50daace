package canvas

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"

	"github.com/contraction-methods/contraction/pkg/show/internal/geom"
	"github.com/contraction-methods/contraction/pkg/show/internal/typeset"
)

// PNG returns the drawing with scale image pixels to a CSS pixel. The file
// states that resolution, so that it prints at the size of the page.
func (c *Canvas) PNG(scale int) ([]byte, error) {
	if err := c.MissingGlyph(); err != nil {
		return nil, err
	}
	file, err := encodePNG(c.rasterize(scale))
	if err != nil {
		return nil, err
	}
	const afterHeader = 33
	perMetre, be := uint32(float64(96*scale)/0.0254+0.5), binary.BigEndian
	chunk := append(be.AppendUint32(be.AppendUint32([]byte("pHYs"), perMetre), perMetre), 1)
	return slices.Insert(file, afterHeader, be.AppendUint32(append([]byte{0, 0, 0, 9}, chunk...), crc32.ChecksumIEEE(chunk))...), nil
}

// SmallPNG is like PNG, but merges colours that are hard to tell apart.
func (c *Canvas) SmallPNG(scale int) ([]byte, error) {
	if err := c.MissingGlyph(); err != nil {
		return nil, err
	}
	img := c.rasterize(scale)
	if !isGray(img) {
		img = quantize(img)
	}
	return encodePNG(img)
}

func (c *Canvas) rasterize(scale int) image.Image {
	page := vgimg.NewWith(vgimg.UseWH(c.W, c.H), vgimg.UseDPI(96*scale))
	page.Translate(geom.Pt(0, vg.Length(page.Image().Bounds().Dy())*geom.Pixel/vg.Length(scale)))
	for _, item := range c.items {
		switch item := item.(type) {
		case *shape:
			page.SetColor(item.color)
			page.SetLineWidth(item.width)
			page.SetLineDash(item.dashes, item.offset)
			for _, path := range item.paths { // one by one: the time for a path grows as its square
				if item.width > 0 {
					page.Stroke(path)
				} else {
					page.Fill(path)
				}
			}
		case writing:
			page.SetColor(item.color)
			typeset.Outline(page, item.Line, item.point, item.halo)
		case raster: // not by DrawImage, which blurs the cells
			device := func(v vg.Length) int { return int(math.Round(v.Dots(page.DPI()))) }
			box := image.Rect(device(item.box.Min.X), device(-item.box.Max.Y), device(item.box.Max.X), device(-item.box.Min.Y))
			draw.Draw(page.Image(), box, resample(item.pixels, box.Dx(), box.Dy()), image.Point{}, draw.Over)
		}
	}
	return page.Image()
}

// encodePNG spends one byte on a pixel if the image is grey.
func encodePNG(img image.Image) ([]byte, error) {
	if isGray(img) {
		gray := image.NewGray(img.Bounds())
		draw.Draw(gray, gray.Rect, img, gray.Rect.Min, draw.Src)
		img = gray
	}
	var b bytes.Buffer
	err := png.Encode(&b, img)
	return b.Bytes(), err
}

func isGray(img image.Image) bool {
	for y := range img.Bounds().Dy() {
		for x := range img.Bounds().Dx() {
			if r, g, b, a := img.At(x, y).RGBA(); r != g || g != b || a < 0xffff {
				return false
			}
		}
	}
	return true
}

// quantize reduces an opaque image to a palette. The commonest colours stay
// exact, and each takes in the rarer ones near it.
func quantize(img image.Image) *image.Paletted {
	rgba := image.NewRGBA(img.Bounds())
	draw.Draw(rgba, rgba.Rect, img, rgba.Rect.Min, draw.Src)
	counts := map[[3]byte]int{}
	for pixel := range slices.Chunk(rgba.Pix, 4) {
		counts[[3]byte(pixel)]++
	}
	colors := slices.SortedFunc(maps.Keys(counts), func(a, b [3]byte) int {
		return cmp.Or(counts[b]-counts[a], bytes.Compare(a[:], b[:]))
	})
	var kept [][3]byte
	var index map[[3]byte]uint8
	for tolerance := 3; index == nil; tolerance += 2 {
		kept, index = merge(colors, tolerance)
	}
	out := image.NewPaletted(rgba.Rect, nil)
	for _, c := range kept {
		out.Palette = append(out.Palette, color.RGBA{R: c[0], G: c[1], B: c[2], A: 255})
	}
	for i := range out.Pix {
		out.Pix[i] = index[[3]byte(rgba.Pix[4*i:])]
	}
	return out
}

// merge maps each colour to the first kept one within tolerance in every
// channel. It returns nil if that takes more than 256.
func merge(colors [][3]byte, tolerance int) (kept [][3]byte, index map[[3]byte]uint8) {
	index = map[[3]byte]uint8{}
	for _, c := range colors {
		i := slices.IndexFunc(kept, func(k [3]byte) bool {
			gap := func(i int) int { return int(max(c[i], k[i]) - min(c[i], k[i])) }
			return max(gap(0), gap(1), gap(2)) <= tolerance
		})
		if i < 0 {
			i, kept = len(kept), append(kept, c)
		}
		if i > math.MaxUint8 {
			return nil, nil
		}
		index[c] = uint8(i)
	}
	return kept, index
}
