package rpca

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/admm"
	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/internal/application"
	"github.com/contraction-methods/contraction/pkg/internal/finitejson"
	"github.com/contraction-methods/contraction/pkg/linop"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// Result is the outcome of a run. Its X holds the blocks of [Problem.Model], in
// the units of M.
type Result struct {
	*solve.Result
	Parts

	// Values are the singular values of LowRank above 10⁻¹⁰ times the largest,
	// in descending order. Noise can leave a few small ones beyond the true rank.
	Values []float64
}

// MarshalJSON writes the fields of solve.Result and then the others, with a matrix as a
// list of rows.
func (r Result) MarshalJSON() ([]byte, error) { return finitejson.Marshal(r) }

// Solve splits the matrix, starting from zero. Nil settings are the defaults, and
// a nil method is admm.BackSubstitution.
//
// The method runs on [Problem.Model], so neither its β nor the residuals depend on
// the data's units: the primal residual is ‖L + S + Z − M‖ over the root mean
// square of M's entries. There is one decomposition for each iteration. An error
// means bad input.
func Solve(ctx context.Context, p Problem, settings *solve.Settings, method admm.Method) (*Result, error) {
	return SolveFrom(ctx, p, solve.Point{}, settings, method)
}

// SolveFrom is [Solve] from a given start, such as the X and Multipliers of an earlier
// result. X is in the units of M, and a nil slice is zero.
func SolveFrom(ctx context.Context, p Problem, start solve.Point, settings *solve.Settings, method admm.Method) (*Result, error) {
	model, unit, err := p.Model()
	if err != nil {
		return nil, err
	}
	if method == nil {
		method = admm.BackSubstitution{}
	}
	it, err := model.Start(solve.Point{X: divided(start.X, unit), Multipliers: start.Multipliers}, method)
	if err != nil {
		return nil, fmt.Errorf("rpca: %w", err)
	}
	res, err := application.Run(ctx, &rescaled{solve.Wrap(it), unit, make([]float64, len(model.Blocks)*len(model.B))}, settings)
	if res == nil {
		return nil, err
	}

	rows, cols := p.M.Dims()
	parts := model.Split(res.X)
	r := &Result{Result: res, Parts: newParts(rows, cols)}
	for i, m := range []*mat.Dense{r.LowRank, r.Sparse, r.Noise}[:len(parts)] {
		copy(m.RawMatrix().Data, parts[i])
	}
	var svd linop.SVD
	svd.FactorizeValues(parts[0], rows, cols)
	floor := 1e-10 * svd.Values[0]
	r.Objective = floats.Sum(svd.Values) + model.Blocks[1].Theta.Value(parts[1])
	r.Values = slices.DeleteFunc(svd.Values, func(sigma float64) bool { return sigma <= floor || math.IsNaN(sigma) })
	return r, err
}

func newParts(rows, cols int) Parts {
	return Parts{mat.NewDense(rows, cols, nil), mat.NewDense(rows, cols, nil), mat.NewDense(rows, cols, nil)}
}

// rescaled is a method at work on the model, which reports in the data's units.
type rescaled struct {
	solve.Wrapper
	unit float64
	x    []float64
}

func (r *rescaled) Report(s *solve.State) {
	if r.Wrapper.Report(s); len(s.X) == len(r.x) { // otherwise a foreign method has no point, and is not solved
		floats.ScaleTo(r.x, r.unit, s.X)
	}
	s.X = r.x
}

// Convert implements certify.Converter.
func (r *rescaled) Convert(solution certify.Solution) certify.Solution {
	solution.X, solution.Objective = divided(solution.X, r.unit), solution.Objective/r.unit
	return solution
}

// divided returns x/unit, which is nil if x is.
func divided(x []float64, unit float64) []float64 {
	x = slices.Clone(x)
	for i := range x {
		x[i] /= unit
	}
	return x
}
