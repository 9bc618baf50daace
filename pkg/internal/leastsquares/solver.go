// Package leastsquares solves sparse least-squares problems of any shape and rank,
//
//	min ½‖Cx − d‖² + (β/2)‖Ax − c‖² + (ρ/2)‖x − x₀‖².
//
// With M = [C; A], b = (d, c) and the weights W = diag(I, βI), it factorizes
//
//	[ρI, Mᵀ; M, −W⁻¹]·(x − x₀, y) = (0, b − Mx₀),
//
// which unlike MᵀWM stays sparse when M has long rows (Björck, "Numerical Methods
// for Least Squares Problems"). If rounding ruins a pivot, a larger δ takes the place
// of ρ, and the solution is the limit of proximal point steps.
package leastsquares

import (
	"errors"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/internal/ldl"
	"github.com/contraction-methods/contraction/pkg/internal/linalg"
	"github.com/contraction-methods/contraction/pkg/linop"
)

const (
	leastPivot = 1e-12 // four digits, so that each refinement gains about as many
	firstDelta = 1e-14 // the least δ that is tried, relative to the diagonal of MᵀWM
	maxSteps   = 30    // of refinement, and of the proximal point method

	// An answer that did not converge to the last digits is still given if its
	// gradient is this small, relative to the terms that it is summed from.
	gradientTolerance = 1e-9
)

// ErrTooCostly says that the factor would have too many entries.
var ErrTooCostly = errors.New("the matrix is too large for a dense factorization, and a sparse one would fill in too much; use a method that needs only products with it")

// Solver keeps the factor for the latest β and ρ. Concurrent calls take turns.
type Solver struct {
	// Strict refuses an answer that has only a small gradient. That can be far from the
	// minimizer where M is nearly singular, so set it if there is a dense alternative.
	Strict bool

	rowsOfC, m, n int
	entries       []linop.Entry // of M, whose rows count from n

	mutex     sync.Mutex
	factor    *ldl.Factor
	beta, rho float64
	usable    bool
	diagonal  []float64 // δ, then −W⁻¹
	squares   []float64 // the diagonal of MᵀWM

	x, b                []float64
	rhs, step, residual []float64 // each has n + m entries
}

// New prepares for C and A, which have equally many columns. A may be nil.
func New(c, a *linop.Sparse) (*Solver, error) {
	s := &Solver{beta: math.NaN()}
	s.rowsOfC, s.n = c.Dims()
	s.addRows(c)
	if a != nil {
		s.addRows(a)
	}
	if s.factor = ldl.AnalyzeBordered(s.n+s.m, s.entries, ldl.MostWork); s.factor == nil {
		return nil, ErrTooCostly
	}
	s.x, s.squares, s.b = make([]float64, s.n), make([]float64, s.n), make([]float64, s.m)
	for _, v := range []*[]float64{&s.diagonal, &s.rhs, &s.step, &s.residual} {
		*v = make([]float64, s.n+s.m)
	}
	return s, nil
}

func (s *Solver) addRows(a *linop.Sparse) {
	s.entries = append(make([]linop.Entry, 0, len(s.entries)+a.NNZ()), s.entries...)
	a.DoNonZero(func(i, j int, v float64) {
		s.entries = append(s.entries, linop.Entry{Row: s.n + s.m + i, Col: j, Value: v})
	})
	rows, _ := a.Dims()
	s.m += rows
}

// Solve writes a minimizer into dst, for β > 0 and ρ ≥ 0. A nil d, c or x0 is zero,
// and dst may be x0. Input that is not finite gives NaN.
//
// Where rounding allows no answer, Solve leaves dst as it is and returns false. That can
// happen if ρ is below 1e-12·‖M‖², and M is both singular and badly scaled.
func (s *Solver) Solve(dst, d, c, x0 []float64, beta, rho float64) bool {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if beta != s.beta || rho != s.rho {
		s.beta, s.rho = beta, rho
		s.usable = s.factorize()
	}
	clear(s.b)
	clear(s.x)
	copy(s.b, d)
	copy(s.b[s.rowsOfC:], c)
	copy(s.x, x0)
	switch {
	case s.usable && (s.minimize(x0) || !s.Strict && s.stationary(x0)):
		copy(dst, s.x)
	case math.IsNaN(beta+rho) || !finite(s.b) || !finite(x0):
		linalg.FillNaN(dst)
	default:
		return false
	}
	return true
}

