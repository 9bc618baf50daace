package qp

import (
	"errors"
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/linop"
	"github.com/contraction-methods/contraction/pkg/solve"
)

func TestProveInfeasible(t *testing.T) {
	for most, want := range map[float64]error{3: solve.ErrInfeasible, 4: nil, 5: nil} { // x ≥ 2 and 2x ≤ most
		p := Problem{C: []float64{1}, A: mat.NewDense(2, 1, []float64{1, 2}), RowLower: []float64{2, 0}, RowUpper: []float64{math.Inf(1), most}}
		w, err := newIterator(p, Point{}, false)
		if err != nil {
			t.Fatal(err)
		}
		if err := w.proveInfeasible(t.Context()); !errors.Is(err, want) {
			t.Errorf("2x ≤ %v: got %v, want %v", most, err, want)
		}
	}
}

// The matrix with 1 on its diagonal and v beside it is definite for |v| ≤ ½.
func TestSearchCurvature(t *testing.T) {
	for v, indefinite := range map[float64]bool{0.5: false, 0.51: true} {
		entries := []linop.Entry{{Value: 1}}
		for i := 1; i < 100; i++ {
			entries = append(entries, linop.Entry{Row: i, Col: i, Value: 1}, linop.Entry{Row: i, Col: i - 1, Value: v}, linop.Entry{Row: i - 1, Col: i, Value: v})
		}
		q, _ := linop.NewSparse(100, 100, entries)
		if j := searchCurvature(q); (j >= 0) != indefinite {
			t.Errorf("v = %v: got variable %d", v, j)
		}
	}
}
