package exercise

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/admm"
	"github.com/contraction-methods/contraction/pkg/exercise/internal/mark"
	"github.com/contraction-methods/contraction/pkg/lesson"
	"github.com/contraction-methods/contraction/pkg/linop"
	"github.com/contraction-methods/contraction/pkg/prox"
	"github.com/contraction-methods/contraction/pkg/set"
	"github.com/contraction-methods/contraction/pkg/solve"
)

func init() {
	define("14-least-tau", gradeRelaxedLeastTau)
	define("14-robust-misfit", gradeTomographyMisfit)
}

func gradeRelaxedLeastTau(t *mark.Trial, leastTau func(gamma float64) float64) {
	for _, gamma := range []float64{t.Number(1.3, 1.7), t.Number(0.1, 0.5), t.Number(1.75, 1.95), t.Number(0.6, 0.9), 1} {
		t.Given("γ = %v", gamma)
		got, want := leastTau(gamma), gamma*(4-gamma)/4
		if math.Abs(got-want) < 1e-6 { // a threshold found by bisection will do
			continue
		}
		t.Advise(mark.SameNumber(got, 1/want), "That is the limit of β/r, and τ is r/β.")
		t.Advise(got > want, "The method converges for some τ below yours, too. Find the most negative eigenvalue of the relaxed step.")
		t.Advise(got > 0, "Just above your τ the method still diverges. Find the most negative eigenvalue of the relaxed step.")
		t.Equal("the least τ", got, want)
	}
}

// The lecture's scanner.
const tomographySide, tomographyViews, tomographyBins = 32, 8, 46

func gradeTomographyMisfit(t *mark.Trial, misfit func(f []float64) prox.Function) {
	const pixels, allowed = tomographySide * tomographySide, 25
	slice := tomographyPhantom()
	A, healthy := tomographyScan(t, slice)
	rows, _ := A.Dims()
	miss := func(f []float64) float64 {
		h := misfit(slices.Clone(f))
		t.Require(h != nil, "the misfit must be a function, and yours is nil")
		err := prox.Validate(h, len(f))
		t.Require(err == nil, "the library refuses your misfit: %v", err)
		p := admm.Problem{Serial: true, Blocks: []admm.Block{
			{Theta: prox.Indicator{Set: set.Nonnegative{}}, A: A},
			admm.Negated(prox.Separable{
				{Size: len(f), F: h},
				{Size: 2 * pixels, F: prox.GroupLasso{Weight: 0.003, Size: 2, Stacked: true}},
			}, rows),
		}}
		settings := &solve.Settings{Tolerance: 1e-3, MaxIterations: 2000}
		res, err := admm.Solve(context.Background(), p, admm.Point{}, settings, admm.LinearizedProximalPoint{Beta: 0.03, Fixed: true})
		t.Require(err == nil, "the solver says: %v", err)
		percent := 100 * floats.Distance(res.X[:pixels], slice, 2) / floats.Norm(slice, 2)
		t.Advise(floats.Norm(res.X[:pixels], 2) < 0.01*floats.Norm(slice, 2), "The picture is black. Does your function compare y with f, and with the right sign?")
		t.Advise(true, "A reading pulls on the picture with the slope of the misfit. The noise is about 0.01: "+
			"a wild reading should pull little harder than a noisy one, and a good one must still pull.")
		t.Require(percent < allowed, "the error of the picture must be below %d%%, and it is %.1f%%", allowed, percent)
		return percent
	}

	f := slices.Clone(healthy)
	for view := range tomographyViews {
		f[view*tomographyBins+20] = 0
	}
	t.Given("the lecture's scan, in which detector 20 reads zero in every view")
	t.Note("With detector 20 dead, the error is %.0f%%.", miss(f))

	f = slices.Clone(healthy)
	var wild []int
	for view := 0; view < tomographyViews; view += 2 {
		row := view*tomographyBins + 24 + t.Rand.IntN(6)
		f[row] += 5
		wild = append(wild, row)
	}
	t.Given("the lecture's scan, in which the readings %v are too high by 5", wild)
	t.Note("With %d readings far too high, it is %.0f%%.", len(wild), miss(f))
}

// tomographyPhantom is the lecture's slice.
func tomographyPhantom() []float64 {
	x := make([]float64, tomographySide*tomographySide)
	for k := range x {
		a, b := (float64(k%tomographySide)-15.5)/16, (float64(k/tomographySide)-15.5)/16
		for _, e := range [][5]float64{ // centre, half-axes and density of an ellipse
			{0, 0, 0.8, 0.95, 1}, {0, 0, 0.68, 0.83, 0.4}, {-0.25, -0.15, 0.18, 0.4, 0.1}, {0.3, 0.35, 0.14, 0.14, 0.7},
		} {
			if math.Hypot((a-e[0])/e[2], (b-e[1])/e[3]) < 1 {
				x[k] = e[4]
			}
		}
	}
	return x
}

// tomographyScan returns the scanner's matrix stacked on the differences, and the lecture's noisy readings.
func tomographyScan(t *mark.Trial, slice []float64) (linop.Matrix, []float64) {
	const side = tomographySide
	var entries []linop.Entry
	f, n := make([]float64, tomographyViews*tomographyBins), len(slice)
	for view := range tomographyViews {
		sin, cos := math.Sincos(math.Pi * float64(view) / tomographyViews)
		for k, density := range slice {
			bin, share := math.Modf((float64(k%side)-15.5)*cos + (float64(k/side)-15.5)*sin + 22.5)
			for next, weight := range []float64{1 - share, share} {
				row := view*tomographyBins + int(bin) + next
				entries = append(entries, linop.Entry{Row: row, Col: k, Value: weight / 4})
				f[row] += weight / 4 * density
			}
		}
	}
	random := lesson.Rand(1)
	for row := range f {
		f[row] += 0.01 * random.NormFloat64()
	}
	for k := range n {
		for axis, next := range []int{k + 1, k + side} {
			if row := len(f) + axis*n + k; next < n && (axis == 1 || next%side > 0) {
				entries = append(entries, linop.Entry{Row: row, Col: k, Value: -1}, linop.Entry{Row: row, Col: next, Value: 1})
			}
		}
	}
	A, err := linop.NewSparse(len(f)+2*n, n, entries)
	t.Require(err == nil, "the grader cannot build its scanner: %v", err)
	return A, f
}
