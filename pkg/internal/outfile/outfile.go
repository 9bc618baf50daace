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
	mode, exists := fs.FileMode(0o666), false
	if info, err := os.Stat(path); err == nil {
		if !info.Mode().IsRegular() {
			return errors.New("it is not a regular file")
		}
		mode, exists = info.Mode().Perm(), true
	}
	temporary := filepath.Join(filepath.Dir(path), ".saving-"+rand.Text())
	err := os.WriteFile(temporary, data, mode)
	if err == nil {
		if exists {
			_ = os.Chmod(temporary, mode) // undoes the umask, where the file system has permissions
		}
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

var (
	formulaStart = regexp.MustCompile(`^\s*[=+\-@＝＋－＠]`)
	signedNumber = regexp.MustCompile(`^\s*[+-](\d+\.?\d*|\.\d+)([eE][+-]?\d+)? ?%?$`)
)

// CSVText puts an apostrophe in front of text that a spreadsheet would run as a formula.
// A number with a sign stays as it is.
func CSVText(s string) string {
	if formulaStart.MatchString(s) && !signedNumber.MatchString(s) {
		return "'" + s
	}
	return s
}
