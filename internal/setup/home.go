// Package setup installs what the lab and the notebook build need into one
// per-user folder: Python with Jupyter, gonb and its tools, and the library.
package setup

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/contraction-methods/contraction/internal/kernel"
	"github.com/contraction-methods/contraction/internal/python"
)

// A Home is the folder that set-up fills.
type Home struct {
	dir      string
	files    fs.FS     // the module's go.mod, go.sum and pkg
	progress io.Writer // one line for each step that has work to do
	golang   toolchain
}

// Open locates the folder and the Go toolchain. It installs nothing.
func Open(ctx context.Context, files fs.FS, progress io.Writer) (*Home, error) {
	if err := checkPlatform(runtime.GOOS); err != nil {
		return nil, err
	}
	dir, err := homeDir()
	if err != nil {
		return nil, err
	}
	golang, err := findGo(ctx)
	if err != nil {
		return nil, err
	}
	return &Home{dir: dir, files: files, progress: progress, golang: golang}, nil
}

func checkPlatform(goos string) error {
	if goos == "windows" {
		return errors.New("the Go kernel does not run on Windows itself: install WSL (\"wsl --install\"), " +
			"then install Go and Python inside it and run this command there")
	}
	return nil
}

func homeDir() (string, error) {
	dir := os.Getenv("CONTRACTION_HOME")
	if dir == "" {
		data := os.Getenv("XDG_DATA_HOME")
		if data == "" {
			home, err := os.UserHomeDir()
			if err != nil {
				return "", fmt.Errorf("%w: set CONTRACTION_HOME to a folder for the course's tools", err)
			}
			data = filepath.Join(home, ".local", "share")
		}
		dir = filepath.Join(data, "contraction")
	}
	dir, err := filepath.Abs(dir)
	if err != nil {
		return "", err
	}
	if strings.ContainsAny(dir, ":,") {
		return "", fmt.Errorf("the kernel cannot run from %s: set CONTRACTION_HOME to a path without a colon or a comma", dir)
	}
	return dir, nil
}

// Path returns the path of a file in the folder.
func (h *Home) Path(elem ...string) string {
	return filepath.Join(append([]string{h.dir}, elem...)...)
}

// Python returns the command line and the environment that run a module of
// the helper package. Jupyter keeps its settings and data under state, and
// never in the user's own folders.
func (h *Home) Python(module, state string) (argv, env []string) {
	return []string{h.Path("venv", "bin", "python"), "-I", "-X", "utf8", h.Path("python", "course", "__main__.py"), module},
		append(python.Environ(),
			"JUPYTER_CONFIG_DIR="+filepath.Join(state, "config"),
			"JUPYTER_DATA_DIR="+state,
			"JUPYTER_PREFER_ENV_PATH=0",
			"JUPYTER_RUNTIME_DIR="+filepath.Join(state, "runtime"),
			"IPYTHONDIR="+filepath.Join(state, "ipython"),
		)
}

// ForBuild installs what executing notebooks needs, and returns a kernel
// that imports the library from a checkout. Changes to the checkout's
// packages cause no work here.
func (h *Home) ForBuild(ctx context.Context, checkout string) (kernel.Spec, error) {
	steps, err := h.commonSteps()
	if err != nil {
		return kernel.Spec{}, err
	}
	spec := kernel.Spec{Shim: h.Path("bin", "shim"), Go: h.golang.command, Library: checkout, Batch: true}
	return spec, h.run(ctx, steps)
}

// ForLab installs everything, and returns a kernel that imports the
// installed copy of the library. When all is in place it writes nothing and
// uses no network.
func (h *Home) ForLab(ctx context.Context) (kernel.Spec, error) {
	steps, err := h.commonSteps()
	if err != nil {
		return kernel.Spec{}, err
	}
	library, err := readLibrary(h.files)
	if err != nil {
		return kernel.Spec{}, err
	}
	spec := kernel.Spec{Shim: h.Path("bin", "shim"), Go: h.golang.command, Library: h.Path("library"), OpenBLAS: h.openBLASFile()}
	steps = append(steps, h.openBLASSteps()...)
	return spec, h.run(ctx, append(steps,
		h.toolStep("gopls", "golang.org/x/tools/gopls"), h.libraryStep(library), h.warmStep(library), h.configureStep(spec)))
}

func (h *Home) commonSteps() ([]step, error) {
	gonb, err := h.gonbStep()
	if err != nil {
		return nil, err
	}
	shim, err := h.shimStep()
	return []step{h.venvStep(), h.helpersStep(), gonb, h.toolStep("goimports", "golang.org/x/tools/cmd/goimports"), shim}, err
}

// JupyterState returns the folder, private to the user, in which the lab's
// Jupyter keeps settings, signatures and tokens. It is the only one that a
// lab writes to once set-up is complete.
func (h *Home) JupyterState() (string, error) {
	dir := h.Path("jupyter")
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return "", h.unwritable(err)
	}
	probe, err := os.MkdirTemp(dir, "probe")
	if err != nil {
		return "", h.unwritable(err)
	}
	return dir, os.Remove(probe)
}
