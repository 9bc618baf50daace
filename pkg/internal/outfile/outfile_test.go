package outfile

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func TestReplaceKeepsLinksAndPermissions(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows has no such permissions")
	}
	dir := t.TempDir()
	file, link := filepath.Join(dir, "file"), filepath.Join(dir, "link")
	for _, err := range []error{Replace(file, []byte("old")), os.Chmod(file, 0o666), os.Symlink(file, link), Replace(link, []byte("new"))} {
		if err != nil {
			t.Fatal(err)
		}
	}
	data, _ := os.ReadFile(file)
	entries, _ := os.ReadDir(dir)
	if info, err := os.Stat(file); err != nil || info.Mode().Perm() != 0o666 || string(data) != "new" || len(entries) != 2 {
		t.Errorf("the file is %v and holds %q, among %v", info, data, entries)
	}
	for _, path := range []string{dir, filepath.Join(dir, "absent", "file")} {
		if err := Replace(path, nil); err == nil || strings.Contains(err.Error(), dir) {
			t.Errorf("%s: got %v", path, err)
		}
	}
}

func TestCSVText(t *testing.T) {
	for s, want := range map[string]string{"=1": "'=1", " @a": "' @a", "-2+3": "'-2+3", "-1.5e-3": "-1.5e-3", "+5 %": "+5 %", "a=b": "a=b"} {
		if got := CSVText(s); got != want {
			t.Errorf("%q gives %q; want %q", s, got, want)
		}
	}
}
