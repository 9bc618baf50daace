package setup

import (
	"context"
	_ "embed"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/contraction-methods/contraction/internal/kernel"
)

// goimports and gopls are pinned apart, to stay out of the library's go.mod.
var (
	//go:embed tools/tools.mod
	toolsMod []byte
	//go:embed tools/tools.sum
	toolsSum []byte
)

const gonbPackage = "github.com/janpfeifer/gonb"

var gonbPin = regexp.MustCompile(regexp.QuoteMeta(gonbPackage) + ` v\S+`)

func (h *Home) gonbStep() (step, error) {
	mod, modErr := fs.ReadFile(h.files, "go.mod")
	sum, sumErr := fs.ReadFile(h.files, "go.sum")
	return step{
		name: "gonb", title: "Building the Go kernel, gonb",
		inputs: gonbPin.Find(mod), product: h.Path("bin", "gonb"),
		do: func(ctx context.Context) error {
			return needsNetwork(h.build(ctx, "gonb", gonbPackage, tree{"go.mod": mod, "go.sum": sum}))
		},
	}, errors.Join(modErr, sumErr)
}

// toolStep builds a tool that reads Go source, and so must follow Go's version.
func (h *Home) toolStep(name, pkg string) step {
	return step{
		name: name, title: "Building " + name,
		inputs: slices.Concat(toolsMod, []byte(h.golang.version)), product: h.Path("bin", name),
		do: func(ctx context.Context) error {
			return needsNetwork(h.build(ctx, name, pkg, tree{"go.mod": toolsMod, "go.sum": toolsSum}))
		},
	}
}

func (h *Home) shimStep() (step, error) {
	source, err := readTree(h.files, "go.mod", "go.sum")
	if err != nil {
		return step{}, err
	}
	for path, data := range mustReadTree(kernel.ShimSource, ".") {
		if !strings.HasSuffix(path, "_test.go") {
			source["internal/kernel/"+path] = data
		}
	}
	return step{
		name: "shim", title: "Building the kernel's launcher",
		inputs: append(source.digest(), h.golang.version...), product: h.Path("bin", "shims", "go"),
		do: func(ctx context.Context) error {
			if err := os.MkdirAll(h.Path("bin", "shims"), 0o755); err != nil {
				return err
			}
			for _, name := range []string{"go", "goimports", "gopls"} {
				if err := os.Symlink("../shim", h.Path("bin", "shims", name)); err != nil && !errors.Is(err, fs.ErrExist) {
					return err
				}
			}
			return needsNetwork(h.build(ctx, "shim", "./internal/kernel/shim", source))
		},
	}, nil
}

// build compiles pkg within the given module and moves the program into bin,
// which does not disturb a kernel that is running the previous one.
func (h *Home) build(ctx context.Context, name, pkg string, module tree) error {
	dir := h.Path("scratch")
	defer os.RemoveAll(dir)
	if err := module.replace(dir); err != nil {
		return err
	}
	built := filepath.Join(dir, name+".out")
	if _, err := h.golang.run(ctx, dir, "build", "-ldflags=-s", "-o", built, pkg); err != nil {
		return err
	}
	if err := os.MkdirAll(h.Path("bin"), 0o755); err != nil {
		return err
	}
	return os.Rename(built, h.Path("bin", name))
}
