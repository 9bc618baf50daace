// Package mps reads linear programs in the MPS format, and quadratic programs in
// its extension QPS (Maros and Mészáros, "A repository of convex quadratic
// programming problems").
//
// A file may have the fixed layout, in which names can contain spaces, or the
// free one, and may be compressed with gzip. An error gives the line and the
// cause. Where programs read a file in different ways, it is refused or read by
// the rule in docs/formats.md.
//
// A file announces no sizes. Memory follows its text, which may have up to 2 GiB.
package mps

import (
	"fmt"
	"io"
	"strings"

	"github.com/contraction-methods/contraction/pkg/format/internal/textfile"
	"github.com/contraction-methods/contraction/pkg/problem/qp"
)

// maxText is the length of the longest file after decompression, in bytes.
const maxText = 2 << 30

// Read reads a problem, with the names of its rows and columns. The objective
// and other rows of type N are not among the rows. A and Q are *linop.Sparse, or
// nil if there are no rows or no quadratic terms. Integer is nil unless the
// file has integer variables.
func Read(r io.Reader) (qp.Problem, error) { return named(read(textfile.NewScanner(r, ""))) }

// ReadFile is like [Read] for the file at path.
func ReadFile(path string) (qp.Problem, error) { return named(textfile.ReadFile(path, read)) }

// named puts the package's name before an error.
func named(p qp.Problem, err error) (qp.Problem, error) {
	if err != nil {
		return qp.Problem{}, fmt.Errorf("mps: %w", err)
	}
	return p, nil
}

// read tries the fixed layout, which is the stricter, and then the free one. If
// both fail, the one that got further knows best what is wrong.
func read(s *textfile.Scanner) (qp.Problem, error) {
	var all strings.Builder
	for s.Scan() {
		if int64(all.Len())+int64(len(s.Text())) >= maxText {
			return qp.Problem{}, s.Errorf("the file is longer than the limit of %d GiB", maxText>>30)
		}
		all.WriteString(s.Text())
		all.WriteByte('\n')
	}
	if s.Err() != nil {
		return qp.Problem{}, s.Err()
	}
	fixed := newParser(s, true)
	p, errFixed := fixed.parse(all.String())
	if errFixed == nil {
		return p, nil
	}
	free := newParser(s, false)
	p, err := free.parse(all.String())
	if err != nil && fixed.line > free.line {
		err = errFixed
	}
	return p, err
}
