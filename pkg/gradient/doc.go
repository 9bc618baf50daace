// Package gradient minimizes convex functions by their gradients:
//
//	minimize ψ(x) = f(x) + h(x),
//
// where f is smooth, and h is either a penalty known by its proximal operator
// or the indicator of a closed convex set Ω, known by its projection.
//
// A run is solved when the residual ‖x − prox_h(x − ∇f(x))‖∞ at the returned
// point is within tolerance. With a set that is ‖x − P[x − ∇f(x)]‖∞, and with
// neither set nor penalty ‖∇f(x)‖∞. [Problem.Measure] puts another residual,
// such as a duality gap, in its place. Convexity is not checked: without it a
// run may end unsolved, or at a stationary point that is not a minimum.
//
// The methods' comments write g for ∇f, L for its Lipschitz constant, x for the
// current point, x̃ for the predictor, x⁺ for the next point, and
// Δ = ‖x − x*‖² − ‖x⁺ − x*‖² for the gain. A prediction starts at y, which is x
// unless the method extrapolates, and e = y − x̃. Certificates need only
// Solution.X: they evaluate ψ there, and leave out the claims about ψ if the
// problem has no Value.
//
// To write a method of your own, see [Custom].
package gradient
