package linalg

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/gonum"

	"github.com/contraction-methods/contraction/pkg/internal/parallel"
	"github.com/contraction-methods/contraction/pkg/internal/scratch"
)

// Symmetric solves the symmetric eigenproblem in two stages, so that a caller can
// read the eigenvalues and then compute only the vectors that it needs.
//
// In Go, Householder reflections make the matrix tridiagonal, and implicit QL
// sweeps with Wilkinson's shift make it diagonal (Golub and Van Loan, "Matrix
// Computations", section 8.3). The rotations are recorded instead of accumulated.
// An eigenvector is then a unit vector taken back through all of them.
type Symmetric struct {
	// Values holds the eigenvalues in ascending order.
	Values []float64

	n      int
	a      []float64 // row k holds the reflection that acts on entries 0 to k−1
	native Native
	work   Work

	diagonal, offDiagonal, tau []float64
	order                      []int // the place on the diagonal of each of Values
	sweeps                     []sweep
	rotations                  []float64 // cosine and sine
	back                       *backTransform
}

// A sweep rotates the neighbours from (first, first+1) to (last−1, last).
type sweep struct{ first, last, at int }

// Reduce finds the eigenvalues of the n×n matrix whose lower triangle is in a. The
// entries must be finite and far from overflow and underflow. It destroys a, which
// must then stay as it is for Vectors. It reports whether the iteration converged.
func (s *Symmetric) Reduce(a []float64, n int, vectors bool) bool {
	s.n, s.a, s.Values, s.native = n, a[:n*n], scratch.Resize(s.Values, n), nil
	if n*n <= MaxNative {
		s.native = Active()
	}
	if s.native != nil {
		return s.native.Reduce(s.Values, s.a, vectors, &s.work)
	}
	s.work.Floats = scratch.Resize(s.work.Floats, 5*n)
	w := s.work.Floats
	clear(w)
	s.diagonal, s.offDiagonal, s.tau = w[:n], w[n:2*n], w[2*n:3*n]
	s.tridiagonalize(w[3*n:4*n], w[4*n:])
	if !s.diagonalize(vectors) {
		return false
	}
	s.order = slices.Grow(s.order[:0], n)
	for i := range n {
		s.order = append(s.order, i)
	}
	slices.SortFunc(s.order, func(i, j int) int { return cmp.Compare(s.diagonal[i], s.diagonal[j]) })
	for k, i := range s.order {
		s.Values[k] = s.diagonal[i]
	}
	return true
}

// tridiagonalize works from the last row up. A reflection changes the rows above
// it by −uwᵀ − wuᵀ, and that waits until the next one has to read them anyway.
func (s *Symmetric) tridiagonalize(w, p []float64) {
	n, u := s.n, w // both zero
	for k := n - 1; k >= 0; k-- {
		row := s.a[k*n : k*n+k+1]
		for j := range row {
			row[j] -= u[k]*w[j] + w[k]*u[j]
		}
		if s.diagonal[k] = row[k]; k == 0 {
			return
		}
		v := row[:k]
		s.offDiagonal[k-1], s.tau[k] = gonum.Implementation{}.Dlarfg(k, v[k-1], v[:k-1], 1)
		v[k-1] = 1
		clear(p[:k])
		for i := range k {
			above := s.a[i*n : i*n+i+1]
			sum := updateRow(above, u, w, v, p)
			p[i] = sum // the rows below add the rest
		}
		floats.Scale(s.tau[k], p[:k])
		floats.AddScaled(p[:k], -s.tau[k]/2*floats.Dot(p[:k], v), v)
		u, w, p = v, p, w
	}
}

