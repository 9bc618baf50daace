package pursuit_test

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/internal/ppatest"
	"github.com/contraction-methods/contraction/pkg/ppa"
	"github.com/contraction-methods/contraction/pkg/problem/pursuit"
	"github.com/contraction-methods/contraction/pkg/solve"
)

func TestBadMethodsAreNeverSolved(t *testing.T) {
	for _, unit := range []float64{1, 1e-9} {
		p, _ := pursuit.Random(10, 30, 2, 0, 1)
		floats.Scale(unit, p.B)
		ppatest.BadMethods(t, func(settings *solve.Settings, method ppa.Method) (*solve.Result, error) {
			return pursuit.Solve(t.Context(), p, ppa.Point{}, settings, method)
		})
	}
}

func TestForeignAndWrappedMethods(t *testing.T) {
	p, _ := pursuit.Random(30, 80, 4, 0.1, 1)
	want := run(t, p, ppa.Point{}, nil, nil)
	for _, method := range []ppa.Method{ppatest.Opaque(ppa.Relaxed{}), solve.WithRestarts(solve.WithAverage(ppa.Customized{}), 0)} {
		if res := run(t, p, ppa.Point{}, nil, method); res.Status != solve.Solved || !floats.EqualApprox(res.X, want.X, 1e-4) {
			t.Errorf("%v", res)
		}
	}
}

func TestTheStepAfterARestartIsUncovered(t *testing.T) {
	p, _ := pursuit.Random(30, 80, 4, 1e-3, 1)
	best := run(t, p, ppa.Point{}, &solve.Settings{Tolerance: 1e-12}, nil)
	record := certify.New(certify.Solution{X: best.X, Multipliers: best.Multipliers})
	run(t, p, ppa.Point{}, &solve.Settings{Tolerance: 1e-12, MaxIterations: 120, Observers: []solve.Observer{record}}, nil)
	if !record.Holds() || !slices.Equal(record.Uncovered, []int{51, 101}) {
		t.Errorf("%v: %v", record, record.Uncovered)
	}
}
