package methodtest_test

import (
	"slices"
	"testing"

	"github.com/contraction-methods/contraction/pkg/admm"
	"github.com/contraction-methods/contraction/pkg/gradient"
	"github.com/contraction-methods/contraction/pkg/methodtest"
	"github.com/contraction-methods/contraction/pkg/ppa"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/testset"
	"github.com/contraction-methods/contraction/pkg/vi"
)

// conforms checks a method, which must refuse just so many of the cases.
func conforms[P, S any](t *testing.T, cases []testset.Case[P, S], settings *solve.Settings, method solve.Method[P, S], refusals int, except ...methodtest.Property) {
	t.Helper()
	r := methodtest.Check(t.Context(), cases, settings, method).Except(except...)
	if r.Err() != nil || len(r.Refused) != refusals {
		t.Errorf("%T%+[1]v, with %d refusals expected:\n%v", method, refusals, r)
	}
}

// loose is the tolerance for methods that converge like 1/k.
var loose = &solve.Settings{Tolerance: 1e-2}

func TestMethodsOfVI(t *testing.T) {
	for _, d := range []vi.Direction{vi.D1, vi.D2} {
		conforms(t, nil, nil, vi.ProjectionContraction{Direction: d}, 0)
		conforms(t, nil, nil, vi.ProximalPoint{Direction: d}, 0)
		conforms(t, nil, nil, vi.LinearProjectionContraction{Direction: d}, 2) // the NCPs
	}
	conforms(t, nil, nil, vi.Extragradient{}, 0)
	conforms(t, nil, nil, testset.ForCase(func(c testset.VI) vi.Method {
		return vi.Extragradient{Beta: 0.9 / c.Lipschitz, Fixed: true}
	}), 0)
	conforms(t, nil, nil, testset.ForCase(func(c testset.VI) vi.Projection {
		return vi.Projection{Modulus: c.Modulus, Lipschitz: c.Lipschitz}
	}), 6) // the cases without a Modulus

	// An average must come within an absolute tolerance, so these cases have ‖M‖ near 1.
	unit := slices.Concat(testset.MatrixGames(6, 2, 1), testset.MixedVIs(12, 2, 1), testset.ConditionedLCPs(12, 2, 1, 20))
	conforms(t, unit, loose, vi.Ergodic{}, 0)
	conforms(t, unit, loose, solve.WithAverage(vi.Extragradient{}), 0)
	conforms(t, nil, nil, solve.WithAnderson(vi.Extragradient{}, 0), 0)
	conforms(t, nil, nil, solve.WithRestarts(vi.Extragradient{}, 20), 0, methodtest.Allocations)
}

// Of the eight cases, two have a box, two a penalty, and two are not quadratic.
func TestMethodsOfGradient(t *testing.T) {
	conforms(t, nil, nil, gradient.ProjectedGradient{}, 0)
	conforms(t, nil, nil, gradient.ProximalGradient{}, 0)
	conforms(t, nil, nil, gradient.FISTA{}, 0)
	conforms(t, nil, nil, gradient.FISTA{Restart: true, Backtrack: true}, 0)
	conforms(t, nil, nil, gradient.Accelerated{}, 0)
	conforms(t, nil, nil, gradient.Contraction{}, 2)
	conforms(t, nil, nil, gradient.QuadraticContraction{}, 4)
	conforms(t, nil, nil, gradient.SteepestDescent{}, 6)
	conforms(t, nil, nil, gradient.Continuation{}, 6)
	conforms(t, nil, loose, gradient.CQ{}, 2)
	conforms(t, nil, loose, gradient.CQ{Feasible: true}, 2)
	conforms(t, nil, loose, gradient.CKQ{}, 2)
}

func TestMethodsOfPPA(t *testing.T) {
	conforms(t, nil, nil, ppa.Customized{}, 0)
	conforms(t, nil, nil, ppa.Relaxed{}, 0)
	conforms(t, nil, nil, ppa.Linearized{}, 2) // it takes no inequalities
	conforms(t, nil, nil, ppa.AugmentedLagrangian{}, 0)
	conforms(t, nil, nil, ppa.DualAscent{}, 2) // basis pursuit is not strongly convex
}

func TestMethodsOfADMM(t *testing.T) {
	for _, m := range []admm.Method{admm.Classical{}, admm.YeYuan{}, admm.ProximalPoint{}, admm.Linearized{}, admm.LinearizedProximalPoint{}, admm.ThreeBlock{}} {
		conforms(t, nil, nil, m, 2) // the cases with another number of blocks
	}
	for _, m := range []admm.Method{admm.BackSubstitution{}, admm.LinearizedBackSubstitution{}, admm.Parallel{}} {
		conforms(t, nil, nil, m, 0)
	}
	conforms(t, nil, nil, admm.Direct{}, 0, methodtest.Certificate) // no theorem promises it a gain
}
