package memo_test

import (
	"slices"
	"sync"
	"testing"

	"github.com/contraction-methods/contraction/pkg/internal/memo"
)

func TestTheLatestThreePointsAreFree(t *testing.T) {
	var asked []float64
	o := memo.New(func(dst, x []float64) { asked, dst[0] = append(asked, x[0]), 2*x[0] }, 1)
	for _, v := range []float64{0, 1, 2, 0, 3, 0, 2, 1} {
		x, dst := []float64{v}, []float64{-1}
		if o.Apply(dst, x); dst[0] != 2*v || o.At(x)[0] != 2*v {
			t.Errorf("at %v: %v", v, dst)
		}
		x[0], dst[0] = 7, 7 // the caller's vectors are its own
	}
	o.Forget()
	o.At([]float64{1})
	if want := []float64{0, 1, 2, 3, 1, 1}; !slices.Equal(asked, want) || o.Calls != len(want) {
		t.Errorf("%d calls, at %v; want %v", o.Calls, asked, want)
	}
}

func TestApplyIsSafeForConcurrentUse(t *testing.T) {
	o := memo.New(func(dst, x []float64) { dst[0] = 2 * x[0] }, 1)
	var group sync.WaitGroup
	for g := range 4 {
		group.Go(func() {
			for i := range 1000 {
				x, dst := []float64{float64(1000*g + i)}, []float64{0}
				if o.Apply(dst, x); dst[0] != 2*x[0] {
					t.Errorf("at %v: %v", x, dst)
				}
			}
		})
	}
	if group.Wait(); o.Calls != 4000 {
		t.Errorf("%d calls", o.Calls)
	}
}
