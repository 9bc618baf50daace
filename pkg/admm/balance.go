package admm

// Residual balancing, from He, Yang and Wang, "Alternating direction method
// with self-adaptive penalty parameters for monotone variational inequalities".
// After the last change the theory of a fixed β applies.
const (
	imbalance  = 10
	maxChanges = 50
)

// adapt changes β and r between two steps, and reports whether it changed any.
func (w *Iterator) adapt() (changed bool) {
	if w.steps == 0 {
		return false
	}
	for _, b := range w.blocks {
		if b.linear != nil && b.linear.shrink() {
			changed = true
		}
	}
	if w.scheme.fixed || w.changes == maxChanges {
		return changed
	}
	primal, dual := w.primal, w.dual
	if w.scheme.balance != nil {
		primal, dual = w.scheme.balance(w)
	}
	var factor float64
	switch {
	case primal > imbalance*dual:
		factor = 2
	case dual > imbalance*primal:
		factor = 0.5
	default:
		return changed
	}
	if w.scheme.reset != nil {
		w.scheme.reset(w)
	}
	w.Beta *= factor
	w.changes++
	return true
}
