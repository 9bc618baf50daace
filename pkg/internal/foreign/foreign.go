// Package foreign helps a problem to run a method that was written outside the
// library, and whose report it therefore does not believe.
package foreign

import (
	"bytes"
	"fmt"
	"reflect"
	"unsafe"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// Is reports whether method is foreign to problems of type P. It is not if its type
// is declared beside P, or is a wrapper of package solve. A type that embeds one
// of those is foreign, as it may replace Start.
func Is[P any](method any) bool {
	t := reflect.TypeOf(method)
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	return t.PkgPath() != reflect.TypeFor[P]().PkgPath() && t.PkgPath() != reflect.TypeFor[solve.State]().PkgPath()
}

// Start is method.Start, with errors in place of nil pointers.
func Start[P, S any](method solve.Method[P, S], p P, start S) (solve.Iterator, error) {
	if err := check.NotNil("the method", method); err != nil {
		return nil, err
	}
	it, err := method.Start(p, start)
	switch {
	case err != nil:
		return nil, err
	case check.IsNil(it):
		return nil, fmt.Errorf("the Start of %T returned neither an iterator nor an error", method)
	}
	return it, nil
}

// StartMeasured starts a method of the library as it is, since its problem measures it
// already. It gives a foreign one to startForeign.
func StartMeasured[P, S any](method solve.Method[P, S], p P, start S, startForeign func(S, solve.Method[P, S]) (solve.Measured, error)) (solve.Measured, error) {
	if Is[P](method) {
		return startForeign(start, method)
	}
	it, err := Start(method, p, start)
	if err != nil {
		return nil, err
	}
	return it.(solve.Measured), nil
}

// Same reports whether one problem is an unchanged copy of the other. A foreign
// method may start one of the library's on a problem of its own making, whose
// residual is then not the one to stop on. Go cannot compare functions, so this
// compares memory; a wrong "no" only costs a second evaluation.
func Same[P any](a, b *P) bool {
	size := unsafe.Sizeof(*a)
	return bytes.Equal(unsafe.Slice((*byte)(unsafe.Pointer(a)), size), unsafe.Slice((*byte)(unsafe.Pointer(b)), size))
}
