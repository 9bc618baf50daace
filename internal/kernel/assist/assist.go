// Package assist completes names in a cell and finds their documentation.
//
// It runs a gopls of its own. gonb's is not asked for the first 12 seconds, and
// sees no imports in a cell that does not parse, as a half-typed one seldom does.
package assist

import (
	"context"
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/contraction-methods/contraction/internal/kernel/cell"
)

// An Assistant answers for one kernel, one question at a time.
type Assistant struct {
	gopls, dir string
	known      map[string]string
	server     *server
}

// New returns an assistant for the module in dir, whose cells get the known
// packages by name. gopls starts at the first question, since it needs more
// memory than the rest of a kernel and many notebooks are only read and run.
func New(gopls, dir string, known map[string]string) *Assistant {
	return &Assistant{gopls: gopls, dir: dir, known: known}
}

// Close ends gopls.
func (a *Assistant) Close() {
	if a.server != nil {
		a.server.kill()
	}
}

func (a *Assistant) ask(ctx context.Context, method string, d draft, result any) (err error) {
	if a.server == nil || !a.server.running() {
		if a.server, err = startServer(ctx, a.gopls, a.dir); err != nil {
			return err
		}
	}
	return a.server.ask(ctx, method, d, result)
}

// draft returns false if the cursor, an offset in code, is not in Go.
func (a *Assistant) draft(code string, cursor int, history *cell.History) (draft, bool) {
	c, before := cell.Parse(code), code[:cursor]
	line := strings.Count(before, "\n") + 1
	if c.Foreign || strings.Split(strings.TrimPrefix(c.Go, cell.Header), "\n")[line-1] != c.Line(line) {
		return draft{}, false
	}
	return newDraft(c, line, cursor-strings.LastIndex(before, "\n")-1, history, a.known), true
}

// Complete returns the names that may replace code[start:cursor], the best first.
func (a *Assistant) Complete(ctx context.Context, code string, cursor int, history *cell.History) (names []string, start int) {
	start = len(strings.TrimRightFunc(code[:cursor], func(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }))
	d, ok := a.draft(code, cursor, history)
	var list struct{ Items []item }
	if !ok || a.ask(ctx, "textDocument/completion", d, &list) != nil {
		return nil, start
	}
	typed, afterDot := strings.ToLower(code[start:cursor]), strings.HasSuffix(strings.TrimSpace(code[:start]), ".")
	if typed != "" && !afterDot {
		for _, name := range slices.Sorted(maps.Keys(a.known)) {
			list.Items = append(list.Items, item{Label: name})
		}
	}
	var fields []string
	for _, it := range list.Items {
		if strings.HasPrefix(strings.ToLower(it.Label), typed) && it.Label != "main" && !slices.Contains(names, it.Label) {
			names = append(names, it.Label)
			if it.Kind == fieldKind {
				fields = append(fields, it.Label)
			}
		}
	}
	if len(fields) > 0 && !afterDot {
		return fields, start // in a struct's braces Go would take a value too, but a field is what is meant
	}
	return names, start
}

// An item is a completion, as the Language Server Protocol has it.
type item struct {
	Label string
	Kind  int
}

const fieldKind = 5

// The course's packages are not on pkg.go.dev, where gopls would send a reader.
var link = regexp.MustCompile(`\[([^\[\]]*)\]\((?:https://pkg\.go\.dev|file:)[^)]*\)`)

// Document returns, in Markdown, the documentation of the name at the cursor or
// of the call around it. It returns "" if there is none.
func (a *Assistant) Document(ctx context.Context, code string, cursor int, history *cell.History) string {
	d, ok := a.draft(code, cursor, history)
	if !ok {
		return ""
	}
	for _, d.cursor = range d.subjects() {
		var hover struct{ Contents struct{ Value string } }
		if a.ask(ctx, "textDocument/hover", d, &hover) == nil && hover.Contents.Value != "" {
			return link.ReplaceAllString(hover.Contents.Value, "$1")
		}
	}
	return ""
}
