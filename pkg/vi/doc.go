// Package vi solves monotone variational inequalities: find u* in a closed
// convex set Ω such that
//
//	(u − u*)ᵀ F(u*) ≥ 0  for all u in Ω.
//
// F is monotone if (u − v)ᵀ(F(u) − F(v)) ≥ 0 for all u and v. Convex
// minimization, convex–concave games, complementarity problems, and market and
// traffic equilibria all have this form (lecture 1).
//
// A run is solved when the residual ‖u − P[u − F(u)]‖∞ at the returned point is
// within tolerance, P being the projection onto Ω. On the orthant that is
// ‖min(u, F(u))‖∞. Monotonicity is not checked: without it a run may end
// unsolved, but is never called solved wrongly.
//
// With a Penalty θ in place of Ω, the prox of θ takes the place of P, here and in
// every method. [Custom] makes a method of your own formulas.
// [SolveConstrained] adds linear constraints and finds their multipliers.
// [Ergodic] averages a run, and [Problem.Gap] measures the average.
//
// The methods' comments write u for the current point, ũ for the predictor,
// e = u − ũ, u⁺ for the next point, and Δ = ‖u − u*‖² − ‖u⁺ − u*‖² for the gain.
// The lectures they cite follow He Bingsheng, "Contraction Methods for Convex
// Optimization and Monotone Variational Inequalities".
package vi
