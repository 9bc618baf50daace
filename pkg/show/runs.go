package show

import (
	"cmp"
	"fmt"

	"github.com/contraction-methods/contraction/pkg/solve"
)

// Convergence plots the residual of each run against the iteration, on a
// logarithmic axis. The runs need Trace set in their solve.Settings. The legend
// shows Result.Method, which you may change first.
func Convergence(results ...*solve.Result) *Figure {
	return residuals("Convergence", "iteration", results, func(k int, _ solve.Calls) int { return k })
}

// Work is like [Convergence], but plots against the work done so far, which
// cost computes from the counts of calls.
func Work(xLabel string, cost func(solve.Calls) int, results ...*solve.Result) *Figure {
	if cost == nil {
		return new(Figure).fail("Work: the cost function is nil")
	}
	return residuals("Work", xLabel, results, func(_ int, calls solve.Calls) int { return cost(calls) })
}

func residuals(call, xLabel string, results []*solve.Result, position func(k int, calls solve.Calls) int) *Figure {
	f := Plot(xLabel, "residual").LogY()
	if len(results) == 0 {
		return f.fail("%s needs at least one result", call)
	}
	seen := map[string]int{}
	for i, r := range results {
		switch {
		case r == nil:
			return f.fail("%s: result %d is nil", call, i+1)
		case len(r.Trace) == 0:
			return f.fail("%s: result %d has no trace; set Trace in solve.Settings to record one", call, i+1)
		}
		x, y := make([]float64, len(r.Trace)), make([]float64, len(r.Trace))
		if err := guard(func() {
			for k, s := range r.Trace {
				x[k], y[k] = float64(position(k, s.Calls)), s.Residual
			}
		}); err != nil {
			return f.fail("%s: %w", call, err)
		}
		name := cmp.Or(r.Method, fmt.Sprintf("run %d", i+1))
		if seen[name]++; seen[name] > 1 {
			name = fmt.Sprintf("%s, run %d", name, seen[name])
		}
		f.Line(name, x, y).layers[i].isMethod = r.Method != ""
	}
	return f
}
