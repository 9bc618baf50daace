package ldl

import (
	"math"

	"github.com/contraction-methods/contraction/pkg/internal/linalg"
	"github.com/contraction-methods/contraction/pkg/linop"
)

// Factorize takes new values for the diagonal and for the entries given to
// Analyze, in their order. Each pivot must have the sign of its diagonal entry.
// It returns −1, or the first row whose pivot has not; then there is no factor.
func (f *Factor) Factorize(diagonal []float64, entries []linop.Entry) (failed int) {
	clear(f.value)
	for k, at := range f.slots {
		f.value[at] = entries[k].Value
	}
	for s := range f.panels {
		b := &f.panels[s]
		for c, v := range f.order[b.first:][:b.width] {
			b.value[c*b.width+c] = diagonal[v]
		}
		if len(b.updates) > 0 {
			for r, i := range b.rows {
				f.offset[i] = r*b.width - b.first
			}
		}
		for _, u := range b.updates {
			if a := &f.panels[u.source]; a.width == 1 {
				f.subtractColumn(b, a, u.from, u.to)
			} else {
				f.subtractPanel(b, a, u.from, u.to)
			}
		}
		for c, v := range f.order[b.first:][:b.width] {
			if ratio := f.finish(b, c) / diagonal[v]; ratio <= 0 || math.IsNaN(ratio) {
				return v
			}
		}
	}
	return -1
}

// subtractColumn subtracts from b the part that the lone column a has in it.
func (f *Factor) subtractColumn(b, a *panel, from, to int) {
	d, target, offset := f.d[a.first], b.value, f.offset
	for c := from; c < to; c++ {
		weight := a.value[c] * d
		if weight == 0 { // a row that is switched off costs little
			continue
		}
		rows := a.rows[c:]
		j, value := rows[0], a.value[c:][:len(rows)]
		for r, i := range rows {
			target[offset[i]+j] -= value[r] * weight
		}
	}
}

// worthCall is the number of multiplications that repays a call of linalg.
const worthCall = 1500

// subtractPanel subtracts from b the part that a has in it. What lands above the
// diagonal is never read.
func (f *Factor) subtractPanel(b, a *panel, from, to int) {
	w, rows, columns, value := a.width, a.rows[from:], a.rows[from:to], a.value[from*a.width:]
	scaled := f.scaled[:len(columns)*w]
	for c := range columns {
		for k, d := range f.d[a.first:][:w] {
			scaled[c*w+k] = value[c*w+k] * d
		}
	}
	if len(rows)*len(scaled) < worthCall {
		for c, j := range columns {
			weights := scaled[c*w:][:w]
			for r := c; r < len(rows); r++ {
				b.value[f.offset[rows[r]]+j] -= dot(weights, value[r*w:])
			}
		}
		return
	}
	product := f.product[:len(rows)*len(columns)]
	if len(columns) == 1 {
		linalg.MulVec(product, linalg.Of(value, len(rows), w), scaled)
	} else {
		linalg.Mul(product, linalg.Of(value, len(rows), w), linalg.Of(scaled, len(columns), w).T())
	}
	for r, i := range rows {
		at, line, target := f.offset[i], product[r*len(columns):][:len(columns)], b.value
		for c, j := range columns {
			target[at+j] -= line[c]
		}
	}
}

// finish computes column c of a panel from those before it, and returns its pivot.
func (f *Factor) finish(b *panel, c int) float64 {
	w, value := b.width, b.value[c*b.width:]
	if w == 1 {
		f.d[b.first] = value[0]
		for r := 1; r < len(value); r++ {
			value[r] /= value[0]
		}
		return value[0]
	}
	scaled, sums := f.scaled[:c], f.product[:len(b.rows)-c]
	for k := range scaled {
		scaled[k] = value[k] * f.d[b.first+k]
	}
	if c*len(sums) < worthCall/4 {
		for r := range sums {
			sums[r] = dot(scaled, value[r*w:])
		}
	} else {
		linalg.MulVec(sums, linalg.Matrix{Rows: len(sums), Cols: c, Stride: w, Data: value}, scaled)
	}
	pivot := value[c] - sums[0]
	for r, sum := range sums {
		value[r*w+c] = (value[r*w+c] - sum) / pivot
	}
	f.d[b.first+c] = pivot
	return pivot
}

// dot returns the product of x with the start of y.
func dot(x, y []float64) (sum float64) {
	y = y[:len(x)]
	for k, v := range x {
		sum += v * y[k]
	}
	return sum
}

// LeastPivot returns the least size of a pivot, relative to the terms that it was
// summed from. At 1e-12, say, some pivot has only four correct digits, and the matrix
// may be singular. It follows a Factorize that succeeded.
func (f *Factor) LeastPivot() float64 {
	terms, least := f.y, 1.0
	clear(terms)
	for s := range f.panels {
		b := &f.panels[s]
		for r, i := range b.rows {
			for c, v := range b.value[r*b.width:][:min(r, b.width)] {
				terms[i] += v * v * math.Abs(f.d[b.first+c])
			}
		}
	}
	for k, d := range f.d {
		least = min(least, math.Abs(d)/(math.Abs(d)+terms[k]))
	}
	return least
}
