package testset_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/linop"
	"github.com/contraction-methods/contraction/pkg/prox"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/testset"
	"github.com/contraction-methods/contraction/pkg/vi"
)

var sizes = []int{1, 2, 7, 70}

func viCases(n int) []testset.VI {
	return slices.Concat(testset.LCPs(n, 3, 1), testset.NCPs(n, 3, 1), testset.ConditionedLCPs(n, 3, 1, 1e6),
		testset.MixedVIs(n, 3, 1), testset.MatrixGames(n, 3, 1))
}

func gradientCases(n int) []testset.Gradient {
	return slices.Concat(testset.Quadratics(n, 3, 1, 1e6), testset.BoxQuadratics(n, 3, 1, 100),
		testset.L1Quadratics(n, 3, 1, 100), testset.LogisticLosses(n, 3, 1))
}

func random(r *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = r.NormFloat64()
	}
	return v
}

func operator(t *testing.T, a linop.Matrix) linop.Operator {
	t.Helper()
	op, err := linop.New(a)
	if err != nil {
		t.Fatal(err)
	}
	return op
}

// agrees compares a case with the optimality condition as the library's own sets, proxes and
// products give it: at the solution, where both must vanish, and at other points.
func agrees[P, S any](t *testing.T, c testset.Case[P, S], reference func(solve.Point) float64) {
	t.Helper()
	solution := solve.Point{X: c.Solution.X, Multipliers: c.Solution.Multipliers}
	rounding := 1e-13 * (1 + c.Lipschitz)
	if err, own, other := c.Validate(), c.Residual(solution), reference(solution); err != nil || !(max(own, other) <= rounding) {
		t.Errorf("%s: at the solution the residual is %g, and the reference %g; error %v", c.Name, own, other, err)
	}
	r := rand.New(rand.NewPCG(1, 2))
	for range 20 {
		at := solve.Point{X: random(r, len(solution.X)), Multipliers: random(r, len(solution.Multipliers))}
		own, other := c.Residual(at), reference(at)
		if isGame := strings.HasPrefix(c.Name, "game"); !(own > rounding) || !isGame && math.Abs(own-other) > rounding {
			t.Fatalf("%s: at a random point the residual is %g, and the reference %g", c.Name, own, other)
		}
	}
	broken := solve.Point{X: slices.Clone(solution.X), Multipliers: solution.Multipliers}
	broken.X[len(broken.X)-1] = math.NaN()
	if short, nan := c.Residual(solve.Point{}), c.Residual(broken); !math.IsNaN(short) || !math.IsNaN(nan) {
		t.Errorf("%s: the residual is %g without a point, and %g with a NaN", c.Name, short, nan)
	}
}

func ofX(residual func([]float64) (float64, error)) func(solve.Point) float64 {
	return func(at solve.Point) float64 {
		r, err := residual(at.X)
		if err != nil {
			return math.NaN()
		}
		return r
	}
}

// bounded tests the case's constants on random pairs of points.
func bounded[P, S any](t *testing.T, c testset.Case[P, S], f func(dst, x []float64)) {
	t.Helper()
	r, n := rand.New(rand.NewPCG(3, 4)), len(c.Solution.X)
	for range 50 {
		x, y, fx, fy := random(r, n), random(r, n), make([]float64, n), make([]float64, n)
		f(fx, x)
		f(fy, y)
		floats.Sub(x, y)
		floats.Sub(fx, fy)
		slope, growth := floats.Norm(fx, 2)/floats.Norm(x, 2), floats.Dot(fx, x)/floats.Dot(x, x)
		if slope > c.Lipschitz+1e-9 || growth < c.Modulus-1e-9 {
			t.Fatalf("%s: a slope of %g and a growth of %g, where L is %g and μ is %g", c.Name, slope, growth, c.Lipschitz, c.Modulus)
		}
	}
}

// tight compares a Lipschitz constant with the largest singular value.
func tight(t *testing.T, name string, bound float64, a mat.Matrix) {
	t.Helper()
	var svd mat.SVD
	svd.Factorize(a, mat.SVDNone)
	if norm := svd.Values(nil)[0]; bound < norm*(1-1e-12) || bound > norm*1.01+1e-15 {
		t.Errorf("%s: Lipschitz is %g, and the norm %g", name, bound, norm)
	}
}

