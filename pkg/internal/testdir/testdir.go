// Package testdir gives tests the public benchmark problems and their
// reference answers, which are read in place from the folder $CONTRACTION_DATA.
package testdir

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// Data returns the path of a file in the benchmark folder. The test is skipped
// if no folder is named, and fails if the one named is missing.
func Data(t testing.TB, name string) string {
	t.Helper()
	dir := os.Getenv("CONTRACTION_DATA")
	if dir == "" {
		t.Skip("set CONTRACTION_DATA to the folder of public problems; see docs/testing.md")
	}
	if _, err := os.Stat(dir); err != nil {
		t.Fatalf("CONTRACTION_DATA must be the full path of a folder: %v", err)
	}
	return filepath.Join(dir, filepath.FromSlash(name))
}

// Row is one reference answer: a quantity of a named problem.
type Row struct {
	Name     string
	Files    []string // full paths
	Quantity string
	Value    string
}

// Floats parses the row's value as numbers separated by spaces or slashes.
func (r Row) Floats(t testing.TB) []float64 {
	t.Helper()
	var values []float64
	for field := range strings.FieldsSeq(strings.ReplaceAll(r.Value, "/", " ")) {
		v, err := strconv.ParseFloat(field, 64)
		if err != nil {
			t.Fatalf("%s, %s: %v", r.Name, r.Quantity, err)
		}
		values = append(values, v)
	}
	return values
}

// Expected returns the reference answers of one kind, such as "lcp". It fails
// the test if there are none.
func Expected(t testing.TB, kind string) []Row {
	t.Helper()
	text, err := os.ReadFile(Data(t, "expected.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	var rows []Row
	for line := range strings.Lines(string(text)) {
		fields := strings.Split(line, "\t")
		if len(fields) < 5 || fields[0] != kind {
			continue
		}
		row := Row{Name: fields[1], Quantity: fields[3], Value: fields[4]}
		for file := range strings.SplitSeq(fields[2], ",") {
			row.Files = append(row.Files, Data(t, file))
		}
		rows = append(rows, row)
	}
	if len(rows) == 0 {
		t.Fatalf("no reference answers of kind %q", kind)
	}
	return rows
}
