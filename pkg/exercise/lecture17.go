package exercise

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/exercise/internal/mark"
	"github.com/contraction-methods/contraction/pkg/problem/rpca"
)

func init() {
	define("17-dual-bound", gradeRobustPCABound)
	define("17-tipping-stay", gradeTippingStay)
}

func gradeRobustPCABound(t *mark.Trial, bound func(Lambda, M *mat.Dense, mu, delta float64) float64) {
	// Λ breaks the limit on its singular values, on its entries, both in either order, and neither.
	// The sign is that of ⟨Λ, M⟩, and of the bound.
	for i, c := range []struct{ size, mu, sign float64 }{{2, 3, 1}, {0.3, 0.1, 1}, {2, 1.5, 1}, {2, 0.4, 1}, {0.3, 0.8, 1}, {2, 3, 1}, {2, 1.5, -1}} {
		rows, columns := 2+i%2, 3-i%2
		Lambda, M := t.Matrix(rows, columns, -0.8*c.size, 0.8*c.size), t.Matrix(rows, columns, -0.5, 0.5)
		entries, data := Lambda.RawMatrix().Data, M.RawMatrix().Data
		entries[t.Rand.IntN(len(entries))] = c.size * float64(2*(i/2%2)-1) // the largest has either sign
		for j, v := range entries {
			data[j] += math.Copysign(2, c.sign*v)
		}
		mu, delta := t.Number(c.mu, 1.2*c.mu), t.Number(0.2, 0.9)

		var svd mat.SVD
		svd.Factorize(Lambda, mat.SVDNone)
		spectral, frobenius, entrywise := svd.Values(nil)[0], floats.Norm(entries, 2), floats.Norm(entries, math.Inf(1))/mu
		product, excess := floats.Dot(entries, data), max(1, spectral, entrywise)
		unscaled := product - delta*frobenius

		t.Given("Λ = %v, M = %v, μ = %v, δ = %v", Lambda, M, mu, delta)
		got := bound(mat.DenseCopyOf(Lambda), mat.DenseCopyOf(M), mu, delta)
		if c.sign < 0 && got == 0 {
			continue // no objective is negative, so 0 is the better bound
		}
		is := func(value float64) bool { return mark.SameNumber(got, value) }
		t.Advise(got == 0, "Zero is a lower bound, but it does not use Λ. Start from the bound in the statement.")
		t.Advise(excess == 1, "This Λ qualifies as it is, so it must not be scaled.")
		t.Advise(is(unscaled/max(1, spectral)), "That is the value for a Λ with an entry outside ±μ. It does not qualify, so it proves nothing.")
		t.Advise(is(unscaled/max(1, entrywise)), "That is the value for a Λ with a singular value above 1. It does not qualify, so it proves nothing.")
		t.Advise(is(unscaled), "That is the value for Λ as it is. It does not qualify, so it proves nothing.")
		t.Advise(is(unscaled/max(1, frobenius, entrywise)), "You scale by the Frobenius norm, which is what gonum's Norm(2) gives. The largest singular value is smaller.")
		t.Advise(is(product/excess), "The noise is missing: your bound does not depend on δ.")
		t.Advise(is(product/excess-delta*frobenius), "Both terms need the scaled Λ.")
		t.Advise(is((product-delta*spectral)/excess), "The norm beside δ is the Frobenius norm, as it is for Z.")
		t.Advise(is((product+delta*frobenius)/excess), "Mind the sign of the term with δ: more noise can only lower the bound.")
		t.Advise(product < 0 && got > 0, "Here ⟨Λ, M⟩ is negative. Keep its sign.")
		t.Advise(true, "Λ has two limits to meet. One division, by no more than is needed, must serve for both.")
		t.Equal("the bound", got, unscaled/excess)
	}

	const n = 20
	p, _ := rpca.Random(n, n, 2, 0.05, 0.01, 1)
	t.Given("the multipliers of a run on a %d×%d matrix", n, n)
	if res, err := rpca.Solve(context.Background(), p, nil, nil); err == nil {
		got := bound(mat.NewDense(n, n, res.Multipliers), mat.DenseCopyOf(p.M), 1/math.Sqrt(n), p.Delta)
		t.Note("On a planted %d×%d matrix the solver's objective is %.5f, and your bound is %.5f.", n, n, res.Objective, got)
	}
}

func gradeTippingStay(t *mark.Trial, stay func(a, h, mu float64) float64) {
	for range 5 {
		a, h, mu := float64(3+t.Rand.IntN(20)), t.Number(0.3, 0.9), t.Number(0.03, 0.12)
		want := 1 / (mu * mu * a)
		t.Given("a = %v, h = %v, μ = %v", a, h, mu)
		got := stay(a, h, mu)
		t.Advise(got == math.Floor(want) || got == math.Ceil(want), "Do not round: the costs may be equal between two whole numbers.")
		t.Advise(mark.SameNumber(got, want/h) || mark.SameNumber(got, want/(h*h)), "Look again at how each of the two costs depends on h.")
		t.Advise(true, "The object is a block of k × a equal entries. What are its rank and its Frobenius norm, and so its nuclear norm?")
		t.Equal("the stay k", got, want)
	}
}
