// Package proxy stands between Jupyter and gonb. It passes most messages on as
// they are, and adds what a learner needs and gonb lacks: a queue that stops at
// an error, a Stop that always works, a limit on output, explained errors, and
// completion in half-typed cells.
package proxy

import (
	"context"
	"errors"
	"strings"
	"time"

	"github.com/contraction-methods/contraction/internal/kernel/assist"
	"github.com/contraction-methods/contraction/internal/kernel/cell"
	"github.com/contraction-methods/contraction/internal/kernel/wire"
)

// A Proxy serves one kernel. Requests are handled one at a time, in Serve's goroutine.
type Proxy struct {
	Jupyter   *wire.End
	Gonb      *wire.End
	Interrupt func()            // sends SIGINT to gonb and to all that it has started
	Gopls     string            // the program; without it there is no completion
	Packages  map[string]string // those that a cell gets by name

	assistant *assist.Assistant
	history   *cell.History
	count     int // of executions, as gonb counts them
	queue     []*request
	running   *execution      // nil between cells
	finished  map[string]bool // the ids of executions whose late messages are dropped
}

type request struct {
	*wire.Message
	stopped bool // Stop was pressed while it waited or ran
}

// Serve relays until ctx ends.
func (p *Proxy) Serve(ctx context.Context) error {
	dir, err := p.greet(ctx)
	if err != nil {
		return err
	}
	p.history = cell.NewHistory()
	if p.Gopls != "" {
		p.assistant = assist.New(p.Gopls, dir, p.Packages)
		defer p.assistant.Close()
	}
	for ctx.Err() == nil {
		if len(p.queue) == 0 {
			p.pass(ctx, nil)
			continue
		}
		next := p.queue[0]
		p.queue = p.queue[1:]
		p.status(next, "busy")
		abort := false
		switch next.Type {
		case "execute_request":
			abort = p.execute(ctx, next)
		case "complete_request":
			p.complete(ctx, next)
		case "inspect_request":
			p.inspect(ctx, next)
		}
		p.status(next, "idle")
		if abort {
			p.abortQueued()
		}
	}
	// gonb has ended. Its last word may be the reply to a shutdown.
	for last := time.After(50 * time.Millisecond); p.pass(context.Background(), last); {
		continue
	}
	return nil
}

// greet waits until gonb's output arrives, and returns the folder of its Go module.
func (p *Proxy) greet(ctx context.Context) (dir string, err error) {
	// A new subscriber misses what is published first, so ask until something comes.
	var question *wire.Message
	for again := time.After(0); ; {
		select {
		case <-ctx.Done():
			return "", errors.New("gonb ended as it started; set CONTRACTION_KERNEL_LOG=1 to see why")
		case <-again:
			p.Gonb.Shell.Send(wire.New("kernel_info_request", struct{}{}))
			again = time.After(50 * time.Millisecond)
		case <-p.Gonb.Shell.Received:
		case m := <-p.Gonb.IOPub.Received:
			switch {
			case question == nil:
				question = wire.New("execute_request", map[string]any{"code": `!echo "$GONB_TMP_DIR"`, "silent": true, "store_history": false})
				p.Gonb.Shell.Send(question)
				again = nil
			case m.ParentID != question.ID:
			case m.Type == "stream":
				dir += wire.Decode[stream](m).Text
			case isIdle(m):
				p.finished = map[string]bool{question.ID: true}
				return strings.TrimSpace(dir), nil
			}
		}
	}
}

// pass handles one message. It returns false if ctx ends or the timer fires first.
func (p *Proxy) pass(ctx context.Context, timer <-chan time.Time) bool {
	select {
	case <-ctx.Done():
		return false
	case <-timer:
		return false
	case m := <-p.Jupyter.Shell.Received:
		p.accept(m)
	case m := <-p.Jupyter.Control.Received:
		p.control(m)
	case m := <-p.Jupyter.Stdin.Received:
		p.Gonb.Stdin.Send(m)
	case m := <-p.Gonb.Control.Received:
		p.Jupyter.Control.Send(m)
	case m := <-p.Gonb.Stdin.Received:
		p.Jupyter.Stdin.Send(m)
	case m := <-p.Gonb.Shell.Received:
		if p.running != nil && m.ParentID == p.running.ID {
			p.running.reply = m
		} else if !p.finished[m.ParentID] {
			p.Jupyter.Shell.Send(m)
		}
	case m := <-p.Gonb.IOPub.Received:
		if p.running != nil && m.ParentID == p.running.ID {
			p.running.receive(m)
		} else if !p.finished[m.ParentID] {
			p.Jupyter.IOPub.Send(m)
		}
	}
	return true
}

func (p *Proxy) accept(m *wire.Message) {
	switch m.Type {
	case "execute_request", "complete_request", "inspect_request":
		p.queue = append(p.queue, &request{Message: m})
	default:
		p.Gonb.Shell.Send(m)
	}
}

func (p *Proxy) control(m *wire.Message) {
	if m.Type != "interrupt_request" {
		p.Gonb.Control.Send(m)
		return
	}
	// A Run that was pressed just before comes through another socket.
	for wait := time.After(20 * time.Millisecond); wait != nil; {
		select {
		case early := <-p.Jupyter.Shell.Received:
			p.accept(early)
		case <-wait:
			wait = nil
		}
	}
	if p.running != nil {
		p.running.stopped = true
	}
	for _, waiting := range p.queue {
		waiting.stopped = true
	}
	p.Jupyter.Control.Send(m.Child("interrupt_reply", map[string]any{"status": "ok"}))
}

func (p *Proxy) status(of *request, state string) {
	p.Jupyter.IOPub.Send(of.Child("status", map[string]any{"execution_state": state}))
}

func isIdle(m *wire.Message) bool {
	return m.Type == "status" && wire.Decode[map[string]string](m)["execution_state"] == "idle"
}
