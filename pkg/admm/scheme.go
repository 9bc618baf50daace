package admm

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// scheme is everything in which one method differs from another.
type scheme struct {
	name   string
	blocks int // how many the method takes; zero for any number

	beta  float64
	fixed bool

	// predict computes the predictor with Minimize and UpdateMultiplier.
	predict func(w *Iterator)
	// custom says that predict is a user's, and may write into the iterator's fields.
	custom bool
	// intermediate is the number of leading blocks that the next prediction does not
	// depend on, unless they are linearized. They are not corrected.
	intermediate int
	// linearized has the blocks that take a prox step, each with its rule for r.
	linearized map[int]linearization
	proximal   []float64

	// recomputeImages sets uᵢ = Aᵢxᵢ after each correction of a linearized block. That is
	// needed if x moves in another direction than dx, or by a computed step.
	recomputeImages bool

	correction correction
	step       step

	// balance gives the two sizes that β is to keep near each other. Nil means
	// the primal and the dual residual.
	balance func(w *Iterator) (primal, dual float64)
	// reset, if not nil, resets the part of the point that D does not see. It is
	// called before a change of β, and after a computed step longer than 2.
	reset func(w *Iterator)
	// guarantee is the promised gain. Nil means 2αφ − α²N.
	guarantee func(w *Iterator) float64
	// claims starts the method's further claims, if it makes any.
	claims func(w *Iterator, a *distances) certify.Certificate
	// certificate, if not nil, takes the place of the claims about D.
	certificate func(w *Iterator, solution certify.Solution) certify.Certificate
	// ergodic says that the theorem of [Average] applies.
	ergodic bool
}

// correction is a direction, together with the norm in which it descends.
type correction interface {
	// direction returns φ and N. If the direction is not w.d itself, it calls
	// separateDirection and writes it into w.g.
	direction(w *Iterator) (phi, n float64)
	// distance returns D for the error e.
	distance(w *Iterator, e *vector) float64
}

// step is the length of a correction: alpha, or γφ/N if alpha is zero.
type step struct {
	alpha, gamma float64
	least, most  float64 // the proved range of φ/N; zero where there is no bound
}

// computed returns the step γφ/N.
func computed(gamma float64, unchecked bool) (step, error) {
	return step{gamma: gamma, least: 0.5}, check.Below("Gamma", gamma, 2, unchecked)
}

// constant returns the step α, for a correction that has φ ≥ N/2.
func constant(alpha float64, unchecked bool) (step, error) {
	if alpha > 1 && !unchecked {
		return step{}, fmt.Errorf("Alpha is %v; the method contracts for 0 < Alpha ≤ 1 (set Unchecked to run it anyway)", alpha) //nolint:staticcheck // it starts with a name
	}
	return step{alpha: alpha}, check.Positive("Alpha", alpha)
}

// constantOrComputed returns the constant step if alpha is given, and else the computed one.
func constantOrComputed(alpha, gamma float64, unchecked bool) (step, error) {
	switch {
	case alpha == 0:
		return computed(cmp.Or(gamma, defaultGamma), unchecked)
	case gamma != 0:
		return step{}, errors.New("both Alpha and Gamma are set; Alpha is a constant step, and Gamma scales the computed one")
	}
	return constant(alpha, unchecked)
}

const defaultGamma = 1.5

// start returns the method at the starting point. It reports the first of the errors in
// the problem, in β, in the method's own parameters (errs) and in the starting point.
func (s scheme) start(p Problem, start Point, errs ...error) (solve.Iterator, error) {
	s.beta = cmp.Or(s.beta, 1)
	o, err := p.probedOracles()
	if err := cmp.Or(err, check.Positive("Beta", s.beta), cmp.Or(errs...)); err != nil {
		return nil, err
	}
	if s.blocks != 0 && len(o.blocks) != s.blocks {
		return nil, fmt.Errorf("%s takes %d blocks, and the problem has %d; BackSubstitution and Parallel take any number",
			s.name, s.blocks, len(o.blocks))
	}
	for i, b := range o.blocks {
		if err := s.configure(i, b); err != nil {
			return nil, fmt.Errorf("in Blocks[%d]: %w", i, err)
		}
	}
	if err := o.checkPoint("start", start); err != nil {
		return nil, err
	}
	return newIterator(s, o, start), nil
}

// configure gives block i the subproblem that the method asks of it.
func (s scheme) configure(i int, b *block) error {
	if s.proximal != nil {
		b.proximal = s.proximal[i]
	}
	rule, linearized := s.linearized[i]
	switch {
	case !linearized && !b.exact():
		return fmt.Errorf("%s needs this block's exact subproblem, and AᵀA is not a multiple of the identity; "+
			"give Solve, or use a method that linearizes the block", s.name)
	case !linearized:
		return nil
	case b.theta == nil:
		return fmt.Errorf("%s needs this block's prox; give Theta", s.name)
	}
	return rule.attach(b, s.beta)
}
