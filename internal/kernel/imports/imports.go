// Package imports gives a cell's program the imports that it leaves out.
package imports

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

const module = "github.com/contraction-methods/contraction"

// companions are the packages outside the library that a cell gets by name.
// goimports finds those of the standard library too, but only if every name
// used from them exists: it takes math.sqrt for a use of some other math.
var companions = []string{
	"bufio", "bytes", "cmp", "context", "encoding/csv", "encoding/json", "errors", "fmt", "image", "image/color", "io", "maps",
	"math", "math/big", "math/bits", "math/cmplx", "math/rand/v2", "os", "path/filepath", "regexp", "runtime", "slices",
	"sort", "strconv", "strings", "sync", "time",
	"github.com/janpfeifer/gonb/gonbui",
	"gonum.org/v1/gonum/floats",
	"gonum.org/v1/gonum/mat",
	"gonum.org/v1/gonum/stat",
	// Not vg/draw: a cell that names draw may mean image/draw.
	"gonum.org/v1/plot", "gonum.org/v1/plot/plotter", "gonum.org/v1/plot/plotutil", "gonum.org/v1/plot/vg",
}

var majorVersion = regexp.MustCompile(`/v\d+$`)

// AddToFile imports the known packages that a cell's program names.
// goimports would search the whole module cache for them, which takes seconds
// and may find a stranger's package called "set".
func AddToFile(file string, known map[string]string) error {
	src, err := os.ReadFile(file)
	if err != nil {
		return err
	}
	return os.WriteFile(file, Add(src, known), 0o600)
}

// Known maps the names of the packages that a cell gets to their import paths.
func Known(library string) map[string]string {
	known := map[string]string{}
	for _, p := range companions {
		known[packageName(p)] = p
	}
	// A folder that cannot be read offers no package; the compiler says so.
	_ = fs.WalkDir(os.DirFS(filepath.Clean(library)), "pkg", func(p string, d fs.DirEntry, err error) error {
		switch {
		case err != nil, d.Name() == "internal", d.Name() == "testdata":
			return fs.SkipDir
		case strings.HasSuffix(p, ".go") && !strings.HasSuffix(p, "_test.go"):
			known[path.Base(path.Dir(p))] = path.Join(module, path.Dir(p))
		}
		return nil
	})
	return known
}

func packageName(importPath string) string {
	return path.Base(majorVersion.ReplaceAllString(importPath, ""))
}

// Add returns src with an import for each known name that it uses as
// a package and neither declares nor imports. Line numbers do not change.
// Source that does not parse is returned as it is, for goimports to report.
func Add(src []byte, known map[string]string) []byte {
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, "", src, 0)
	if err != nil {
		return src
	}
	missing := map[string]string{}
	ast.Inspect(file, func(n ast.Node) bool {
		if sel, ok := n.(*ast.SelectorExpr); ok {
			if id, ok := sel.X.(*ast.Ident); ok && id.Obj == nil && known[id.Name] != "" {
				missing[id.Name] = known[id.Name]
			}
		}
		return true
	})
	for _, spec := range file.Imports {
		if spec.Name != nil {
			delete(missing, spec.Name.Name)
		} else {
			delete(missing, packageName(strings.Trim(spec.Path.Value, "\"`")))
		}
	}
	var added []byte
	for _, p := range slices.Sorted(maps.Values(missing)) {
		added = append(added, "; import "+strconv.Quote(p)...)
	}
	at := fset.Position(file.Name.End()).Offset
	return slices.Concat(src[:at], added, src[at:])
}
