package contraction_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"
)

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// block returns the first fenced block of a language.
func block(t *testing.T, page, language string) string {
	t.Helper()
	match := regexp.MustCompile("(?s)```" + language + "\n(.*?)```").FindStringSubmatch(page)
	if match == nil {
		t.Fatalf("the page has no %s block", language)
	}
	return match[1]
}

// Another module can reach only what the library exports.
func TestTheManualsMethodRunsInAnotherModule(t *testing.T) {
	page, dir := read(t, "docs/methods.md"), t.TempDir()
	root, err := filepath.Abs(".")
	if err != nil {
		t.Fatal(err)
	}
	module := strings.Replace(read(t, "go.mod"), modulePath, "example.com/tseng", 1) +
		"\nrequire " + modulePath + " v0.0.0\nreplace " + modulePath + " => \"" + filepath.ToSlash(root) + "\"\n"
	for name, text := range map[string]string{"go.mod": module, "go.sum": read(t, "go.sum"), "main.go": block(t, page, "go")} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	command := exec.CommandContext(t.Context(), "go", "run", ".")
	command.Dir, command.Env, command.Stderr = dir, append(os.Environ(), "GOWORK=off"), t.Output()
	out, err := command.Output()
	got, want := string(out), block(t, page, "text")
	if runtime.GOARCH != "amd64" { // other processors round differently, and take other numbers of steps
		figures := regexp.MustCompile(`[-\d.\s]+`)
		got, want = figures.ReplaceAllString(got, " "), figures.ReplaceAllString(want, " ")
	}
	if err != nil || got != want {
		t.Errorf("%v; the program prints\n%s", err, out)
	}
}

func TestTheIndexListsEveryPublicPackage(t *testing.T) {
	out, err := exec.CommandContext(t.Context(), "go", "list", "./pkg/...").Output()
	if err != nil {
		t.Fatal(err)
	}
	index := read(t, "docs/packages.md")
	for pkg := range strings.FieldsSeq(string(out)) {
		if name := strings.TrimPrefix(local(pkg), "pkg/"); !strings.Contains(pkg, "/internal/") && !strings.Contains(index, "| `"+name+"` |") {
			t.Errorf("docs/packages.md lacks %s", name)
		}
	}
}
