package ppa_test

import (
	"context"
	"fmt"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/certify"
	"github.com/contraction-methods/contraction/pkg/ppa"
	"github.com/contraction-methods/contraction/pkg/prox"
	"github.com/contraction-methods/contraction/pkg/set"
	"github.com/contraction-methods/contraction/pkg/solve"
)

// sparsest is min |x₁| + |x₂| subject to x₁ + 2x₂ = 4.
var sparsest = ppa.Problem{Objective: prox.L1{Weight: 1}, A: mat.NewDense(1, 2, []float64{1, 2}), B: []float64{4}}

func report(res *solve.Result, err error) {
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("%v: x = %.3f, λ = %.3f\n", res.Status, res.X, res.Multipliers)
}

// The cheapest mix of two foods that gives enough of three nutrients. The
// multipliers are the nutrients' prices.
func ExampleSolve() {
	diet := ppa.Problem{
		Objective: prox.PlusLinear{F: prox.Indicator{Set: set.Nonnegative{}}, C: []float64{2, 3}},
		A:         mat.NewDense(3, 2, []float64{1, 1, 1, 3, 2, 1}),
		B:         []float64{4, 6, 5},
		Set:       set.Nonnegative{}, // Ax ≥ B
	}
	report(ppa.Solve(context.Background(), diet, ppa.Point{}, nil, nil))
	// Output: solved: x = [3.000 1.000], λ = [1.500 0.500 0.000]
}

func ExampleCustomized() {
	report(ppa.Solve(context.Background(), sparsest, ppa.Point{}, nil, ppa.Customized{}))
	// Output: solved: x = [0.000 2.000], λ = [0.500]
}

func ExampleRelaxed() {
	noisy := sparsest
	noisy.Set = set.Ball{Radius: 1} // |x₁ + 2x₂ − 4| ≤ 1
	report(ppa.Solve(context.Background(), noisy, ppa.Point{}, nil, ppa.Relaxed{}))
	// Output: solved: x = [0.000 1.500], λ = [0.500]
}

func ExampleAugmentedLagrangian() {
	report(ppa.Solve(context.Background(), sparsest, ppa.Point{}, nil, ppa.AugmentedLagrangian{S: 0.1}))
	// Output: solved: x = [0.000 2.000], λ = [0.500]
}

func ExampleLinearized() {
	report(ppa.Solve(context.Background(), sparsest, ppa.Point{}, nil, ppa.Linearized{}))
	// Output: solved: x = [0.000 2.000], λ = [0.500]
}

func ExampleDualAscent() {
	shortest := sparsest
	shortest.Objective = prox.SquaredL2{Weight: 1}
	report(ppa.Solve(context.Background(), shortest, ppa.Point{}, nil, ppa.DualAscent{}))
	// Output: solved: x = [0.800 1.600], λ = [0.800]
}

// The method of Chambolle and Pock, with its theorem checked along the run.
func ExampleCustom() {
	method := ppa.Custom{
		Name: "Chambolle–Pock",
		Predict: func(w *ppa.Iterator) error {
			w.PrimalStep(w.ATLambda())
			w.DualStep(w.Extrapolate(w.AX(), w.AXTilde()))
			return nil
		},
		Metric: func(w *ppa.Iterator, x, lambda []float64) float64 {
			ax := make([]float64, len(lambda))
			w.A(ax, x)
			return w.R*floats.Dot(x, x) + 2*floats.Dot(lambda, ax) + w.S*floats.Dot(lambda, lambda)
		},
	}
	record := certify.New(certify.Solution{X: []float64{0, 2}, Multipliers: []float64{0.5}})
	report(ppa.Solve(context.Background(), sparsest, ppa.Point{}, &solve.Settings{Observers: []solve.Observer{record}}, method))
	fmt.Println("the theorem holds:", record.Holds())
	// Output:
	// solved: x = [0.000 2.000], λ = [0.500]
	// the theorem holds: true
}
