package exercise

import (
	"math"
	"slices"

	"github.com/contraction-methods/contraction/pkg/exercise/internal/mark"
	"github.com/contraction-methods/contraction/pkg/set"
)

func init() {
	define("00-orthant-projection", gradeOrthantProjection)
	define("00-exponential-root", gradeExponentialRoot)
}

func gradeOrthantProjection(t *mark.Trial, project func(dst, x []float64)) {
	for _, x := range [][]float64{
		{t.Number(1.1, 5), t.Number(-5, -1.1), t.Number(0.1, 0.9)},
		{t.Number(-0.9, -0.1), 0, t.Number(100, 900), t.Number(-900, -100), t.Number(0.01, 0.04), t.Number(-0.04, -0.01)},
		t.Vector(1, -5, -1),
		t.Vector(2, 1, 5),
	} {
		old, want := t.Vector(len(x), 6, 9), projected(set.Nonnegative{}, x)
		t.Given("x = %v, and dst holds %v", x, old)
		got, copyOfX := slices.Clone(old), slices.Clone(x)
		project(got, copyOfX)

		kept := false
		for i := range got {
			kept = kept || got[i] == old[i]
		}
		t.Advise(mark.Same(got, old), "dst has not changed. Set its entries, dst[i]: assigning a new slice to dst does not reach the caller.")
		t.Advise(kept, "An entry of dst still holds its old number. Write every entry.")
		t.Advise(!mark.Same(got, want), "Take one entry at a time. Which number that is not negative lies nearest to it?")
		t.EqualVector("dst", got, want)
		t.EqualVector("x, which must stay as it is,", copyOfX, x)
	}
}

func gradeExponentialRoot(t *mark.Trial, root func(c float64) float64) {
	const tolerance = 1e-5
	for _, c := range []float64{t.Number(3.1, 5), t.Number(-3, -1), t.Number(1.2, 2), t.Number(6, 9)} {
		t.Given("c = %v", c)
		u := root(c)
		t.Advise(math.Abs(u-c) < tolerance, "This solves u = c. vi.Solve finds the u at which F is zero, so F must be zero just when the equation holds.")
		t.Advise(math.Abs(u+math.Exp(u)-3) < tolerance, "This solves the equation for 3. Use the argument c.")
		t.Require(math.Abs(u+math.Exp(u)-c) <= tolerance, "u + eᵘ must be %v to within 1e-5, and your u = %v gives %.7g", c, u, u+math.Exp(u))
	}
	t.Given("c = 3")
	t.Note("For c = 3, your function gives u = %.4f.", root(3))
}
