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
