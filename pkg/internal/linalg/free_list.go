package linalg

// FreeList lends values that must live on the heap. Unlike a sync.Pool it drops none
// at random, and its capacity bounds what it retains.
type FreeList[T any] chan *T

// Get returns a value with arbitrary contents.
func (s FreeList[T]) Get() *T {
	select {
	case v := <-s:
		return v
	default:
		return new(T)
	}
}

// Put takes back a value that is no longer used.
func (s FreeList[T]) Put(v *T) {
	select {
	case s <- v:
	default:
	}
}
