package application_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/gradient"
	"github.com/contraction-methods/contraction/pkg/ppa"
	"github.com/contraction-methods/contraction/pkg/problem/completion"
	"github.com/contraction-methods/contraction/pkg/problem/correlation"
	"github.com/contraction-methods/contraction/pkg/problem/deblur"
	"github.com/contraction-methods/contraction/pkg/problem/lasso"
	"github.com/contraction-methods/contraction/pkg/problem/lcp"
	"github.com/contraction-methods/contraction/pkg/problem/pursuit"
	"github.com/contraction-methods/contraction/pkg/problem/rpca"
	"github.com/contraction-methods/contraction/pkg/prox"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/vi"
)

func errorOf(_ any, err error) error { return err }

func TestObserversSeeACertifier(t *testing.T) {
	seen := errors.New("the iterator is a Certifier with a theorem")
	ctx, s := t.Context(), &solve.Settings{Observers: []solve.Observer{solve.ObserverFunc(func(s *solve.Snapshot) error {
		c, ok := s.Iterator.(certify.Certifier)
		if ok && c.Certificate(certify.Solution{X: s.X, Multipliers: s.Multipliers}) != nil {
			return seen
		}
		return errors.New("it is not")
	})}}
	a, b := mat.NewDense(2, 2, []float64{2, 1, 1, 3}), []float64{-1, -2}
	samples, _ := completion.Random(6, 6, 1, 25, 1)
	samples.Mu = 0
	for name, err := range map[string]error{
		"lcp":          errorOf(lcp.Solve(ctx, lcp.Problem{M: a, Q: b}, nil, s, nil)),
		"lasso":        errorOf(lasso.Solve(ctx, lasso.Problem{A: a, B: b, Mu: 0.1}, nil, s, nil)),
		"pursuit":      errorOf(pursuit.Solve(ctx, pursuit.Problem{A: a, B: b}, solve.Point{}, s, nil)),
		"correlation":  errorOf(correlation.Solve(ctx, correlation.Problem{C: a}, s, nil)),
		"rpca":         errorOf(rpca.Solve(ctx, rpca.Problem{M: a}, s, nil)),
		"deblur":       errorOf(deblur.Solve(ctx, deblur.Problem{Image: a, Kernel: mat.NewDense(1, 1, []float64{1}), Mu: 0.1}, s, nil)),
		"completion":   errorOf(completion.SolveExact(ctx, samples, s, nil)),
		"continuation": errorOf(gradient.Solve(ctx, gradient.Problem{H: a, C: b, Penalty: prox.L1{Weight: 0.1}}, nil, s, gradient.Continuation{})),
	} {
		if !errors.Is(err, seen) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

// claiming is a method that ends the run with a verdict at once.
type claiming[P, S any] struct{ verdict error }

func (m claiming[P, S]) Start(P, S) (solve.Iterator, error) { return m, nil }
func (m claiming[P, S]) Predict(context.Context) error      { return m.verdict }
func (claiming[P, S]) Correct()                             {}
func (claiming[P, S]) Report(*solve.State)                  {}

func TestOnlyAWrongVerdictIsRefused(t *testing.T) {
	ctx, singular := t.Context(), mat.NewDense(2, 2, []float64{1, -1, -1, 1})
	for name, run := range map[string]func(b []float64, verdict error) (*solve.Result, error){
		"lcp": func(b []float64, verdict error) (*solve.Result, error) {
			res, err := lcp.Solve(ctx, lcp.Problem{M: singular, Q: b}, nil, nil, claiming[vi.Problem, []float64]{verdict})
			return res.Result, err
		},
		"pursuit": func(b []float64, verdict error) (*solve.Result, error) {
			return pursuit.Solve(ctx, pursuit.Problem{A: singular, B: b}, solve.Point{}, nil, claiming[ppa.Problem, solve.Point]{verdict})
		},
		"correlation": func(b []float64, verdict error) (*solve.Result, error) {
			p, entry := correlation.Problem{C: singular, MinEigenvalue: 0.5}, 0.9*b[1] // the entry can be −0.5 at least
			p.Upper = mat.NewDense(2, 2, []float64{1, entry, entry, 1})
			res, err := correlation.Solve(ctx, p, nil, claiming[ppa.Problem, solve.Point]{verdict})
			return res.Result, err
		},
	} {
		for _, verdict := range []error{solve.ErrInfeasible, solve.ErrUnbounded} {
			if res, err := run([]float64{-1, 1}, verdict); res.Status != solve.Stalled || err == nil || !strings.Contains(err.Error(), "the method says") {
				t.Errorf("%s, feasible: %v, %v", name, res, err)
			}
		}
		if res, err := run([]float64{-1, -1}, solve.ErrInfeasible); res.Status != solve.Infeasible || err != nil {
			t.Errorf("%s, infeasible: %v, %v", name, res, err)
		}
	}
}
