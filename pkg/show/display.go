package show

import (
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/janpfeifer/gonb/gonbui"
	"github.com/janpfeifer/gonb/gonbui/protocol"

	"github.com/contraction-methods/contraction/pkg/show/internal/canvas"
)

// figureLog names the variable through which the notebook build learns of each
// figure that a cell displays.
const figureLog = "CONTRACTION_FIGURE_LOG"

// Tests replace these.
var (
	inNotebook           = func() bool { return gonbui.IsNotebook }
	publish              = publishAndWait
	stderr     io.Writer = os.Stderr
	exit                 = os.Exit
)

// publishAndWait returns once the kernel has the data. The kernel drops what it
// has not read by the time the program ends.
func publishAndWait(data *protocol.DisplayData) error {
	gonbui.SendData(data)
	gonbui.Sync()
	return gonbui.Error()
}

// Show displays the figure in a notebook, where a mistake in it ends the cell
// with a message. Elsewhere it saves a temporary file and prints its path, or
// prints the mistake, and the program goes on.
func (f *Figure) Show() { report(f.show()) }

func report(err error) {
	if err == nil {
		return
	}
	_, _ = fmt.Fprintln(stderr, "show:", err)
	if inNotebook() {
		exit(1)
	}
}

func (f *Figure) show() error {
	c, err := f.render()
	if err != nil {
		return err
	}
	mime, data, err := compact(c)
	if err != nil {
		return err
	}
	if err := logFigure(c.Description); err != nil {
		return err
	}
	if !inNotebook() {
		return saveTemporary(mime, data)
	}
	bundle := &protocol.DisplayData{Data: map[protocol.MIMEType]any{protocol.MIMETextPlain: c.Description, mime: string(data)}}
	if mime == protocol.MIMEImagePNG {
		bundle.Data[mime] = base64.StdEncoding.EncodeToString(data)
		bundle.Metadata = map[string]any{string(mime): map[string]int{"width": int(c.W/px + 0.5), "height": int(c.H/px + 0.5)}}
	}
	return publish(bundle)
}

// compact picks the format for display: SVG while it is small, and PNG for
// rasters and for drawings that it stores in less space. Only an SVG can leave
// a character to the fonts of the viewer.
func compact(c *canvas.Canvas) (mime protocol.MIMEType, data []byte, err error) {
	const budget = 72 << 10 // bytes in the notebook, so that ten figures stay well under 1 MB
	var svg []byte
	if needsViewer := c.MissingGlyph() != nil; needsViewer || !c.HasRaster() {
		if svg, err = c.SVG(); err != nil || needsViewer || len(svg) <= budget {
			return protocol.MIMEImageSVG, svg, err
		}
	}
	stored := base64.StdEncoding.EncodedLen
	png, err := c.SmallPNG(2)
	if err == nil && stored(len(png)) > budget && (svg == nil || len(svg) > 2*budget) {
		png, err = c.SmallPNG(1)
	}
	if svg != nil && len(svg) <= stored(len(png)) {
		return protocol.MIMEImageSVG, svg, err
	}
	return protocol.MIMEImagePNG, png, err
}

func logFigure(description string) error {
	path := os.Getenv(figureLog)
	if path == "" {
		return nil
	}
	file, err := os.OpenFile(path, os.O_APPEND|os.O_CREATE|os.O_WRONLY, 0o600) //nolint:gosec // the user names the file
	if err == nil {
		_, err = fmt.Fprintln(file, "figure:", strings.Join(strings.Fields(description), " "))
		err = errors.Join(err, file.Close())
	}
	if err != nil {
		return fmt.Errorf("%s: %w", figureLog, err)
	}
	return nil
}

func saveTemporary(mime protocol.MIMEType, data []byte) error {
	pattern := "figure-*.svg"
	if mime == protocol.MIMEImagePNG {
		pattern = "figure-*.png"
	}
	file, err := os.CreateTemp("", pattern)
	if err != nil {
		return err
	}
	_, err = file.Write(data)
	if err := errors.Join(err, file.Close()); err != nil {
		return err
	}
	fmt.Println("figure saved to", file.Name())
	return nil
}
