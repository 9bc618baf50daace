package lasso

import "github.com/contraction-methods/contraction/pkg/internal/linalg"

// sparseColumns copies the columns that are wanted, by one pass over the rows. That
// is several times quicker than a whole transposition, which misses the cache.
type sparseColumns struct {
	a       *splitRows
	inverse []float64
	span    []span
	entries []entry

	wanted  []bool
	next    [2][]int // where each band puts its next entry of a wanted column
	copying linalg.Tasks
}

type span struct{ from, to int }

type entry struct {
	row   int
	value float64
}

func newSparseColumns(a *splitRows, inverse []float64) *sparseColumns {
	n := len(inverse)
	s := &sparseColumns{a: a, inverse: inverse, span: make([]span, n), wanted: make([]bool, n), next: [2][]int{make([]int, n), make([]int, n)}}
	s.copying.Do = s.copyBand
	return s
}

func (s *sparseColumns) load(set []int) {
	end := len(s.entries)
	for _, j := range set {
		if s.span[j].to == 0 {
			s.span[j].from, s.wanted[j] = end, true
			for k := range s.next {
				s.next[k][j] = end
				end += int(s.a.bands[k].counts[j])
			}
			s.span[j].to = end
		}
	}
	if end == len(s.entries) {
		return
	}
	if end > cap(s.entries) { // the store at least doubles, so this is rare
		s.entries = append(make([]entry, 0, min(4*end, s.a.NNZ())), s.entries...)
	}
	s.entries = s.entries[:end]
	s.a.pass(&s.copying)
	clear(s.wanted)
}

func (s *sparseColumns) copyBand(k int) {
	band, wanted, next := &s.a.bands[k], s.wanted, s.next[k]
	for i := band.from; i < band.to; i++ {
		s.a.DoRowNonZero(i, func(i, j int, v float64) {
			if wanted[j] {
				s.entries[next[j]] = entry{i, v * s.inverse[j]}
				next[j]++
			}
		})
	}
}

func (s *sparseColumns) dot(j int, r []float64) (sum float64) {
	for _, e := range s.entries[s.span[j].from:s.span[j].to] {
		sum += e.value * r[e.row]
	}
	return sum
}

func (s *sparseColumns) add(r []float64, t float64, j int) {
	for _, e := range s.entries[s.span[j].from:s.span[j].to] {
		r[e.row] += t * e.value
	}
}
