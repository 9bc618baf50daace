// Package ppa minimizes a convex function under linear constraints,
//
//	min θ(x)  subject to  Ax = b,  Ax ≥ b,  or  Ax − b ∈ S,
//
// where θ is known by its proximal operator, A by its products and the closed
// convex set S by its projection. No method of this package solves a linear system. The
// Lagrangian is θ(x) − λᵀ(Ax − b), so the multipliers of Ax ≥ b are not negative.
//
// Every method answers with its predictor (x̃, λ̃). The primal step yields a
// subgradient g of θ at x̃, and the dual step a point z of S at which −λ̃ is normal
// to S. Two optimality conditions remain to be met. Their residuals are
//
//	Primal = ‖Ax̃ − b − z‖∞  and  Dual = ‖g − Aᵀλ̃‖∞,
//
// and a run is solved when both are within tolerance. They are absolute, in the
// units of b and of θ's gradient. A problem without a solution ends unsolved,
// usually at the iteration limit.
//
// Any other answer has no g or no z: an average, a predictor that was changed by
// hand, or the point of a method that is not built on [Custom]. It gets the natural
// residuals, which need only x and λ. With y = Ax − b, they are
//
//	Primal = ‖y − P[y − sλ]‖∞  and  Dual = r‖x − prox(x + Aᵀλ/r)‖∞.
//
// Here r = max(1, Norm·Weight) and s = max(1, Norm/Weight) come from the [Problem], in
// which a zero counts as 1. They cost at most one prox, one projection and two products.
//
// The methods' comments write u = (x, λ) for the current point, ũ for the
// predictor, e = u − ũ, u⁺ for the next point, prox(a) for the minimizer of
// θ(x) + (r/2)‖x − a‖², and Δ_G = ‖u − u*‖²_G − ‖u⁺ − u*‖²_G for the gain. The
// step in the multipliers is
//
//	D(y) = (P[w] − w)/s,  w = y − b − sλ,
//
// with P the projection onto S. For Ax = b that is λ − (y − b)/s, and for Ax ≥ b
// the same clipped at zero (lecture 6). The lectures follow He Bingsheng,
// "Contraction Methods for Convex Optimization and Monotone Variational
// Inequalities".
package ppa
