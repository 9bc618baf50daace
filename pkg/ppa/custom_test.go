package ppa_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/internal/ppatest"
	"github.com/contraction-methods/contraction/pkg/ppa"
	"github.com/contraction-methods/contraction/pkg/prox"
	"github.com/contraction-methods/contraction/pkg/set"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/stepsize"
)

func square(v []float64) float64 { return floats.Dot(v, v) }

func product(w *ppa.Iterator, x []float64) []float64 {
	ax := make([]float64, len(w.Lambda))
	w.A(ax, x)
	return ax
}

var chambollePock = ppa.Custom{
	Name: "Chambolle–Pock",
	Predict: func(w *ppa.Iterator) error {
		w.PrimalStep(w.ATLambda())
		w.DualStep(w.Extrapolate(w.AX(), w.AXTilde()))
		return nil
	},
	Metric: func(w *ppa.Iterator, x, lambda []float64) float64 {
		return w.R*square(x) + 2*floats.Dot(lambda, product(w, x)) + w.S*square(lambda)
	},
}

// condatVu is for an L-Lipschitz Gradient, and needs (2−γ)(r − ‖A‖²/s) > L/2.
func condatVu(r, s, gamma, l float64) ppa.Custom {
	m := chambollePock
	m.Name, m.R, m.S, m.Gamma = "Condat–Vũ", r, s, gamma
	m.Gain = func(w *ppa.Iterator) float64 {
		return gamma*(2-gamma)*m.Metric(w, w.EX, w.ELambda) - gamma*l/2*square(w.EX)
	}
	return m
}

// indefiniteALM is the proximal augmented Lagrangian method for Ax = b with
// rs = τ‖AᵀA‖, which needs (2+γ)/4 < τ ≤ 1.
func indefiniteALM(b []float64, tau, gamma float64) ppa.Custom {
	return ppa.Custom{
		Product: tau,
		Predict: func(w *ppa.Iterator) error {
			w.DualStep(w.AX())
			w.PrimalStep(w.ATLambdaTilde())
			w.DualStep(w.AXTilde())
			return nil
		},
		Correct: func(w *ppa.Iterator) { copy(w.X, w.XTilde); floats.AddScaled(w.Lambda, -gamma, w.ELambda) },
		Certificate: func(w *ppa.Iterator, star certify.Solution) certify.Certificate {
			r0 := func(x []float64) float64 { return w.R*square(x) - tau*square(product(w, x))/w.S }
			return certify.Lyapunov{
				Value: func() float64 {
					return r0(plus(w.X, -1, star.X)) + (1-tau)*certify.SquaredDistance(w.AX(), b)/w.S + w.S*certify.SquaredDistance(w.Lambda, star.Multipliers)/gamma
				},
				Gain: func() float64 {
					rho := plus(w.AX(), -1, b)
					return r0(w.EX) + ((4*tau-2-gamma)*square(rho)+(1-tau)*square(plus(product(w, w.EX), 2, rho)))/w.S
				},
			}.Certificate()
		},
	}
}

// largeStepPDHG is Chambolle–Pock with rs = τ‖AᵀA‖, which needs ¾ < τ ≤ 1.
func largeStepPDHG(tau float64) ppa.Custom {
	return ppa.Custom{
		Product: tau, Predict: chambollePock.Predict,
		Certificate: func(w *ppa.Iterator, star certify.Solution) certify.Certificate {
			r0 := func(x []float64) float64 { return w.R*square(x) - tau*square(product(w, x))/w.S }
			shifted := func() []float64 { return plus(plus(w.Lambda, 1, w.ELambda), 1/w.S, product(w, w.EX)) }
			var before []float64
			return certify.Lyapunov{
				From: 2,
				Value: func() float64 {
					before = shifted()
					return w.R*certify.SquaredDistance(w.X, star.X) + w.S*certify.SquaredDistance(before, star.Multipliers) +
						(r0(w.EX)+(1-tau)*square(product(w, w.EX))/w.S)/2
				},
				Gain: func() float64 {
					ae := product(w, w.EX)
					return r0(w.EX) + (3*(tau-0.75)*square(ae)+square(plus(ae, 2*w.S, plus(before, -1, shifted())))/4)/w.S
				},
			}.Certificate()
		},
	}
}

