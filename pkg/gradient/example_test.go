package gradient_test

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/gradient"
	"github.com/contraction-methods/contraction/pkg/prox"
	"github.com/contraction-methods/contraction/pkg/set"
	"github.com/contraction-methods/contraction/pkg/solve"
	"github.com/contraction-methods/contraction/pkg/stepsize"
)

// The quadratic x² + xy + y² − 4x + y, alone, on x, y ≥ 0, and plus 2.5(|x| + |y|).
var (
	bowl        = gradient.Problem{H: mat.NewDense(2, 2, []float64{2, 1, 1, 2}), C: []float64{-4, 1}}
	constrained = gradient.Problem{H: bowl.H, C: bowl.C, Set: set.Nonnegative{}}
	penalized   = gradient.Problem{H: bowl.H, C: bowl.C, Penalty: prox.L1{Weight: 2.5}}
)

func show(r *solve.Result, err error) {
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("%v at %.3f\n", r.Status, r.X)
}

// Minimize eˣ + eʸ − 3x over x, y ≥ 0, knowing only the gradient.
func ExampleSolve() {
	p := gradient.Problem{
		Gradient: func(dst, x []float64) { dst[0], dst[1] = math.Exp(x[0])-3, math.Exp(x[1]) },
		Set:      set.Nonnegative{},
	}
	show(gradient.Solve(context.Background(), p, []float64{5, 5}, nil, nil))
	// Output: solved at [1.099 0.000]
}

func ExampleSteepestDescent() {
	show(gradient.Solve(context.Background(), bowl, nil, nil, gradient.SteepestDescent{Scale: 0.9}))
	// Output: solved at [3.000 -2.000]
}

func ExampleQuadraticContraction() {
	show(gradient.Solve(context.Background(), constrained, nil, nil, gradient.QuadraticContraction{}))
	// Output: solved at [2.000 0.000]
}

func ExampleContraction() {
	show(gradient.Solve(context.Background(), constrained, nil, nil, gradient.Contraction{}))
	// Output: solved at [2.000 0.000]
}

func ExampleProjectedGradient() {
	show(gradient.Solve(context.Background(), constrained, nil, nil, gradient.ProjectedGradient{}))
	// Output: solved at [2.000 0.000]
}

func ExampleAccelerated() {
	show(gradient.Solve(context.Background(), constrained, nil, nil, gradient.Accelerated{}))
	// Output: solved at [2.000 0.000]
}

func ExampleProximalGradient() {
	show(gradient.Solve(context.Background(), penalized, nil, nil, gradient.ProximalGradient{Rule: gradient.Backtracking}))
	// Output: solved at [0.750 0.000]
}

func ExampleFISTA() {
	show(gradient.Solve(context.Background(), penalized, nil, nil, gradient.FISTA{Restart: true}))
	// Output: solved at [0.750 0.000]
}

func ExampleContinuation() {
	show(gradient.Solve(context.Background(), penalized, nil, nil, gradient.Continuation{Weight: 10}))
	// Output: solved at [0.750 0.000]
}

// Every point of the line x + y = 2 minimizes ½(x + y − 2)². Within x, y ≥ 0 the
// one nearest to (5, 1) is (2, 0).
var valley = gradient.Problem{H: mat.NewDense(2, 2, []float64{1, 1, 1, 1}), C: []float64{-2, -2}, Set: set.Nonnegative{}}

func ExampleCQ() {
	show(gradient.Solve(context.Background(), valley, []float64{5, 1}, nil, gradient.CQ{}))
	// Output: solved at [2.000 0.000]
}

func ExampleCKQ() {
	show(gradient.Solve(context.Background(), valley, []float64{5, 1}, nil, gradient.CKQ{Feasible: true}))
	// Output: solved at [2.000 0.000]
}

// Polyak's heavy ball adds γ times its latest move d to a gradient step. For β ≤ 2(1 − γ)/L,
// the energy f(x) + γ‖d‖²/(2β) never rises.
func ExampleCustom() {
	const beta, gamma = 0.3, 0.5
	heavyBall := gradient.Custom{
		Name: "heavy ball", Step: stepsize.Fixed{Beta: beta}, Memory: 1,
		Correct: func(w *gradient.Iterator) {
			for i, d := range w.Memory[0] {
				w.Memory[0][i] = gamma*d - w.E[i] // e = βg(x)
				w.X[i] += w.Memory[0][i]
			}
		},
		Certificate: func(w *gradient.Iterator, _ certify.Solution) certify.Certificate {
			return certify.Lyapunov{Value: func() float64 {
				return w.Objective(w.X) + gamma/(2*beta)*floats.Dot(w.Memory[0], w.Memory[0])
			}}.Certificate()
		},
	}

	record := certify.New(certify.Solution{X: []float64{3, -2}})
	show(gradient.Solve(context.Background(), bowl, nil, &solve.Settings{Observers: []solve.Observer{record}}, heavyBall))
	fmt.Println(record.Holds())
	// Output:
	// solved at [3.000 -2.000]
	// true
}

// FISTA with θ = 1 + k/2 after k steps. Its energy is that of lecture 22, written with y:
// 2βθ(θ − 1)(ψ(x) − ψ*) + ‖θy − (θ − 1)x − x*‖².
func ExampleCustom_extrapolated() {
	theta := func(w *gradient.Iterator) float64 { return 1 + float64(w.Steps)/2 }
	fista := gradient.Custom{
		Step: stepsize.Backtracking{Growth: 1}, Extrapolated: true,
		Correct: func(w *gradient.Iterator) {
			w.Extrapolate((theta(w) - 1) / (theta(w) + 0.5))
			copy(w.X, w.XTilde)
		},
		Certificate: func(w *gradient.Iterator, star certify.Solution) certify.Certificate {
			return certify.Lyapunov{Name: "energy", Value: func() float64 {
				t, u := theta(w), floats.SubTo(make([]float64, len(w.X)), w.Y, w.X)
				floats.AddScaledTo(u, w.X, t, u)
				return 2*w.Beta*t*(t-1)*(w.Objective(w.X)-w.Objective(star.X)) + certify.SquaredDistance(u, star.X)
			}}.Certificate()
		},
	}

	record := certify.New(certify.Solution{X: []float64{0.75, 0}})
	show(gradient.Solve(context.Background(), penalized, []float64{5, -9}, &solve.Settings{Observers: []solve.Observer{record}}, fista))
	fmt.Println(record.Holds())
	// Output:
	// solved at [0.750 0.000]
	// true
}
