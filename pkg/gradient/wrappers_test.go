package gradient_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/gradient"
	"github.com/contraction-methods/contraction/pkg/prox"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/stepsize"
)

func TestWrappersWorkOnEveryMethod(t *testing.T) {
	type method = gradient.Method
	for _, c := range []struct {
		name      string
		wrap      func(method) method
		tolerance float64
	}{
		{"average", func(m method) method { return solve.WithAverage(m) }, 0.2},
		{"Anderson", func(m method) method { return solve.WithAnderson(m, 0) }, 1e-7},
		{"restarts", func(m method) method { return solve.WithRestarts(m, 0) }, 1e-7},
		{"restarted average", func(m method) method { return solve.WithRestarts(solve.WithAverage(m), 0) }, 1e-3},
		{"restarted Anderson", func(m method) method { return solve.WithRestarts(solve.WithAnderson(m, 3), 0) }, 1e-7},
		{"averaged Anderson", func(m method) method { return solve.WithAverage(solve.WithAnderson(m, 3)) }, 0.2},
	} {
		for h := range sparse + 1 {
			for _, quadratic := range []bool{false, true} {
				p, star := planted(9, 6, h, quadratic)
				methods := append(methodsFor(h, quadratic), heavyBall(0.01, 0.5))
				if h != sparse {
					methods = append(methods, hybrids...)
				}
				if !quadratic {
					methods = append(methods, plain)
				}
				for _, m := range methods {
					if staged, ok := m.(gradient.Continuation); ok && c.name == "restarted average" {
						staged.Weight = 0 // as its comment asks
						m = staged
					}
					record, s := certify.New(certify.Solution{X: star}), solve.Settings{Tolerance: c.tolerance, MaxIterations: 50000}
					if _, foreign := m.(startFunc); !foreign {
						s.Observers = []solve.Observer{record}
					}
					r := run(t, p, filled(6, 4), s, c.wrap(m))
					want, _ := p.Residual(r.X)
					if r.Status != solve.Solved || want > r.Residual || !floats.EqualApprox(r.X, star, 10*c.tolerance) || record.Violation != nil {
						t.Errorf("%s of %T, h %d, quadratic %v: %v, true residual %g, %v", c.name, m, h, quadratic, r, want, record)
					}
				}
			}
		}
	}
}

func TestAndersonDoesNotMakeMomentumDiverge(t *testing.T) {
	for seed := range uint64(8) {
		p, star := planted(seed, 10, sparse, seed%2 == 0)
		for _, m := range []gradient.Method{gradient.FISTA{}, gradient.Accelerated{}} {
			for _, memory := range []int{1, 3} {
				if r := run(t, p, filled(10, 4), solve.Settings{MaxIterations: 2000}, solve.WithAnderson(m, memory)); !floats.EqualApprox(r.X, star, 1e-5) {
					t.Errorf("seed %d, memory %d: %v", seed, memory, r)
				}
			}
		}
	}
}

func TestAndersonSolvesWhatThePlainMethodSolves(t *testing.T) {
	for seed := range uint64(12) {
		for h := range sparse + 1 {
			for _, quadratic := range []bool{false, true} {
				p, _ := planted(seed, 10, h, quadratic)
				for _, m := range append(methodsFor(h, quadratic), heavyBall(0.01, 0.5), heavyBall(0.002, 0.9)) {
					alone := run(t, p, filled(10, 4), solve.Settings{}, m)
					if alone.Status != solve.Solved {
						t.Fatalf("seed %d, h %d, quadratic %v: %v", seed, h, quadratic, alone)
					}
					for _, memory := range []int{1, 3, 10} {
						limit := solve.Settings{MaxIterations: 5*alone.Iterations + 200}
						if r := run(t, p, filled(10, 4), limit, solve.WithAnderson(m, memory)); r.Status != solve.Solved {
							t.Errorf("seed %d, h %d, quadratic %v, memory %d: %v; alone it takes %d steps", seed, h, quadratic, memory, r, alone.Iterations)
						}
					}
				}
			}
		}
	}
}

func TestFISTAsEnergyCanBeTakenUpInTheMiddleOfARun(t *testing.T) {
	p, star := planted(3, 10, sparse, true)
	var first, late certify.Certificate
	compare := solve.ObserverFunc(func(s *solve.Snapshot) error {
		if s.Iteration == 0 {
			first = certify.Of(s.Iterator, certify.Solution{X: star})
			return nil
		}
		want := first()[1]
		if late != nil {
			if got := late(); !got[0].Holds() || math.Abs(got[1].Gain-want.Gain) > 1e-10*want.Scale {
				t.Errorf("step %d: %+v, want %+v", s.Iteration, got, want)
			}
		}
		late = certify.Of(s.Iterator, certify.Solution{X: star})
		return nil
	})
	run(t, p, filled(10, 4), solve.Settings{MaxIterations: 20, Observers: []solve.Observer{compare}}, gradient.FISTA{})
}

// weightSpy is ‖x‖₁, and notes the longest step of its prox.
type weightSpy struct {
	prox.L1
	longest *float64
}

func (s weightSpy) Prox(dst, x []float64, t float64) {
	if t != 1 { // that is the residual's
		*s.longest = max(*s.longest, t)
	}
	s.L1.Prox(dst, x, t)
}

func TestContinuationLeavesItsEarlyStagesUncovered(t *testing.T) {
	const beta = 0.003
	p, star := planted(1, 10, sparse, false)
	var longest float64
	p.Penalty = weightSpy{prox.L1{Weight: 1}, &longest}
	descent := gradient.Custom{Step: stepsize.Fixed{Beta: beta}, Gain: func(*iterator) float64 { return 0 }}
	for _, m := range []gradient.Method{gradient.FISTA{Step: beta}, heavyBall(beta, 0.5), descent, startFunc(descent.Start)} {
		var heavier []int
		spy := solve.ObserverFunc(func(s *solve.Snapshot) error {
			if longest > beta {
				heavier = append(heavier, s.Iteration)
			}
			longest = 0
			return nil
		})
		record := certify.New(certify.Solution{X: star})
		r := run(t, p, filled(10, 4), solve.Settings{Observers: []solve.Observer{record, spy}}, gradient.Continuation{Method: m, Weight: 30})
		if r.Status != solve.Solved || !record.Holds() || len(heavier) < 2 || !slices.Equal(record.Uncovered, heavier) {
			t.Errorf("%v, %v; the steps with a heavier penalty are %v", r, record, heavier)
		}
	}
}
