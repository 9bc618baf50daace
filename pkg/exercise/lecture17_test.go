package exercise

import (
	"math"

	"gonum.org/v1/gonum/mat"
)

func init() {
	type sizes struct{ product, frobenius, spectral, largest, highest, mu, delta float64 }
	from := func(formula func(sizes) float64) func(Lambda, M *mat.Dense, mu, delta float64) float64 {
		return func(Lambda, M *mat.Dense, mu, delta float64) float64 {
			var svd mat.SVD
			var product mat.Dense
			svd.Factorize(Lambda, mat.SVDNone)
			product.Mul(Lambda.T(), M)
			return formula(sizes{product.Trace(), Lambda.Norm(2), svd.Values(nil)[0], max(mat.Max(Lambda), -mat.Min(Lambda)), mat.Max(Lambda), mu, delta})
		}
	}
	value := func(s sizes) float64 { return s.product - s.delta*s.frobenius }
	excess := func(s sizes) float64 { return max(1, s.spectral, s.largest/s.mu) }
	expect("17-dual-bound",
		right("with a trace", from(func(s sizes) float64 { return value(s) * min(1, 1/s.spectral, s.mu/s.largest) })),
		right("scaling in place, for one limit after the other", func(Lambda, M *mat.Dense, mu, delta float64) float64 {
			Lambda.Scale(1/from(func(s sizes) float64 { return max(1, s.spectral) })(Lambda, M, mu, delta), Lambda)
			Lambda.Scale(1/max(1, mat.Max(Lambda)/mu, -mat.Min(Lambda)/mu), Lambda)
			M.MulElem(M, Lambda)
			return max(0, mat.Sum(M)-delta*Lambda.Norm(2))
		}),
		wrong("the starter", from(func(sizes) float64 { return 0 }), "does not use Λ"),
		wrong("no scaling", from(value), "does not qualify"),
		wrong("only the singular values", from(func(s sizes) float64 { return value(s) / max(1, s.spectral) }), "outside ±μ"),
		wrong("only the entries", from(func(s sizes) float64 { return value(s) / max(1, s.largest/s.mu) }), "above 1"),
		wrong("negative entries overlooked", from(func(s sizes) float64 { return value(s) / max(1, s.spectral, s.highest/s.mu) }), "the bound"),
		wrong("Norm(2) for the singular value", from(func(s sizes) float64 { return value(s) / max(1, s.frobenius, s.largest/s.mu) }), "Norm(2)"),
		wrong("scaling up", from(func(s sizes) float64 { return value(s) / max(s.spectral, s.largest/s.mu) }), "must not be scaled"),
		wrong("both factors at once", from(func(s sizes) float64 { return value(s) / max(1, s.spectral) / max(1, s.largest/s.mu) }), "the bound"),
		wrong("no δ", from(func(s sizes) float64 { return s.product / excess(s) }), "noise is missing"),
		wrong("δ added", from(func(s sizes) float64 { return (s.product + s.delta*s.frobenius) / excess(s) }), "Mind the sign"),
		wrong("one term scaled", from(func(s sizes) float64 { return s.product/excess(s) - s.delta*s.frobenius }), "Both terms"),
		wrong("the wrong norm beside δ", from(func(s sizes) float64 { return (s.product - s.delta*s.spectral) / excess(s) }), "beside δ"),
	)
	expect("17-tipping-stay",
		right("from the costs of one frame", func(a, h, mu float64) float64 { return math.Pow(h*math.Sqrt(a)/(mu*h*a), 2) }),
		wrong("the starter", func(_, _, _ float64) float64 { return 5 }, "its rank"),
		wrong("μ not squared", func(a, _, mu float64) float64 { return 1 / (mu * a) }, "its rank"),
		wrong("no a", func(_, _, mu float64) float64 { return 1 / (mu * mu) }, "its rank"),
		wrong("h under the root", func(a, h, mu float64) float64 { return 1 / (mu * mu * a * h) }, "depends on h"),
		wrong("rounded up", func(a, _, mu float64) float64 { return math.Ceil(1 / (mu * mu * a)) }, "Do not round"),
		wrong("a number", 21, "the type"),
	)
}

