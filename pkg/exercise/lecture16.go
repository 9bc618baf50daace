package exercise

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/exercise/internal/mark"
	"github.com/contraction-methods/contraction/pkg/lesson"
)

func init() {
	define("16-trace-power", gradeThreeBlockTracePower)
	define("16-correction", gradeThreeBlockCorrection)
}

func gradeThreeBlockTracePower(t *mark.Trial, k int) {
	const bound = 5
	t.Given("k = %d, with the columns of the counterexample", k)
	t.Require(k > 0, "k must be positive")

	// On nine numbers the sweep has the eigenvalues of the exercise's T, and four zeros.
	// No trace up to the answer is near the bound, so floating point decides rightly.
	T := threeBlockMatrix(func(v []float64) []float64 {
		return threeBlockSweep([][]float64{{1, 1, 1}, {1, 1, 2}, {1, 2, 2}}, v)
	})
	power := mat.DenseCopyOf(T)
	for range k - 1 {
		t.Require(math.Abs(mat.Trace(power)) <= bound, "k must be the least power that breaks the bound, and a smaller one than yours does")
		power.Mul(power, T)
	}
	trace := mat.Trace(power)
	t.Advise(true, "The trace is the sum of the k-th powers of the eigenvalues. A loop can try one k after another.")
	t.Require(math.Abs(trace) > bound, "the trace must be impossible for eigenvalues of modulus at most 1, and %.3f is possible", trace)
	t.Note("No five numbers of modulus at most 1 add up to %.3f.", trace)
}

func gradeThreeBlockCorrection(t *mark.Trial, correct func(v, vt []float64, alpha float64) []float64) {
	for i, n := range []int{1, 2, 3, 4, 3} {
		v, alpha := t.Vector(3*n, -3, 3), t.Number(0.2, 0.85)
		if i == 4 { // the statement says any α
			alpha = t.Number(1.1, 1.5)
		}
		e := t.Vector(3*n, 0.5, 2)
		for j := range e {
			e[j] = math.Copysign(e[j], t.Rand.NormFloat64())
		}
		vt := plus(v, -1, e)
		direction := func(share float64) []float64 { return slices.Concat(plus(e[:n], share, e[n:2*n]), e[n:]) }
		want := plus(v, -alpha, direction(-1))

		t.Given("v = %v, ṽ = %v, α = %v", v, vt, alpha)
		got := correct(slices.Clone(v), slices.Clone(vt), alpha)
		t.Require(len(got) == len(v), "v⁺ must have %d entries, as v has, and yours has %d", len(v), len(got))
		t.Advise(mark.Same(got, v), "That is v itself. A step that does nothing never diverges, and never arrives.")
		t.Advise(mark.Same(got, vt), "That is the direct extension.")
		t.Advise(mark.Same(got, plus(v, -alpha, e)), "That is a step along −e, for which Lemma 16.2 promises nothing. Block 2 has yet to absorb block 3's move.")
		t.Advise(mark.Same(got, plus(v, -alpha, direction(1))), "Block 2 repeats block 3's move, where it should make up for it.")
		t.Advise(mark.Same(got, plus(v, -1, direction(-1))), "That is the full step (16.7). The step must be α times as long.")
		t.Advise(mark.Same(got[n:], want[n:]), "u₃ and λ are right, and u₂ is not. See (16.8).")
		t.EqualVector("v⁺", got, want)
	}

	const systems = 2000
	t.Given("%d random systems of three equations, with α = 0.9", systems)
	random, diverging := lesson.Rand(1), 0
	column := func() []float64 { return []float64{random.Float64(), random.Float64(), random.Float64()} }
	for range systems {
		columns := [][]float64{column(), column(), column()}
		T := threeBlockMatrix(func(v []float64) []float64 { return correct(v, threeBlockSweep(columns, v), 0.9) })
		var eigen mat.Eigen
		if !eigen.Factorize(T, mat.EigenNone) || slices.ContainsFunc(eigen.Values(nil), func(z complex128) bool { return cmplx.Abs(z) > 1+1e-9 }) {
			diverging++
		}
	}
	t.Require(diverging == 0, "the step must diverge on none of them, and it does on %d", diverging)
	t.Note("With α = 0.9, your step diverges on none of %d random systems.", systems)
}

// threeBlockSweep is (16.2) for θ = 0, b = 0 and β = 1, with three columns of three entries.
func threeBlockSweep(columns [][]float64, v []float64) []float64 {
	u := [][]float64{make([]float64, 3), v[:3], v[3:6]}
	slack := plus(plus(v[6:], -1, u[1]), -1, u[2]) // λ minus all the images
	for i, a := range columns {
		target := plus(slack, 1, u[i])
		u[i] = scaled(floats.Dot(a, target)/floats.Dot(a, a), a)
		slack = plus(target, -1, u[i])
	}
	return slices.Concat(u[1], u[2], slack)
}

// threeBlockMatrix returns the matrix of a linear step on nine numbers.
func threeBlockMatrix(step func(v []float64) []float64) *mat.Dense {
	T := mat.NewDense(9, 9, nil)
	for j := range 9 {
		unit := make([]float64, 9)
		unit[j] = 1
		T.SetCol(j, step(unit))
	}
	return T
}
