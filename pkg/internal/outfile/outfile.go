// Package outfile helps to write the files that a user asks for.
package outfile

import (
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
)

// Replace makes path hold data, whole or not at all: it writes beside path and renames.
// It follows a symbolic link and keeps the permissions of a file that exists, as writing
// in place would. Its error names no file.
func Replace(path string, data []byte) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	mode := fs.FileMode(0o666)
	if info, err := os.Stat(path); err == nil {
		if !info.Mode().IsRegular() {
			return errors.New("it is not a regular file")
		}
		mode = info.Mode().Perm()
	}
	temporary := filepath.Join(filepath.Dir(path), ".saving-"+rand.Text())
	err := os.WriteFile(temporary, data, mode)
	if err == nil {
		err = os.Rename(temporary, path)
	}
	if err != nil {
		_ = os.Remove(temporary) // the first error is the one to report
	}
	if cause := errors.Unwrap(err); cause != nil {
		return cause
	}
	return err
}

var formulaStart = regexp.MustCompile(`^\s*[=+\-@＝＋－＠]`)

// CSVText puts an apostrophe in front of text that a spreadsheet would run as a formula.
func CSVText(s string) string {
	if formulaStart.MatchString(s) {
		return "'" + s
	}
	return s
}
