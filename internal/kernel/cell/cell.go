// Package cell reads a notebook cell as gonb does.
package cell

import (
	"errors"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"slices"
	"strings"
)

// A Cell is the code of one cell. Its lines count from 1, as the lab shows them.
type Cell struct {
	ID       string // the notebook's, which stays the same when the cell is edited; may be empty
	Lines    []string
	Commands []Command
	Foreign  bool // the cell is in another language, as after %%bash

	// Go is a file of Go in which every line of the cell has kept its number.
	Go      string
	Fset    *token.FileSet
	File    *ast.File      // as much as could be parsed
	Mistake *scanner.Error // the first syntax error, if any
}

// A Command is a line that starts with % or !, which is gonb's and not Go.
type Command struct {
	Line int
	Name string // "%%", "%rm" or "!"
	Args []string
}

// OpensMain reports whether the lines that follow are the main function.
func (c Command) OpensMain() bool { return c.Name == "%%" || c.Name == "%main" }

var foreign = []string{"%%writefile", "%%script", "%%bash", "%%sh", "%%gx"}

// Header is what Go has before the first line of the cell.
const Header = "package main\n//line cell:1:1\n"

// Parse reads a cell.
func Parse(code string) *Cell {
	c := &Cell{Lines: strings.Split(code, "\n"), Fset: token.NewFileSet()}
	lines, continued := slices.Clone(c.Lines), false
	for i, line := range c.Lines {
		line = strings.TrimPrefix(line, "//gonb:")
		switch {
		case continued:
			lines[i], continued = "", strings.HasSuffix(line, `\`)
		case len(line) > 1 && (line[0] == '%' || line[0] == '!'):
			command := parseCommand(i+1, line)
			if i == 0 && slices.Contains(foreign, command.Name) {
				c.Foreign, c.Go, c.File = true, Header, &ast.File{}
				return c
			}
			lines[i], continued = "", strings.HasSuffix(line, `\`)
			if command.OpensMain() && c.MainLine() == 0 {
				lines[i] = "func main() {"
			}
			c.Commands = append(c.Commands, command)
		case strings.HasPrefix(line, "package "):
			lines[i] = ""
		}
	}
	if c.MainLine() > 0 {
		lines = append(lines, "}")
	}
	c.Go = Header + strings.Join(lines, "\n") + "\n"
	var err error
	c.File, err = parser.ParseFile(c.Fset, "", c.Go, parser.ParseComments|parser.SkipObjectResolution)
	if list := (scanner.ErrorList{}); errors.As(err, &list) {
		c.Mistake = slices.MinFunc(list, func(a, b *scanner.Error) int { return a.Pos.Offset - b.Pos.Offset })
	}
	return c
}

func parseCommand(number int, line string) Command {
	words := strings.Fields(line[1:])
	switch {
	case line[0] == '!':
		return Command{number, "!", words}
	case len(words) == 0:
		return Command{number, "%", nil}
	}
	return Command{number, "%" + words[0], words[1:]}
}

// MainLine returns the number of the line "%%", or 0 if there is none.
func (c *Cell) MainLine() int {
	if i := slices.IndexFunc(c.Commands, Command.OpensMain); i >= 0 {
		return c.Commands[i].Line
	}
	return 0
}

// Main returns the cell's main function, or nil.
func (c *Cell) Main() *ast.FuncDecl {
	for _, d := range c.File.Decls {
		if f, ok := d.(*ast.FuncDecl); ok && f.Recv == nil && f.Name.Name == "main" {
			return f
		}
	}
	return nil
}

// IsEditOf reports whether two runs are known to come from one cell of a notebook.
func (c *Cell) IsEditOf(other *Cell) bool { return c.ID != "" && c.ID == other.ID }

// Line returns a line by its number, or "" if the cell has no such line.
func (c *Cell) Line(number int) string {
	if number < 1 || number > len(c.Lines) {
		return ""
	}
	return c.Lines[number-1]
}

// LineOf returns the number of the line on which a node starts.
func (c *Cell) LineOf(n ast.Node) int { return c.Fset.Position(n.Pos()).Line }

// Text returns the source of a node.
func (c *Cell) Text(n ast.Node) string {
	return c.Go[c.Fset.Position(n.Pos()).Offset:c.Fset.Position(n.End()).Offset]
}

// LacksMain reports whether the first mistake is a statement outside any function.
func (c *Cell) LacksMain() bool {
	return c.Mistake != nil && strings.HasPrefix(c.Mistake.Msg, "expected declaration")
}

// A Token is a word or a sign of Go, with its offset in the source.
type Token struct {
	Kind   token.Token
	Text   string
	Offset int
}

// Tokens splits source that need not be correct. It leaves out comments.
func Tokens(source string) []Token {
	var s scanner.Scanner
	file := token.NewFileSet().AddFile("", -1, len(source))
	s.Init(file, []byte(source), nil, 0)
	var tokens []Token
	for {
		pos, kind, text := s.Scan()
		if kind == token.EOF {
			return tokens
		}
		if text == "" {
			text = kind.String()
		}
		tokens = append(tokens, Token{kind, text, file.Offset(pos)})
	}
}
