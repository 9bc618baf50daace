package proxy

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/contraction-methods/contraction/internal/kernel/cell"
	"github.com/contraction-methods/contraction/internal/kernel/explain"
	"github.com/contraction-methods/contraction/internal/kernel/wire"
)

type executeRequest struct {
	Code         string
	Silent       bool
	StoreHistory *bool `json:"store_history"`
	StopOnError  *bool `json:"stop_on_error"`
	AllowStdin   bool  `json:"allow_stdin"`
}

func isSet(option *bool) bool { return option == nil || *option }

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
