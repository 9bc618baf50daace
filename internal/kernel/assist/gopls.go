package assist

import (
	"context"
	"encoding/json"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"unicode/utf16"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/uri"
)

type object = map[string]any

// A server is a running gopls.
type server struct {
	process  *os.Process
	conn     jsonrpc2.Conn
	dir      string
	versions map[string]int
}

func startServer(ctx context.Context, gopls, dir string) (*server, error) {
	// It shares the kernel's process group, to be killed with it, and so must ignore Stop.
	cmd := exec.Command("/bin/sh", "-c", `trap "" INT; exec "$0"`, gopls)
	// Completion uses what cells have fetched and verified. It asks the network nothing.
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "GOPROXY=off", "GOSUMDB=off")
	in, err := cmd.StdinPipe()
	if err != nil {
		return nil, err
	}
	out, err := cmd.StdoutPipe()
	if err != nil {
		return nil, err
	}
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	s := &server{process: cmd.Process, dir: dir, versions: map[string]int{}, conn: jsonrpc2.NewConn(jsonrpc2.NewStream(struct {
		io.Reader
		io.WriteCloser
	}{out, in}))}
	s.conn.Go(context.Background(), func(ctx context.Context, reply jsonrpc2.Replier, _ jsonrpc2.Request) error {
		return reply(ctx, nil, nil)
	})
	go func() { <-s.conn.Done(); _ = cmd.Wait() }()
	_, err = s.conn.Call(ctx, "initialize", object{
		"processId": os.Getpid(), "rootUri": uri.File(dir),
		"capabilities": object{"textDocument": object{"hover": object{"contentFormat": []string{"markdown"}}}},
		"initializationOptions": object{
			"linksInHover": false, "completeUnimported": false, "deepCompletion": false, "completeFunctionCalls": false,
			"experimentalPostfixCompletions": false, "completionBudget": "0s",
			"diagnosticsTrigger": "Save", // which is never: nobody reads them
		},
	}, new(json.RawMessage))
	if err == nil {
		err = s.conn.Notify(ctx, "initialized", object{})
	}
	if err != nil {
		s.kill()
		return nil, err
	}
	return s, nil
}

// kill is needed because gopls may work on long after its input has ended.
func (s *server) kill() { _ = s.process.Kill() }

func (s *server) running() bool {
	select {
	case <-s.conn.Done():
		return false
	default:
		return true
	}
}

// uri places a file in a package of its own in gonb's module. It is never on disk.
func (s *server) uri(name string) uri.URI { return uri.File(filepath.Join(s.dir, "typing", name)) }

func (s *server) write(ctx context.Context, name, text string) error {
	s.versions[name]++
	document := object{"uri": s.uri(name), "version": s.versions[name]}
	if s.versions[name] == 1 {
		document["languageId"], document["text"] = "go", text
		return s.conn.Notify(ctx, "textDocument/didOpen", object{"textDocument": document})
	}
	return s.conn.Notify(ctx, "textDocument/didChange", object{"textDocument": document, "contentChanges": []object{{"text": text}}})
}

// ask puts a question about the cursor's place in a draft.
func (s *server) ask(ctx context.Context, method string, d draft, result any) error {
	if err := s.write(ctx, "earlier.go", d.earlier); err != nil {
		return err
	}
	if err := s.write(ctx, "cell.go", d.imports+d.code); err != nil {
		return err
	}
	before := d.imports + d.code[:d.cursor]
	line := before[strings.LastIndex(before, "\n")+1:]
	_, err := s.conn.Call(ctx, method, object{
		"textDocument": object{"uri": s.uri("cell.go")},
		"position":     object{"line": strings.Count(before, "\n"), "character": len(utf16.Encode([]rune(line)))},
	}, result)
	return err
}
