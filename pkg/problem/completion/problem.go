// Package completion fills in a matrix of which only some entries are known,
// by preferring a small nuclear norm ‖X‖_*, the sum of the singular values, and
// with it a low rank. [Solve] weighs that against the fit to the known entries:
//
//	min ½ Σ (Xᵢⱼ − Mᵢⱼ)² + μ‖X‖_*,  summed over the known (i, j).
//
// Lecture 22 derives the method. Each step costs one singular value
// decomposition of a dense matrix. On a large matrix of low rank the default methods
// refine the previous step's instead, and check the answer with an exact one.
package completion

import (
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/internal/finitejson"
	"github.com/contraction-methods/contraction/pkg/linop"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// Problem is a matrix with gaps.
type Problem struct {
	// Rows and Cols are the size of the matrix.
	Rows, Cols int

	// Known lists the known entries, each place once, in any order.
	Known []linop.Entry

	// Mu is μ, in the units of the entries. A larger one gives a lower rank.
	Mu float64
}

// Result is the outcome of a run. Its X is Matrix, row by row.
type Result struct {
	*solve.Result

	// Matrix is the completed matrix.
	Matrix *mat.Dense

	// Rank counts its singular values above 10⁻¹⁰ times the largest.
	Rank int
}

// MarshalJSON writes the fields of solve.Result as that type does, and then these.
func (r Result) MarshalJSON() ([]byte, error) { return finitejson.Marshal(r) }

// maxEntries refuses sizes that could be neither stored nor decomposed.
const maxEntries = 1 << 28

// samples are the known entries, checked, as places in a flattened matrix.
type samples struct {
	rows, cols int
	places     []int
	values     []float64
}

// samples checks everything but Mu.
func (p Problem) samples() (*samples, error) {
	switch {
	case p.Rows < 1 || p.Cols < 1:
		return nil, fmt.Errorf("the matrix is %d×%d; Rows and Cols must be positive", p.Rows, p.Cols)
	case p.Rows > maxEntries/p.Cols:
		return nil, fmt.Errorf("the matrix is %d×%d; it is stored densely, and may have at most %d entries", p.Rows, p.Cols, maxEntries)
	case len(p.Known) == 0:
		return nil, errors.New("no entry is Known")
	}
	s := &samples{rows: p.Rows, cols: p.Cols}
	seen := make([]bool, p.Rows*p.Cols)
	for k, e := range p.Known {
		place := e.Row*p.Cols + e.Col
		switch {
		case e.Row < 0 || e.Row >= p.Rows || e.Col < 0 || e.Col >= p.Cols:
			return nil, fmt.Errorf("entry %d of Known is at (%d, %d), outside the %d×%d matrix", k, e.Row, e.Col, p.Rows, p.Cols)
		case !check.IsFinite(e.Value * e.Value):
			return nil, fmt.Errorf("entry %d of Known is %v; it and its square must be finite (leave an unknown entry out)", k, e.Value)
		case seen[place]:
			return nil, fmt.Errorf("entry %d of Known repeats the place (%d, %d)", k, e.Row, e.Col)
		}
		seen[place] = true
		s.places, s.values = append(s.places, place), append(s.values, e.Value)
	}
	return s, nil
}

// result gives a run's X its shape. A nil run stays nil.
func (s *samples) result(res *solve.Result, h *nuclear) *Result {
	if res == nil {
		return nil
	}
	r := &Result{Result: res, Matrix: mat.NewDense(s.rows, s.cols, slices.Clone(res.X))}
	values := h.singularValues(res.X)
	for _, sigma := range values {
		if sigma > 1e-10*slices.Max(values) {
			r.Rank++
		}
	}
	return r
}
