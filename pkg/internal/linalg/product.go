package linalg

import "github.com/contraction-methods/contraction/pkg/internal/parallel"

// Mul sets dst = AB. In all products dst is contiguous and overlaps no factor.
func Mul(dst []float64, a, b Matrix) {
	clear(dst[:a.Rows*b.Cols])
	MulAdd(dst, 1, a, b)
}

// MulAdd adds alpha·AB to dst.
func MulAdd(dst []float64, alpha float64, a, b Matrix) {
	if dst = dst[:a.Rows*b.Cols]; len(dst) == 0 || a.Cols == 0 {
		return
	}
	if native := Active(); native != nil {
		native.MulAdd(dst, alpha, a, b)
		return
	}
	multiply(dst, alpha, a, b, false)
}

// GramAdd adds AAᵀ to the lower triangle of dst, and may overwrite the upper one.
func GramAdd(dst []float64, a Matrix) {
	if dst = dst[:a.Rows*a.Rows]; len(dst) == 0 || a.Cols == 0 {
		return
	}
	if native := Active(); native != nil {
		native.GramAdd(dst, a)
		return
	}
	multiply(dst, 1, a, a.T(), true)
}

// A tile of the result fills the vector registers. A strip of B, depth by
// tileCols, fits the first cache, and a task's part of A the second.
const (
	tileRows, tileCols = 4, 12
	taskRows, taskCols = 192, 96
	depth              = 256
)

type product struct {
	team    parallel.Team
	dst     []float64
	alpha   float64
	a, b    Matrix
	lower   bool
	flipped bool // dst holds the transpose of the product
}

var products = make(FreeList[product], 16)

func multiply(dst []float64, alpha float64, a, b Matrix, lower bool) {
	p := products.Get()
	// B is copied and A is not, so a few rows times a large matrix go as BᵀAᵀ.
	if p.flipped = 2*a.Rows < b.Cols && a.Rows < taskRows && a.Cols >= depth/2; p.flipped {
		a, b = b.T(), a.T()
	}
	p.dst, p.alpha, p.a, p.b, p.lower = dst, alpha, a, b, lower
	run(&p.team, p, pieces(a.Rows, taskRows)*pieces(b.Cols, taskCols), len(dst)*a.Cols)
	p.dst, p.a, p.b = nil, Matrix{}, Matrix{}
	products.Put(p)
}

func (p *product) Do(task int) {
	across := pieces(p.b.Cols, taskCols)
	rows, cols := evenPiece(p.a.Rows, taskRows, tileRows), evenPiece(p.b.Cols, taskCols, tileCols)
	top, left := task/across*rows, task%across*cols
	bottom, right := min(top+rows, p.a.Rows), min(left+cols, p.b.Cols)
	var strip [depth * tileCols]float64
	for k := 0; k < p.a.Cols; k += depth {
		b := strip[:min(depth, p.a.Cols-k)*tileCols]
		for j := left; j < right && (!p.lower || j < bottom); j += tileCols {
			width := min(tileCols, right-j)
			p.pack(b, k, j, width)
			first := top
			if p.lower {
				first = max(top, j)
			}
			for i := first; i < bottom; i += tileRows {
				p.tile(b, i, j, k, min(tileRows, bottom-i), width)
			}
		}
	}
}

// evenPiece returns the size of the pieces, of at most limit and in whole tiles, that
// share n most evenly.
func evenPiece(n, limit, tile int) int { return tile * pieces(n, tile*pieces(n, limit)) }

// pack copies alpha times the strip of B that starts at (k, j).
func (p *product) pack(strip []float64, k, j, width int) {
	down, across := p.b.steps()
	data, alpha := p.b.Data, p.alpha
	for at := k*down + j*across; len(strip) > 0; at, strip = at+down, strip[tileCols:] {
		for c := range strip[:width] {
			strip[c] = alpha * data[at+c*across]
		}
	}
}

// tile adds to the tile at (i, j) the terms from k on.
func (p *product) tile(strip []float64, i, j, k, height, width int) {
	down, across := p.a.steps()
	rowStep, colStep := p.b.Cols, 1
	if p.flipped {
		rowStep, colStep = 1, p.a.Rows
	}
	a, dst := p.a.Data[i*down+k*across:], p.dst[i*rowStep+j*colStep:]
	if height == tileRows && width == tileCols && colStep == 1 {
		addTile(dst, rowStep, a, down, across, strip)
		return
	}
	var edge [tileRows * tileCols]float64
	if height == tileRows {
		addTile(edge[:], tileCols, a, down, across, strip)
	}
	for r := range height {
		row := edge[r*tileCols:]
		if height < tileRows { // one row stands for all four
			row = edge[:]
			clear(row)
			addTile(row, tileCols, a[r*down:], 0, across, strip)
		}
		for c, v := range row[:width] {
			dst[r*rowStep+c*colStep] += v
		}
	}
}
