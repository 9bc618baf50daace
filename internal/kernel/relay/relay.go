// Package relay stands between Jupyter and gonb. It passes most messages on as
// they are, and adds what a learner needs and gonb lacks: a queue that stops at
// an error, a Stop that always works, a limit on output, explained errors, and
// completion in half-typed cells.
package relay

import (
	"context"
	"errors"
	"strings"
	"time"

	"github.com/contraction-methods/contraction/internal/kernel/assist"
	"github.com/contraction-methods/contraction/internal/kernel/cell"
	"github.com/contraction-methods/contraction/internal/kernel/wire"
)

// A Relay serves one kernel. Requests are handled one at a time, in Serve's goroutine.
type Relay struct {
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
func (r *Relay) Serve(ctx context.Context) error {
	dir, err := r.greet(ctx)
	if err != nil {
		return err
	}
	r.history = cell.NewHistory()
	if r.Gopls != "" {
		r.assistant = assist.New(r.Gopls, dir, r.Packages)
		defer r.assistant.Close()
	}
	for ctx.Err() == nil {
		if len(r.queue) == 0 {
			r.pass(ctx, nil)
			continue
		}
		next := r.queue[0]
		r.queue = r.queue[1:]
		r.status(next, "busy")
		abort := false
		switch next.Type {
		case "execute_request":
			abort = r.execute(ctx, next)
		case "complete_request":
			r.complete(ctx, next)
		case "inspect_request":
			r.inspect(ctx, next)
		}
		r.status(next, "idle")
		if abort {
			r.abortQueued()
		}
	}
	// gonb has ended. Its last word may be the reply to a shutdown.
	for last := time.After(50 * time.Millisecond); r.pass(context.Background(), last); {
		continue
	}
	return nil
}

// greet waits until gonb's output arrives, and returns the folder of its Go module.
func (r *Relay) greet(ctx context.Context) (dir string, err error) {
	// A new subscriber misses what is published first, so ask until something comes.
	var question *wire.Message
	for again := time.After(0); ; {
		select {
		case <-ctx.Done():
			return "", errors.New("gonb ended as it started; set CONTRACTION_KERNEL_LOG=1 to see why")
		case <-again:
			r.Gonb.Shell.Send(wire.New("kernel_info_request", struct{}{}))
			again = time.After(50 * time.Millisecond)
		case <-r.Gonb.Shell.Received:
		case m := <-r.Gonb.IOPub.Received:
			switch {
			case question == nil:
				question = wire.New("execute_request", map[string]any{"code": `!echo "$GONB_TMP_DIR"`, "silent": true, "store_history": false})
				r.Gonb.Shell.Send(question)
				again = nil
			case m.ParentID != question.ID:
			case m.Type == "stream":
				dir += wire.Decode[stream](m).Text
			case isIdle(m):
				r.finished = map[string]bool{question.ID: true}
				return strings.TrimSpace(dir), nil
			}
		}
	}
}

// pass handles one message. It returns false if ctx ends or the timer fires first.
func (r *Relay) pass(ctx context.Context, timer <-chan time.Time) bool {
	select {
	case <-ctx.Done():
		return false
	case <-timer:
		return false
	case m := <-r.Jupyter.Shell.Received:
		r.accept(m)
	case m := <-r.Jupyter.Control.Received:
		r.control(m)
	case m := <-r.Jupyter.Stdin.Received:
		r.Gonb.Stdin.Send(m)
	case m := <-r.Gonb.Control.Received:
		r.Jupyter.Control.Send(m)
	case m := <-r.Gonb.Stdin.Received:
		r.Jupyter.Stdin.Send(m)
	case m := <-r.Gonb.Shell.Received:
		if r.running != nil && m.ParentID == r.running.ID {
			r.running.reply = m
		} else if !r.finished[m.ParentID] {
			r.Jupyter.Shell.Send(m)
		}
	case m := <-r.Gonb.IOPub.Received:
		if r.running != nil && m.ParentID == r.running.ID {
			r.running.receive(m)
		} else if !r.finished[m.ParentID] {
			r.Jupyter.IOPub.Send(m)
		}
	}
	return true
}

func (r *Relay) accept(m *wire.Message) {
	switch m.Type {
	case "execute_request", "complete_request", "inspect_request":
		r.queue = append(r.queue, &request{Message: m})
	default:
		r.Gonb.Shell.Send(m)
	}
}

func (r *Relay) control(m *wire.Message) {
	if m.Type != "interrupt_request" {
		r.Gonb.Control.Send(m)
		return
	}
	// A Run that was pressed just before comes through another socket.
	for wait := time.After(20 * time.Millisecond); wait != nil; {
		select {
		case early := <-r.Jupyter.Shell.Received:
			r.accept(early)
		case <-wait:
			wait = nil
		}
	}
	if r.running != nil {
		r.running.stopped = true
	}
	for _, waiting := range r.queue {
		waiting.stopped = true
	}
	r.Jupyter.Control.Send(m.Child("interrupt_reply", map[string]any{"status": "ok"}))
}

func (r *Relay) status(of *request, state string) {
	r.Jupyter.IOPub.Send(of.Child("status", map[string]any{"execution_state": state}))
}

func isIdle(m *wire.Message) bool {
	return m.Type == "status" && wire.Decode[map[string]string](m)["execution_state"] == "idle"
}
