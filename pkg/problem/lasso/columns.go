package lasso

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// columns gives quick access to the columns of A, scaled to length 1.
type columns interface {
	// load must see a column before the other methods do.
	load(set []int)
	// dot returns aⱼᵀr.
	dot(j int, r []float64) float64
	// add adds t·aⱼ to r.
	add(r []float64, t float64, j int)
}

// columns returns nil for a matrix that is known only by its products. A whole
// path shares one copy.
func (s *scaled) columns() columns {
	if s.byColumn != nil {
		return s.byColumn
	}
	m, n := s.a.Dims()
	if a, ok := s.a.(*splitRows); ok {
		s.byColumn = newSparseColumns(a, s.inverse)
	} else if a, ok := s.a.(mat.RawRowViewer); ok {
		s.byColumn = &denseColumns{a: a, inverse: s.inverse, rows: m, column: make([][]float64, n), missing: make([]int, 0, n)}
	}
	return s.byColumn
}

// denseColumns copies a column out of the rows when it is first wanted. Most never are.
type denseColumns struct {
	a       mat.RawRowViewer
	inverse []float64
	rows    int
	column  [][]float64
	free    []float64 // room for more columns
	copied  int
	missing []int
}

func (d *denseColumns) load(set []int) {
	missing := d.missing
	for _, j := range set {
		if d.column[j] == nil {
			missing = append(missing, j)
		}
	}
	if len(d.free) < len(missing)*d.rows { // the store at least doubles, so this is rare
		d.free = make([]float64, d.rows*min(2*len(missing)+d.copied, len(d.column)-d.copied))
	}
	block := d.free
	for _, j := range missing {
		d.column[j], d.free, d.copied = d.free[:d.rows], d.free[d.rows:], d.copied+1
	}
	var rows [8][]float64 // as many as fill a cache line of a column
	for first := 0; first < d.rows; first += len(rows) {
		count := min(len(rows), d.rows-first)
		for i := range count {
			rows[i] = d.a.RawRowView(first + i)
		}
		for k, j := range missing {
			to, inverse := block[k*d.rows+first:][:count], d.inverse[j]
			for i := range to {
				to[i] = rows[i][j] * inverse
			}
		}
	}
}

func (d *denseColumns) dot(j int, r []float64) float64    { return floats.Dot(d.column[j], r) }
func (d *denseColumns) add(r []float64, t float64, j int) { floats.AddScaled(r, t, d.column[j]) }
