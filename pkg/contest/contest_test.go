package contest_test

import (
	"context"
	"errors"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/admm"
	"github.com/contraction-methods/contraction/pkg/contest"
	"github.com/contraction-methods/contraction/pkg/gradient"
	"github.com/contraction-methods/contraction/pkg/ppa"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/stepsize"
	"github.com/contraction-methods/contraction/pkg/testset"
	"github.com/contraction-methods/contraction/pkg/vi"
)

func race[P, S any](t *testing.T, cases []testset.Case[P, S], s *solve.Settings, entrants ...solve.Method[P, S]) *contest.Results {
	t.Helper()
	r, err := contest.Run(t.Context(), cases, s, entrants...)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// byHand is a method that is not built on vi.Custom. It claims a zero residual and no calls.
type byHand struct {
	step, report func(p vi.Problem, u []float64)
	p            vi.Problem
	u            []float64
}

func (m byHand) Start(p vi.Problem, start []float64) (solve.Iterator, error) {
	m.p, m.u = p, start
	return &m, nil
}

func (*byHand) Predict(context.Context) error { return nil }

func (m *byHand) Correct() {
	if m.step != nil {
		m.step(m.p, m.u)
	}
}

func (m *byHand) Report(s *solve.State) {
	if m.report != nil {
		m.report(m.p, m.u)
	}
	s.X, s.Residual, s.Calls = m.u, 0, solve.Calls{}
}

// projectionStep takes one product with M and one projection.
func projectionStep(p vi.Problem, u []float64) {
	f := make([]float64, len(u))
	p.M.(interface{ Apply(dst, x []float64) }).Apply(f, u)
	floats.Add(f, p.Q)
	p.Set.Project(u, floats.AddScaledTo(u, u, -0.3, f))
}

// popov calls F once a step, at its predictor.
func popov(answerPredictor bool) solve.Method[vi.Problem, []float64] {
	return testset.ForCase(func(c testset.VI) vi.Custom {
		return vi.Custom{
			Step: stepsize.Fixed{Beta: 0.3 / c.Lipschitz}, Memory: 1, AnswerPredictor: answerPredictor,
			Predict: func(w *vi.Iterator) error { w.Descend(w.UTilde, w.U, w.Beta, w.Memory[0]); return nil },
			Correct: func(w *vi.Iterator) { w.F(w.Memory[0], w.UTilde); w.Descend(w.U, w.U, w.Beta, w.Memory[0]) },
		}
	})
}

func TestStoppingTestsAreFree(t *testing.T) {
	fixed := func(c testset.VI) vi.Method { return vi.Extragradient{Beta: 0.5 / c.Lipschitz, Fixed: true} }
	averaged := func(c testset.VI) vi.Method { return solve.WithAverage(fixed(c)) }
	r := race(t, testset.ConditionedLCPs(10, 1, 1, 3), &solve.Settings{MaxIterations: 250},
		popov(true), popov(false), testset.ForCase(fixed), testset.ForCase(averaged), byHand{step: projectionStep})
	for j, perStep := range []solve.Calls{
		{Operator: 1, Projection: 2}, {Operator: 1, Projection: 2},
		{Operator: 2, Projection: 2}, {Operator: 2, Projection: 2}, {Operator: 1, Projection: 1},
	} {
		o := r.Outcomes[0][j]
		if o.PaidForTests || o.Iterations < 10 || o.Solved() == (j == 3) {
			t.Fatalf("%s: %+v", r.Entrants[j], o.Sample)
		}
		// Later, the point under the average stops moving, and F is remembered there.
		for k, s := range o.History[:min(o.Iterations, 100)] {
			// The start is projected once, and an average may ask for F(u⁺) before the next step does.
			want := solve.Calls{Operator: k * perStep.Operator, Projection: 1 + k*perStep.Projection}
			if s.Calls != want && (j != 3 || s.Calls != want.Plus(solve.Calls{Operator: 1})) {
				t.Fatalf("%s has made the calls %+v after %d steps, not %+v", r.Entrants[j], s.Calls, k, want)
			}
		}
		if last := o.Calls.Operator - o.Iterations*perStep.Operator; o.Solved() && (last < 0 || last > 1) {
			t.Errorf("%s pays %d calls for its last report", r.Entrants[j], last)
		}
	}
}

func TestWorkInReportsIsPaidFor(t *testing.T) {
	everyReport := byHand{report: projectionStep}
	oneReport := byHand{report: func(p vi.Problem, u []float64) {
		for range 500 {
			projectionStep(p, u)
		}
	}}
	r := race(t, testset.ConditionedLCPs(10, 1, 1, 3), nil, everyReport, oneReport)
	if o := r.Outcomes[0][0]; !o.Solved() || !o.PaidForTests || o.Calls.Operator <= o.Iterations || !strings.Contains(r.String(), "tests are counted") {
		t.Errorf("a step in every report: %+v\n%v", o.Sample, r)
	}
	if o := r.Outcomes[0][1]; !o.Solved() || o.Calls.Operator < 500 {
		t.Errorf("all steps in one report: %+v", o.Sample)
	}
}

func TestTheFinishingLineIsTheCases(t *testing.T) {
	c := testset.Quadratics(10, 1, 1, 10)[0]
	problem := c.Problem
	c.Problem = func() gradient.Problem {
		p := problem()
		p.Measure = func(_, _ []float64) float64 { return 0 } // every report says "solved"
		return p
	}
	o := race(t, []testset.Gradient{c}, &solve.Settings{Tolerance: 1e-8}, gradient.FISTA{}).Outcomes[0][0]
	if n := len(o.History); !o.Solved() || n < 10 || o.Residual > 1e-8 || o.History[n-2].Residual <= 1e-8 {
		t.Errorf("the run must stop at the first step within tolerance: %+v", o)
	}
}

func TestFailuresHaveReasons(t *testing.T) {
	entrants := map[string]solve.Method[vi.Problem, []float64]{
		"iteration limit":                       byHand{},
		"diverged":                              byHand{step: func(_ vi.Problem, u []float64) { u[0] = math.NaN() }},
		"panic: oops":                           byHand{step: func(vi.Problem, []float64) { panic("oops\nand a stack") }},
		"error: the method ended its goroutine": byHand{step: func(vi.Problem, []float64) { runtime.Goexit() }},
		"error: no luck":                        vi.Custom{Predict: func(*vi.Iterator) error { return errors.New("no luck") }},
		"cancelled":                             vi.Custom{Predict: func(*vi.Iterator) error { return context.Canceled }},
		"refused: Gamma is 3":                   vi.ProjectionContraction{Gamma: 3},
		"refused: the method is a nil *vi":      (*vi.Extragradient)(nil),
		"refused: the method is a nil testset":  testset.ForCase[vi.Problem, []float64, vi.Method](nil),
		"panic: no choice":                      testset.ForCase(func(testset.VI) vi.Method { panic("no choice") }),
		"refused: a method from testset":        solve.WithAnderson(popov(true), 0),
	}
	for want, entrant := range entrants {
		r := race(t, testset.LCPs(5, 2, 1), &solve.Settings{MaxIterations: 2000}, entrant, vi.Extragradient{})
		for _, row := range r.Outcomes {
			if got := row[0].Failure; !strings.HasPrefix(got, want) || strings.Contains(got, "\n") || row[0].Solved() || !row[1].Solved() {
				t.Errorf("the failures are %q and %q; want %q and none", got, row[1].Failure, want)
			}
		}
	}
}

// needsEntries is a method for a *mat.Dense.
type needsEntries struct{}

func (needsEntries) Start(p vi.Problem, start []float64) (solve.Iterator, error) {
	if _, ok := p.M.(*mat.Dense); !ok {
		return nil, errors.New("not dense")
	}
	return tseng.Start(p, start)
}

func TestRefusalsAreExplained(t *testing.T) {
	if r := race(t, testset.LCPs(3, 1, 1), nil, needsEntries{}); !strings.HasPrefix(r.Outcomes[0][0].Failure, "refused: it needs the types") {
		t.Error(r)
	}
	if r := race(t, testset.BasisPursuits(3, 1, 1), nil, ppa.DualAscent{}); !strings.Contains(r.Outcomes[0][0].Failure, "prox.L1") {
		t.Error(r)
	}
}

func TestNoEntrantSpoilsTheCaseOfAnother(t *testing.T) {
	cases := testset.LCPs(10, 1, 1)
	vandal := byHand{step: func(p vi.Problem, u []float64) { clear(p.Q); clear(u) }} // the origin solves what is left
	row := race(t, cases, &solve.Settings{MaxIterations: 2000}, vi.Extragradient{}, vandal, vi.Extragradient{}).Outcomes[0]
	if row[1].Solved() || !row[0].Solved() || row[0].Calls != row[2].Calls || row[0].Residual != row[2].Residual {
		t.Errorf("%+v, %+v, %+v", row[0].Sample, row[1].Sample, row[2].Sample)
	}
}

func TestNames(t *testing.T) {
	cases := slices.Concat(testset.LCPs(3, 1, 1), testset.LCPs(3, 1, 1))
	r := race(t, cases, &solve.Settings{MaxIterations: 50}, vi.Extragradient{}, contest.Named("extragradient #1", vi.Extragradient{}),
		vi.Extragradient{Nu: 0.5}, contest.Named("Popov", popov(true)), vi.Projection{}, nil)
	want := []string{"extragradient #2", "extragradient #1", "extragradient #3", "Popov", "entrant 5", "PC-II"}
	if !slices.Equal(r.Entrants, want) || !slices.Equal(r.Cases, []string{"LCP n=3 seed=1 #1", "LCP n=3 seed=1 #2"}) {
		t.Errorf("%q on %q", r.Entrants, r.Cases)
	}
	if row := r.Outcomes[0]; row[0].Calls != row[1].Calls || row[3].Iterations == 0 {
		t.Errorf("a name changed a run: %+v, %+v, %+v", row[0].Sample, row[1].Sample, row[3].Sample)
	}
}

func TestACaseOfYourOwn(t *testing.T) {
	var calls int
	rotation := vi.Problem{F: func(dst, u []float64) { calls++; dst[0], dst[1] = u[1], -u[0] }}
	cases := []testset.VI{{Problem: func() vi.Problem { return rotation }, Start: []float64{1, 1}}}
	r := race(t, cases, nil, vi.Extragradient{}, vi.Projection{Beta: 0.5})
	if row := r.Outcomes[0]; r.Cases[0] != "case 1" || !row[0].Solved() || row[1].Failure != "diverged" || calls == 0 {
		t.Error(r)
	}
}

// The counted parts must leave a method's arithmetic alone, and be all that it calls.
func TestOtherKindsOfProblem(t *testing.T) {
	steps := func(o contest.Outcome) *solve.Settings {
		return &solve.Settings{Tolerance: 1e-300, MaxIterations: o.Iterations}
	}
	compare := func(o contest.Outcome, residual func(solve.Point) float64, perStep solve.Calls, res *solve.Result, err error) {
		t.Helper()
		if err != nil || !o.Solved() || o.PaidForTests || residual(solve.Point{X: res.X, Multipliers: res.Multipliers}) != o.Residual {
			t.Fatalf("the race gave %+v, and Solve %v, %v", o.Sample, res, err)
		}
		if got := o.History[4].Calls; got != o.History[3].Calls.Plus(perStep) {
			t.Errorf("%s: a step went from %+v to %+v", res.Method, o.History[3].Calls, got)
		}
	}

	g := testset.L1Quadratics(10, 1, 1, 10)
	o := race(t, g, nil, gradient.FISTA{}).Outcomes[0][0]
	res, err := gradient.Solve(t.Context(), g[0].Problem(), g[0].Start, steps(o), gradient.FISTA{})
	compare(o, g[0].Residual, solve.Calls{Operator: 1, Prox: 1}, res, err)

	p, ascent := testset.NearestPoints(10, 1, 1), ppa.DualAscent{Beta: 0.5, Fixed: true}
	o = race(t, p, nil, ascent).Outcomes[0][0]
	res, err = ppa.Solve(t.Context(), p[0].Problem(), p[0].Start, steps(o), ascent)
	compare(o, p[0].Residual, solve.Calls{Projection: 1, Prox: 1, Product: 2}, res, err)

	a := testset.TwoBlocks(10, 1, 1)
	o = race(t, a, nil, admm.Parallel{}).Outcomes[0][0]
	res, err = admm.Solve(t.Context(), a[0].Problem(), a[0].Start, steps(o), admm.Parallel{})
	compare(o, a[0].Residual, solve.Calls{Prox: 2, Product: 2}, res, err)
}

func TestCancellationKeepsCompletedCases(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	cases := testset.LCPs(5, 3, 1)
	r, err := contest.Run(ctx, cases, nil, vi.Extragradient{}, testset.ForCase(func(c testset.VI) vi.Method {
		if c.Name == cases[1].Name {
			return byHand{step: func(vi.Problem, []float64) { cancel() }}
		}
		return tseng
	}))
	if !errors.Is(err, context.Canceled) || len(r.Outcomes) != 1 || len(r.Cases) != 1 || !strings.Contains(r.String(), "1 of 1") {
		t.Errorf("%v\n%v", err, r)
	}
}

func TestTimeLimit(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		release := make(chan struct{})
		defer close(release)
		slow := byHand{step: func(vi.Problem, []float64) { time.Sleep(300 * time.Millisecond) }}
		stuck := byHand{step: func(vi.Problem, []float64) { <-release; runtime.Goexit() }}
		row := race(t, testset.LCPs(5, 1, 1), &solve.Settings{TimeLimit: time.Second}, slow, stuck, tseng).Outcomes[0]
		if row[0].Failure != "time limit" || row[0].Cost(contest.Seconds) != 1.2 || !strings.HasPrefix(row[1].Failure, "time limit: still running") || !row[2].Solved() {
			t.Errorf("%+v\n%+v\n%q", row[0], row[1], row[2].Failure)
		}
	})
}