// balancedALM is for Ax = b and any r > 0. It solves with S = AAᵀ/r + I, and needs no ‖A‖.
func balancedALM(a *mat.Dense, b []float64, r, gamma float64) ppa.Custom {
	s, step, factors := mat.NewSymDense(len(b), nil), mat.NewVecDense(len(b), nil), new(mat.Cholesky)
	s.SymRankK(mat.NewDiagDense(len(b), constant(len(b), 1)), 1/r, a)
	factors.Factorize(s)
	return ppa.Custom{
		R: r, S: 1, Gamma: gamma,
		Predict: func(w *ppa.Iterator) error {
			w.PrimalStep(w.ATLambda())
			err := factors.SolveVecTo(step, mat.NewVecDense(len(b), plus(w.Extrapolate(w.AX(), w.AXTilde()), -1, b)))
			floats.SubTo(w.LambdaTilde, w.Lambda, step.RawVector().Data)
			return err
		},
		Metric: func(w *ppa.Iterator, x, lambda []float64) float64 {
			return r*square(x) + 2*floats.Dot(lambda, product(w, x)) + floats.Dot(lambda, times(s, lambda))
		},
	}
}

// smooth moves the planted problem's term (μ/2)‖x‖² out of θ and into a Gradient.
func smooth(seed uint64, s set.Set, mu float64) planted {
	p := plant(seed, s, mu)
	p.Objective = p.Objective.(prox.PlusQuadratic).F
	p.Gradient = func(dst, x []float64) { floats.ScaleTo(dst, mu, x) }
	p.Value = func(x []float64) float64 { return mu * square(x) / 2 }
	return p
}

func TestPublishedMethodsWithTheirTheorems(t *testing.T) {
	equations, ball, curved := plant(1, nil, 0), plant(1, set.Ball{Radius: 2}, 0), smooth(1, set.Nonnegative{}, 20)
	n := equations.norm
	for name, c := range map[string]struct {
		p              planted
		method, broken ppa.Method
		products       int // in a step
	}{
		"Chambolle–Pock": {ball, chambollePock, ppa.Custom{Product: 0.3, Predict: chambollePock.Predict, Metric: chambollePock.Metric}, 2},
		"Condat–Vũ":      {curved, condatVu(n+10.1, n, 1, 20), condatVu(n/2, 3*n, 1, 20), 2},
		"indefinite ALM": {equations, indefiniteALM(equations.B, 0.88, 1.5), indefiniteALM(equations.B, 0.5, 1.5), 3},
		"PDHG with 4/3":  {ball, largeStepPDHG(0.76), largeStepPDHG(0.3), 2},
		"balanced ALM":   {equations, balancedALM(equations.a, equations.B, 5, 1.5), balancedALM(equations.a, equations.B, 5, 2.5), 2},
	} {
		t.Run(name, func(t *testing.T) {
			p := c.p
			p.Norm = p.norm
			settings := &solve.Settings{Tolerance: 1e-9, MaxIterations: 50_000}
			res := run(t, p.Problem, ppa.Point{}, settings, c.method)
			if res.Status != solve.Solved || apart(res.X, p.star.X) > 1e-6 {
				t.Errorf("%v, %g from the solution", res, apart(res.X, p.star.X))
			}
			if k := res.Iterations; res.Calls.Prox != k || res.Calls.Projection > k || res.Calls.Product > c.products*k+2 {
				t.Errorf("%d steps cost %+v", k, res.Calls)
			}
			record := certify.New(p.star)
			settings.Observers = []solve.Observer{record}
			watched := run(t, p.Problem, ppa.Point{}, settings, c.method)
			if !record.Holds() || len(record.Uncovered) > 1 || record.Series[0].Guaranteed[0] < 1e-3 {
				t.Error(record)
			}
			if watched.Calls.Product > res.Calls.Product || !slices.Equal(watched.X, res.X) {
				t.Errorf("the certificate changed the run: %+v against %+v", watched.Calls, res.Calls)
			}
			if record := certified(t, p.Problem, ppa.Point{}, p.star, c.broken); record.Violation == nil {
				t.Errorf("outside its range: %v", record)
			}
		})
	}
}