func finite(x []float64) bool {
	return !slices.ContainsFunc(x, func(v float64) bool { return !check.IsFinite(v) })
}

// factorize finds about the least δ ≥ ρ that gives an accurate factor. With ρ > 0 it
// is the same for all columns, or x would leave x₀ along the null space of M. With
// ρ = 0 that does not matter, and it follows each column's units.
func (s *Solver) factorize() bool {
	for i := range s.m {
		if s.diagonal[s.n+i] = -1; i >= s.rowsOfC {
			s.diagonal[s.n+i] = -1 / s.beta
		}
	}
	clear(s.squares)
	for _, e := range s.entries {
		s.squares[e.Col] -= e.Value * e.Value / s.diagonal[e.Row]
	}
	largest := floats.Max(s.squares)
	for share := 0.0; share < 1; share = max(30*share, firstDelta) {
		for j, square := range s.squares {
			switch {
			case s.rho > 0:
				s.diagonal[j] = max(s.rho, share*largest)
			case square > 0:
				s.diagonal[j] = share * square
			default:
				s.diagonal[j] = 1
			}
		}
		if s.factor.Factorize(s.diagonal, s.entries) < 0 && s.factor.LeastPivot() >= leastPivot {
			return true
		}
	}
	return false
}

// minimize moves x from x₀ to the solution, and reports whether it got there to rounding.
func (s *Solver) minimize(x0 []float64) bool {
	clear(s.step)
	last := math.Inf(1)
	for range maxSteps {
		clear(s.rhs[:s.n])
		for j, v := range x0 {
			s.rhs[j] = s.rho * v
		}
		floats.AddScaled(s.rhs[:s.n], -s.rho, s.x)
		copy(s.rhs[s.n:], s.b)
		for _, e := range s.entries {
			s.rhs[e.Row] -= e.Value * s.x[e.Col]
		}
		accurate := s.solveSystem()
		floats.Add(s.x, s.step[:s.n])
		length := floats.Norm(s.step[:s.n], 2)
		switch {
		case s.rho > 0 && s.diagonal[0] == s.rho || length <= 1e-14*floats.Norm(s.x, 2):
			return accurate
		case !(length < 0.9*last):
			return false
		}
		last = length
	}
	return false
}

// solveSystem sets step to the solution for rhs, by iterative refinement from the y
// of the step before. It reports whether the corrections came down to rounding.
func (s *Solver) solveSystem() bool {
	clear(s.step[:s.n])
	last, size := math.Inf(1), floats.Norm(s.x, 2)
	for k := range maxSteps {
		for i, v := range s.step {
			s.residual[i] = s.rhs[i] - s.diagonal[i]*v
		}
		for _, e := range s.entries {
			s.residual[e.Row] -= e.Value * s.step[e.Col]
			s.residual[e.Col] -= e.Value * s.step[e.Row]
		}
		s.factor.Solve(s.residual)
		floats.Add(s.step, s.residual)
		length := floats.Norm(s.residual[:s.n], 2)
		switch {
		case k == 0:
			size += length
		case length <= 1e-12*size: // the next would be some digits shorter still
			return true
		case !(length < last/2):
			return false
		}
		last = length
	}
	return false
}

// stationary checks the gradient at x, each entry against the size of its own terms.
func (s *Solver) stationary(x0 []float64) bool {
	// Each vector holds its entries for the columns, then those for the rows.
	sum, size := s.rhs, s.residual
	for j, v := range s.x {
		sum[j], size[j] = s.rho*v, s.rho*math.Abs(v)
	}
	for j, v := range x0 {
		sum[j] -= s.rho * v
	}
	for i, v := range s.b {
		sum[s.n+i], size[s.n+i] = -v, math.Abs(v)
	}
	for _, e := range s.entries {
		sum[e.Row] += e.Value * s.x[e.Col]
		size[e.Row] += math.Abs(e.Value * s.x[e.Col])
	}
	var rows float64 // the length of the rows' sizes, with their weights
	for i := s.n; i < len(size); i++ {
		rows = math.Hypot(rows, size[i]/math.Sqrt(-s.diagonal[i]))
	}
	for _, e := range s.entries {
		sum[e.Col] -= e.Value * sum[e.Row] / s.diagonal[e.Row]
	}
	for j, square := range s.squares {
		if !(math.Abs(sum[j]) <= gradientTolerance*(size[j]+math.Sqrt(square)*rows)) {
			return false
		}
	}
	return true
}
