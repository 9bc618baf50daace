package stepsize

import "github.com/contraction-methods/contraction/pkg/internal/check"

// Fixed keeps one step size, and accepts every prediction.
type Fixed struct {
	// Beta is β. It has no default.
	Beta float64
}

// Start implements [Rule].
func (r Fixed) Start(Trial) (*Search, error) {
	return &Search{Beta: r.Beta, Accept: func() bool { return true }}, check.Positive("Beta", r.Beta)
}
