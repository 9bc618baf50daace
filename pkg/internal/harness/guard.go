package harness

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"
)

// grace is how long a method may go on after its context has ended.
const grace = 5 * time.Second

// ErrAbandoned is the error of a function that [Guard] stopped waiting for.
var ErrAbandoned = fmt.Errorf("still running %v after it was told to stop", grace)

// Panic is the error of a function that panicked.
type Panic string

func (p Panic) Error() string { return "panic: " + string(p) }

// Guard calls f, and turns a panic into an error. The context of f ends after the limit,
// if that is positive. Go cannot stop a goroutine, so an f that ignores this is left
// running, and the caller must not touch what f writes.
func Guard(ctx context.Context, limit time.Duration, f func(ctx context.Context) error) error {
	if limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, limit)
		defer cancel()
	}
	done := make(chan error, 1)
	go func() {
		err := errors.New("the method ended its goroutine without returning")
		defer func() {
			if cause := recover(); cause != nil {
				line, _, _ := strings.Cut(fmt.Sprint(cause), "\n") // a stack may follow, which differs from run to run
				err = Panic(line)
			}
			done <- err
		}()
		err = f(ctx)
	}()
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
	}
	select {
	case err := <-done:
		return err
	case <-time.After(grace):
		return ErrAbandoned
	}
}
