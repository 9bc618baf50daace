package show

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/janpfeifer/gonb/gonbui/protocol"
	"gonum.org/v1/plot/plotter"

	"github.com/contraction-methods/contraction/pkg/solve"
)

type vec = []float64

var nan, inf = math.NaN(), math.Inf(1)

func svgOf(t *testing.T, f *Figure) []byte {
	t.Helper()
	c, err := f.render()
	if err != nil {
		t.Fatal(err)
	}
	svg, err := c.SVG()
	if err != nil {
		t.Fatal(err)
	}
	return svg
}

// textsOf returns the lines of text in a figure, and fails if its SVG is ill-formed.
func textsOf(t *testing.T, f *Figure) []string {
	t.Helper()
	var texts []string
	d := xml.NewDecoder(bytes.NewReader(svgOf(t, f)))
	for {
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			return texts
		} else if err != nil {
			t.Fatal(err)
		}
		if e, ok := token.(xml.StartElement); ok && len(e.Attr) > 0 && e.Attr[0].Name.Local == "aria-label" {
			texts = append(texts, e.Attr[0].Value)
		}
	}
}

func imageOf(t *testing.T, f *Figure) image.Image {
	t.Helper()
	c, err := f.render()
	if err != nil {
		t.Fatal(err)
	}
	data, err := c.PNG(1)
	if err != nil {
		t.Fatal(err)
	}
	img, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	return img
}

// probe renders a panel and returns its colour at a point in data coordinates.
func probe(t *testing.T, f *Figure) func(x, y float64) color.NRGBA {
	t.Helper()
	var seen *view
	img := imageOf(t, f.add("probe", &layer{role: note, draw: func(v *view, _ appearance) { seen = v }}, nil))
	return func(x, y float64) color.NRGBA {
		p := seen.at(plotter.XY{X: x, Y: y})
		return nrgba(img.At(int(p.X/px), int(-p.Y/px)))
	}
}

func nrgba(c color.Color) color.NRGBA {
	n, _ := color.NRGBAModel.Convert(c).(color.NRGBA)
	return n
}

// extent returns the smallest rectangle that holds every pixel of a colour.
func extent(img image.Image, c color.NRGBA) image.Rectangle {
	var r image.Rectangle
	for y := range img.Bounds().Dy() {
		for x := range img.Bounds().Dx() {
			if nrgba(img.At(x, y)) == c {
				r = r.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	return r
}

func traced(method string, residuals ...float64) *solve.Result {
	r := &solve.Result{State: solve.State{Method: method}}
	for k, v := range residuals {
		r.Trace = append(r.Trace, solve.Sample{Residual: v, Calls: solve.Calls{Operator: 2 * k}})
	}
	return r
}

// lacking skips a test that needs something installed, or fails it in CI.
func lacking(t *testing.T, what string) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatalf("this test needs %s", what)
	}
	t.Skipf("this test needs %s", what)
}

// run returns what a program of a Debian package prints, which must be no complaint.
func run(t *testing.T, debian, program string, args ...string) string {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		lacking(t, program+", from the package "+debian)
	}
	var complaints bytes.Buffer
	command := exec.CommandContext(t.Context(), program, args...)
	command.Stderr = &complaints
	out, err := command.Output()
	if err != nil || complaints.Len() > 0 {
		t.Fatalf("%s: %v\n%s%s", program, err, out, &complaints)
	}
	return string(out)
}

func saved(t *testing.T, save func(path string) error, name string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := save(path); err != nil {
		t.Fatal(err)
	}
	return path
}

// pictureOf returns a PNG file, or a PDF file as Poppler draws it at 192 dots per inch.
func pictureOf(t *testing.T, path string) image.Image {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	if filepath.Ext(path) == ".pdf" {
		data = []byte(run(t, "poppler-utils", "pdftoppm", "-png", "-r", "192", path))
	}
	img, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	return img
}

func replace[T any](t *testing.T, variable *T, value T) {
	t.Helper()
	old := *variable
	*variable = value
	t.Cleanup(func() { *variable = old })
}

// screen collects what the package sends to the world.
type screen struct {
	shown  []*protocol.DisplayData
	stderr bytes.Buffer
	code   int
}

func fakeScreen(t *testing.T, notebook bool) *screen {
	t.Helper()
	s := new(screen)
	t.Setenv(figureLog, "")
	replace(t, &inNotebook, func() bool { return notebook })
	replace(t, &publish, func(d *protocol.DisplayData) error {
		s.shown = append(s.shown, d)
		return nil
	})
	replace[io.Writer](t, &stderr, &s.stderr)
	replace(t, &exit, func(code int) { s.code = code })
	return s
}
