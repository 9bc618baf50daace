package assist

import (
	"go/token"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/contraction-methods/contraction/internal/kernel/cell"
)

// A draft is a half-typed cell, made into files that gopls can follow.
type draft struct {
	imports string // the start of the cell's file
	code    string // the rest of it
	cursor  int    // an offset in code
	earlier string // a file with the declarations of earlier cells
}

// newDraft takes the cursor as a line, from 1, and an offset in that line.
func newDraft(c *cell.Cell, line, column int, history *cell.History, known map[string]string) draft {
	lines := strings.Split(strings.TrimPrefix(c.Go, cell.Header), "\n")
	if c.LacksMain() && c.MainLine() == 0 && c.Mistake.Pos.Line <= line {
		lines = append(slices.Insert(lines, c.Mistake.Pos.Line-1, "func main() {"), "}\n")
		line++
	}
	lines[line-1] += missingBrackets(strings.Join(lines[:line], "\n"), strings.Join(lines, "\n"))
	d := draft{code: strings.Join(lines, "\n"), cursor: len(strings.Join(append(lines[:line-1:line-1], lines[line-1][:column]), "\n"))}

	packages, own := maps.Clone(known), map[string]bool{}
	for _, declared := range c.Declarations() {
		own[declared.Name] = true
		delete(packages, declared.Name)
	}
	var imports, sources []string
	for _, declared := range history.Declarations() {
		delete(packages, declared.Name)
		if declared.Kind == token.IMPORT {
			imports = append(imports, declared.Source+"\n")
		} else if !own[declared.Name] && !slices.Contains(sources, declared.Source) {
			sources = append(sources, declared.Source)
		}
	}
	earlier := strings.Join(sources, "\n")
	start := "package main\n" + strings.Join(imports, "")
	d.imports, d.earlier = start+importsFor(d.code, packages), start+importsFor(earlier, packages)+earlier
	return d
}

// importsFor imports each of the packages whose name the code has. Telling a
// package from a variable would need code that parses.
func importsFor(code string, packages map[string]string) string {
	lines := map[string]bool{}
	for _, t := range cell.Tokens(code) {
		if path := packages[t.Text]; path != "" {
			lines["import "+strconv.Quote(path)+"\n"] = true
		}
	}
	return strings.Join(slices.Sorted(maps.Keys(lines)), "")
}

var closing = map[token.Token]string{token.LPAREN: ")", token.LBRACK: "]", token.LBRACE: "}"}

// openBrackets returns the brackets that are open at the end of the code, the innermost first.
func openBrackets(code string) []cell.Token {
	var open []cell.Token
	for _, t := range cell.Tokens(code) {
		if closing[t.Kind] != "" {
			open = append(open, t)
		} else if len(open) > 0 && (t.Kind == token.RPAREN || t.Kind == token.RBRACK || t.Kind == token.RBRACE) {
			open = open[:len(open)-1]
		}
	}
	slices.Reverse(open)
	return open
}

// missingBrackets closes, at the end of start, as many brackets as the whole lacks.
func missingBrackets(start, whole string) (brackets string) {
	open := openBrackets(start)
	for _, t := range open[:min(len(open), len(openBrackets(whole)))] {
		brackets += closing[t.Kind]
	}
	return brackets
}

// subjects returns the offsets of the names that the cursor may ask about: the
// one that it touches, then those of the calls and literals around it.
func (d draft) subjects() (offsets []int) {
	tokens := cell.Tokens(d.code)
	nameOver := func(from, to int) {
		for _, t := range tokens {
			if t.Kind == token.IDENT && t.Offset <= from && to <= t.Offset+len(t.Text) {
				offsets = append(offsets, t.Offset)
			}
		}
	}
	nameOver(d.cursor, d.cursor)
	if before := d.code[:d.cursor]; strings.HasSuffix(before, ")") {
		d.cursor-- // just after a call
	}
	for _, bracket := range openBrackets(d.code[:d.cursor]) {
		nameOver(bracket.Offset-1, bracket.Offset)
	}
	return offsets
}