func TestVIs(t *testing.T) {
	for _, n := range sizes {
		for _, c := range viCases(n) {
			p := c.Problem()
			agrees(t, c, ofX(p.Residual))
			if p.M != nil {
				p.F = operator(t, p.M).Apply
				tight(t, c.Name, c.Lipschitz, p.M.(mat.Matrix))
			}
			bounded(t, c, p.F)
		}
	}
}

func TestGameResidualIsTheDualityGap(t *testing.T) {
	c := testset.MatrixGames(5, 1, 1)[0]
	m := c.Problem().M.(*mat.Dense)
	pure := make([]float64, 10)
	pure[1], pure[5+3] = 1, 1
	want := mat.Max(m.Slice(1, 2, 5, 10)) - mat.Min(m.Slice(0, 5, 8, 9))
	if got := c.Residual(solve.Point{X: pure}); got != want || want <= 0 {
		t.Errorf("the residual is %g, and the gap %g", got, want)
	}
}

func TestGradientProblems(t *testing.T) {
	for _, n := range sizes {
		for _, c := range gradientCases(n) {
			p, x := c.Problem(), c.Solution.X
			agrees(t, c, ofX(p.Residual))
			var value float64
			if h, ok := p.H.(mat.Matrix); ok {
				v := mat.NewVecDense(n, x)
				p.Gradient, value = operator(t, h).Apply, mat.Inner(v, h, v)/2+floats.Dot(p.C, x)
				tight(t, c.Name, c.Lipschitz, h)
			} else {
				value = p.Value(x)
				slope, ahead := make([]float64, n), slices.Clone(c.Start)
				p.Gradient(slope, c.Start)
				ahead[0] += 1e-6
				if quotient := (p.Value(ahead) - p.Value(c.Start)) / 1e-6; math.Abs(quotient-slope[0]) > 1e-5 {
					t.Errorf("%s: the gradient is %g, and the difference quotient %g", c.Name, slope[0], quotient)
				}
			}
			if p.Penalty != nil {
				value += p.Penalty.Value(x)
			}
			bounded(t, c, p.Gradient)
			sameObjective(t, c, value)
		}
	}
}

func TestConditionIsAsAsked(t *testing.T) {
	h := testset.Quadratics(20, 1, 1, 1e6)[0].Problem().H.(mat.Matrix)
	m := testset.ConditionedLCPs(20, 1, 1, 1e6)[0].Problem().M.(mat.Matrix)
	if ofH, ofM := mat.Cond(h, 2), mat.Cond(m, 2); math.Abs(ofH-1e6) > 1 || ofM < 0.5e6 || ofM > 1.01e6 {
		t.Errorf("the conditions are %g and %g", ofH, ofM)
	}
}

func sameObjective[P, S any](t *testing.T, c testset.Case[P, S], want float64) {
	t.Helper()
	if !(math.Abs(c.Solution.Objective-want) <= 1e-11) {
		t.Errorf("%s: the Objective is %g, not %g", c.Name, c.Solution.Objective, want)
	}
}

// stationarity returns ‖x − prox(x + Aᵀλ)‖∞, doubled for ½‖x − c‖², where that gives the
// norm of the gradient.
func stationarity(theta prox.Function, a linop.Operator, x, lambda []float64) float64 {
	z := make([]float64, len(x))
	a.ApplyT(z, lambda)
	floats.Add(z, x)
	theta.Prox(z, z, 1)
	if _, smooth := theta.(prox.SquaredL2); smooth {
		return 2 * floats.Distance(x, z, math.Inf(1))
	}
	return floats.Distance(x, z, math.Inf(1))
}

