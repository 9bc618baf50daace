package lasso

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/extrapolation"
)

// sweepsPerExtrapolation is the number of sweeps that an extrapolation is made from.
const sweepsPerExtrapolation = 5

// sweepHistory records the sweeps as a map T of the set's coordinates.
type sweepHistory struct {
	changes            *extrapolation.History
	points             int       // recorded since the last extrapolation
	t, lastT, g, lastG []float64 // after the latest two sweeps: the point, and the move to it
	change             []float64 // of Az
}

func newSweepHistory(rows, cols int) sweepHistory {
	h := sweepHistory{changes: extrapolation.NewHistory(sweepsPerExtrapolation-1, cols), change: make([]float64, rows)}
	for _, v := range []*[]float64{&h.t, &h.lastT, &h.g, &h.lastG} {
		*v = make([]float64, cols)
	}
	return h
}

func (h *sweepHistory) clear() {
	h.points = 0
	h.changes.Clear()
}

// record takes z after a sweep. Once it has enough points it starts afresh, and
// returns the move to the extrapolated point if there is one. Otherwise it returns nil.
func (h *sweepHistory) record(z []float64, set []int) (move []float64) {
	h.t, h.lastT, h.g, h.lastG = h.lastT[:len(set)], h.t[:len(set)], h.lastG[:len(set)], h.g[:len(set)]
	for k, j := range set {
		h.t[k], h.g[k] = z[j], z[j]-h.lastT[k]
	}
	if h.points++; h.points >= 3 { // two moves, and so one change
		h.changes.Add(h.t, h.lastT, h.g, h.lastG)
	}
	if h.points <= sweepsPerExtrapolation {
		return nil
	}
	defer h.clear()
	move = h.lastT
	if clear(move); !h.changes.Extrapolate(move, h.g) {
		return nil
	}
	return move
}

// extrapolate records a sweep, and after every few takes Anderson's step if that
// lowers the objective (Bertrand and Massias, "Anderson acceleration of coordinate
// descent"). Sweeps alone are slow when the columns are correlated.
func (w *workingSet) extrapolate() {
	h := &w.history
	move := h.record(w.z, w.set)
	if move == nil {
		return
	}
	var increase float64 // summed from differences, since the two objectives nearly agree
	clear(h.change)
	for k, j := range w.set {
		if move[k] != 0 {
			w.add(h.change, move[k], j)
			increase += w.kappa * w.w[j] * (math.Abs(w.z[j]+move[k]) - math.Abs(w.z[j]))
		}
	}
	if increase += floats.Dot(h.change, w.azMinusB) + floats.Dot(h.change, h.change)/2; increase < 0 {
		floats.Add(w.azMinusB, h.change)
		for k, j := range w.set {
			w.z[j] += move[k]
		}
	}
}
