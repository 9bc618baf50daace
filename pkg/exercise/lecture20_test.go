package exercise

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/admm"
)

func init() {
	ofRatio := func(f func(ratio float64) float64) func(y, lambda []float64) float64 {
		return func(y, lambda []float64) float64 { return f(math.Sqrt(floats.Dot(lambda, lambda) / floats.Dot(y, y))) }
	}
	expect("20-best-penalty",
		right("with one root", ofRatio(func(r float64) float64 { return r })),
		right("by a search", func(y, lambda []float64) float64 {
			bound := func(beta float64) float64 { return beta*floats.Dot(y, y) + floats.Dot(lambda, lambda)/beta }
			low, high := 1e-6, 1e6
			for range 200 {
				if a, b := (2*low+high)/3, (low+2*high)/3; bound(a) < bound(b) {
					high = b
				} else {
					low = a
				}
			}
			return low
		}),
		wrong("the starter", ofRatio(func(float64) float64 { return 1 }), "Write out D₀"),
		wrong("the lecture's 0.1", ofRatio(func(float64) float64 { return 0.1 }), "Write out D₀"),
		wrong("half", ofRatio(func(r float64) float64 { return r / 2 }), "Write out D₀"),
		wrong("twice", ofRatio(func(r float64) float64 { return 2 * r }), "Write out D₀"),
		wrong("upside down", ofRatio(func(r float64) float64 { return 1 / r }), "1/β"),
		wrong("no root", ofRatio(func(r float64) float64 { return r * r }), "β²"),
		wrong("NaN", ofRatio(func(r float64) float64 { return math.Sqrt(-r) }), "NaN"),
		wrong("1-norms", func(y, lambda []float64) float64 { return floats.Norm(lambda, 1) / floats.Norm(y, 1) }, "is not right"),
	)

	// travel takes equal legs, each from the average of the one before or from its last point.
	travel := func(legs, steps int, fromMean bool) func(admm.Point, spiralLeg) admm.Point {
		return func(point admm.Point, leg spiralLeg) admm.Point {
			for range legs {
				last, mean := leg(point, steps)
				if point = last; fromMean {
					point = mean
				}
			}
			return point
		}
	}
	expect("20-spiral-journey",
		right("whole turns", travel(7, 126, true)),
		right("longer legs", travel(4, 250, true)),
		wrong("the starter", travel(1, 1000, false), "One leg"),
		wrong("one long average", travel(1, 1000, true), "One leg"),
		wrong("restarts from the last point", travel(10, 100, false), "Which point"),
		wrong("legs too short", travel(200, 5, true), "one turn"),
		wrong("half turns", travel(15, 63, true), "one turn"),
		wrong("over the budget", travel(10, 126, true), "1000 steps in all"),
		wrong("no steps, which the library reads as its default", travel(3, 0, true), "at least one step"),
		wrong("the origin", func(admm.Point, spiralLeg) admm.Point { return admm.Point{X: []float64{0, 0}} }, "not the origin"),
		wrong("an empty point", func(admm.Point, spiralLeg) admm.Point { return admm.Point{} }, "x and y"),
	)
}

func init() {
	// Invented from the statement alone, by a model that had not seen the grader.
	expect("20-best-penalty",
		right("the root of a ratio of squares", func(y, lambda []float64) float64 { return math.Sqrt(floats.Dot(lambda, lambda) / floats.Dot(y, y)) }),
		wrong("the least bound, not its β", func(y, lambda []float64) float64 { return 2 * floats.Norm(lambda, 2) * floats.Norm(y, 2) }, ""),
		wrong("the root of the ratio of norms", func(y, lambda []float64) float64 { return math.Sqrt(floats.Norm(lambda, 2) / floats.Norm(y, 2)) }, ""),
		wrong("1-norms", func(y, lambda []float64) float64 { return floats.Norm(lambda, 1) / floats.Norm(y, 1) }, ""),
		wrong("never above 1", func(y, lambda []float64) float64 { return min(1, floats.Norm(lambda, 2)/floats.Norm(y, 2)) }, ""),
	)

	type leg = func(admm.Point, int) (last, mean admm.Point)
	legs := func(lengths ...int) any {
		return func(at admm.Point, run leg) admm.Point {
			for _, steps := range lengths {
				_, at = run(at, steps)
			}
			return at
		}
	}
	// Invented from the statement alone, by a model that had not seen the grader.
	expect("20-spiral-journey",
		right("exactly 1000 steps", legs(125, 125, 125, 125, 125, 125, 125, 125)),
		right("two turns a leg", legs(251, 251, 251, 247)),
		right("midpoints of half turns, in place", func(at admm.Point, run leg) admm.Point {
			for range 6 {
				last, _ := run(at, 63)
				floats.ScaleTo(at.X, 0.5, floats.AddTo(at.X, at.X, last.X))
				at.Multipliers = scaled(0.5, plus(last.Multipliers, 1, append(at.Multipliers, 0, 0)[:2]))
			}
			return at
		}),
		wrong("one step too many", legs(126, 125, 125, 125, 125, 125, 125, 125), ""),
		wrong("two turns in all", legs(126, 126), ""),
		wrong("steps paid back", legs(-1000, 126, 126, 126, 126, 126, 126, 126, 126), ""),
		wrong("an empty leg", legs(0), ""),
		wrong("every leg from the start", func(start admm.Point, run leg) (mean admm.Point) {
			for range 7 {
				_, mean = run(start, 126)
			}
			return mean
		}, ""),
		wrong("the multipliers reset between legs", func(at admm.Point, run leg) admm.Point {
			for range 7 {
				_, at = run(admm.Point{X: at.X, Multipliers: []float64{0, 1}}, 63)
			}
			return at
		}, ""),
		wrong("the empty point", func(admm.Point, leg) admm.Point { return admm.Point{} }, ""),
		wrong("NaN", func(admm.Point, leg) admm.Point {
			return admm.Point{X: []float64{math.NaN(), math.NaN()}, Multipliers: []float64{0, 0}}
		}, ""),
	)
}
