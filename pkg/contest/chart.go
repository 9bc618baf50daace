package contest

import (
	"math"
	"slices"

	"github.com/contraction-methods/contraction/pkg/internal/check"
)

// Chart is the data of one plot. It has a curve for each entrant, in their order.
type Chart struct {
	Title, XLabel, YLabel string
	Curves                []Curve
}

// Curve is a list of points. They are finite, and X never falls.
type Curve struct {
	Name string
	X, Y []float64
}

// WorkCurves returns, for each case, the residual of every entrant against its cost.
// A run that failed has its curve as far as it got, which may be empty.
func (r *Results) WorkCurves(cost Cost) []Chart {
	charts := make([]Chart, len(r.Outcomes))
	for i, outcomes := range r.Outcomes {
		charts[i] = Chart{Title: r.Cases[i], XLabel: cost.String(), YLabel: "residual"}
		for j, o := range outcomes {
			curve := Curve{Name: r.Entrants[j]}
			for _, s := range o.History {
				if x := s.Cost(cost); check.IsFinite(x) && check.IsFinite(s.Residual) {
					curve.X, curve.Y = append(curve.X, x), append(curve.Y, s.Residual)
				}
			}
			charts[i].Curves = append(charts[i].Curves, curve)
		}
	}
	return charts
}

// Profile returns the performance profile of Dolan and Moré ("Benchmarking optimization
// software with performance profiles"). An entrant's curve at τ ≥ 1 is the share of all
// cases that it solved for at most τ times the least cost at which anyone solved them.
//
// So a failure never counts, entrants that tie all count at τ = 1, and where the least
// cost is zero, only those count who spent nothing.
//
// The curves are staircases: Y[k] holds from X[k] up to X[k+1], and the last one for all
// larger τ. They have the same X, which starts at 1 and lists every τ at which one rises.
func (r *Results) Profile(cost Cost) Chart {
	ratios := make([][]float64, len(r.Entrants)) // the finite ones of each entrant
	for _, outcomes := range r.Outcomes {
		least := math.Inf(1)
		for _, o := range outcomes {
			if o.Solved() {
				least = min(least, o.Cost(cost))
			}
		}
		for j, o := range outcomes {
			switch spent := o.Cost(cost); {
			case o.Solved() && spent == least:
				ratios[j] = append(ratios[j], 1)
			case o.Solved() && least > 0:
				ratios[j] = append(ratios[j], spent/least)
			}
		}
	}
	taus := append(slices.Concat(ratios...), 1)
	slices.Sort(taus)
	taus = slices.Compact(taus)

	chart := Chart{Title: "performance profile", XLabel: cost.String() + ", as a multiple of the best", YLabel: "share of cases solved"}
	for j, own := range ratios {
		slices.Sort(own)
		curve, within := Curve{Name: r.Entrants[j], X: slices.Clone(taus)}, 0
		for _, tau := range taus {
			for within < len(own) && own[within] <= tau {
				within++
			}
			curve.Y = append(curve.Y, float64(within)/float64(max(len(r.Outcomes), 1)))
		}
		chart.Curves = append(chart.Curves, curve)
	}
	return chart
}
