package certify_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/certify"
)

func matrix(entries ...float64) *mat.Dense {
	n := int(math.Sqrt(float64(len(entries))))
	return mat.NewDense(n, n, entries)
}

func TestVerdictsWhateverTheSizeOfBeta(t *testing.T) {
	for _, b := range []float64{1e-9, 0.3, 1, 1e9} {
		sweep := matrix(b, 0, 0, b, b, 0, -1, -1, 1/b)
		back := func(a float64) *mat.Dense { return matrix(a, -a, 0, 0, a, 0, -a*b, -a*b, a) }
		for name, c := range map[string]struct {
			q, m   *mat.Dense
			want   string
			strict bool
		}{
			"ADMM":                     {matrix(b, 0, -1, 1/b), matrix(1, 0, -b, 1), "weak contraction: G is only", false},
			"proximal point":           {matrix(b, -1, -1, 1/b), matrix(1.5, 0, 0, 1.5), "weak contraction: H and G", false},
			"customized PPA":           {matrix(2*b, -1, -1, 1/b), matrix(1.9, 0, 0, 1.9), "contraction", true},
			"customized PPA, γ = 2.01": {matrix(2*b, -1, -1, 1/b), matrix(2.01, 0, 0, 2.01), "no guarantee: G", false},
			"customized PPA, r small":  {matrix(b/2, -1, -1, 1/b), matrix(1, 0, 0, 1), "no guarantee: H = QM⁻¹ is not positive", false},
			"direct extension":         {sweep, matrix(1, 0, 0, 0, 1, 0, -b, -b, 1), "no guarantee: H = QM⁻¹ is not symmetric", false},
			"back substitution":        {sweep, back(0.9), "contraction", true},
			"back substitution, α = 1": {sweep, back(1), "weak contraction: G is only", false},
			"back substitution, α > 1": {sweep, back(1.001), "no guarantee: G", false},
			"λ never moves":            {sweep, matrix(1, 0, 0, 0, 1, 0, 0, 0, 0), "no guarantee: the matrix M is singular", false},
		} {
			v, err := certify.Matrices(c.q, c.m)
			if err != nil {
				t.Fatal(err)
			}
			if !strings.HasPrefix(v.String(), c.want) || v.Strict() != c.strict || v.Holds() == strings.HasPrefix(c.want, "no") {
				t.Errorf("%s, β = %v: %v", name, b, v)
			}
		}
	}
}

// The identity behind the theorem: ‖e‖²_H − ‖e − Md‖²_H = 2(e − d)ᵀQd + ‖d‖²_G.
func TestVerdictMatricesSatisfyTheIdentity(t *testing.T) {
	const b = 7
	q, m := matrix(b, 0, 0, b, b, 0, -1, -1, 1.0/b), matrix(0.5, -0.5, 0, 0, 0.5, 0, -0.5*b, -0.5*b, 0.5)
	v, err := certify.Matrices(q, m)
	if err != nil {
		t.Fatal(err)
	}
	e, d := mat.NewVecDense(3, []float64{1, -2, 5}), mat.NewVecDense(3, []float64{0.3, 4, -1})
	var next, predicted mat.VecDense
	next.MulVec(m, d)
	next.SubVec(e, &next)
	predicted.SubVec(e, d)
	gain, want := mat.Inner(e, v.H, e)-mat.Inner(&next, v.H, &next), 2*mat.Inner(&predicted, q, d)+mat.Inner(d, v.G, d)
	if math.Abs(gain-want) > 1e-10 || v.SignQ != certify.Definite {
		t.Errorf("gain %v, want %v; Qᵀ + Q is %v", gain, want, v.SignQ)
	}
}

func TestMatricesRejectsBadInput(t *testing.T) {
	one := matrix(1)
	for want, c := range map[string][2]mat.Matrix{
		"in Q: the matrix is nil": {nil, one},
		"in M: the matrix is nil": {one, (*mat.Dense)(nil)},
		"must be square":          {mat.NewDense(1, 2, nil), one},
		"must have one size":      {one, matrix(1, 0, 0, 1)},
		"must be finite":          {one, matrix(math.NaN())},
	} {
		if _, err := certify.Matrices(c[0], c[1]); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func ExampleMatrices() {
	q := mat.NewDense(2, 2, []float64{1, 0, -1, 1}) // ADMM at β = 1
	for _, alpha := range []float64{0.9, 1.1} {
		verdict, err := certify.Matrices(q, mat.NewDense(2, 2, []float64{alpha, 0, -alpha, alpha}))
		if err != nil {
			panic(err)
		}
		fmt.Println(verdict)
	}
	// Output:
	// contraction: H and G are positive definite
	// no guarantee: G = Qᵀ + Q − MᵀHM is not positive semidefinite
}

// With Q = I and M = cI, H = I/c is definite, and G = (2 − c)I is so exactly for c < 2.
func TestVerdictsOnExtremeSteps(t *testing.T) {
	for _, c := range []float64{1e-200, 1e-150, 1e150, 1e200} {
		v, err := certify.Matrices(matrix(1, 0, 0, 1), matrix(c, 0, 0, c))
		if err != nil || v.SignH != certify.Definite || v.Holds() != (c < 2) {
			t.Errorf("c = %g: %v, %v", c, v, err)
		}
	}
}
