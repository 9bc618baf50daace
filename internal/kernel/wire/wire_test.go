package wire

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestSignature(t *testing.T) {
	// From Python: hmac.new(b"key", b"{}{}{}{}", "sha256").hexdigest()
	const want = "ca767b02c5bc061ed184a9a029e7f93a7f2f7ed4e8fe74120fc1212f0b008fa3"
	empty := []byte("{}")
	if got := (&Message{header: empty, parent: empty, meta: empty, Content: empty}).signature([]byte("key")); string(got) != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestOnlyWholeSignedMessagesAreRead(t *testing.T) {
	key, request := []byte("key"), New("execute_request", map[string]any{"code": "a", "silent": true})
	request.route = [][]byte{[]byte("client")}
	frames := request.Child("execute_reply", map[string]any{"status": "ok", "n": 1}).With(map[string]any{"status": "error"}).frames(key)
	got, err := parse(frames, key)
	if err != nil || got.ParentID != request.ID || string(got.route[0]) != "client" || string(got.Content) != `{"n":1,"status":"error"}` {
		t.Fatalf("got %+v, %v", got, err)
	}
	for i := 1; i < len(frames); i++ {
		changed := slices.Clone(frames)
		changed[i] = []byte(`{"other": 1}`)
		for name, damaged := range map[string][][]byte{"cut": frames[:i], "changed": changed} {
			if _, err := parse(damaged, key); err == nil {
				t.Errorf("a message %s at frame %d was read", name, i)
			}
		}
	}
}

func TestConnectionFiles(t *testing.T) {
	path := filepath.Join(t.TempDir(), "kernel.json")
	good := Connection{Transport: "tcp", IP: "127.0.0.1", Key: "k", Scheme: "hmac-sha256", Shell: 1, Control: 2, Stdin: 3, IOPub: 4, Heartbeat: 5}
	if err := good.Write(path); err != nil {
		t.Fatal(err)
	}
	if got, err := ReadConnection(path); got != good || err != nil {
		t.Fatalf("got %+v, %v", got, err)
	}
	for want, text := range map[string]string{
		"unexpected end":  "",
		"neither tcp":     strings.Replace(string(marshal(good)), "tcp", "udp", 1),
		"not hmac-sha256": strings.Replace(string(marshal(good)), "sha256", "md5", 1),
		"port is missing": strings.Replace(string(marshal(good)), "hb_port", "other", 1),
	} {
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		if _, err := ReadConnection(path); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
