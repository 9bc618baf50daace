package completion

import (
	"math"
	"testing"
)

// A new singular vector that is orthogonal to all the old ones escapes refinement.
func TestSubgradientErrorFindsWhatRefinementMissed(t *testing.T) {
	const n = 128
	x, result := make([]float64, n*n), make([]float64, n*n)
	for i := range n {
		x[i*n+i] = 10 / float64(1+i*i) // three are above 1.5
	}
	h := newNuclear(n, n, 1.5, true)
	h.Prox(result, x, 1)
	x[n*n-1] = 5
	if h.Prox(result, x, 1); result[n*n-1] != 0 {
		t.Fatal("the vector did not escape, so the test shows nothing")
	}
	if off := h.subgradientError(); math.Abs(off-3.5) > 1e-12 {
		t.Errorf("the error is %v, want 3.5", off)
	}
	if h.Prox(result, x, 1); math.Abs(result[n*n-1]-3.5) > 1e-12 || h.subgradientError() != 0 {
		t.Errorf("the next prox gives %v", result[n*n-1])
	}
}
