package admm_test

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/contraction-methods/contraction/pkg/admm"
	"github.com/contraction-methods/contraction/pkg/internal/sparsetest"
	"github.com/contraction-methods/contraction/pkg/linop"
)

func TestLargeSparseLeastSquares(t *testing.T) {
	const long, short = 100_000, 1000
	random := rand.New(rand.NewPCG(1, 2))
	tall := sparsetest.Random(random, long, short, 3)
	for name, pair := range map[string][2]linop.Matrix{
		"tall, differences": {tall, sparsetest.Differences(short)},
		"tall, dense":       {tall, mat.NewDense(2, short, sparsetest.Normals(random, 2*short))},
		"wide, identity":    {tall.T(), linop.Identity(long)},
		"wide, differences": {tall.T(), sparsetest.Differences(long)},
		"singular":          {tall.T(), sparsetest.Random(random, 10, long, 100)},
	} {
		t.Run(name, func(t *testing.T) {
			c, a := pair[0], pair[1]
			rows, n := c.Dims()
			constraints, _ := a.Dims()
			d, target, x := sparsetest.Normals(random, rows), sparsetest.Normals(random, constraints), make([]float64, n)
			block := must(admm.LeastSquares(c, d, a))
			for _, beta := range []float64{0.01, 100} {
				gradient := func() float64 {
					g, _ := sparsetest.Gradient(c, x, d)
					h, _ := sparsetest.Gradient(a, x, target)
					return floats.Norm(floats.AddScaledTo(g, g, beta, h), 2)
				}
				clear(x)
				atZero := gradient()
				if block.Solve(x, target, beta); !(gradient() <= 1e-11*atZero) {
					t.Errorf("β = %v: the gradient fell from %v to %v", beta, atZero, gradient())
				}
			}
		})
	}
}

func TestLargeSparseLeastSquaresRejects(t *testing.T) {
	const n = 10_000
	for want, a := range map[string]linop.Matrix{
		"A is zero": sparsetest.Of(n, n, nil), "A has 3 columns": linop.Identity(3), "in A: the matrix is nil": nil,
	} {
		if _, err := admm.LeastSquares(linop.Identity(n), make([]float64, n), a); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// The last column is twice the first, so the shortest solution has that ratio too.
func TestSingularSparseLeastSquaresTakesTheShortestSolution(t *testing.T) {
	const rows, n = 30_000, 40
	random := rand.New(rand.NewPCG(3, 4))
	singular := func(rows int) *linop.Sparse {
		var entries []linop.Entry
		sparsetest.Random(random, rows, n-1, 2).DoNonZero(func(i, j int, v float64) {
			if entries = append(entries, linop.Entry{Row: i, Col: j, Value: v}); j == 0 {
				entries = append(entries, linop.Entry{Row: i, Col: n - 1, Value: 2 * v})
			}
		})
		return sparsetest.Of(rows, n, entries)
	}
	block, x := must(admm.LeastSquares(singular(rows), sparsetest.Normals(random, rows), singular(50))), make([]float64, n)
	if block.Solve(x, sparsetest.Normals(random, 50), 1); x[0] == 0 || !(math.Abs(x[n-1]/x[0]-2) <= 1e-9) {
		t.Errorf("the two entries are %v and %v", x[0], x[n-1])
	}
}
