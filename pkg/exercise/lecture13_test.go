package exercise

import (
	"math"
	"slices"
)

func init() {
	expect("13-scalar-y-step",
		right("as a move from a", func(xt, z, a, beta float64) float64 { return a + (2*xt+z-a)/(1+1/beta) }),
		wrong("the starter", func(_, _, a, _ float64) float64 { return a }, "second square"),
		wrong("the solution, 2", func(_, _, _, _ float64) float64 { return 2 }, "ỹ is not right"),
		wrong("β = 1", func(xt, z, a, _ float64) float64 { return (a + 2*xt + z) / 2 }, "β = 1."),
		wrong("a = 3", func(xt, z, _, beta float64) float64 { return (3 + beta*(2*xt+z)) / (1 + beta) }, "ỹ is not right"),
		wrong("no factor 2", func(xt, z, a, beta float64) float64 { return (a + beta*(xt+z)) / (1 + beta) }, "factor"),
		wrong("B = 1", func(xt, z, a, beta float64) float64 { return (a - beta*(2*xt+z)) / (1 + beta) }, "What is B"),
		wrong("minus z", func(xt, z, a, beta float64) float64 { return (a + beta*(2*xt-z)) / (1 + beta) }, "derivative"),
		wrong("NaN", func(_, _, _, _ float64) float64 { return math.NaN() }, "NaN"),
	)

	// byPixel changes c in place, with one rule inside the frame and another outside.
	byPixel := func(inside func(c, f, beta float64) float64, outside func(c, beta float64) float64) any {
		return func(c, f []float64, margin int, beta float64) []float64 {
			for j := range c {
				if j < margin || j >= len(c)-margin {
					c[j] = outside(c[j], beta)
				} else {
					c[j] = inside(c[j], f[j-margin], beta)
				}
			}
			return c
		}
	}
	drawn := func(c, f, beta float64) float64 { return c + (f-c)/(1+beta) }
	kept := func(c, _ float64) float64 { return c }
	expect("13-frame-step",
		right("in place", byPixel(drawn, kept)),
		wrong("the starter", func(c, _ []float64, _ int, _ float64) []float64 { return slices.Clone(c) }, "c itself"),
		wrong("a boolean", false, "function itself"),
		wrong("a black margin", byPixel(drawn, func(c, beta float64) float64 { return drawn(c, 0, beta) }), "The frame is right"),
		wrong("the plain mean", byPixel(func(c, f, _ float64) float64 { return (c + f) / 2 }, kept), "β = 1."),
		wrong("weights exchanged", byPixel(func(c, f, beta float64) float64 { return drawn(f, c, beta) }, kept), "exchanged"),
		wrong("f pasted in", byPixel(func(_, f, _ float64) float64 { return f }, kept), "y is not right"),
		wrong("the frame alone", func(_, f []float64, _ int, _ float64) []float64 { return f }, "entries"),
		wrong("no offset", func(c, f []float64, _ int, beta float64) []float64 {
			for j := range f {
				c[j] = drawn(c[j], f[j], beta)
			}
			return c
		}, "Which entry of f"),
	)

	// Invented from the statement alone, by a model that had not seen the grader.
	expect("13-scalar-y-step",
		right("a correction to a", func(xt, z, a, beta float64) float64 { return a - (a-z-xt-xt)/(1+1/beta) }),
		wrong("x̃ once", func(xt, z, a, beta float64) float64 { return (a + beta*(xt+z)) / (1 + beta) }, ""),
		wrong("z doubled too", func(xt, z, a, beta float64) float64 { return (a + 2*beta*(xt+z)) / (1 + beta) }, ""),
		wrong("B = +1", func(xt, z, a, beta float64) float64 { return (a - beta*(2*xt+z)) / (1 + beta) }, ""),
		wrong("the weights swapped", func(xt, z, a, beta float64) float64 { return (beta*a + 2*xt + z) / (1 + beta) }, ""),
		wrong("the plain mean", func(xt, z, a, _ float64) float64 { return (a + 2*xt + z) / 2 }, ""),
		wrong("the constraint enforced", func(xt, _, _, _ float64) float64 { return xt }, ""),
	)

	// pixelwise applies one rule to the pixels in the frame, and another to the rest.
	pixelwise := func(in func(c, f, beta float64) float64, out func(c, beta float64) float64) func(c, f []float64, margin int, beta float64) []float64 {
		return func(c, f []float64, margin int, beta float64) (y []float64) {
			for j, v := range c {
				if j < margin || j >= margin+len(f) {
					y = append(y, out(v, beta))
				} else {
					y = append(y, in(v, f[j-margin], beta))
				}
			}
			return y
		}
	}
	blend := func(c, f, beta float64) float64 { return c + (f-c)/(1+beta) }
	untouched := func(c, _ float64) float64 { return c }
	// blendAt overwrites c from the given place on.
	blendAt := func(c, f []float64, first int, beta float64) []float64 {
		for j, v := range f {
			c[first+j] = blend(c[first+j], v, beta)
		}
		return c
	}
	// Invented from the statement alone, by a model that had not seen the grader.
	expect("13-frame-step",
		right("pixel by pixel", pixelwise(blend, untouched)),
		right("c overwritten", blendAt),
		wrong("f padded with zeros", pixelwise(blend, func(c, beta float64) float64 { return blend(c, 0, beta) }), ""),
		wrong("a black margin", pixelwise(blend, func(_, _ float64) float64 { return 0 }), ""),
		wrong("f pasted in", pixelwise(func(_, f, _ float64) float64 { return f }, untouched), ""),
		wrong("1/β for β", pixelwise(func(c, f, beta float64) float64 { return blend(c, f, 1/beta) }, untouched), ""),
		wrong("no offset", func(c, f []float64, _ int, beta float64) []float64 { return blendAt(c, f, 0, beta) }, ""),
		wrong("a margin of 1 always", func(c, f []float64, _ int, beta float64) []float64 { return blendAt(c, f, 1, beta) }, ""),
		wrong("the last pixel missed", func(c, f []float64, m int, beta float64) []float64 { return blendAt(c, f[:len(f)-1], m, beta) }, ""),
		wrong("only the frame returned", func(c, f []float64, m int, beta float64) []float64 { return blendAt(c, f, m, beta)[m : m+len(f)] }, ""),
	)
}
