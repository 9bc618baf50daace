package admm

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/contraction-methods/contraction/pkg/internal/foreign"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// Method is a splitting method, with its parameters.
type Method interface {
	// Start checks the problem, the starting point and the parameters, and
	// returns the method ready for its first step. It changes none of them.
	Start(p Problem, start Point) (solve.Iterator, error)
}

// Point is a point with its multipliers, as a result holds them. X has the
// blocks end to end. A nil slice is zero.
type Point = solve.Point

// Solve runs a method from start. Point{} is the origin, and nil settings
// are the defaults. A nil method is [BackSubstitution] if every subproblem can
// be solved exactly, [LinearizedProximalPoint] if the first of two cannot, and
// otherwise [LinearizedBackSubstitution].
//
// An error means bad input. A run that merely ends unsolved says so in the
// result's Status. A panic in a block reaches the caller's goroutine.
func Solve(ctx context.Context, p Problem, start Point, settings *solve.Settings, method Method) (*solve.Result, error) {
	it, err := p.Start(start, method)
	if err != nil {
		return nil, fmt.Errorf("admm: %w", err)
	}
	result, err := solve.Run(ctx, it, settings)
	if result != nil && result.Status != solve.Diverged && (!p.TraceObjective || math.IsNaN(result.Objective)) {
		if objective := p.Objective(result.X); !math.IsNaN(objective) {
			result.Objective = objective
		}
		result.Calls.Function++
	}
	return result, err
}

// Start is [Solve] without the loop: it returns the method ready for solve.Run.
//
// Whoever wrote the method, the residuals in its reports are computed here, from the X
// and the Multipliers that it reports; see [Iterator.Measure]. A method with an iterator
// of its own is given a start without nil slices. Its calls are counted here too where
// that changes no type: those of a block's Solve, a prox.Func and a linop.Func. For other
// parts its own count is taken.
func (p Problem) Start(start Point, method solve.Method[Problem, Point]) (solve.Measured, error) {
	if method == nil {
		method = automatic{}
	}
	return foreign.StartMeasured(method, p, start, p.startForeign)
}

// automatic chooses by what the blocks can do.
type automatic struct{}

func (automatic) Start(p Problem, start Point) (solve.Iterator, error) {
	o, err := p.probedOracles()
	if err != nil {
		return nil, err
	}
	switch {
	case !slices.ContainsFunc(o.blocks, func(b *block) bool { return !b.exact() }):
		return BackSubstitution{}.Start(p, start)
	case len(o.blocks) == 2 && o.blocks[1].exact():
		return LinearizedProximalPoint{}.Start(p, start)
	}
	return LinearizedBackSubstitution{}.Start(p, start)
}
