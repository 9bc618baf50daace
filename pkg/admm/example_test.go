package admm_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/admm"
	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/prox"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// A LASSO: minimize ½‖Cx − d‖² + ‖y‖₁ subject to x − y = 0.
func ExampleSolve() {
	fit, err := prox.NewLeastSquares(mat.NewDense(3, 2, []float64{1, 0, 0, 1, 1, 1}), []float64{3, 0, 3})
	if err != nil {
		log.Fatal(err)
	}
	p := admm.Problem{Blocks: []admm.Block{admm.Identity(fit, 2), admm.Negated(prox.L1{Weight: 1}, 2)}}
	result, err := admm.Solve(context.Background(), p, admm.Point{}, nil, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: y = %.3f\n", result.Status, p.Split(result.X)[1])
	// Output: solved: y = [2.500 0.000]
}

// A line through points with one outlier: minimize ‖y‖₁ subject to Ax − y = b.
// The first block has a general matrix, and is never asked to invert it.
func ExampleLinearized() {
	a := mat.NewDense(5, 2, []float64{1, 0, 1, 1, 1, 2, 1, 3, 1, 4})
	p := admm.Problem{Blocks: []admm.Block{{A: a}, admm.Negated(prox.L1{Weight: 1}, 5)}, B: []float64{1, 3, 50, 7, 9}}
	result, err := admm.Solve(context.Background(), p, admm.Point{}, nil, admm.Linearized{Adaptive: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: intercept and slope %.3f\n", result.Status, p.Split(result.X)[0])
	// Output: solved: intercept and slope [1.000 2.000]
}

// Three plants share a demand of 7, at the costs x²/2, x² and 2x².
func ExampleParallel() {
	p := admm.Problem{B: []float64{7}}
	for _, cost := range []float64{1, 2, 4} {
		p.Blocks = append(p.Blocks, admm.Identity(prox.SquaredL2{Weight: cost}, 1))
	}
	result, err := admm.Solve(context.Background(), p, admm.Point{}, nil, admm.Parallel{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("outputs %.3f at the price %.3f\n", result.X, result.Multipliers[0])
	// Output: outputs [4.000 2.000 1.000] at the price 4.000
}

// With three blocks the plain sweep can diverge, and the correction cures it.
func ExampleBackSubstitution() {
	var p admm.Problem
	for _, column := range [][]float64{{1, 1, 1}, {1, 1, 2}, {1, 2, 2}} {
		p.Blocks = append(p.Blocks, admm.Block{A: mat.NewDense(3, 1, column)})
	}
	for _, method := range []admm.Method{admm.Direct{}, admm.BackSubstitution{}} {
		result, err := admm.Solve(context.Background(), p, admm.Point{X: []float64{1, 1, 1}}, nil, method)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s: %v\n", result.Method, result.Status)
	}
	// Output:
	// direct extension: diverged
	// back substitution: solved
}

// ADMM with β = 1, stated by its order and its two matrices.
func ExampleCustom() {
	method := admm.Custom{
		Predict: func(w *admm.Iterator) {
			w.Minimize(w.Lambda, 0)
			w.UpdateMultiplier()
			w.Minimize(w.Lambda, 1)
		},
		Q: mat.NewDense(2, 2, []float64{1, 0, -1, 1}),
		M: mat.NewDense(2, 2, []float64{1, 0, -1, 1}),
	}
	plant := admm.Identity(prox.SquaredL2{Weight: 1}, 1)
	p := admm.Problem{Blocks: []admm.Block{plant, plant}, B: []float64{6}}
	result, err := admm.Solve(context.Background(), p, admm.Point{}, nil, method)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v at %.3f\n", result.Status, result.X)
	// Output: solved at [3.000 3.000]
}

// ADMM with the dual step s = 1.6. Its G is indefinite, but from the second step on the
// distance plus (1 − s)²‖ρ‖² falls by at least (1 + s − s²)‖ρ‖².
func ExampleCustom_certificate() {
	const s = 1.6
	method := admm.Custom{
		Predict: func(w *admm.Iterator) {
			w.Minimize(w.Lambda, 0)
			w.UpdateMultiplier()
			w.Minimize(w.Lambda, 1)
		},
		Q: mat.NewDense(2, 2, []float64{1, 0, -1, 1}),
		M: mat.NewDense(2, 2, []float64{1, 0, -s, s}),
		Certificate: func(w *admm.Iterator, solution certify.Solution) certify.Certificate {
			distance := w.Distance(solution)
			return certify.Lyapunov{
				Value: func() float64 { return distance() + (1-s)*(1-s)*floats.Dot(w.Rho, w.Rho) },
				Gain:  func() float64 { return (1 + s - s*s) * floats.Dot(w.Rho, w.Rho) },
				From:  2,
			}.Certificate()
		},
	}
	plant := admm.Identity(prox.SquaredL2{Weight: 1}, 1)
	p := admm.Problem{Blocks: []admm.Block{plant, plant}, B: []float64{6}}
	record := certify.New(certify.Solution{X: []float64{3, 3}, Multipliers: []float64{3}})
	settings := &solve.Settings{MaxIterations: 10, Observers: []solve.Observer{record}}
	if _, err := admm.Solve(context.Background(), p, admm.Point{}, settings, method); err != nil {
		log.Fatal(err)
	}
	fmt.Println(record)
	// Output: certificate: holds at 9 of 10 steps; step 1 is uncovered
}

func ExampleAverage() {
	plant := admm.Identity(prox.SquaredL2{Weight: 1}, 1)
	p := admm.Problem{Blocks: []admm.Block{plant, plant}, B: []float64{6}}
	var average admm.Average
	settings := &solve.Settings{MaxIterations: 10, Observers: []solve.Observer{&average}}
	if _, err := admm.Solve(context.Background(), p, admm.Point{}, settings, admm.Classical{Fixed: true}); err != nil {
		log.Fatal(err)
	}
	gap, bound, err := average.Gap(admm.Point{X: []float64{3, 3}, Multipliers: []float64{3}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("the gap %.2f is within %.2f\n", gap, bound)
	// Output: the gap 0.04 is within 0.90
}
