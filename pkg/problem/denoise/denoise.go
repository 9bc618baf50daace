// Package denoise removes noise from a grey picture f and keeps its edges:
//
//	min ψ(x) = ½‖x − f‖² + μ·TV(x),  TV(x) = Σ‖(Ax)ᵢ‖,
//
// where (Ax)ᵢ holds the differences from pixel i to its right and lower
// neighbours (Rudin, Osher and Fatemi, "Nonlinear total variation based noise
// removal algorithms"). Lecture 6 derives the method and its duality gap.
package denoise

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/internal/finitejson"
	"github.com/contraction-methods/contraction/pkg/ppa"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// defaultTolerance leaves a noisy photograph within a third of an 8-bit grey
// level of the solution, in root mean square.
const defaultTolerance = 1e-4

// Problem is a picture to be cleaned.
type Problem struct {
	// Image is f, in any units. One row or one column is a signal.
	Image mat.Matrix

	// Mu is μ, which is positive and in the units of Image. The larger it is,
	// the flatter the answer. Try the standard deviation of the noise first.
	Mu float64
}

// Result is the outcome of a run. Its Multipliers belong to the rows of
// [Differences].
type Result struct {
	*solve.Result

	// Image is the answer. It shares its entries with X, row by row.
	Image *mat.Dense
}

// MarshalJSON writes the fields of solve.Result as that type does, and then Image.
func (r Result) MarshalJSON() ([]byte, error) { return finitejson.Marshal(r) }

// Solve denoises a picture by the customized proximal point algorithm with a
// growing r, which is the accelerated method of Chambolle and Pock. A nil
// start.X is the picture itself. Nil settings are the defaults, except that a
// zero Tolerance means 1e-4.
//
// The residual is the duality gap divided by ψ(x). It bounds the relative error
// of the objective, and ‖x − x*‖² ≤ 2·Residual·Objective. One iteration is ten
// steps and one measurement of the gap; Calls.Prox counts the steps.
//
// The start is ignored if μ is so large that the answer is plainly flat. An
// error means bad input.
func Solve(ctx context.Context, p Problem, start ppa.Point, settings *solve.Settings) (*Result, error) {
	return SolveFrom(ctx, p, start, settings, nil)
}

// SolveFrom is [Solve] with a choice of method. Nil is the method of Solve, which is by
// far the fastest. Any other runs on a problem in the unknowns (x, y),
//
//	min ½‖x − f‖² + μ Σ‖yᵢ‖  subject to  Ax − y = 0,
//
// and one iteration is one of its steps. The answer is its x, clipped to the range of the
// pixels, with its multipliers projected onto their discs of radius μ. The residual is the
// relative duality gap at that answer, as for Solve.
func SolveFrom(ctx context.Context, p Problem, start solve.Point, settings *solve.Settings, method ppa.Method) (*Result, error) {
	it, err := p.start(start, method)
	if err != nil {
		return nil, fmt.Errorf("denoise: %w", err)
	}
	var s solve.Settings
	if settings != nil {
		s = *settings
	}
	s.Tolerance = cmp.Or(s.Tolerance, defaultTolerance)
	res, err := solve.Run(ctx, it, &s)
	if res == nil {
		return nil, err
	}
	rows, cols := p.Image.Dims()
	return &Result{res, mat.NewDense(rows, cols, res.X)}, err
}

// start checks the problem and the point, and returns the method ready for its first step.
func (p Problem) start(from solve.Point, method ppa.Method) (solve.Iterator, error) {
	g, err := p.grid()
	if err != nil {
		return nil, err
	}
	n := len(g.f)
	if err := check.Vector("start.X", from.X, n); err != nil && from.X != nil {
		return nil, err
	}
	if err := check.Vector("start.Multipliers", from.Multipliers, 2*n); err != nil && from.Multipliers != nil {
		return nil, err
	}
	if method == nil {
		return newAccelerated(newPoint(g, from)), nil
	}
	return newSplit(newPoint(g, from), method)
}

// grid is a problem that has been checked.
type grid struct {
	rows, cols int
	f          []float64
	mu         float64
	unit       float64   // f and mu are the caller's divided by this power of two
	zeros      []float64 // a row of them, for the multipliers above the picture
}

func (p Problem) grid() (grid, error) {
	if check.IsNil(p.Image) {
		return grid{}, errors.New("the Image is nil")
	}
	rows, cols := p.Image.Dims()
	if rows < 1 || cols < 1 {
		return grid{}, errors.New("the Image is empty")
	}
	g := grid{rows: rows, cols: cols, f: mat.DenseCopyOf(p.Image).RawMatrix().Data, unit: 1, zeros: make([]float64, cols)}
	for k, v := range g.f {
		if !check.IsFinite(v) {
			return g, fmt.Errorf("the Image has %v in row %d, column %d; every pixel must be finite", v, k/cols, k%cols)
		}
	}
	// Squares must neither overflow nor vanish. Dividing by a power of two is exact.
	if _, exponent := math.Frexp(floats.Norm(g.f, math.Inf(1))); exponent < -64 || exponent > 64 {
		g.unit = math.Ldexp(1, exponent-1)
		g.divide(g.f)
	}
	g.mu = min(p.Mu/g.unit, math.MaxFloat64)
	return g, check.Positive("Mu", p.Mu)
}

// divide takes v from the caller's units to the grid's, and returns it.
func (g *grid) divide(v []float64) []float64 {
	if g.unit != 1 {
		for i := range v {
			v[i] /= g.unit
		}
	}
	return v
}

// row returns row i of a picture, or zeros for the row above the first.
func (g *grid) row(v []float64, i int) []float64 {
	if i < 0 {
		return g.zeros
	}
	return v[i*g.cols : (i+1)*g.cols]
}

// below returns the row under row i. The last row is its own lower neighbour,
// which makes its differences zero.
func (g *grid) below(v []float64, i int) []float64 { return g.row(v, min(i+1, g.rows-1)) }
