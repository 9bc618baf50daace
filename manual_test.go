package contraction_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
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

var (
	fencedCode  = regexp.MustCompile("(?ms)^ *```.*?^ *```$")
	inlineCode  = regexp.MustCompile("```[^`\n]*|`[^`\n]*`")
	heading     = regexp.MustCompile(`(?m)^#+ (.*)$`)
	punctuation = regexp.MustCompile(`[^\pL\pM\pN _-]`)
	link        = regexp.MustCompile(`\]\(([^)\s]*)[^)]*\)`)
	scheme      = regexp.MustCompile(`^[a-z]+:`)
)

// anchors returns the names that GitHub gives to the headings of a page.
func anchors(page string) []string {
	var names []string
	for _, match := range heading.FindAllStringSubmatch(fencedCode.ReplaceAllString(page, ""), -1) {
		plain := strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(match[1]), ""), " ", "-")
		name := plain
		for n := 1; slices.Contains(names, name); n++ {
			name = fmt.Sprintf("%s-%d", plain, n)
		}
		names = append(names, name)
	}
	return names
}

// brokenLinks returns the relative links of a page whose file or heading does not exist.
func brokenLinks(t *testing.T, path string) []string {
	t.Helper()
	var broken []string
	prose := inlineCode.ReplaceAllString(fencedCode.ReplaceAllString(read(t, path), ""), "")
	for _, match := range link.FindAllStringSubmatch(prose, -1) {
		if scheme.MatchString(match[1]) {
			continue
		}
		file, anchor, _ := strings.Cut(match[1], "#")
		target := path
		if file != "" {
			target = filepath.Join(filepath.Dir(path), file)
		}
		if _, err := os.Stat(target); err != nil || anchor != "" && !slices.Contains(anchors(read(t, target)), anchor) {
			broken = append(broken, match[1])
		}
	}
	return broken
}

func TestTheManualsLinksResolve(t *testing.T) {
	pages, err := filepath.Glob("docs/*.md")
	if err != nil || len(pages) == 0 {
		t.Fatalf("no pages in docs: %v", err)
	}
	for _, page := range append(pages, "README.md", "CHANGELOG.md") {
		for _, target := range brokenLinks(t, page) {
			t.Errorf("%s: the link to %s is broken", page, target)
		}
	}
}

func TestBrokenLinksAreFound(t *testing.T) {
	path := filepath.Join(t.TempDir(), "page.md")
	page := "# A `vi.Custom`, again\n## Limits\n## Limits\n" +
		"```sh\n# comment\nf[i](x)\n```\n" +
		"[a](#a-vicustom-again) [`b`](page.md#limits-1) [c](https://example.com/#top) `g[i](y)`\n" +
		"![d](lost.svg) [e](#comment) [`f`](page.md#limits-2)\n"
	if err := os.WriteFile(path, []byte(page), 0o600); err != nil {
		t.Fatal(err)
	}
	if got, want := brokenLinks(t, path), []string{"lost.svg", "#comment", "page.md#limits-2"}; !slices.Equal(got, want) {
		t.Errorf("the broken links are %q, want %q", got, want)
	}
}
