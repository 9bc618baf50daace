package correlation

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/internal/allocs"
	"github.com/contraction-methods/contraction/pkg/internal/spectral"
	"github.com/contraction-methods/contraction/pkg/set"
)

// The shifts put the cut below, inside and above the spectrum, with either side the smaller.
func TestTheJacobianMatchesDifferences(t *testing.T) {
	for _, n := range []int{7, 40} {
		for _, theta := range []float64{-50, 0, 2, 50} {
			a, part, h := mat.DenseCopyOf(Random(n, 1).C).RawMatrix().Data, make([]float64, n*n), make([]float64, n)
			for i := range h {
				h[i] = math.Cos(float64(i))
			}
			const step = 1e-6
			want := make([]float64, n)
			for _, sign := range []float64{1, -1} {
				copy(part, a)
				for i := range n {
					part[i*n+i] += sign*step*h[i] - theta
				}
				new(set.PSD).Project(part, part)
				for i := range n {
					want[i] += sign * part[i*n+i] / (2 * step)
				}
			}
			var positive spectral.Positive
			positive.Factorize(a, n)
			values := slices.Clone(positive.Values)
			floats.AddConst(-theta, values)
			positive.Part(part, theta)
			v, got := newJacobian(n), make([]float64, n)
			v.at(values, positive.Vectors())
			if v.apply(got, h); !floats.EqualApprox(got, want, 1e-6) {
				t.Errorf("n = %d, θ = %g: Vh is off by %g", n, theta, floats.Distance(got, want, 2))
			}
		}
	}
}

func TestANewtonStepAllocatesNothing(t *testing.T) {
	m, err := Random(40, 1).model()
	if err != nil {
		t.Fatal(err)
	}
	a, ctx := m.newton(nil), t.Context()
	step := func() {
		if err := a.Predict(ctx); err != nil {
			t.Fatal(err)
		}
		a.Correct()
	}
	if step(); allocs.PerRun(2, step) != 0 {
		t.Error("a step allocates")
	}
}
