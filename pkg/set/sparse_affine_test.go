package set_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/contraction-methods/contraction/pkg/internal/sparsetest"
	"github.com/contraction-methods/contraction/pkg/linop"
	"github.com/contraction-methods/contraction/pkg/set"
)

// gridFlows conserves a flow at each node of a k×k grid. One equation is redundant.
func gridFlows(k int) *linop.Sparse {
	var entries []linop.Entry
	for node := range k * k {
		for _, next := range []int{node + 1, node + k} {
			if arc := len(entries) / 2; next < k*k && (next == node+k || next%k > 0) {
				entries = append(entries, linop.Entry{Row: node, Col: arc, Value: 1}, linop.Entry{Row: next, Col: arc, Value: -1})
			}
		}
	}
	return sparsetest.Of(k*k, len(entries)/2, entries)
}

// A point u of the set is the projection of u + Aᵀw, for any w.
func TestLargeSparseAffine(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	tall, flows := sparsetest.Random(random, 100_000, 1000, 3), gridFlows(100)
	for name, c := range map[string]struct {
		a                    linop.Matrix
		redundant, unbounded bool
	}{
		"tall": {tall, true, false}, "wide": {tall.T(), false, true}, "flows": {flows, true, true},
		"potentials": {flows.T(), true, true}, "differences": {sparsetest.Differences(20_000), false, true},
	} {
		a, _ := linop.New(c.a)
		rows, n := a.Dims()
		u, b, w, normal := sparsetest.Normals(random, n), make([]float64, rows), sparsetest.Normals(random, rows), make([]float64, n)
		a.Apply(b, u)
		a.ApplyT(normal, w)
		s, err := set.NewAffine(c.a, b)
		if err != nil {
			t.Fatal(name, err)
		}
		x := slices.Clone(u)
		floats.Add(x, normal)
		if s.Project(x, x); !(floats.Distance(x, u, 2) <= 1e-11*floats.Norm(u, 2)) {
			t.Errorf("%s: off by %v", name, floats.Distance(x, u, 2))
		}
		if got := set.Support(s, normal); !(math.Abs(got-floats.Dot(w, b)) <= 1e-9*float64(rows)) || math.IsInf(set.Support(s, u), 1) != c.unbounded {
			t.Errorf("%s: supports %v and %v; the first should be %v", name, got, set.Support(s, u), floats.Dot(w, b))
		}
		b[0] += 0.01
		if _, err := set.NewAffine(c.a, b); (err != nil && strings.Contains(err.Error(), "no solution")) != c.redundant {
			t.Errorf("%s: another b gave %v", name, err)
		}
	}
}
