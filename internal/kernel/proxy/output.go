package proxy

import (
	"encoding/json"
	"fmt"
	"strings"

	"github.com/contraction-methods/contraction/internal/kernel/explain"
)

// What one cell may put out. A browser freezes on much more, and the notebook saves it all.
const (
	mostLines        = 1000    // on each stream
	mostText         = 100_000 // bytes on each stream
	mostDisplays     = 50
	mostDisplayBytes = 20 << 20

	// gonb queues without limit what the proxy has not read yet, so a cell that
	// puts out this much is stopped before it fills the memory.
	floodLines = 1_000_000
	floodBytes = 50 << 20

	// The end of text that was cut is shown too, since a result is often there.
	lastLines = 10
	lastText  = 2000
)

type stream struct {
	Name string `json:"name"`
	Text string `json:"text"`
}

// An output passes a cell's text and figures on, up to the limits.
type output struct {
	publish func(msgType string, content any)

	pending    stream // text is sent in batches, not a message for each line
	midLine    bool
	stdout     textLimit
	stderr     textLimit
	displays   int
	bytes      int
	formatMark string // the hint for the first mark of a wrong format
}

type textLimit struct {
	lines, bytes int
	cut          bool
	tail         string
}

// admit returns the part of text that is within the limits, and keeps the end of the rest.
func (l *textLimit) admit(text string) (admitted string) {
	end := 0
	if !l.cut {
		for line := range strings.Lines(text) {
			if l.cut = l.lines == mostLines || l.bytes+len(line) > mostText; l.cut {
				if l.lines < mostLines {
					end += mostText - l.bytes
				}
				break
			}
			end, l.bytes, l.lines = end+len(line), l.bytes+len(line), l.lines+strings.Count(line, "\n")
		}
	}
	l.tail += text[max(end, len(text)-lastText):]
	l.tail = l.tail[max(0, len(l.tail)-lastText):]
	return strings.ToValidUTF8(text[:end], "")
}

func (o *output) write(s stream) {
	limit := &o.stdout
	if s.Name == "stderr" {
		limit = &o.stderr
	}
	wasCut := limit.cut
	if s.Text = limit.admit(s.Text); s.Text != "" {
		if s.Name != o.pending.Name {
			o.flush()
		}
		o.pending = stream{s.Name, o.pending.Text + s.Text}
		if o.formatMark == "" {
			o.formatMark = explain.FormatMark(s.Text)
		}
	}
	if limit.cut && !wasCut {
		o.note(fmt.Sprintf("Output is cut here: a cell shows at most %d lines or %d kB, and then only its last lines. "+
			"If the cell does not end, press Stop (■). To keep all output, put %%capture out.txt on the first line.", mostLines, mostText/1000))
	}
}

// display passes on a figure, a table, or any other message that is not text.
func (o *output) display(msgType string, content json.RawMessage) {
	if msgType == "display_data" {
		if o.displays > mostDisplays {
			return
		}
		if o.displays++; o.displays > mostDisplays || o.bytes > mostDisplayBytes {
			o.note(fmt.Sprintf("Output is cut here: a cell shows at most %d figures and tables, or %d MB of them. "+
				"If the cell does not end, press Stop (■).", mostDisplays, mostDisplayBytes>>20))
			o.displays = mostDisplays + 1
			return
		}
		o.bytes += len(content)
	}
	o.flush()
	o.publish(msgType, content)
}

func (o *output) isCut() bool { return o.stdout.cut || o.stderr.cut }

// note shows a remark of the kernel's own, if it is not empty.
func (o *output) note(text string) {
	if text != "" {
		o.flush()
		if o.midLine {
			text, o.midLine = "\n"+text, false
		}
		o.publish("stream", stream{"stderr", text + "\n"})
	}
}

func (o *output) flush() {
	if o.pending.Text != "" {
		o.publish("stream", o.pending)
		o.pending.Text, o.midLine = "", !strings.HasSuffix(o.pending.Text, "\n")
	}
}

// close sends the last lines of text that was cut.
func (o *output) close() {
	o.flush()
	for _, s := range []stream{{"stdout", o.stdout.tail}, {"stderr", o.stderr.tail}} {
		if s.Text != "" {
			lines := strings.Split(strings.TrimSuffix(strings.ToValidUTF8(s.Text, ""), "\n"), "\n")
			o.publish("stream", stream{s.Name, "…\n" + strings.Join(lines[max(0, len(lines)-lastLines):], "\n") + "\n"})
		}
	}
}
