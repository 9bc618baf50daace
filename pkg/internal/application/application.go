// Package application holds what the packages under problem share when they run a
// method inside a wrapper of their own.
package application

import (
	"context"
	"errors"
	"fmt"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// Run is solve.Run for a wrapper. Its observers see a certify.Certifier, as they do when
// a method runs alone.
func Run(ctx context.Context, it solve.Iterator, settings *solve.Settings) (*solve.Result, error) {
	return solve.Run(ctx, &certifier{solve.Wrap(it)}, settings)
}

type certifier struct{ solve.Wrapper }

func (c *certifier) Certificate(solution certify.Solution) certify.Certificate {
	return certify.Of(&c.Wrapper, solution)
}

// CheckVerdict returns the error of a method's prediction, on a problem that cannot be
// unbounded. A verdict that is known to be wrong becomes a plain error, so that it is not
// the run's status. The function feasible reports whether the problem is known to be so.
func CheckVerdict(pkg string, err error, feasible func() bool) error {
	switch {
	case errors.Is(err, solve.ErrUnbounded):
		return fmt.Errorf("%s: the method says %q, but no problem of this kind is unbounded", pkg, err.Error())
	case errors.Is(err, solve.ErrInfeasible) && feasible():
		return fmt.Errorf("%s: the method says %q, but the problem is feasible", pkg, err.Error())
	}
	return err
}
