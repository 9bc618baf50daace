package proxy

import (
	"context"
	"time"
	"unicode/utf8"

	"github.com/contraction-methods/contraction/internal/kernel/wire"
)

// The first answer on a new machine has to wait until gopls has read the library.
const goplsPatience = time.Minute

// cursorOf returns a request's code and the cursor as an offset in it. Jupyter counts characters.
func cursorOf(q *request) (code string, cursor int) {
	content := wire.Decode[struct {
		Code   string
		Cursor int `json:"cursor_pos"`
	}](q.Message)
	runes := []rune(content.Code)
	return content.Code, len(string(runes[:min(max(content.Cursor, 0), len(runes))]))
}

// consult does work that waits for gopls, and relays messages meanwhile.
func (p *Proxy) consult(ctx context.Context, patience time.Duration, work func(context.Context)) {
	if p.assistant == nil {
		return
	}
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	working, done := context.WithCancel(context.Background())
	go func() { work(ctx); done() }()
	for p.pass(working, nil) {
		continue
	}
}

func (p *Proxy) complete(ctx context.Context, q *request) {
	code, cursor := cursorOf(q)
	names, start := []string(nil), cursor
	p.consult(ctx, goplsPatience, func(ctx context.Context) { names, start = p.assistant.Complete(ctx, code, cursor, p.history) })
	p.Jupyter.Shell.Send(q.Child("complete_reply", map[string]any{
		"status": "ok", "matches": append([]string{}, names...), "metadata": struct{}{},
		"cursor_start": utf8.RuneCountInString(code[:start]), "cursor_end": utf8.RuneCountInString(code[:cursor]),
	}))
}

func (p *Proxy) inspect(ctx context.Context, q *request) {
	code, cursor := cursorOf(q)
	data := map[string]string{}
	p.consult(ctx, goplsPatience, func(ctx context.Context) {
		if text := p.assistant.Document(ctx, code, cursor, p.history); text != "" {
			data["text/markdown"], data["text/plain"] = text, text
		}
	})
	p.Jupyter.Shell.Send(q.Child("inspect_reply", map[string]any{"status": "ok", "found": len(data) > 0, "data": data, "metadata": struct{}{}}))
}

// namesAt lists what could be written at an offset in code, for the hint on a misspelt name.
func (p *Proxy) namesAt(ctx context.Context, code string, offset int) (names []string) {
	p.consult(ctx, 10*time.Second, func(ctx context.Context) { names, _ = p.assistant.Complete(ctx, code, offset, p.history) })
	return names
}