func TestASmoothTerm(t *testing.T) {
	p, whole := smooth(1, nil, 2), plant(1, nil, 2)
	method := condatVu(p.norm+1.1, p.norm, 1, 2)
	for _, method := range []ppa.Method{method, ppatest.Opaque(method)} {
		res := run(t, p.Problem, ppa.Point{}, &solve.Settings{Tolerance: 1e-9}, method)
		if whole.optimality(res.X, res.Multipliers) > 1e-8 || math.Abs(res.Objective-whole.Objective.Value(p.star.X)) > 1e-6 {
			t.Errorf("%v with the objective %v", res, res.Objective)
		}
		if res.Calls.Operator > 2*res.Iterations+1 || res.Calls.Operator < res.Iterations {
			t.Errorf("%d steps cost %+v", res.Iterations, res.Calls)
		}
	}
	whole.Gradient = p.Gradient
	for _, method := range methods {
		wantError(t, whole.Problem, ppa.Point{}, method, "has a Gradient")
	}
	p.Gradient = nil
	wantError(t, p.Problem, ppa.Point{}, method, "a Value but no Gradient")
}

func TestAnyStepRuleServesDualAscent(t *testing.T) {
	p := plant(1, set.Nonnegative{}, 2)
	for _, rule := range []stepsize.Rule{stepsize.RuleS{}, stepsize.Backtracking{}, stepsize.BarzilaiBorwein{}, stepsize.Fixed{Beta: 2 / p.norm / p.norm}} {
		res := run(t, p.Problem, ppa.Point{}, nil, ppa.Custom{
			Step:    rule,
			Init:    func(w *ppa.Iterator) error { w.PrimalStep(w.ATLambda()); copy(w.X, w.XTilde); return nil },
			Predict: func(w *ppa.Iterator) error { w.DualStep(w.AX()); w.PrimalStep(w.ATLambdaTilde()); return nil },
		})
		if res.Status != solve.Solved || p.optimality(res.X, res.Multipliers) > 1e-5 {
			t.Errorf("%T: %v", rule, res)
		}
	}
}

// A predictor made with Prox and Project is the same point, and pays for its residual.
func TestAPredictorMadeByHandHasTheNaturalResidual(t *testing.T) {
	p := plant(1, set.Nonnegative{}, 0)
	byHand := ppa.Custom{R: 12, S: 12, Memory: 1, Predict: func(w *ppa.Iterator) error {
		work := w.Memory[0]
		w.AT(work.X, w.Lambda)
		w.Prox(w.XTilde, plus(w.X, 1/w.R, work.X), 1/w.R)
		y := plus(plus(product(w, w.Extrapolate(w.X, w.XTilde)), -1, p.B), -w.S, w.Lambda)
		w.Project(work.Multipliers, y)
		floats.ScaleTo(w.LambdaTilde, 1/w.S, plus(work.Multipliers, -1, y))
		return nil
	}}
	res := run(t, p.Problem, ppa.Point{}, fewSteps(), byHand)
	want := run(t, p.Problem, ppa.Point{}, fewSteps(), ppa.Customized{R: 12, S: 12, Gamma: 1, PrimalFirst: true, Unchecked: true})
	if apart(res.X, want.X) > 1e-11 || math.Abs(res.Residual-p.optimality(res.X, res.Multipliers)) > 1e-12 {
		t.Errorf("%v, %g from the library's point; the natural residual is %g", res, apart(res.X, want.X), p.optimality(res.X, res.Multipliers))
	}
	if k := comparedSteps; res.Calls != (solve.Calls{Function: 1, Prox: 2 * k, Projection: 2 * k, Product: 4 * k}) {
		t.Errorf("%d steps cost %+v", k, res.Calls)
	}
}

