// Package mark runs a grader on a learner's answer and words the result.
package mark

import (
	"fmt"
	"reflect"
	"runtime"
	"runtime/metrics"
	"strings"
	"time"

	"github.com/contraction-methods/contraction/pkg/lesson"
)

// A Verdict is the result of marking.
type Verdict struct {
	Correct      bool
	Text         string // for the learner
	PanicAt      string // file:line in the learner's code, if the answer panicked there
	StillRunning bool   // the answer has not returned, and only the program's end will stop it
}

// A Grader marks an answer on inputs drawn from the seed.
type Grader func(answer any, seed uint64) Verdict

// An answer that needs more than this has run away. A right one needs a tiny part of each.
const (
	stackLimit = 64 << 20
	heapLimit  = 1 << 30
)

// caseLimit is the time allowed after each call of Given. Tests shorten it.
var caseLimit = 10 * time.Second

// New returns the grader of an exercise whose answer has type A. The answer is
// correct if grade returns; the first condition that fails ends it.
func New[A any](grade func(t *Trial, answer A)) Grader {
	return func(answer any, seed uint64) Verdict {
		t := &Trial{Rand: lesson.Rand(seed), since: time.Now()}
		done := make(chan Verdict, 1)
		go func() {
			defer func() { done <- t.verdict(recover()) }()
			grade(t, convert[A](t, answer))
		}()
		return t.watch(done)
	}
}

// convert returns the answer as an A. A whole number will do for a float64.
func convert[A any](t *Trial, answer any) A {
	want, value := reflect.TypeFor[A](), reflect.ValueOf(answer)
	if value.IsValid() && value.CanConvert(want) && (value.Kind() == want.Kind() || value.CanInt() && want.Kind() == reflect.Float64) {
		value = value.Convert(want)
		answer = value.Interface()
	}
	converted, ok := answer.(A)
	if !ok {
		if want.Kind() == reflect.Func && value.Kind() != reflect.Func {
			t.Advise(true, "Hand in the function itself: its name, with no brackets after it.")
		}
		t.Require(false, "the answer must have the type %v, as in the starter, and yours has %v", want, reflect.TypeOf(answer))
	}
	if value.CanFloat() && value.Float() == 0 {
		t.general = "Your number is 0. If you wrote a fraction, note that Go divides whole numbers without remainder: 1/3 is 0, and 1.0/3 is a third."
	}
	return converted
}

// verdict words the way in which a grader ended, given what it panicked with.
func (t *Trial) verdict(panicked any) Verdict {
	switch cause := panicked.(type) {
	case nil:
		return Verdict{Correct: true, Text: strings.Join(append([]string{"✓ Correct."}, t.notes...), "\n  ")}
	case failure:
		return t.refuse(cause)
	default:
		verdict := t.refuse(failure{condition: fmt.Sprint("your code panicked: ", cause)})
		verdict.PanicAt = learnersFrame()
		return verdict
	}
}

// learnersFrame finds the innermost call in package main on a panicking stack.
func learnersFrame() string {
	callers := make([]uintptr, 64)
	frames := runtime.CallersFrames(callers[:runtime.Callers(0, callers)])
	for more := true; more; {
		var frame runtime.Frame
		if frame, more = frames.Next(); strings.HasPrefix(frame.Function, "main.") {
			return fmt.Sprintf("%s:%d", frame.File, frame.Line)
		}
	}
	return ""
}

// watch waits for the verdict, or until the answer has used too much time or memory.
func (t *Trial) watch(done <-chan Verdict) Verdict {
	tick := time.NewTicker(5 * time.Millisecond)
	defer tick.Stop()
	stack0, heap0 := memoryInUse()
	for {
		select {
		case verdict := <-done:
			return verdict
		case <-tick.C:
		}
		var condition string
		switch stack, heap := memoryInUse(); {
		case stack > stack0+stackLimit:
			condition = "your function calls itself without end"
		case heap > heap0+heapLimit:
			condition = "your code took over 1 GB of memory. Look for a loop that appends and never ends"
		case t.caseTime() > caseLimit:
			condition = fmt.Sprintf("your code had not returned after %v. Look for a loop that never ends", caseLimit)
		default:
			continue
		}
		verdict := t.refuse(failure{condition: condition})
		verdict.StillRunning = true
		return verdict
	}
}

func memoryInUse() (stack, heap uint64) {
	samples := []metrics.Sample{{Name: "/memory/classes/heap/stacks:bytes"}, {Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(samples)
	return samples[0].Value.Uint64(), samples[1].Value.Uint64()
}
