package canvas

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"regexp"
	"strconv"
	"testing"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"

	"github.com/contraction-methods/contraction/pkg/show/internal/geom"
	"github.com/contraction-methods/contraction/pkg/show/internal/typeset"
)

// ramp is an image with more colours than a palette holds, black at the top left.
func ramp() *Canvas {
	pixels := image.NewNRGBA(image.Rect(0, 0, 64, 64))
	for y := range uint8(64) {
		for x := range uint8(64) {
			pixels.SetNRGBA(int(x), int(y), color.NRGBA{R: x, G: y, A: 255})
		}
	}
	c := New()
	c.W, c.H = 64*geom.Pixel, 80*geom.Pixel
	c.DrawImage(vg.Rectangle{Min: geom.Pt(0, -c.W), Max: geom.Pt(c.W, 0)}, pixels)
	return c
}

func TestSmallPNGStaysNearTheTrueColours(t *testing.T) {
	data, err := ramp().SmallPNG(1)
	if err != nil {
		t.Fatal(err)
	}
	img, err := png.Decode(bytes.NewReader(data))
	if _, ok := img.(*image.Paletted); !ok {
		t.Fatalf("got a %T, error %v", img, err)
	}
	for y := range 64 {
		for x := range 64 {
			r, g, _, _ := img.At(x, y).RGBA()
			if dx, dy := int(r>>8)-x, int(g>>8)-y; max(dx, -dx, dy, -dy) > 5 {
				t.Fatalf("pixel (%d, %d) is %v", x, y, img.At(x, y))
			}
		}
	}
}

func TestTransformsAndPathsAgreeWithVgimg(t *testing.T) {
	scene := func(c vg.Canvas) {
		c.Push()
		c.Translate(geom.Pt(30, -30))
		c.Rotate(0.5)
		c.Scale(2, 1)
		var pie vg.Path
		pie.Move(vg.Point{})
		pie.Arc(vg.Point{}, 10, 1, 4)
		pie.QuadTo(geom.Pt(20, -15), geom.Pt(10, 5))
		pie.Close()
		c.Fill(pie)
		c.Pop()
		// These two turn in opposite ways, and overlap.
		c.Fill(vg.Rectangle{Min: geom.Pt(0, -15), Max: geom.Pt(15, 0)}.Path())
		c.Fill(vg.Rectangle{Min: geom.Pt(21, -15), Max: geom.Pt(6, 0)}.Path())
	}
	ours, theirs := New(), vgimg.New(60, 60)
	ours.W, ours.H = 60, 60
	theirs.Translate(geom.Pt(0, 60))
	scene(ours)
	scene(theirs)
	img := ours.rasterize(1)
	for y := range 80 {
		for x := range 80 {
			a, _, _, _ := img.At(x, y).RGBA()
			if b, _, _, _ := theirs.Image().At(x, y).RGBA(); max(a, b)-min(a, b) > 0x4000 {
				t.Fatalf("pixel (%d, %d) is %x; want %x", x, y, a, b)
			}
		}
	}
}

func TestThePDFIndexFindsEveryObject(t *testing.T) {
	c := ramp()
	c.Write(typeset.Plain("λ", nil), func(p vg.Point) vg.Point { return p.Scale(0.01) }, false)
	file, err := c.PDF()
	entries := regexp.MustCompile(`(\d{10}) 00000 n \n`).FindAllSubmatch(file, -1)
	if err != nil || len(entries) != bytes.Count(file, []byte("\nendobj\n")) {
		t.Fatalf("%d entries, error %v", len(entries), err)
	}
	for i, entry := range entries {
		if at, _ := strconv.Atoi(string(entry[1])); !bytes.HasPrefix(file[at:], fmt.Append(nil, i+1, " 0 obj")) {
			t.Errorf("entry %d points at %.10q", i+1, file[at:])
		}
	}
}
