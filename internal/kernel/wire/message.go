// Package wire speaks the Jupyter messaging protocol over ZeroMQ.
package wire

import (
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"slices"
	"time"
)

const delimiter = "<IDS|MSG>"

// A Message is a Jupyter message. Its parts stay as they arrived, so that one
// can be passed on without being understood.
type Message struct {
	Type     string // such as "execute_request"
	ID       string
	ParentID string

	route   [][]byte // the identities of the sender, or a topic
	header  []byte
	parent  []byte
	meta    []byte
	Content json.RawMessage
	buffers [][]byte
}

type header struct {
	ID       string `json:"msg_id"`
	Type     string `json:"msg_type"`
	Session  string `json:"session"`
	Username string `json:"username"`
	Date     string `json:"date"`
	Version  string `json:"version"`
}

var session = rand.Text()

// New returns a message that answers no other.
func New(msgType string, content any) *Message {
	id := rand.Text()
	return &Message{
		Type: msgType, ID: id, parent: []byte("{}"), meta: []byte("{}"), Content: marshal(content),
		header: marshal(header{id, msgType, session, "kernel", time.Now().UTC().Format("2006-01-02T15:04:05.000000Z"), "5.3"}),
	}
}

// Child returns a reply to m, or an output caused by it.
func (m *Message) Child(msgType string, content any) *Message {
	child := New(msgType, content)
	child.route, child.parent, child.ParentID = m.route, m.header, m.ID
	return child
}

// With returns a copy of m in which some fields of the content are replaced.
func (m *Message) With(fields map[string]any) *Message {
	content := map[string]any{}
	_ = json.Unmarshal(m.Content, &content) // what is no object has no fields to keep
	if content == nil {
		content = map[string]any{}
	}
	for name, value := range fields {
		content[name] = value
	}
	changed := *m
	changed.Content = marshal(content)
	return &changed
}

// Decode returns the content as a T. A field that is missing or has the wrong type stays zero.
func Decode[T any](m *Message) (content T) {
	_ = json.Unmarshal(m.Content, &content)
	return content
}

// CellID returns the notebook's id of the cell that a request comes from, if the client gives one.
func (m *Message) CellID() string {
	var meta struct{ CellID string }
	_ = json.Unmarshal(m.meta, &meta)
	return meta.CellID
}

func marshal(v any) []byte {
	data, err := json.Marshal(v)
	if err != nil {
		panic(err) // every value here is made of strings, numbers, maps and slices
	}
	return data
}

func (m *Message) signature(key []byte) []byte {
	if len(key) == 0 {
		return nil
	}
	mac := hmac.New(sha256.New, key)
	for _, part := range [][]byte{m.header, m.parent, m.meta, m.Content} {
		mac.Write(part)
	}
	return hex.AppendEncode(nil, mac.Sum(nil))
}

func (m *Message) frames(key []byte) [][]byte {
	return slices.Concat(m.route, [][]byte{[]byte(delimiter), m.signature(key), m.header, m.parent, m.meta, m.Content}, m.buffers)
}

func parse(frames [][]byte, key []byte) (*Message, error) {
	at := slices.IndexFunc(frames, func(frame []byte) bool { return string(frame) == delimiter })
	if at < 0 || len(frames) < at+6 {
		return nil, errors.New("a message lacks some of its parts")
	}
	m := &Message{route: frames[:at], header: frames[at+2], parent: frames[at+3], meta: frames[at+4], Content: frames[at+5], buffers: frames[at+6:]}
	if len(key) > 0 && !hmac.Equal(frames[at+1], m.signature(key)) {
		return nil, errors.New("a message has the wrong signature")
	}
	var own, parent header
	if err := errors.Join(json.Unmarshal(m.header, &own), json.Unmarshal(m.parent, &parent)); err != nil {
		return nil, err
	}
	m.Type, m.ID, m.ParentID = own.Type, own.ID, parent.ID
	return m, nil
}
