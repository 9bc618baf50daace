// Package stepsize holds the rules that choose a step size β: [Fixed], [RuleS],
// [Backtracking] and [BarzilaiBorwein]. Give one to the Step of a Custom method in
// package vi, gradient or ppa.
//
// The comments write u for the point, ũ for the prediction that β gives, and F
// for the operator or gradient.
package stepsize

import (
	"context"

	"github.com/contraction-methods/contraction/pkg/solve"
)

// Rule is a way to choose β, with its parameters.
type Rule interface {
	// Start checks the parameters, and returns the state of the rule for one run.
	Start(t Trial) (*Search, error)
}

// Trial is what a rule may ask about the latest prediction. A question may cost a
// call of F. One that the problem cannot answer is nil.
type Trial struct {
	// Ratio returns ρ = β‖F(u) − F(ũ)‖/‖u − ũ‖, or the method's own version of it.
	Ratio func() float64

	// Passes reports whether the prediction passes the problem's test of a step.
	Passes func() bool

	// Secant returns sᵀs, sᵀy and yᵀy, where s = u − ũ and y = F(u) − F(ũ).
	Secant func() (ss, sy, yy float64)
}

// Search is a rule at work in one run.
type Search struct {
	// Beta is the step size to try next.
	Beta float64

	// Accept reports whether the prediction just made with Beta stands. Either
	// way it sets Beta for the next prediction.
	Accept func() bool
}

const (
	leastBeta = 1e-300 // ends a search that no step size satisfies
	mostBeta  = 1e30   // keeps a step that may grow finite where F is flat
)

// Find calls predict with one β after another until the rule accepts. It returns
// predict's error, the context's, or solve.ErrStalled if β shrinks to nothing.
func (s *Search) Find(ctx context.Context, predict func(beta float64) error) error {
	for ctx.Err() == nil {
		if !(s.Beta >= leastBeta) {
			return solve.ErrStalled
		}
		if err := predict(s.Beta); err != nil || s.Accept() {
			return err
		}
	}
	return ctx.Err()
}
