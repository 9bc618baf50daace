package price

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"
)

// traders finds equilibria in m + n prices instead of m·n flows. With p what is
// paid at each source and q what is received in each market, the flows are
// xᵢⱼ = (qⱼ − pᵢ − ζᵢⱼ)₊/cᵢⱼ, and the prices minimize
//
//	Σ (p − ξ − y)²/2a + Σ (q − η − z)²/2b + ½ Σ cx².
//
// That is convex and piecewise quadratic, so Newton's method ends with the exact
// answer as soon as it knows which routes are in use.
type traders struct {
	m, n               int
	freight, slope     *mat.Dense
	base, inverseSlope []float64 // (ξ, η) and (1/a, 1/b)
	noTrade            []float64 // base + policy: the prices at which nothing is traded

	prices, trial       []float64 // (p, q), kept from one policy to the next
	gradient, direction []float64 // of the function above; the Newton step
	hessian             blas64.Symmetric
}

func newTraders(k Market) *traders {
	t := &traders{
		m: len(k.SupplyPrice), n: len(k.DemandPrice),
		freight: mat.DenseCopyOf(k.Freight), slope: mat.DenseCopyOf(k.FreightSlope),
		base: slices.Concat(k.SupplyPrice, k.DemandPrice), inverseSlope: slices.Concat(k.SupplySlope, k.DemandSlope),
	}
	for i, slope := range t.inverseSlope {
		t.inverseSlope[i] = 1 / slope
	}
	for _, v := range []*[]float64{&t.noTrade, &t.prices, &t.trial, &t.gradient, &t.direction} {
		*v = slices.Clone(t.base)
	}
	size := t.m + t.n
	t.hessian = blas64.Symmetric{N: size, Stride: size, Uplo: blas.Upper, Data: make([]float64, size*size)}
	return t
}

func (t *traders) flow(prices []float64, i, j int) float64 {
	return max(prices[t.m+j]-prices[i]-t.freight.At(i, j), 0) / t.slope.At(i, j)
}

// volume returns entry i of (s, d). Reading it off the price is more accurate
// than adding up flows, which magnify rounding by 1/c.
func (t *traders) volume(i int) float64 {
	v := (t.prices[i] - t.noTrade[i]) * t.inverseSlope[i]
	if i >= t.m {
		v = -v
	}
	return max(v, 0)
}

var errScale = errors.New("the traders' equilibrium is out of reach of float64: the prices, slopes or policy differ too much in size")

// respond moves the prices to the equilibrium under a policy.
func (t *traders) respond(policy []float64) error {
	floats.AddTo(t.noTrade, t.base, policy)
	for range 500 {
		if !t.newton() {
			break
		}
		floats.AddTo(t.trial, t.prices, t.direction)
		done := t.sameRoutes() || floats.Norm(t.direction, 1) <= 1e-14*floats.Norm(t.prices, 1)
		if !done {
			t.search()
		}
		copy(t.prices, t.trial)
		if done && floats.Norm(t.direction, 1) <= 1e-6*floats.Norm(t.prices, 1) { // a long step leaves rounding to mend
			return nil
		}
	}
	copy(t.prices, t.base)
	return errScale
}

// differentiate sets the gradient at the given prices.
func (t *traders) differentiate(prices []float64) {
	floats.Mul(floats.SubTo(t.gradient, prices, t.noTrade), t.inverseSlope)
	for i := range t.m {
		for j := range t.n {
			x := t.flow(prices, i, j)
			t.gradient[i] -= x
			t.gradient[t.m+j] += x
		}
	}
}

// newton sets the Newton step, and reports whether there is one.
func (t *traders) newton() bool {
	h, size := t.hessian.Data, t.m+t.n
	clear(h)
	for i, inverseSlope := range t.inverseSlope {
		h[i*size+i] = inverseSlope
	}
	for i := range t.m {
		for j := range t.n {
			if t.flow(t.prices, i, j) > 0 {
				weight, col := 1/t.slope.At(i, j), t.m+j
				h[i*size+i] += weight
				h[col*size+col] += weight
				h[i*size+col] = -weight
			}
		}
	}
	factor, ok := lapack64.Potrf(t.hessian)
	if !ok {
		return false
	}
	t.differentiate(t.prices)
	lapack64.Potrs(factor, blas64.General{Rows: size, Cols: 1, Stride: 1, Data: floats.ScaleTo(t.direction, -1, t.gradient)})
	return floats.Norm(t.direction, 1) <= math.MaxFloat64
}

// sameRoutes reports whether the trial prices use the routes that are in use.
func (t *traders) sameRoutes() bool {
	for i := range t.m {
		for j := range t.n {
			if t.flow(t.prices, i, j) > 0 != (t.flow(t.trial, i, j) > 0) {
				return false
			}
		}
	}
	return true
}

// search shortens the trial step if it overshoots, to where the slope has nearly
// vanished. Slopes can be told apart long after values agree to the last digit.
func (t *traders) search() {
	first, low, high := floats.Dot(t.gradient, t.direction), 0.0, 2.0
	for range 60 {
		s := (low + high) / 2
		t.differentiate(floats.AddScaledTo(t.trial, t.prices, s, t.direction))
		switch slope := floats.Dot(t.gradient, t.direction); {
		case slope > 0:
			high = s
		case slope < first/10 && s < 1:
			low = s
		default:
			return
		}
	}
}
