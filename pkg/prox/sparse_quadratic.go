package prox

import (
	"errors"
	"math"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/ldl"
	"github.com/contraction-methods/contraction/pkg/internal/leastsquares"
	"github.com/contraction-methods/contraction/pkg/internal/linalg"
	"github.com/contraction-methods/contraction/pkg/linop"
)

// sparseQuadratic solves with I + tA, and keeps the factor for the latest t.
type sparseQuadratic struct {
	diagonal []float64                   // of A
	below    []linop.Entry               // of its symmetric part
	dense    func() (linop.Eigen, error) // computed once, if the factor is not accurate

	mutex    sync.Mutex
	factor   *ldl.Factor
	shift    float64 // the factor is that of A + shift·I
	usable   bool
	accurate bool // every pivot has four correct digits
	shifted  []float64
}

func newSparseQuadratic(a *linop.Sparse) (*sparseQuadratic, error) {
	n, _ := a.Dims()
	q := &sparseQuadratic{shift: math.NaN(), shifted: make([]float64, n)}
	q.dense = sync.OnceValues(func() (linop.Eigen, error) { return diagonalize(a) })
	q.diagonal, q.below = ldl.SymmetricPart(n, a)
	if q.factor = ldl.Analyze(n, 0, q.below, ldl.MostWork); q.factor == nil {
		return nil, leastsquares.ErrTooCostly
	}
	if !q.factorize(max(negligibleEigenvalue*linop.Norm(symmetricPart{a}), 1e-300)) {
		return nil, errors.New("the matrix has a negative eigenvalue; it must be positive semidefinite")
	}
	return q, nil
}

// symmetricPart is (A + Aᵀ)/2.
type symmetricPart struct{ *linop.Sparse }

func (a symmetricPart) ApplyT(dst, x []float64) { a.Apply(dst, x) }

func (a symmetricPart) Apply(dst, x []float64) {
	clear(dst)
	a.DoNonZero(func(i, j int, v float64) {
		dst[i] += v / 2 * x[j]
		dst[j] += v / 2 * x[i]
	})
}

// factorize reports whether A + shift·I is positive definite.
func (q *sparseQuadratic) factorize(shift float64) bool {
	if shift != q.shift {
		q.shift = shift
		copy(q.shifted, q.diagonal)
		floats.AddConst(shift, q.shifted)
		q.usable = floats.Min(q.shifted) > 0 && q.factor.Factorize(q.shifted, q.below) < 0
		q.accurate = q.usable && q.factor.LeastPivot() >= 1e-12
	}
	return q.usable
}

// value returns ½xᵀAx.
func (q *sparseQuadratic) value(x []float64) (sum float64) {
	for i, v := range q.diagonal {
		sum += v * x[i] * x[i] / 2
	}
	for _, e := range q.below {
		sum += e.Value * x[e.Row] * x[e.Col]
	}
	return sum
}

// solve overwrites y with (I + tA)⁻¹y. If I is lost in the rounding of a singular tA, it
// turns to the dense decomposition, and gives NaN only if that does not fit either.
func (q *sparseQuadratic) solve(y []float64, t float64) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	if q.factorize(1 / t); !q.accurate {
		if eigen, err := q.dense(); err == nil {
			solveDiagonalized(&eigen, y, t)
			return
		}
	}
	if !q.usable {
		linalg.FillNaN(y)
		return
	}
	q.factor.Solve(y)
	floats.Scale(1/t, y)
}
