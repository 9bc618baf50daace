// Package admm solves separable convex problems with a linear constraint,
//
//	min θ₁(x₁) + … + θₘ(xₘ)  subject to  A₁x₁ + … + Aₘxₘ = b,
//
// by splitting methods, which work on one block xᵢ at a time (lectures 11 to
// 18, 20 and 24). A constraint xᵢ ∈ Xᵢ is part of θᵢ. The Lagrangian is
// Σθᵢ − λᵀ(ΣAᵢxᵢ − b), and β > 0 is the penalty of its augmented form.
//
// Every method is an order of prediction and a correction. In a sweep the blocks are
// predicted in turn, each seeing the new values of those before it, and λ comes last.
//
//	method                        order        correction
//	Classical, Direct             sweep        none
//	YeYuan, BackSubstitution      sweep        back substitution, computed step
//	ThreeBlock                    sweep        back substitution, constant step
//	ProximalPoint                 x, λ, y      relaxation
//	Parallel                      all at once  a shorter step
//	Linearized…                   the same, with a prox in place of a subproblem
//	Custom                        yours        your matrix M
//
// The answer is the predictor, since a corrected point may leave Xᵢ. Result.X
// holds its blocks end to end, and [Problem.Split] cuts them apart. Each
// subproblem yields an sᵢ in ∂θᵢ(x̃ᵢ) − Aᵢᵀλ̃. A run is solved when the primal
// residual ‖ΣAᵢx̃ᵢ − b‖ and the dual residual ‖s‖ are both within tolerance.
// The norms are Euclidean and absolute. The dual residual includes the rounding
// error of the subproblems, so a β too large to let x move is not taken for a
// solution. An average, and the answer of a method written outside this package, are
// measured as [Iterator.Measure] describes.
//
// Unless a method's Fixed is set, β is doubled when the primal residual is ten
// times the dual one and halved in the opposite case, at most 50 times in a run
// (He, Yang and Wang). Certificates measure both sides of a step with that
// step's β.
//
// The comments write uᵢ = Aᵢxᵢ for a block's image, z̃ for the predictor of any
// z, z⁺ for its next value, dz = z − z̃, ez = z − z*, and ρ = Σũᵢ − b. D is the
// method's squared distance to a solution, and Δ = D − D⁺ the gain. Every
// correction has a direction g with eᵀHg ≥ φ and N = ‖g‖²_H, H being the matrix
// of D, so a step of length α along −g gains
//
//	Δ ≥ 2αφ − α²N,  which is γ(2−γ)φ²/N for the computed step α = γφ/N.
//
// The lectures follow He Bingsheng, "Contraction Methods for Convex
// Optimization and Monotone Variational Inequalities".
package admm
