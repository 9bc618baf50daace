package contraction_test

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const modulePath = "github.com/contraction-methods/contraction"

// layers lists the module's folders from the top down, as docs/architecture.md
// does. A package may import from its own layer and from those below it.
var layers = [][]string{
	{"cmd", "bench"},
	{"internal", ""},
	{"pkg/show", "pkg/lesson", "pkg/exercise", "pkg/dataset"},
	{"pkg/format"},
	{"pkg/problem", "pkg/contest", "pkg/methodtest"},
	{"pkg/testset"},
	{"pkg/vi", "pkg/gradient", "pkg/ppa", "pkg/admm"},
	{"pkg/certify", "pkg/stepsize"},
	{"pkg/solve"},
	{"pkg/set", "pkg/prox"},
	{"pkg/linop"},
}

func within(path, folder string) bool {
	return path == folder || folder != "" && strings.HasPrefix(path, folder+"/")
}

func local(pkg string) string { return strings.TrimPrefix(strings.TrimPrefix(pkg, modulePath), "/") }

func layerOf(pkg string) int {
	return slices.IndexFunc(layers, func(folders []string) bool {
		return slices.ContainsFunc(folders, func(folder string) bool { return within(local(pkg), folder) })
	})
}

// The test looks at indirect imports too, so the helpers in pkg/internal, which
// have no layer of their own, cannot be used to reach upwards.
func TestImportsPointDown(t *testing.T) {
	out, err := exec.CommandContext(t.Context(), "go", "list", "-f", `{{.ImportPath}} {{join .Deps " "}}`, "./...").Output()
	if err != nil || len(out) == 0 {
		t.Fatalf("go list: %v", err)
	}
	for line := range strings.Lines(string(out)) {
		pkg, deps, _ := strings.Cut(strings.TrimSpace(line), " ")
		if within(local(pkg), "pkg/internal") {
			continue
		}
		if layerOf(pkg) < 0 {
			t.Errorf("%s is in no layer", local(pkg))
		}
		for dep := range strings.FieldsSeq(deps) {
			draws := within(dep, "gonum.org/v1/plot") || within(dep, "github.com/janpfeifer/gonb")
			switch {
			case draws && within(local(pkg), "pkg") && !within(local(pkg), "pkg/show"):
				t.Errorf("%s links %s; in pkg, only show may", local(pkg), dep)
			case within(dep, modulePath) && layerOf(dep) >= 0 && layerOf(dep) < layerOf(pkg):
				t.Errorf("%s imports %s, which is above it", local(pkg), local(dep))
			}
		}
	}
}
