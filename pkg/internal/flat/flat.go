// Package flat writes a linear map out as a row-major array, for the sets and
// functions that factorize their matrix once, or finds that it should stay sparse.
package flat

import (
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/linop"
)

// limit keeps a large sparse matrix from exhausting memory: 512 MB of entries.
const limit = 1 << 26

// Entries returns a fresh copy of the entries of a, which must be finite.
func Entries(a linop.Matrix) (entries []float64, rows, cols int, err error) {
	op, err := linop.New(a)
	if err != nil {
		return nil, 0, 0, err
	}
	if rows, cols = op.Dims(); !Fits(rows, cols) {
		return nil, 0, 0, fmt.Errorf("the matrix is %d×%d; a dense factorization takes at most %d entries", rows, cols, limit)
	}
	if m, ok := op.(mat.Matrix); ok {
		entries = mat.DenseCopyOf(m).RawMatrix().Data
	} else {
		entries = make([]float64, rows*cols)
		unit := make([]float64, rows)
		for i := range rows {
			unit[i] = 1
			op.ApplyT(entries[i*cols:(i+1)*cols], unit)
			unit[i] = 0
		}
	}
	return entries, rows, cols, check.Finite("the flattened matrix", entries)
}