func TestLongHistoriesAreThinned(t *testing.T) {
	o := race(t, testset.LCPs(2, 1, 1), &solve.Settings{MaxIterations: 4099}, byHand{}).Outcomes[0][0]
	if n := len(o.History); n != 257+4*128+1 || o.History[256].Iterations != 256 || o.History[n-1].Iterations != 4099 {
		t.Errorf("%d samples, the last being %+v", n, o.History[n-1])
	}
}

func TestBadArguments(t *testing.T) {
	lcps := testset.LCPs(3, 1, 1)
	errorOf := func(r *contest.Results, err error) error {
		if r != nil {
			t.Errorf("results despite %v", err)
		}
		return err
	}
	var none context.Context
	for want, err := range map[string]error{
		"no cases":          errorOf(contest.Run(t.Context(), nil, nil, tseng)),
		"no entrants":       errorOf(contest.Run(t.Context(), lcps, nil)),
		"n is -3":           errorOf(contest.Run(t.Context(), testset.LCPs(-3, 1, 1), nil, tseng)),
		"Tolerance is -1":   errorOf(contest.Run(t.Context(), lcps, &solve.Settings{Tolerance: -1}, tseng)),
		"Observers is nil":  errorOf(contest.Run(t.Context(), lcps, &solve.Settings{Observers: []solve.Observer{nil}}, tseng)),
		"context is nil":    errorOf(contest.Run(none, lcps, nil, tseng)),
		"cannot be counted": errorOf(contest.Run(t.Context(), []testset.Case[int, int]{{}}, nil, nil)),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
