package certify

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/linop"
)

// Verdict says what two matrices guarantee about a method (lecture 24). If the
// method's predictor ṽ satisfies (ṽ − v*)ᵀQ(v − ṽ) ≥ 0, its correction is
// v⁺ = v − M(v − ṽ), and H = QM⁻¹ is symmetric, then
//
//	‖v⁺ − v*‖²_H ≤ ‖v − v*‖²_H − ‖v − ṽ‖²_G,  G = Qᵀ + Q − MᵀHM.
//
// This is a contraction when H and G are positive definite. The conditions are
// sufficient, not necessary: a pair that fails them has no proof of this kind.
//
// Source: He and Yuan, "A class of ADMM-based algorithms for three-block
// separable convex programming".
type Verdict struct {
	// H and G are nil if M is singular.
	H, G *mat.Dense

	// Symmetric reports whether H is symmetric.
	Symmetric bool

	// SignH, SignG and SignQ classify the quadratic forms of H, G and Qᵀ + Q.
	// When H and Qᵀ + Q are definite and G is not, a shorter step repairs it.
	SignH, SignG, SignQ Sign
}

// Sign classifies a quadratic form by its least eigenvalue.
type Sign int

const (
	// Indefinite means that the form is negative somewhere.
	Indefinite Sign = iota
	// Semidefinite means that it is never negative, but vanishes on some line.
	Semidefinite
	// Definite means that it is positive except at the origin.
	Definite
)

// String returns the sign in words, such as "positive definite".
func (s Sign) String() string {
	switch s {
	case Definite:
		return "positive definite"
	case Semidefinite:
		return "positive semidefinite"
	}
	return "not positive semidefinite"
}

// An asymmetry or an eigenvalue this small, relative to the matrices that it
// was computed from, is rounding error.
const negligible = 1e-10

// Matrices judges a prediction matrix Q and a correction matrix M. An error
// means that they are not finite, square and of one size.
func Matrices(q, m mat.Matrix) (*Verdict, error) {
	if err := cmp.Or(square("Q", q), square("M", m)); err != nil {
		return nil, fmt.Errorf("certify: %w", err)
	}
	n, _ := q.Dims()
	if rows, _ := m.Dims(); rows != n {
		return nil, fmt.Errorf("certify: Q is %d×%d and M is %d×%d; they must have one size", n, n, rows, rows)
	}

	// Entries such as β and 1/β can be many orders apart. Measuring each
	// variable in a unit that gives Q a unit diagonal changes no sign.
	unit := make([]float64, n)
	for i := range unit {
		unit[i] = cmp.Or(math.Sqrt(math.Abs(q.At(i, i))), 1)
	}
	var qs, ms, sum, ht, step, g mat.Dense
	qs.Apply(func(i, j int, v float64) float64 { return v / unit[i] / unit[j] }, q)
	ms.Apply(func(i, j int, v float64) float64 { return v * unit[i] / unit[j] }, m)
	sum.Add(qs.T(), &qs)

	v := &Verdict{SignQ: signOf(&sum, mat.Norm(&qs, 2))}
	if singular := ht.Solve(ms.T(), qs.T()) != nil; singular {
		return v, nil //nolint:nilerr // a singular M is a verdict, not bad input
	}
	h := ht.T()
	step.Mul(ms.T(), &qs) // MᵀHM = MᵀQ
	g.Sub(&sum, &step)

	var skew mat.Dense
	skew.Sub(h, &ht)
	v.Symmetric = mat.Norm(&skew, 2) <= negligible*mat.Norm(h, 2)
	v.SignH = signOf(h, mat.Norm(h, 2))
	v.SignG = signOf(&g, mat.Norm(&sum, 2)+mat.Norm(&step, 2))

	restore := func(i, j int, x float64) float64 { return x*unit[i]*unit[j] + 0 } // adding 0 turns −0 into 0
	v.H, v.G = new(mat.Dense), new(mat.Dense)
	v.H.Apply(restore, h)
	v.G.Apply(restore, &g)
	return v, nil
}

func square(name string, a mat.Matrix) error {
	if _, err := linop.New(a); err != nil {
		return fmt.Errorf("in %s: %w", name, err)
	}
	if rows, cols := a.Dims(); rows != cols {
		return fmt.Errorf("%s is %d×%d; it must be square", name, rows, cols)
	}
	return nil
}

// signOf classifies xᵀAx, for a matrix computed from terms of the given size.
func signOf(a mat.Matrix, size float64) Sign {
	n, _ := a.Dims()
	form := mat.NewSymDense(n, nil)
	unit := cmp.Or(size, 1) // gonum's eigensolver panics on entries that are huge or tiny
	for i := range n {
		for j := i; j < n; j++ {
			form.SetSym(i, j, (a.At(i, j)/unit+a.At(j, i)/unit)/2)
		}
	}
	var eigen mat.EigenSym
	switch norm := mat.Norm(form, math.Inf(1)); {
	case math.IsInf(size, 0) || math.IsNaN(norm):
		return Indefinite
	case norm <= negligible:
		return Semidefinite
	case !eigen.Factorize(form, false):
		return Indefinite
	}
	switch least := eigen.Values(nil)[0]; {
	case least > negligible:
		return Definite
	case least >= -negligible:
		return Semidefinite
	}
	return Indefinite
}

// Err names the first condition that fails. It is nil if H is symmetric and
// both H and G are at least semidefinite, so that ‖v − v*‖_H never grows.
func (v *Verdict) Err() error {
	switch {
	case v.H == nil:
		return errors.New("the matrix M is singular, so H = QM⁻¹ does not exist")
	case !v.Symmetric:
		return errors.New("H = QM⁻¹ is not symmetric") //nolint:staticcheck // it starts with a name
	case v.SignH == Indefinite:
		return errors.New("H = QM⁻¹ is not positive semidefinite") //nolint:staticcheck // it starts with a name
	case v.SignG == Indefinite:
		return errors.New("G = Qᵀ + Q − MᵀHM is not positive semidefinite") //nolint:staticcheck // it starts with a name
	}
	return nil
}

// Holds reports whether Err is nil.
func (v *Verdict) Holds() bool { return v.Err() == nil }

// Strict reports whether H is symmetric and both H and G are positive definite,
// so that every step from a point that is not a solution gains something.
func (v *Verdict) Strict() bool { return v.Holds() && v.SignH == Definite && v.SignG == Definite }

// String gives the verdict in one line.
func (v *Verdict) String() string {
	switch {
	case !v.Holds():
		return "no guarantee: " + v.Err().Error()
	case v.Strict():
		return "contraction: H and G are positive definite"
	case v.SignG == Definite:
		return "weak contraction: H is only semidefinite, so it measures part of the error"
	case v.SignH == Definite:
		return "weak contraction: G is only semidefinite, so the distance never grows but a step may gain nothing"
	}
	return "weak contraction: H and G are only semidefinite, so part of the error never grows"
}
