//go:build (linux || darwin) && (amd64 || arm64) && !android && !ios

package openblas

import (
	"unsafe"

	"github.com/ebitengine/purego"

	"github.com/contraction-methods/contraction/pkg/internal/linalg"
)

const maxArguments = 20

// A call gathers the arguments of a Fortran routine, which takes each by address.
// It lives on the heap and holds every pointer, so nothing that the routine sees
// can be moved or collected.
type call struct {
	count, letters int
	pointers       [maxArguments]unsafe.Pointer
	addresses      [maxArguments]uintptr
	ints           [maxArguments]int32
	floats         [maxArguments]float64
	bytes          [maxArguments]byte
	info           int32
}

var calls = make(linalg.FreeList[call], 16)

func (c *call) pointer(p unsafe.Pointer) *call {
	c.pointers[c.count] = p
	c.count++
	return c
}

func (c *call) letter(values ...byte) *call {
	for _, v := range values {
		c.bytes[c.count] = v
		c.letters++
		c.pointer(unsafe.Pointer(&c.bytes[c.count]))
	}
	return c
}

func (c *call) int(values ...int) *call {
	for _, v := range values {
		if c.ints[c.count] = int32(v); int(c.ints[c.count]) != v {
			panic("openblas: a size does not fit 32 bits")
		}
		c.pointer(unsafe.Pointer(&c.ints[c.count]))
	}
	return c
}

func (c *call) float(v float64) *call {
	c.floats[c.count] = v
	return c.pointer(unsafe.Pointer(&c.floats[c.count]))
}

func (c *call) array(values ...[]float64) *call {
	for _, v := range values {
		c.pointer(unsafe.Pointer(&v[0]))
	}
	return c
}

func (c *call) intArray(v []int32) *call { return c.pointer(unsafe.Pointer(&v[0])) }

// matrix passes a view's storage and its leading dimension.
func (c *call) matrix(m linalg.Matrix) *call { return c.array(m.Data).int(m.Stride) }

// status passes LAPACK's INFO.
func (c *call) status() *call { return c.pointer(unsafe.Pointer(&c.info)) }

// to makes the call, and reports whether INFO, if there is one, is zero.
func (c *call) to(routine uintptr) bool {
	arguments := c.addresses[:0]
	for _, p := range c.pointers[:c.count] {
		arguments = append(arguments, uintptr(p))
	}
	for range c.letters { // Fortran passes the length of each string last
		arguments = append(arguments, 1)
	}
	purego.SyscallN(routine, arguments...)
	ok := c.info == 0
	*c = call{}
	calls.Put(c)
	return ok
}
