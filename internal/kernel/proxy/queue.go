package proxy

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/contraction-methods/contraction/internal/kernel/cell"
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

type executeRequest struct {
	Code         string
	Silent       bool
	StoreHistory *bool `json:"store_history"`
	StopOnError  *bool `json:"stop_on_error"`
	AllowStdin   bool  `json:"allow_stdin"`
}

type executeReply struct {
	Status    string
	Evalue    string
	Traceback []string
}

func isSet(option *bool) bool { return option == nil || *option }

var exitStatus = regexp.MustCompile(`^(\^C\n)?(exit status \d+|signal: [^\n]+)\n?$`)

// execute runs a cell, and reports whether the cells that wait behind it must be skipped.
func (p *Proxy) execute(ctx context.Context, q *request) (abort bool) {
	content := wire.Decode[executeRequest](q.Message)
	counted := isSet(content.StoreHistory) && !content.Silent
	if counted {
		p.count++
	}
	publish := func(msgType string, content any) { p.Jupyter.IOPub.Send(q.Child(msgType, content)) }
	if !content.Silent {
		publish("execute_input", map[string]any{"code": content.Code, "execution_count": p.count})
	}
	e := &execution{request: q, output: &output{publish: publish}, run: &explain.Run{
		Cell: cell.Parse(content.Code), Count: p.count, History: p.history, Packages: p.Packages,
		Names: func(code string, offset int) []string { return p.namesAt(ctx, code, offset) },
	}}
	e.run.Cell.ID = q.CellID()
	refusal, refused := e.run.Refusal()
	if refused || q.stopped {
		content.Code = "" // gonb must still count the cell
	} else {
		p.history.Start(p.count, e.run.Cell)
	}
	p.Gonb.Shell.Send(q.With(map[string]any{"code": content.Code, "silent": true, "store_history": counted, "allow_stdin": content.AllowStdin}))
	if !p.await(ctx, e) {
		return false
	}

	var problems []explain.Problem
	switch {
	case refused:
		problems = []explain.Problem{refusal}
	case content.Code != "":
		problems = e.conclude()
	}
	name := "Error"
	if q.stopped {
		name, problems = "Stopped", []explain.Problem{{Message: "The cell was stopped."}}
		if e.flooded() {
			problems[0].Hint = fmt.Sprintf("It had put out over %d lines or %d MB. Look for a loop that never ends, or write to a file.", floodLines, floodBytes>>20)
		}
	}
	if len(problems) == 0 {
		p.Jupyter.Shell.Send(q.Child("execute_reply", map[string]any{"status": "ok", "execution_count": p.count, "user_expressions": struct{}{}, "payload": []any{}}))
		return false
	}
	if abort = isSet(content.StopOnError) && !content.Silent; abort {
		p.awaitRestOfRunAll(ctx)
	}
	failure := map[string]any{"ename": name, "evalue": problems[0].Headline(), "traceback": strings.Split(joined(problems), "\n")}
	publish("error", failure)
	failure["status"], failure["execution_count"] = "error", p.count
	p.Jupyter.Shell.Send(q.Child("execute_reply", failure))
	return abort
}

func joined(problems []explain.Problem) string {
	texts := make([]string, len(problems))
	for i, problem := range problems {
		texts[i] = problem.String()
	}
	return strings.Join(texts, "\n\n")
}

// await relays until gonb has finished with the cell. It returns false if gonb has ended.
func (p *Proxy) await(ctx context.Context, e *execution) bool {
	p.running = e
	defer func() { p.running, p.finished[e.ID] = nil, true }()
	tick := time.NewTicker(50 * time.Millisecond)
	defer tick.Stop()
	for waited := 0; (e.reply == nil || !e.idle) && waited < 4; {
		if p.pass(ctx, tick.C) {
			continue
		}
		if ctx.Err() != nil {
			return false
		}
		e.output.flush()
		switch {
		case !e.stopped:
		case e.reply == nil:
			p.Interrupt() // again and again, for gonb may be between two programs
		case e.output.isCut():
			waited++ // gonb may hold seconds of output that nobody will see
		}
	}
	return true
}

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

// awaitRestOfRunAll relays until no request has come for a moment. Run All sends
// every cell at once, and a mistake can be found before the last has arrived. A
// client that waits for each reply sends nothing now, and so loses nothing.
func (p *Proxy) awaitRestOfRunAll(ctx context.Context) {
	for waiting := -1; waiting != len(p.queue) && ctx.Err() == nil; {
		waiting = len(p.queue)
		for quiet := time.After(150 * time.Millisecond); p.pass(ctx, quiet); {
			continue
		}
	}
}

func (p *Proxy) abortQueued() {
	p.queue = slices.DeleteFunc(p.queue, func(q *request) bool {
		if q.Type != "execute_request" {
			return false
		}
		p.status(q, "busy")
		p.Jupyter.Shell.Send(q.Child("execute_reply", map[string]any{"status": "aborted"}))
		p.status(q, "idle")
		return true
	})
}
