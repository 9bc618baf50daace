package wire

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"time"

	"github.com/go-zeromq/zmq4"
)

// A Connection is the content of a connection file: where a kernel listens.
type Connection struct {
	Transport string `json:"transport"` // "tcp" or "ipc"
	IP        string `json:"ip"`
	Key       string `json:"key"`
	Scheme    string `json:"signature_scheme"`
	Shell     int    `json:"shell_port"`
	Control   int    `json:"control_port"`
	Stdin     int    `json:"stdin_port"`
	IOPub     int    `json:"iopub_port"`
	Heartbeat int    `json:"hb_port"`
}

// ReadConnection reads a connection file.
func ReadConnection(path string) (c Connection, err error) {
	data, err := os.ReadFile(path)
	if err == nil {
		err = json.Unmarshal(data, &c)
	}
	switch {
	case err != nil:
	case c.Transport != "tcp" && c.Transport != "ipc":
		err = fmt.Errorf("the transport %q is neither tcp nor ipc", c.Transport)
	case c.Key != "" && c.Scheme != "" && c.Scheme != "hmac-sha256":
		err = fmt.Errorf("the signature scheme %q is not hmac-sha256", c.Scheme)
	case c.IP == "" || min(c.Shell, c.Control, c.Stdin, c.IOPub, c.Heartbeat) <= 0:
		err = errors.New("an address or a port is missing")
	}
	if err != nil {
		return c, fmt.Errorf("cannot read the connection file %s: %w", path, err)
	}
	return c, nil
}

// Write saves the connection file, for this user alone.
func (c Connection) Write(path string) error { return os.WriteFile(path, marshal(c), 0o600) }

func (c Connection) address(port int) string {
	if c.Transport == "ipc" {
		return fmt.Sprintf("ipc://%s-%d", c.IP, port)
	}
	return fmt.Sprintf("tcp://%s:%d", c.IP, port)
}

// A Channel is one socket of a connection.
type Channel struct {
	Received <-chan *Message // only messages with a valid signature

	socket zmq4.Socket
	key    []byte
}

// Send signs and sends a message. One whose receiver has gone is dropped.
func (c *Channel) Send(m *Message) { _ = c.socket.SendMulti(zmq4.NewMsgFrom(m.frames(c.key)...)) }

// An End is the kernel's or the client's end of a connection.
type End struct{ Shell, Control, Stdin, IOPub *Channel }

// The library logs every client that leaves.
var quiet = zmq4.WithLogger(log.New(io.Discard, "", 0))

// Listen opens the kernel's end, and answers its heartbeat.
func Listen(ctx context.Context, c Connection) (*End, error) {
	var errs []error
	listen := func(socket zmq4.Socket, port int) zmq4.Socket {
		errs = append(errs, socket.Listen(c.address(port)))
		return socket
	}
	router := func(port int) *Channel { return c.receive(ctx, listen(zmq4.NewRouter(ctx, quiet), port)) }
	end := &End{router(c.Shell), router(c.Control), router(c.Stdin), &Channel{socket: listen(zmq4.NewPub(ctx, quiet), c.IOPub), key: []byte(c.Key)}}
	heartbeat := listen(zmq4.NewRouter(ctx, quiet), c.Heartbeat)
	go func() {
		for ctx.Err() == nil {
			if ping, err := heartbeat.Recv(); err == nil {
				_ = heartbeat.SendMulti(ping)
			}
		}
	}()
	return end, errors.Join(errs...)
}

// Dial opens a client's end. It waits for the kernel until ctx ends.
func Dial(ctx context.Context, c Connection) (*End, error) {
	// A kernel sends a request for input to the identity that asked it to execute.
	options := []zmq4.Option{quiet, zmq4.WithID(zmq4.SocketIdentity(session)), zmq4.WithDialerRetry(10 * time.Millisecond), zmq4.WithDialerMaxRetries(-1)}
	var errs []error
	dial := func(socket zmq4.Socket, port int) *Channel {
		errs = append(errs, socket.Dial(c.address(port)))
		return c.receive(ctx, socket)
	}
	dealer := func(port int) *Channel { return dial(zmq4.NewDealer(ctx, options...), port) }
	end := &End{dealer(c.Shell), dealer(c.Control), dealer(c.Stdin), dial(zmq4.NewSub(ctx, options...), c.IOPub)}
	if err := errors.Join(errs...); err != nil {
		return nil, err
	}
	return end, end.IOPub.socket.SetOption(zmq4.OptionSubscribe, "")
}

func (c Connection) receive(ctx context.Context, socket zmq4.Socket) *Channel {
	received := make(chan *Message, 64)
	channel := &Channel{Received: received, socket: socket, key: []byte(c.Key)}
	go func() {
		for ctx.Err() == nil {
			raw, err := socket.Recv()
			if err != nil {
				continue // a peer has left
			}
			if m, err := parse(raw.Frames, channel.key); err == nil {
				received <- m
			}
		}
	}()
	return channel
}
