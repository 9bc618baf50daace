package exercise

import "gonum.org/v1/gonum/floats"

func init() {
	type operator = func([]float64) []float64
	// repeat makes an answer of one step.
	repeat := func(step func(V operator, start, x []float64, k float64) []float64) func(operator, []float64, int) []float64 {
		return func(V operator, start []float64, steps int) []float64 {
			x := start
			for k := range steps {
				x = step(V, start, x, float64(k))
			}
			return x
		}
	}
	mix := func(share float64, anchor, x []float64) []float64 { return plus(x, share, plus(anchor, -1, x)) }
	weighted := func(share func(k float64) float64) func(operator, []float64, int) []float64 {
		return repeat(func(V operator, start, x []float64, k float64) []float64 { return mix(share(k), start, V(x)) })
	}
	expect("23-halpern",
		right("as a pull towards the start", weighted(func(k float64) float64 { return 1 / (k + 2) })),
		right("with one division", repeat(func(V operator, start, x []float64, k float64) []float64 {
			return scaled(1/(k+2), plus(start, k+1, V(x)))
		})),
		wrong("the starter", weighted(func(float64) float64 { return 0 }), "without a band"),
		wrong("k from 1", weighted(func(k float64) float64 { return 1 / (k + 3) }), "k = 0"),
		wrong("1/(k + 1)", weighted(func(k float64) float64 { return 1 / (k + 1) }), "k = 0"),
		wrong("the weights exchanged", weighted(func(k float64) float64 { return (k + 1) / (k + 2) }), "steps = 2"),
		wrong("a band that never slackens", weighted(func(float64) float64 { return 0.5 }), "change with k"),
		wrong("whole-number weights", repeat(func(V operator, _, x []float64, _ float64) []float64 { return scaled(0, V(x)) }), "without remainder"),
		wrong("tied to the origin", repeat(func(V operator, _, x []float64, k float64) []float64 { return scaled((k+1)/(k+2), V(x)) }), "the returned point"),
		wrong("tied to the last point", repeat(func(V operator, _, x []float64, k float64) []float64 { return mix(1/(k+2), x, V(x)) }), "x⁰ itself"),
		wrong("the band first", repeat(func(V operator, start, x []float64, k float64) []float64 { return V(mix(1/(k+2), start, x)) }), "the returned point"),
		wrong("the start overwritten", repeat(func(V operator, start, x []float64, k float64) []float64 {
			return floats.ScaleTo(x, 1/(k+2), plus(start, k+1, V(x)))
		}), "slices.Clone"),
		wrong("the tip, without a step", func(_ operator, start []float64, _ int) []float64 { return scaled(0, start) }, "never call V"),
	)
}

func init() {
	// banded gives the start the weight(k) in step k.
	banded := func(weight func(k int) float64) func(func([]float64) []float64, []float64, int) []float64 {
		return func(V func([]float64) []float64, start []float64, steps int) []float64 {
			x := start
			for k := range steps {
				x = V(x)
				x = plus(x, weight(k), plus(start, -1, x))
			}
			return x
		}
	}
	// Invented from the statement alone, by a model that had not seen the grader.
	expect("23-halpern",
		right("as a pull towards the start", banded(func(k int) float64 { return 1 / float64(k+2) })),
		right("in place, on a copy", func(V func([]float64) []float64, start []float64, steps int) []float64 {
			x := scaled(1, start)
			for k := range steps {
				for i, v := range V(x) {
					x[i] = (start[i] + float64(k+1)*v) / float64(k+2)
				}
			}
			return x
		}),
		wrong("whole-number division", banded(func(k int) float64 { return float64(1 / (k + 2)) }), ""),
		wrong("k from 1", banded(func(k int) float64 { return 1 / float64(k+3) }), ""),
		wrong("k from −1", banded(func(k int) float64 { return 1 / float64(k+1) }), ""),
		wrong("the weights exchanged", banded(func(k int) float64 { return float64(k+1) / float64(k+2) }), ""),
		wrong("a band that never slackens", banded(func(int) float64 { return 0.5 }), ""),
		wrong("x shares the start's memory", func(V func([]float64) []float64, start []float64, steps int) []float64 {
			x := start
			for k := range steps {
				for i, v := range V(x) {
					x[i] = (start[i] + float64(k+1)*v) / float64(k+2)
				}
			}
			return x
		}, ""),
		wrong("the band before V", func(V func([]float64) []float64, start []float64, steps int) []float64 {
			x := start
			for k := range steps {
				x = V(plus(x, 1/float64(k+2), plus(start, -1, x)))
			}
			return x
		}, ""),
		wrong("two entries only", func(V func([]float64) []float64, start []float64, steps int) []float64 {
			x := start
			for k := range steps {
				x = V(x)
				for i := range 2 {
					x[i] += (start[i] - x[i]) / float64(k+2)
				}
			}
			return x
		}, ""),
	)
}