func (s *Symmetric) diagonalize(record bool) bool {
	n, d, e := s.n, s.diagonal, s.offDiagonal
	s.sweeps, s.rotations = s.sweeps[:0], s.rotations[:0]
	if record { // room for three sweeps an eigenvalue, where under two are usual
		s.sweeps, s.rotations = slices.Grow(s.sweeps, 4*n), slices.Grow(s.rotations, 3*n*n)
	}
	negligible := 0x1p-53 * max(floats.Norm(d, math.Inf(1)), floats.Norm(e, math.Inf(1)))
	for first, left := 0, 30*n; first < n; {
		last := first
		for last < n-1 && math.Abs(e[last]) > negligible {
			last++
		}
		if last == first {
			first++
			continue
		}
		if left--; left < 0 {
			return false
		}
		var rotations []float64
		if at, size := len(s.rotations), 2*(last-first); record {
			s.sweeps, s.rotations = append(s.sweeps, sweep{first, last, at}), slices.Grow(s.rotations, size)[:at+size]
			rotations = s.rotations[at:]
		}
		qlSweep(d[first:last+1], e[first:last+1], rotations)
	}
	return true
}

// qlSweep makes one QL sweep over an unreduced tridiagonal block.
func qlSweep(d, e, rotations []float64) {
	last := len(d) - 1
	half := (d[1] - d[0]) / (2 * e[0])
	shift := d[0] - e[0]/(half+math.Copysign(math.Hypot(half, 1), half))
	cos, sin, moved, pivot := 1.0, 1.0, 0.0, d[last]-shift
	for i := last - 1; i >= 0; i-- {
		bulge, off := sin*e[i], cos*e[i]
		length := math.Sqrt(bulge*bulge + pivot*pivot)
		if length > 1e-140 {
			cos, sin = pivot/length, bulge/length
		} else { // the squares may have underflowed
			cos, sin, length = gonum.Implementation{}.Dlartg(pivot, bulge)
		}
		below := d[i+1] - moved
		t := (d[i]-below)*sin + 2*cos*off
		moved, pivot = sin*t, cos*t-off
		d[i+1], e[i+1] = below+moved, length
		if rotations != nil {
			rotations[2*i], rotations[2*i+1] = cos, sin
		}
	}
	d[0], e[0], e[last] = d[0]-moved, pivot, 0
}

// Vectors writes the unit eigenvectors of Values[first:last] to the rows of dst.
func (s *Symmetric) Vectors(dst []float64, first, last int) {
	if dst = dst[:(last-first)*s.n]; len(dst) == 0 {
		return
	}
	if s.native != nil {
		s.native.Vectors(dst, s.a, s.n, first, &s.work)
		return
	}
	if s.back == nil {
		s.back = new(backTransform)
	}
	b := s.back
	b.Symmetric, b.dst, b.places = s, dst, s.order[first:last]
	b.panels = scratch.Resize(b.panels, pieces(s.n, panelWidth)*panelWidth*s.n)
	run(&b.team, b, pieces(last-first, panelWidth), len(dst)*s.n)
}

// panelWidth vectors go back together, as the columns of a panel.
const panelWidth = 16

type backTransform struct {
	*Symmetric
	team        parallel.Team
	dst, panels []float64
	places      []int
}

func (b *backTransform) Do(task int) {
	n, first := b.n, task*panelWidth
	panel, places := b.panels[first*n:(first+panelWidth)*n], b.places[first:min(first+panelWidth, len(b.places))]
	clear(panel)
	for c, i := range places {
		panel[i*panelWidth+c] = 1
	}
	lastPlace := slices.Max(places) // later sweeps meet only zeros
	for _, s := range slices.Backward(b.sweeps) {
		if s.first <= lastPlace {
			rotatePanel(panel[s.first*panelWidth:(s.last+1)*panelWidth], b.rotations[s.at:s.at+2*(s.last-s.first)])
		}
	}
	for k := 2; k < n; k++ {
		reflectPanel(panel[:k*panelWidth], b.a[k*n:k*n+k], b.tau[k])
	}
	for c := range places {
		for i := range n {
			b.dst[(first+c)*n+i] = panel[i*panelWidth+c]
		}
	}
}