// Each fault writes into something that the method is given, in each function that it has.
func TestNoFunctionOfACustomCorruptsTheResidual(t *testing.T) {
	for name, fault := range map[string]func(w *ppa.Iterator){
		"x̃":      func(w *ppa.Iterator) { w.XTilde[0]++ },
		"λ̃":      func(w *ppa.Iterator) { w.LambdaTilde[0]-- },
		"u and e": func(w *ppa.Iterator) { clear(w.X); clear(w.Lambda); clear(w.EX); clear(w.ELambda) },
		"products": func(w *ppa.Iterator) {
			clear(w.AX())
			clear(w.ATLambda())
			clear(w.AXTilde())
			clear(w.ATLambdaTilde())
			clear(w.ATE())
		},
		"r and s": func(w *ppa.Iterator) { w.R, w.S = 1e-9, 1e9 },
		"steps":   func(w *ppa.Iterator) { w.PrimalStep(constant(cols, 0)); w.DualStep(constant(rows, 9)) },
		"a report": func(w *ppa.Iterator) {
			var s solve.State
			w.Report(&s)
			s.X[0], s.Multipliers[0] = 5, -5
		},
		"cancellation": func(w *ppa.Iterator) {
			floats.AddConst(1e30, w.Lambda)
			w.ATLambda()
			w.LambdaTilde[0] += 100
			w.ATE()
			floats.AddConst(-1e30, w.Lambda)
		},
	} {
		late := func(w *ppa.Iterator) {
			if w.Steps >= 400 {
				fault(w)
			}
		}
		inPredict, inCheck, inCorrect, inGain := chambollePock, chambollePock, chambollePock, chambollePock
		inPredict.Predict = func(w *ppa.Iterator) error { defer late(w); return chambollePock.Predict(w) }
		inCheck.Check = func(w *ppa.Iterator) error { late(w); return nil }
		inCorrect.Correct = func(w *ppa.Iterator) { copy(w.X, w.XTilde); copy(w.Lambda, w.LambdaTilde); late(w) }
		inGain.Gain = func(w *ppa.Iterator) float64 { late(w); return 0 }
		for _, s := range sets {
			p := plant(1, s, 2)
			honest := solve.ObserverFunc(func(s *solve.Snapshot) error {
				if off := p.optimality(s.X, s.Multipliers); off > math.Sqrt(rows)*s.Residual+1e-12 {
					return fmt.Errorf("%s: the residual is %g at step %d, but the optimality conditions are off by %g", name, s.Residual, s.Iteration, off)
				}
				return nil
			})
			for _, method := range []ppa.Method{inPredict, inCheck, inCorrect, inGain} {
				run(t, p.Problem, ppa.Point{}, &solve.Settings{Tolerance: 1e-300, MaxIterations: 403, Observers: []solve.Observer{certify.New(p.star), honest}}, method)
			}
		}
	}
}

func TestMisuseIsNamed(t *testing.T) {
	p, step := plant(1, nil, 0).Problem, chambollePock.Predict
	does := func(f func(w *ppa.Iterator)) ppa.Custom {
		return ppa.Custom{Predict: func(w *ppa.Iterator) error { f(w); return step(w) }}
	}
	for want, method := range map[string]ppa.Custom{
		"no Predict":                      {},
		"the Memory is -1":                {Predict: step, Memory: -1},
		"Product is -1":                   {Predict: step, Product: -1},
		"Gamma is NaN":                    {Predict: step, Gamma: math.NaN()},
		"leave S and Product zero":        {Predict: step, S: 1, Step: stepsize.RuleS{}},
		"the Step is a nil":               {Predict: step, Step: (*stepsize.RuleS)(nil)},
		"S is 0":                          {Predict: step, Init: func(w *ppa.Iterator) error { w.S = 0; return nil }},
		"custom assigned to a vector":     {Predict: step, Correct: func(w *ppa.Iterator) { w.X = w.XTilde }},
		"assigned to a vector of w":       does(func(w *ppa.Iterator) { w.Lambda = nil }),
		"PrimalStep with R = 0":           does(func(w *ppa.Iterator) { w.R = 0 }),
		"PrimalStep with R = -1":          does(func(w *ppa.Iterator) { w.R = -1 }),
		"DualStep with S = NaN":           does(func(w *ppa.Iterator) { w.S = math.NaN() }),
		"Prox with t = 0":                 does(func(w *ppa.Iterator) { w.Prox(w.X, w.X, 0) }),
		"gave PrimalStep a vector of 20":  does(func(w *ppa.Iterator) { w.PrimalStep(w.Lambda) }),
		"gave DualStep a vector of 50":    does(func(w *ppa.Iterator) { w.DualStep(w.X) }),
		"gave Extrapolate a vector of 50": does(func(w *ppa.Iterator) { w.Extrapolate(w.Lambda, w.X) }),
		"gave A a vector of 0":            does(func(w *ppa.Iterator) { w.A(nil, w.X) }),
		"gave AT a vector of 50":          does(func(w *ppa.Iterator) { w.AT(w.XTilde, w.X) }),
		"gave Project a vector of 0":      does(func(w *ppa.Iterator) { w.Project(nil, nil) }),
	} {
		wantError(t, p, ppa.Point{}, method, want)
	}
}
