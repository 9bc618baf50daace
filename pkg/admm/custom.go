package admm

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/internal/check"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// Custom is a splitting method of your own (lecture 24): a prediction, the
// matrix Q that you have derived for it, and a correction matrix M.
//
// Q and M are n×n and act on v, the last n of (u₁, …, uₘ, λ), each entry
// standing for that multiple of the identity. The blocks before those are
// intermediate. The method claims, and its certificate checks, that
//
//	(ṽ − v*)ᵀQ·dv ≥ 0                             ("prediction")
//	v⁺ = v − M·dv  gains ‖dv‖²_G in ‖v − v*‖²_H   ("contraction")
//
// with the H and G of [certify.Matrices]. The residuals are computed from the
// subproblems themselves, so a wrong design is never called solved wrongly.
//
// Linearizing a block changes neither Q nor M. Its xᵢ joins v, and moves as uᵢ does:
// xᵢ⁺ = xᵢ − μᵢ·dxᵢ, where μᵢ is the block's diagonal entry of M, or 1 if M leaves the
// block out. The rest of that row of M must be zero. With Rᵢ = rᵢI − βAᵢᵀAᵢ, the
// matrices Q, H and G then have the further diagonal blocks Rᵢ, Rᵢ/μᵢ and (2 − μᵢ)Rᵢ.
type Custom struct {
	// Name is the method's name in results and legends. Empty means "custom".
	Name string

	// Beta is the penalty β. Zero means 1. It is fixed, since Q and M hold it.
	Beta float64

	// Predict computes the predictor by calling w.Minimize for every block, and
	// w.UpdateMultiplier.
	Predict func(w *Iterator)

	// Proximal, if not nil, has a τᵢ > −1 for each block, and adds
	// (τᵢβ/2)‖Aᵢx − uᵢ‖² to its subproblem.
	Proximal []float64

	// Q and M are the prediction and the correction matrix.
	Q, M mat.Matrix

	// Gamma, in (0, 2), replaces the unit step along M·dv by the computed one,
	// γ·dvᵀQ·dv/‖M·dv‖²_H. Then Qᵀ + Q may be positive definite in place of G.
	Gamma float64

	// Unchecked runs a design that the matrices do not guarantee, and allows
	// γ ≥ 2. Without it H and G must be at least semidefinite.
	Unchecked bool

	// Linearized lists the blocks for which w.Minimize takes one prox step in place of
	// solving the subproblem.
	Linearized []LinearizedBlock

	// Certificate, if not nil, states a theorem of your own, such as a certify.Lyapunov
	// built on [Iterator.Distance]. It takes the place of "contraction", so unless Gamma
	// is set, H, G and the Rᵢ may be indefinite. "prediction" is still claimed at each
	// step that the theorem covers.
	Certificate func(w *Iterator, solution certify.Solution) certify.Certificate
}

// LinearizedBlock is a block of a [Custom] method that needs only the prox of its θ. The
// penalty term is replaced by its tangent at xᵢ plus (r/2)‖· − xᵢ‖², as in [Linearized].
// If the block has a Proximal term, read (1 + τᵢ)β for β here and in Rᵢ.
type LinearizedBlock struct {
	// Block is the block's index, counted from zero.
	Block int

	// Tau sets r = τβ‖AᵀA‖, with τ ≥ 1. Zero means 1.01.
	Tau float64

	// R, in place of Tau, is r itself. It must be at least β‖AᵀA‖.
	R float64
}