func init() {
	largest := func(A *mat.Dense) float64 {
		var svd mat.SVD
		svd.Factorize(A, mat.SVDNone)
		return svd.Values(nil)[0]
	}
	entry := func(A *mat.Dense) float64 { return max(mat.Max(A), -mat.Min(A)) }
	inner := func(A, B *mat.Dense) float64 {
		var P mat.Dense
		P.MulElem(A, B)
		return mat.Sum(&P)
	}
	divided := func(by func(L *mat.Dense, mu float64) float64) any {
		return func(L, M *mat.Dense, mu, delta float64) float64 {
			return (inner(L, M) - delta*L.Norm(2)) / by(L, mu)
		}
	}
	least := func(L *mat.Dense, mu float64) float64 { return max(1, largest(L), entry(L)/mu) }
	// Invented from the statement alone, by a model that had not seen the grader.
	expect("17-dual-bound",
		right("in place, one condition after the other, with a trace", func(L, M *mat.Dense, mu, delta float64) float64 {
			L.Scale(min(1, mu/entry(L)), L)
			L.Scale(min(1, 1/largest(L)), L)
			var P mat.Dense
			P.Mul(L.T(), M)
			return P.Trace() - delta*math.Sqrt(inner(L, L))
		}),
		wrong("the largest entry, without its sign removed", divided(func(L *mat.Dense, mu float64) float64 { return max(1, largest(L), mat.Max(L)/mu) }), ""),
		wrong("the most negative entry only", divided(func(L *mat.Dense, mu float64) float64 { return max(1, largest(L), -mat.Min(L)/mu) }), ""),
		wrong("Norm(2) taken for the largest singular value", divided(func(L *mat.Dense, mu float64) float64 { return max(1, L.Norm(2), entry(L)/mu) }), ""),
		wrong("Norm(∞) taken for the largest entry", divided(func(L *mat.Dense, mu float64) float64 { return max(1, largest(L), L.Norm(math.Inf(1))/mu) }), ""),
		wrong("both divisors", divided(func(L *mat.Dense, mu float64) float64 { return max(1, largest(L)) * max(1, entry(L)/mu) }), ""),
		wrong("the entries only if the singular value passes", divided(func(L *mat.Dense, mu float64) float64 {
			if largest(L) > 1 {
				return largest(L)
			}
			return max(1, entry(L)/mu)
		}), ""),
		wrong("the singular value only if the entries pass", divided(func(L *mat.Dense, mu float64) float64 {
			if entry(L) > mu {
				return entry(L) / mu
			}
			return max(1, largest(L))
		}), ""),
		wrong("the norm left undivided", func(L, M *mat.Dense, mu, delta float64) float64 {
			return inner(L, M)/least(L, mu) - delta*L.Norm(2)
		}, ""),
		wrong("δ times the largest singular value", func(L, M *mat.Dense, mu, delta float64) float64 {
			return (inner(L, M) - delta*largest(L)) / least(L, mu)
		}, ""),
		wrong("the size of the inner product", func(L, M *mat.Dense, mu, delta float64) float64 {
			return (math.Abs(inner(L, M)) - delta*L.Norm(2)) / least(L, mu)
		}, "Keep its sign"),
	)
	// Invented from the statement alone, by a model that had not seen the grader.
	expect("17-tipping-stay",
		right("from the two costs", func(a, h, mu float64) float64 { return math.Pow(h*math.Sqrt(a)/(mu*h*a), 2) }),
		wrong("the root of k", func(a, _, mu float64) float64 { return 1 / (mu * math.Sqrt(a)) }, ""),
		wrong("h kept on one side", func(a, h, mu float64) float64 { return 1 / (mu * mu * a * h * h) }, ""),
		wrong("rounded up", func(a, _, mu float64) float64 { return math.Ceil(1 / (mu * mu * a)) }, ""),
		wrong("the film's μ", func(a, _, _ float64) float64 { return 1200 / a }, ""),
	)
}
