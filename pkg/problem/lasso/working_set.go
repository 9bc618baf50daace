package lasso

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/solve"
)

const (
	// A stage is solved when no slope is above stageTolerance times its weight, and then
	// the weight is multiplied by a reduction. Smaller factors let in columns that
	// take long to leave if they are correlated, so only the first is small.
	stageTolerance, firstReduction, laterReduction = 1.5, 0.1, 0.25

	// A column may join the set once its slope is this share of its weight.
	admissionRatio = 0.8

	// minAdmitted columns may join at once, or as many as are in use if that is more.
	minAdmitted = 200

	// maxSweeps bounds the work between two evaluations of the whole problem.
	maxSweeps = 100
)

// workingSet spends its time on the few columns that matter. An iteration takes
// those in use and those with the steepest slopes, and sweeps over them with the
// proximal gradient step of one coordinate, which is exact for a column of length 1:
//
//	zⱼ⁺ = shrink(zⱼ − aⱼᵀ(Az − b), κwⱼ).
//
// Each such step lowers the objective with the weights κw by at least
// ½(zⱼ⁺ − zⱼ)². The factor κ falls to 1 in stages, as in gradient.Continuation.
// One product with Aᵀ then gives the slopes of all columns, and so the gap of the
// whole problem.
//
// Sources: Friedman, Hastie and Tibshirani, "Regularization paths for generalized
// linear models via coordinate descent"; Massias, Gramfort and Salmon, "Celer: a
// fast solver for the Lasso with dual extrapolation".
type workingSet struct {
	*objective
	columns
	z, g      []float64
	azMinusB  []float64
	set       []int
	ratios    []float64 // workspace of selectColumns
	kappa     float64
	reduction float64 // the factor that ends this stage
	gain      float64 // that the latest iteration guarantees
	residual  float64
	history   sweepHistory
	calls     solve.Calls
}

func newWorkingSet(o *objective, a columns, z []float64) *workingSet {
	m, n := o.a.Dims()
	w := &workingSet{
		objective: o, columns: a, z: z, reduction: firstReduction, g: make([]float64, n), azMinusB: make([]float64, m),
		set: make([]int, 0, n), ratios: make([]float64, 0, n), history: newSweepHistory(m, n),
	}
	for j, v := range z {
		if v != 0 {
			w.set = append(w.set, j)
		}
	}
	if w.load(w.set); len(w.set) == 0 {
		floats.ScaleTo(w.azMinusB, -1/o.normB, o.b)
		copy(w.g, o.c)
		w.residual = o.measure(z, w.g)
	} else {
		w.Correct()
	}
	largestRatio, _ := w.optimality()
	w.kappa = min(max(largestRatio, 1), longest)
	return w
}

// optimality returns the largest |gⱼ|/wⱼ, and the largest distance from −gⱼ/wⱼ to
// the subdifferential of |zⱼ|, which is zero at a solution.
func (w *workingSet) optimality() (largestRatio, violation float64) {
	for j, g := range w.g {
		weight := w.w[j]
		if math.Abs(g) > largestRatio*weight {
			largestRatio = math.Abs(g) / weight
		}
		if z := w.z[j]; z != 0 {
			violation = max(violation, math.Abs(g/weight+math.Copysign(1, z)))
		}
	}
	return largestRatio, max(violation, largestRatio-1)
}

func (w *workingSet) Predict(ctx context.Context) error {
	largestRatio, violation := w.optimality()
	if largestRatio <= stageTolerance*w.kappa {
		if w.kappa *= w.reduction; w.kappa < 3 { // a stage so near the last does not pay
			w.kappa = 1
		}
		w.reduction = laterReduction
	}
	// While the set or the weights are still to change, a rough answer will do.
	accuracy := 0.02 * w.kappa
	if complete := w.selectColumns(); complete && w.kappa == 1 {
		accuracy = min(accuracy, 0.003*violation)
	}
	w.gain = 0
	w.history.clear()
	for sweeps := 1; sweeps <= maxSweeps; sweeps++ {
		// Sweeps that cost less than a product with Aᵀ may as well go on: the set could be right.
		cheap := accuracy < 0.02 && sweeps*len(w.set) < len(w.z)
		if move := w.sweep(); move <= accuracy && (!cheap || move <= 1e-5*accuracy) || ctx.Err() != nil {
			break
		}
		w.extrapolate()
	}
	if w.gain == 0 && w.kappa == 1 {
		return solve.ErrStalled
	}
	return nil
}

