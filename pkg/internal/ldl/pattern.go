package ldl

import (
	"cmp"
	"slices"

	"github.com/contraction-methods/contraction/pkg/linop"
)

// widest is the most columns that a panel has. Work between panels runs at the
// speed of a matrix product, and work within one does not.
const widest = 72

// pattern is where L has entries, for one elimination order.
type pattern struct {
	order, rank []int   // order[k] is the k-th row to be eliminated; rank is its inverse
	left        [][]int // the columns of the matrix's entries left of diagonal k
	parent      []int   // the first row with an entry in column k of L, or n
	count       []int   // of the entries below diagonal k of L
	work        float64
}

// newPattern returns nil if there is no order, or if work would exceed limit.
func newPattern(order []int, entries []linop.Entry, limit float64) *pattern {
	if order == nil {
		return nil
	}
	n := len(order)
	p := &pattern{order: order, rank: make([]int, n), left: make([][]int, n), parent: slices.Repeat([]int{n}, n), count: make([]int, n)}
	for k, v := range order {
		p.rank[v] = k
	}
	for _, e := range entries {
		i, j := p.place(e)
		p.left[i] = append(p.left[i], j)
	}
	// Row k of L is found by climbing the tree from each entry of the matrix's.
	seen := make([]int, n)
	for k, row := range p.left {
		seen[k] = k
		for _, j := range row {
			for ; seen[j] != k; j = p.parent[j] {
				seen[j], p.parent[j] = k, min(p.parent[j], k)
				p.count[j]++
				p.work += float64(p.count[j])
			}
		}
		if p.work > limit {
			return nil
		}
	}
	return p
}

// place returns where an entry lies in the reordered lower triangle.
func (p *pattern) place(e linop.Entry) (i, j int) {
	i, j = p.rank[e.Row], p.rank[e.Col]
	return max(i, j), min(i, j)
}

// postorder returns an order with the same fill, in which each column comes
// straight after its longest child.
func (p *pattern) postorder() []int {
	n := len(p.order)
	size, children := make([]int, n+1), make([]int, n)
	for k, up := range p.parent {
		size[k]++
		size[up] += size[k]
		children[k] = k
	}
	// Parents come before their children here, and hand out places from the end.
	slices.SortFunc(children, func(a, b int) int { return cmp.Or(p.parent[b]-p.parent[a], p.count[b]-p.count[a], b-a) })
	order, end := make([]int, n), make([]int, n+1)
	end[n] = n
	for _, k := range children {
		up := p.parent[k]
		end[k] = end[up] - 1
		end[up] -= size[k]
		order[end[k]] = p.order[k]
	}
	return order
}

// panels groups columns that have nearly the same rows, and returns the groups
// with the index of each column's.
func (p *pattern) panels() (panels []panel, owner []int) {
	n := len(p.order)
	panels, owner = make([]panel, 0, n), make([]int, n)
	total := 0
	for first := 0; first < n; {
		last, entries := first, p.count[first]+1
		for ; last+1 < n && p.parent[last] == last+1 && last+1-first < widest; last++ {
			width, more := last+2-first, entries+p.count[last+1]+1
			if stored := width*p.count[last+1] + width*(width+1)/2; stored-more > stored/8 {
				break
			}
			entries = more
		}
		for k := first; k <= last; k++ {
			owner[k] = len(panels)
		}
		panels = append(panels, panel{first: first, width: last + 1 - first})
		total += last + 1 - first + p.count[last]
		first = last + 1
	}
	store := make([]int, total)
	for s := range panels {
		b := &panels[s]
		height := b.width + p.count[b.first+b.width-1]
		b.rows, store = store[:b.width:height], store[height:]
		for c := range b.rows {
			b.rows[c] = b.first + c
		}
	}
	seen := make([]int, len(panels))
	for k, row := range p.left {
		seen[owner[k]] = k
		for _, j := range row {
			for seen[owner[j]] != k {
				b := &panels[owner[j]]
				seen[owner[j]], b.rows = k, append(b.rows, k)
				j = p.parent[b.first+b.width-1]
			}
		}
	}
	return panels, owner
}