func TestConstrainedProblems(t *testing.T) {
	for _, n := range sizes {
		for _, c := range slices.Concat(testset.BasisPursuits(n, 3, 1), testset.NearestPoints(n, 3, 1)) {
			p := c.Problem()
			a := operator(t, p.A)
			agrees(t, c, func(at solve.Point) float64 {
				excess, nearest := make([]float64, len(p.B)), make([]float64, len(p.B))
				a.Apply(excess, at.X)
				if floats.Sub(excess, p.B); p.Set != nil {
					p.Set.Project(nearest, floats.SubTo(nearest, excess, at.Multipliers))
				}
				return max(floats.Distance(excess, nearest, math.Inf(1)), stationarity(p.Objective, a, at.X, at.Multipliers))
			})
			tight(t, c.Name, c.Lipschitz, p.A.(mat.Matrix))
			sameObjective(t, c, p.Objective.Value(c.Solution.X))
		}
	}
}

func TestSeparableProblems(t *testing.T) {
	for _, n := range sizes {
		for _, c := range slices.Concat(testset.TwoBlocks(n, 3, 1), testset.ThreeBlocks(n, 3, 1)) {
			p := c.Problem()
			agrees(t, c, func(at solve.Point) (worst float64) {
				sum, image := make([]float64, n), make([]float64, n)
				for i, x := range p.Split(at.X) {
					a := operator(t, p.Blocks[i].A)
					a.Apply(image, x)
					floats.Add(sum, image)
					worst = max(worst, stationarity(p.Blocks[i].Theta, a, x, at.Multipliers))
				}
				return max(worst, floats.Distance(sum, p.B, math.Inf(1)))
			})
			stacked, unit := mat.NewDense(n, len(c.Solution.X), nil), make([]float64, n)
			for row := range n {
				clear(unit)
				unit[row] = 1
				for i, part := range p.Split(stacked.RawRowView(row)) {
					operator(t, p.Blocks[i].A).ApplyT(part, unit)
				}
			}
			tight(t, c.Name, c.Lipschitz, stacked)
			sameObjective(t, c, p.Objective(c.Solution.X))
		}
	}
}

func TestNoStartIsASolution(t *testing.T) {
	for _, n := range sizes[1:] { // a game with one strategy has only one point
		for _, c := range viCases(n) {
			if !(c.Residual(solve.Point{X: c.Start}) > 1e-9) {
				t.Error(c.Name)
			}
		}
		for _, c := range gradientCases(n) {
			if !(c.Residual(solve.Point{X: c.Start}) > 1e-9) {
				t.Error(c.Name)
			}
		}
	}
}

func TestSeedsAndFreshProblems(t *testing.T) {
	cases := testset.LCPs(5, 3, 10)
	p, alone := cases[2].Problem(), testset.LCPs(5, 1, 12)[0]
	if alone.Name != cases[2].Name || !reflect.DeepEqual(p, alone.Problem()) || reflect.DeepEqual(p, cases[1].Problem()) {
		t.Error("the third case of seed 10 must be the first of seed 12, and differ from the second")
	}
	p.M.(*mat.Dense).Zero()
	clear(p.Q)
	if !reflect.DeepEqual(cases[2].Problem(), alone.Problem()) || cases[2].Residual(solve.Point{X: alone.Solution.X}) > 1e-10 {
		t.Error("changing one problem changed its case")
	}
}

func TestBadArguments(t *testing.T) {
	for want, err := range map[string]error{
		"n is 0":           testset.LCPs(0, 1, 1)[0].Validate(),
		"n is 1000000":     testset.TwoBlocks(1_000_000, 1, 1)[0].Validate(),
		"count is -1":      testset.BasisPursuits(5, -1, 1)[0].Validate(),
		"count is 101":     testset.NCPs(1000, 101, 1)[0].Validate(),
		"condition is NaN": testset.Quadratics(5, 1, 1, math.NaN())[0].Validate(),
		"condition is 0.5": testset.ConditionedLCPs(5, 1, 1, 0.5)[0].Validate(),
		"no Problem":       testset.VI{}.Validate(),
		"no Residual":      testset.PPA{Problem: testset.BasisPursuits(3, 1, 1)[0].Problem}.Validate(),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	c, method := testset.LCPs(3, 1, 1)[0], testset.ForCase(func(testset.VI) vi.Method { return nil })
	if _, err := vi.Solve(t.Context(), c.Problem(), nil, nil, method); err == nil || !strings.Contains(err.Error(), "needs a case") {
		t.Errorf("ForCase outside a race: %v", err)
	}
}