// selectColumns renews the set, and reports whether it holds every column whose zⱼ is not optimal.
func (w *workingSet) selectColumns() (complete bool) {
	used, least, ratios := 0, admissionRatio*w.kappa, w.ratios
	for j, g := range w.g {
		if w.z[j] != 0 {
			used++
		} else if math.Abs(g) > least*w.w[j] {
			ratios = append(ratios, math.Abs(g)/w.w[j])
		}
	}
	if admitted := max(used, minAdmitted, len(w.z)/50); len(ratios) > admitted {
		least = aboutLargest(ratios, admitted)
	}
	w.set = w.set[:0]
	for j, g := range w.g {
		if w.z[j] != 0 || math.Abs(g)/w.w[j] >= least { // a zero column gives NaN
			w.set = append(w.set, j)
		}
	}
	w.load(w.set)
	return least <= w.kappa
}

// aboutLargest returns about the kth largest of the values, which it overwrites. For a
// large k it sorts only a sample, since any number of columns near k will do.
func aboutLargest(values []float64, k int) float64 {
	interval, sample := 1+k/250, values[:0]
	for i := 0; i < len(values); i += interval {
		sample = append(sample, values[i])
	}
	slices.Sort(sample)
	return sample[len(sample)-k/interval]
}

// sweep steps in each coordinate of the set, and returns the largest move relative to wⱼ.
func (w *workingSet) sweep() (largest float64) {
	w.calls.Prox++
	for _, j := range w.set {
		v, threshold, next := w.z[j]-w.dot(j, w.azMinusB), w.kappa*w.w[j], 0.0
		if math.Abs(v) > threshold {
			next = v - math.Copysign(threshold, v)
		}
		if move := next - w.z[j]; move != 0 {
			w.add(w.azMinusB, move, j)
			w.z[j], w.gain, largest = next, w.gain+move*move/2, max(largest, math.Abs(move)/w.w[j])
		}
	}
	return largest
}

// Correct computes Az − b afresh, free of the sweeps' rounding, and every slope.
func (w *workingSet) Correct() {
	floats.ScaleTo(w.azMinusB, -1/w.normB, w.b)
	for _, j := range w.set {
		if w.z[j] != 0 {
			w.add(w.azMinusB, w.z[j], j)
		}
	}
	w.calls.Operator++
	w.a.ApplyT(w.g, w.azMinusB)
	floats.Mul(w.g, w.inverse)
	w.residual = w.measure(w.z, w.g)
}

// fit returns ½‖Az − b‖².
func (w *workingSet) fit() float64 { return floats.Dot(w.azMinusB, w.azMinusB) / 2 }

func (w *workingSet) Report(s *solve.State) {
	s.Method, s.X, s.Calls = "working sets", w.z, w.calls
	s.Residual, s.Objective = w.residual, w.value-w.constant
}

// Certificate claims that each iteration lowers the objective of its own stage. That holds
// for every κ, and makes no use of the solution.
func (w *workingSet) Certificate(certify.Solution) certify.Certificate {
	parts := func() (f, h float64) { return w.fit(), w.w.Value(w.z) }
	f, h := parts()
	return func() []certify.Inequality {
		before := f + w.kappa*h
		f, h = parts()
		return []certify.Inequality{certify.Contraction("descent", before, f+w.kappa*h, w.gain)}
	}
}