// Start implements [Method].
func (m Custom) Start(p Problem, start Point) (solve.Iterator, error) {
	verdict, err := certify.Matrices(m.Q, m.M)
	if err != nil {
		return nil, errors.Join(errors.New("the method's matrices are unusable"), err)
	}
	n, _ := m.Q.Dims()
	c := &matrices{q: mat.DenseCopyOf(m.Q), m: mat.DenseCopyOf(m.M), h: verdict.H, first: len(p.Blocks) + 1 - n}
	unchecked := m.Unchecked || m.Certificate != nil && m.Gamma == 0
	linearized, errLinearized := m.linearizations(c, len(p.Blocks), unchecked)
	s := scheme{
		name: cmp.Or(m.Name, "custom"), beta: m.Beta, fixed: true, custom: true,
		predict: m.Predict, intermediate: c.first, proximal: slices.Clone(m.Proximal), linearized: linearized,
		correction: c, step: step{alpha: 1}, recomputeImages: m.Gamma != 0,
		claims: c.prediction, certificate: m.Certificate,
	}
	var errGamma error
	if m.Gamma != 0 {
		s.step, errGamma = step{gamma: m.Gamma}, check.Below("Gamma", m.Gamma, 2, m.Unchecked)
	}
	return s.start(p, start, m.checkSizes(len(p.Blocks), n), errGamma, m.checkGuarantee(verdict, unchecked), errLinearized)
}

// checkSizes checks the method against a problem of so many blocks.
func (m Custom) checkSizes(blocks, n int) error {
	switch {
	case m.Predict == nil:
		return errors.New("the method has no Predict")
	case n > blocks+1:
		return fmt.Errorf("Q and M are %d×%d; with %d blocks they can be at most %d×%d", n, n, blocks, blocks+1, blocks+1) //nolint:staticcheck // it starts with a name
	case m.Proximal == nil:
		return nil
	}
	if i := slices.IndexFunc(m.Proximal, func(tau float64) bool { return tau <= -1 }); i >= 0 {
		return fmt.Errorf("Proximal[%d] is %v; it must be above −1", i, m.Proximal[i]) //nolint:staticcheck // it starts with a name
	}
	return check.Vector("Proximal", m.Proximal, blocks)
}

// checkGuarantee rejects a design without a guarantee. One without an H cannot be run.
func (m Custom) checkGuarantee(v *certify.Verdict, unchecked bool) error {
	repaired := m.Gamma != 0 && v.Symmetric && v.SignH != certify.Indefinite && v.SignQ == certify.Definite
	switch {
	case v.H == nil:
		return v.Err()
	case v.Holds() || repaired || unchecked:
		return nil
	}
	return fmt.Errorf("%w, so nothing is guaranteed (set Unchecked to run it anyway)", v.Err())
}

// linearizations checks the list Linearized, and returns each block's rule for r.
func (m Custom) linearizations(c *matrices, blocks int, unchecked bool) (map[int]linearization, error) {
	rules := map[int]linearization{}
	for k, l := range m.Linearized {
		rule, errTau := newLinearization(l.Tau, false, unchecked)
		rule.given, rule.verify = l.R, l.R != 0 && !unchecked
		var err error
		switch _, seen := rules[l.Block]; {
		case l.Block < 0 || l.Block >= blocks:
			err = fmt.Errorf("there is no block %d; the blocks are 0 to %d", l.Block, blocks-1)
		case seen:
			err = fmt.Errorf("block %d is listed twice", l.Block)
		case l.Tau != 0 && l.R != 0:
			err = errors.New("both Tau and R are set; give one of them")
		default:
			err = cmp.Or(errTau, check.Nonnegative("R", l.R), m.checkRow(c, l.Block, unchecked))
		}
		if err != nil {
			return nil, fmt.Errorf("in Linearized[%d]: %w", k, err)
		}
		rules[l.Block] = rule
	}
	return rules, nil
}

// checkRow rejects a row of M that cannot move a linearized block, or moves it too far.
func (m Custom) checkRow(c *matrices, block int, unchecked bool) error {
	row := block - c.first
	if row < 0 {
		return nil
	}
	for j, entry := range c.m.RawRowView(row) {
		if j != row && entry != 0 {
			return fmt.Errorf("entry (%d, %d) of M is %v; the row of a linearized block must be zero off the diagonal", row, j, entry)
		}
	}
	if mu := c.mu(block); !unchecked && (mu <= 0 || mu > 2 && m.Gamma == 0) {
		return fmt.Errorf("entry (%d, %d) of M is %v; for a linearized block it must be in (0, 2] (set Unchecked to run it anyway)", row, row, mu)
	}
	return nil
}
