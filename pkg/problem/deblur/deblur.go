// Package deblur sharpens a grey picture f whose blur K is known, by
//
//	min ½‖Kx − f‖² + μ·TV(x),
//
// where the total variation TV(x) sums, over the pixels, the length of the
// vector of differences to the right and downwards (Rudin, Osher and Fatemi,
// "Nonlinear total variation based noise removal algorithms"). Lecture 13
// derives the method. A step costs a few Fourier transforms.
package deblur

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/admm"
	"github.com/contraction-methods/contraction/pkg/internal/application"
	"github.com/contraction-methods/contraction/pkg/internal/finitejson"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// Problem is a blurred picture.
type Problem struct {
	// Image is f, in any units.
	Image mat.Matrix

	// Kernel is the picture that the blur makes of one bright point at its entry
	// (rows/2, cols/2). It is divided by its sum, and is no larger than Image.
	Kernel mat.Matrix

	// Mu is μ > 0, in the units of Image. A tenth of the standard deviation of
	// the noise is a fair first try; more gives a flatter picture.
	Mu float64

	// Periodic says that the blur and the differences wrap round the edges, as
	// in a picture made by [Blur]. Without it nothing is assumed there, as suits
	// a photograph: x includes the margin from which light has entered the frame
	// (Almeida and Figueiredo, "Deconvolving images with unknown boundaries using
	// the alternating direction method of multipliers").
	Periodic bool
}

// Result is the outcome of a run. Its X and Multipliers are those of
// [Problem.Model], and its Objective is ½‖Kx − f‖² + μ·TV(x).
type Result struct {
	*solve.Result

	// Image is the sharpened picture, as large as the given one. It is not
	// clipped to any range.
	Image *mat.Dense
}

// MarshalJSON writes the fields of solve.Result and then Image, as a list of rows.
func (r Result) MarshalJSON() ([]byte, error) { return finitejson.Marshal(r) }

// defaultTolerance is far below what a screen can show. Total variation is slow
// to give further digits.
const defaultTolerance = 1e-4

// Solve sharpens a picture. Nil settings are the defaults, except that a zero
// Tolerance means 1e-4. A nil method is admm.YeYuan, with a fixed β chosen
// from μ and the picture's contrast, its greatest value less its least.
//
// The residuals are those of package admm divided by √pixels, and then the primal
// one by the contrast and the dual one by the smaller of μ and the contrast. So
// they depend on neither size nor units. An error means bad input.
func Solve(ctx context.Context, p Problem, settings *solve.Settings, method admm.Method) (*Result, error) {
	return SolveFrom(ctx, p, solve.Point{}, settings, method)
}

// SolveFrom is [Solve] from a given start, such as the X and Multipliers of an earlier
// result. A nil X is the usual start, at the blurred picture, and nil Multipliers are zero.
func SolveFrom(ctx context.Context, p Problem, start solve.Point, settings *solve.Settings, method admm.Method) (*Result, error) {
	m, err := p.model()
	if err != nil {
		return nil, fmt.Errorf("deblur: %w", err)
	}
	if method == nil {
		method = admm.YeYuan{Beta: m.penalty(), Fixed: true}
	}
	problem, usual := m.split()
	if start.X == nil {
		start.X = usual.X
	}
	it, err := problem.Start(start, method)
	if err != nil {
		return nil, fmt.Errorf("deblur: %w", err)
	}
	var s solve.Settings
	if settings != nil {
		s = *settings
	}
	if s.Tolerance == 0 {
		s.Tolerance = defaultTolerance
	}
	root := math.Sqrt(float64(m.frame.rows * m.frame.cols))
	res, err := application.Run(ctx, &relative{solve.Wrap(it), root * m.contrast, root * min(m.mu, m.contrast)}, &s)
	if res == nil {
		return nil, err
	}
	if len(res.X) != len(start.X) { // a foreign method had no point, and is not solved
		res.X = slices.Clone(start.X)
	}
	x := res.X[:m.pixels()]
	res.Objective = m.objective(x)
	return &Result{Result: res, Image: mat.DenseCopyOf(m.inFrame(x))}, err
}

// Model returns the problem as package admm sees it, and the usual start, for
// warm starts and methods of your own. The first block is x, row by row.
//
// In a periodic problem the constraint is Dx − y = 0, where Dx holds all the
// differences to the right and then all those downwards. Otherwise x is a larger
// canvas, and y holds Dx/√2 and then Kx. The blocks hold workspace, so
// one model serves one run at a time.
func (p Problem) Model() (admm.Problem, admm.Point, error) {
	m, err := p.model()
	if err != nil {
		return admm.Problem{}, admm.Point{}, fmt.Errorf("deblur: %w", err)
	}
	problem, start := m.split()
	return problem, start, nil
}

// relative is a method whose residuals are measured in the given units.
type relative struct {
	solve.Wrapper
	primal, dual float64
}

func (r *relative) Report(s *solve.State) {
	if r.Wrapper.Report(s); math.IsInf(s.Residual, 1) {
		return // there is no answer yet
	}
	s.Primal, s.Dual = s.Primal/r.primal, s.Dual/r.dual
	s.Residual = max(s.Primal, s.Dual)
}
