package exercise

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/gradient"
	"github.com/contraction-methods/contraction/pkg/problem/lasso"
	"github.com/contraction-methods/contraction/pkg/prox"
	"github.com/contraction-methods/contraction/pkg/solve"
)

func init() {
	soft := func(v, threshold float64) float64 { return softThreshold([]float64{v}, threshold)[0] }
	expect("22-nonnegative-prox",
		right("threshold, then clip", func(v, threshold float64) float64 { return max(soft(v, threshold), 0) }),
		right("clip, then threshold", func(v, threshold float64) float64 { return soft(max(v, 0), threshold) }),
		wrong("the starter", soft, "no negative result"),
		wrong("only the projection", func(v, _ float64) float64 { return max(v, 0) }, "still acts"),
		wrong("the magnitude", func(v, threshold float64) float64 { return math.Abs(soft(v, threshold)) }, "negative v"),
		wrong("clip, then subtract", func(v, threshold float64) float64 { return max(v, 0) - threshold }, "no negative result"),
		wrong("the threshold added", func(v, threshold float64) float64 { return max(v+threshold, 0) }, "the prox"),
		wrong("half the threshold", func(v, threshold float64) float64 { return max(v-threshold/2, 0) }, "the prox"),
	)

	slope := func(p lasso.Problem, x []float64) []float64 {
		A := p.A.(*mat.Dense)
		return times(A.T(), plus(times(A, x), -1, p.B))
	}
	library := func(restart bool) func(lasso.Problem, float64, int) []float64 {
		return func(p lasso.Problem, t float64, steps int) []float64 {
			_, n := p.A.Dims()
			q := gradient.Problem{
				Gradient: func(dst, x []float64) { copy(dst, slope(p, x)) }, Lipschitz: 1 / t, Penalty: prox.L1{Weight: p.Mu},
			}
			res, err := gradient.Solve(context.Background(), q, make([]float64, n),
				&solve.Settings{MaxIterations: steps, Tolerance: 1e-300}, gradient.FISTA{Restart: restart})
			if err != nil {
				panic(err)
			}
			return res.X
		}
	}
	// A variant says how an answer departs from (22.10).
	type variant struct {
		weight          func(k, theta, next float64) float64
		fromY, returnsY bool
	}
	loop := func(v variant) func(lasso.Problem, float64, int) []float64 {
		return func(p lasso.Problem, t float64, steps int) []float64 {
			_, n := p.A.Dims()
			x, y, theta := make([]float64, n), make([]float64, n), 1.0
			for k := range steps {
				old, next := x, 0.5+math.Sqrt(0.25+theta*theta)
				if v.fromY {
					old = y
				}
				x = softThreshold(plus(y, -t, slope(p, y)), t*p.Mu)
				w := v.weight(float64(k), theta, next)
				y, theta = scaled(1+w, x), next
				floats.AddScaled(y, -w, old)
			}
			if v.returnsY {
				return y
			}
			return x
		}
	}
	beckTeboulle := func(_, theta, next float64) float64 { return (theta - 1) / next }
	expect("22-fista",
		right("the library's", library(false)),
		right("y as a mixture", loop(variant{weight: beckTeboulle})),
		wrong("the starter", loop(variant{weight: func(_, _, _ float64) float64 { return 0 }}), "without momentum"),
		wrong("returns y", loop(variant{weight: beckTeboulle, returnsY: true}), "Return x"),
		wrong("the move measured from y", loop(variant{weight: beckTeboulle, fromY: true}), "which x"),
		wrong("the new θ twice", loop(variant{weight: func(_, _, next float64) float64 { return (next - 1) / next }}), "no momentum yet"),
		wrong("k/(k + 3)", loop(variant{weight: func(k, _, _ float64) float64 { return k / (k + 3) }}), "which θ"),
		wrong("with restart", library(true), "do not restart"),
		wrong("a step too many", func(p lasso.Problem, t float64, steps int) []float64 { return library(false)(p, t, steps+1) }, "one plain step"),
		wrong("the lecture's size", func(lasso.Problem, float64, int) []float64 { return make([]float64, 256) }, "each column"),
	)
}

func init() {
	// Invented from the statement alone, by a model that had not seen the grader.
	expect("22-nonnegative-prox",
		right("by cases", func(v, threshold float64) float64 {
			if v <= threshold {
				return 0
			}
			return v - threshold
		}),
		right("shrink, then clip", func(v, threshold float64) float64 {
			return max(0, math.Copysign(max(math.Abs(v)-threshold, 0), v))
		}),
		wrong("only the projection", func(v, _ float64) float64 { return max(v, 0) }, ""),
		wrong("the size of the soft threshold", func(v, threshold float64) float64 { return max(math.Abs(v)-threshold, 0) }, ""),
		wrong("clip, then subtract", func(v, threshold float64) float64 { return max(v, 0) - threshold }, ""),
		wrong("half the threshold", func(v, threshold float64) float64 { return max(v-threshold/2, 0) }, ""),
		wrong("only negative v is clipped", func(v, threshold float64) float64 {
			if v < 0 {
				return 0
			}
			return v - threshold
		}, ""),
		wrong("a hard threshold", func(v, threshold float64) float64 {
			if v > threshold {
				return v
			}
			return 0
		}, ""),
	)

	// accelerated is FISTA with one slip, or with none.
	accelerated := func(slip string) func(lasso.Problem, float64, int) []float64 {
		return func(p lasso.Problem, t float64, steps int) []float64 {
			_, n := p.A.Dims()
			x, y, theta := make([]float64, n), make([]float64, n), 1.0
			if slip == "a step short" {
				steps--
			}
			for k := range steps {
				at := y
				if slip == "gradient at x" {
					at = x
				}
				A := p.A.(*mat.Dense)
				next := softThreshold(plus(y, -t, times(A.T(), plus(times(A, at), -1, p.B))), t*p.Mu)
				grown := 0.5 + math.Sqrt(0.25+theta*theta)
				weight := (theta - 1) / grown
				switch slip {
				case "k/(k + 3)":
					weight = float64(k) / float64(k+3)
				case "new θ twice":
					weight = (grown - 1) / grown
				case "old θ twice":
					weight = (theta - 1) / theta
				case "backwards":
					weight = -weight
				case "restart":
					if floats.Dot(plus(y, -1, next), plus(next, -1, x)) > 0 {
						weight, grown = 0, 1
					}
				case "move from y":
					x = y
				}
				x, y, theta = next, plus(scaled(1+weight, next), -weight, x), grown
			}
			if slip == "returns y" {
				return y
			}
			return x
		}
	}
	// Invented from the statement alone, by a model that had not seen the grader.
	expect("22-fista",
		right("as a weighted sum", accelerated("")),
		wrong("a step short", accelerated("a step short"), ""),
		wrong("gradient at x", accelerated("gradient at x"), ""),
		wrong("k/(k + 3)", accelerated("k/(k + 3)"), ""),
		wrong("new θ twice", accelerated("new θ twice"), ""),
		wrong("old θ twice", accelerated("old θ twice"), ""),
		wrong("backwards", accelerated("backwards"), ""),
		wrong("restart", accelerated("restart"), ""),
		wrong("move from y", accelerated("move from y"), ""),
		wrong("returns y", accelerated("returns y"), ""),
	)
}
