package proxy

import (
	"regexp"
	"strings"

	"github.com/contraction-methods/contraction/internal/kernel/explain"
	"github.com/contraction-methods/contraction/internal/kernel/wire"
)

// An execution is one run of a cell.
type execution struct {
	*request
	run    *explain.Run
	output *output
	reply  *wire.Message // gonb's, once it has come
	idle   bool          // gonb has sent all its output
	bytes  int           // of that output so far
	lines  int
	crash  string // Go's report, once it has begun
	exit   string // gonb's line on how a program ended
}

type executeReply struct {
	Status    string
	Evalue    string
	Traceback []string
}

var exitStatus = regexp.MustCompile(`^(\^C\n)?(exit status \d+|signal: [^\n]+)\n?$`)

// receive takes one of gonb's outputs for this cell.
func (e *execution) receive(m *wire.Message) {
	e.bytes += len(m.Content)
	e.stopped = e.stopped || e.flooded()
	switch m.Type {
	case "status":
		e.idle = isIdle(m)
	case "error": // the reply repeats it
	case "stream":
		s := wire.Decode[stream](m)
		e.lines += strings.Count(s.Text, "\n")
		if s.Name == "stderr" {
			s.Text = e.filterStderr(s.Text)
		}
		e.output.write(s)
	default:
		e.output.display(m.Type, m.Content)
	}
}

func (e *execution) flooded() bool { return e.lines > floodLines || e.bytes > floodBytes }

// filterStderr keeps back what will be explained when the cell has ended.
func (e *execution) filterStderr(text string) string {
	const mostOfACrash = 1 << 20
	switch at := explain.CrashStart(text); {
	case exitStatus.MatchString(text):
		text, e.exit = e.exit, text
	case e.crash != "":
		if len(e.crash) < mostOfACrash {
			e.crash += text
		}
		return ""
	case at >= 0:
		text, e.crash = text[:at], text[at:]
	}
	return e.run.Places(text)
}

// conclude ends the output of a cell that gonb has run, and returns what went wrong.
func (e *execution) conclude() []explain.Problem {
	reply := wire.Decode[executeReply](e.reply)
	failed := reply.Status != "ok"
	ran := !failed || e.exit != "" && exitStatus.MatchString(reply.Evalue)
	crashed := failed && e.crash != "" && reply.Evalue == "exit status 2"
	if !crashed && !e.stopped {
		e.output.write(stream{"stderr", e.run.Places(e.crash)}) // it only looked like a crash
		if !failed {
			e.output.write(stream{"stderr", e.exit}) // of a shell command
		}
	}
	e.output.close()
	if !ran {
		if e.stopped {
			return nil
		}
		if problems := e.run.Failure(reply.Evalue, reply.Traceback); len(problems) > 0 {
			return problems
		}
		return []explain.Problem{explain.Exit(strings.TrimSpace(reply.Evalue))}
	}
	e.run.History.Compiled(e.run.Cell)
	for _, note := range e.run.Notes() {
		e.output.note(strings.Replace(note.String(), "Line", "Note on line", 1))
	}
	e.output.note(e.output.formatMark)
	if !failed && e.output.displays == 0 {
		e.output.note(e.run.Silence())
	}
	switch {
	case crashed:
		return e.run.Crash(e.crash)
	case failed:
		return []explain.Problem{explain.Exit(reply.Evalue)}
	}
	return nil
}
