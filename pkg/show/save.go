package show

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/contraction-methods/contraction/pkg/internal/outfile"
	"github.com/contraction-methods/contraction/pkg/show/internal/canvas"
)

// Save writes the figure to a file whose name ends in .svg, .png or .pdf. A PNG
// has two pixels to each of the figure's, or four after [Figure.PageSize]. The file
// is replaced whole or not at all.
//
// In a notebook, where a result is easily left unread, the error is also shown
// below the cell. The cell goes on, so that it can handle the error.
func (f *Figure) Save(path string) error { return alsoShown(f.save(path)) }

func alsoShown(err error) error {
	if err != nil && inNotebook() {
		_, _ = fmt.Fprintln(stderr, err)
	}
	return err
}

func (f *Figure) save(path string) error {
	encode, ok := map[string]func(*canvas.Canvas) ([]byte, error){
		".svg": (*canvas.Canvas).SVG,
		".pdf": (*canvas.Canvas).PDF,
		".png": func(c *canvas.Canvas) ([]byte, error) { return c.PNG(f.resolution()) },
	}[strings.ToLower(filepath.Ext(path))]
	if !ok {
		return fmt.Errorf("show: cannot save %q: the name must end in .svg, .png or .pdf", path)
	}
	c, err := f.render()
	if err != nil {
		return fmt.Errorf("show: %w", err)
	}
	data, err := encode(c)
	if err != nil {
		return fmt.Errorf("show: cannot save %q: %w", path, err)
	}
	return writeFile(path, data)
}

// resolution returns the pixels of a PNG to each of the figure's. Journals ask for
// 300 to the inch, which a poster does not need.
func (f *Figure) resolution() int {
	if f.isPage && max(f.width, f.height) <= 2000*px {
		return 4
	}
	return 2
}

func writeFile(path string, data []byte) error {
	if err := outfile.Replace(path, data); err != nil {
		return fmt.Errorf("show: cannot save %q: %w", path, err)
	}
	return nil
}
