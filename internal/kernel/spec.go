// Package kernel describes the course's Jupyter kernel: gonb, started through
// the program in the shim folder.
package kernel

import (
	"embed"
	"encoding/json"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/contraction-methods/contraction/internal/atomicfile"
)

// Name is the name by which notebooks ask for the kernel. It differs from
// "gonb" so that a user's own gonb kernel is neither used nor replaced.
const Name = "contraction"

// ShimSource holds the source of the shim and of the packages that it imports
// from this folder.
//
//go:embed shim assist cell explain imports proxy wire
var ShimSource embed.FS

// A Spec says how to start the kernel.
type Spec struct {
	Shim    string // the built shim, with gonb, goimports and gopls beside it
	Go      string // the go command
	Library string // root of the module that cells import
	Batch   bool   // nobody is typing: no completion, and a failed check fails its cell

	// OpenBLAS is the library that cells load if the file exists, and otherwise
	// they look for the system's. Empty means pure Go.
	OpenBLAS string
}

// Install writes the kernel's description into a Jupyter data folder and
// returns the folder it made there.
func (s Spec) Install(dataDir string) (string, error) {
	if strings.Contains(s.Library, ",") {
		return "", fmt.Errorf("gonb cannot import from %s because the path has a comma: move or rename the folder", s.Library)
	}
	argv := []string{s.Shim, "-go", s.Go, "-library", s.Library}
	if s.Batch {
		argv = append(argv, "-batch")
	}
	if s.OpenBLAS != "" {
		argv = append(argv, "-openblas", s.OpenBLAS)
	}
	data, err := json.MarshalIndent(map[string]any{
		"argv":           append(argv, "{connection_file}"),
		"display_name":   "Go (Contraction)",
		"language":       "go",
		"interrupt_mode": "message",
	}, "", " ")
	if err != nil {
		return "", err
	}
	dir := filepath.Join(dataDir, "kernels", Name)
	return dir, atomicfile.Write(filepath.Join(dir, "kernel.json"), append(data, '\n'), 0o644)
}
