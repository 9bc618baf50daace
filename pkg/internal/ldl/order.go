package ldl

import (
	"cmp"
	"math"
	"slices"

	"github.com/contraction-methods/contraction/pkg/linop"
)

// quotient is the graph of a partly eliminated matrix. An eliminated node stays
// as a clique of its neighbours, so fill is never written out edge by edge.
// Nodes that come to have the same neighbours are merged, and go together.
type quotient struct {
	adjacent [][]int // of a node: its neighbours outside all of its cliques
	cliques  [][]int // of a node: the cliques it belongs to
	weight   []int   // of a node: the rows it stands for; 0 once merged or eliminated
	twin     []int   // of a node: the next of those rows, in a ring
	hash     []int   // of a node: the sum of its neighbours and cliques
	degree   []int   // of a node: its neighbours outside the newest clique, at most
	members  [][]int // of a clique; nil once a larger one has absorbed it
	size     []int   // of a clique: the weight of its members
	outside  []int   // of a clique: how much of that the newest clique lacks
	seen     []int   // 1 + the last pivot that touched a node or a clique
	gathered []int   // workspace
	queue    *buckets
	left     int // the weight of all nodes
}

// rules are the exceptions to the order by degree.
type rules struct {
	block  int     // the first block rows go first, if they are sparse
	dense  float64 // rows with more entries go last
	chains bool    // rows with two neighbours go first, every other one in each round
}

// order returns an elimination order by the approximate minimum degree rule of
// Amestoy, Davis and Duff. It returns nil as soon as a factorization is sure to cost
// more than limit.
func order(n int, r rules, entries []linop.Entry, limit float64) []int {
	g, last := newQuotient(n, r.dense, entries)
	sequence := make([]int, 0, n)
	take := func(p int, merge bool) {
		g.queue.remove(p)
		rows := g.weight[p]
		below := g.eliminate(p, merge)
		for k := range rows {
			sequence, p = append(sequence, p), g.twin[p]
			limit -= float64(below+k) * float64(below+k) / 2
		}
	}
	sparse := 16 + int(math.Sqrt(float64(n)))
	for p := 0; p < r.block && limit >= 0; p++ {
		if g.weight[p] > 0 && len(g.cliques[p]) == 0 && len(g.adjacent[p]) <= sparse {
			take(p, false)
		}
	}
	// A chain taken from one end would carry every dense row that it has met into
	// all its later columns. Halving it keeps most columns short.
	for halving := r.chains; halving; {
		left, seen := g.left, slices.Clone(g.seen)
		for p := range n {
			if g.weight[p] > 0 && g.seen[p] == seen[p] && g.neighbours(p) <= 2 {
				take(p, false)
			}
		}
		halving = g.left < left-left/8
	}
	for g.left > 0 && limit >= 0 {
		take(g.queue.first(), true)
	}
	if limit < 0 {
		return nil
	}
	return append(sequence, last...)
}

// newQuotient leaves out and returns the nodes with more than most neighbours.
// Updating them would be quadratic.
func newQuotient(n int, most float64, entries []linop.Entry) (g *quotient, dense []int) {
	g = &quotient{adjacent: make([][]int, n), cliques: make([][]int, n), members: make([][]int, n), queue: newBuckets(n)}
	for _, v := range []*[]int{&g.weight, &g.twin, &g.hash, &g.degree, &g.size, &g.outside, &g.seen} {
		*v = make([]int, n)
	}
	// All lists are cut from one array. A node is in no more cliques than it has neighbours.
	counts, room := make([]int, n), make([]int, 4*len(entries))
	for _, e := range entries {
		counts[e.Row]++
		counts[e.Col]++
	}
	for v, count := range counts {
		g.adjacent[v], g.cliques[v], room = room[:0:count], room[count:count:2*count], room[2*count:]
	}
	for _, e := range entries {
		g.adjacent[e.Row], g.adjacent[e.Col] = append(g.adjacent[e.Row], e.Col), append(g.adjacent[e.Col], e.Row)
	}
	for v, list := range g.adjacent {
		if float64(len(list)) > most {
			dense = append(dense, v)
		} else {
			g.weight[v], g.twin[v] = 1, v
		}
	}
	for v, weight := range g.weight {
		if weight > 0 {
			g.adjacent[v] = slices.DeleteFunc(g.adjacent[v], func(w int) bool { return g.weight[w] == 0 })
			slices.Sort(g.adjacent[v]) // so that twins have equal lists
			g.queue.insert(v, len(g.adjacent[v]))
		}
	}
	g.left = n - len(dense)
	return g, dense
}

// neighbours returns their number for a node that has not been merged, or more.
func (g *quotient) neighbours(p int) int {
	count := len(g.adjacent[p])
	for _, c := range g.cliques[p] {
		count += g.size[c] - 1
	}
	return count
}

// eliminate turns p into a clique and returns its size.
func (g *quotient) eliminate(p int, merge bool) int {
	g.left, g.weight[p] = g.left-g.weight[p], 0
	clique := g.gather(p)
	for _, v := range clique {
		g.size[p] += g.weight[v]
		for _, c := range g.cliques[v] {
			if g.seen[c] != p+1 {
				g.seen[c], g.outside[c] = p+1, g.size[c]
			}
			g.outside[c] -= g.weight[v]
		}
	}
	for _, v := range clique {
		g.queue.remove(v)
		g.prune(v, p)
	}
	if merge {
		clique = g.mergeTwins(clique)
	}
	for _, v := range clique {
		g.queue.insert(v, min(g.degree[v]+g.size[p], g.left)-g.weight[v])
	}
	g.members[p] = clique
	return g.size[p]
}

// gather returns all the neighbours of p, and dissolves its cliques.
func (g *quotient) gather(p int) (clique []int) {
	clique = g.gathered[:0]
	add := func(nodes []int) {
		for _, v := range nodes {
			if g.weight[v] > 0 && g.seen[v] != p+1 {
				g.seen[v], clique = p+1, append(clique, v)
			}
		}
	}
	add(g.adjacent[p])
	for _, c := range g.cliques[p] {
		add(g.members[c])
		g.members[c] = nil
	}
	g.adjacent[p], g.cliques[p], g.gathered = nil, nil, clique
	return slices.Clone(clique)
}

// prune drops from the lists of v what the new clique p covers.
func (g *quotient) prune(v, p int) {
	degree, hash, nodes, cliques := 0, 0, g.adjacent[v][:0], g.cliques[v][:0]
	for _, w := range g.adjacent[v] {
		if g.weight[w] > 0 && g.seen[w] != p+1 {
			degree, hash, nodes = degree+g.weight[w], hash+w, append(nodes, w)
		}
	}
	for _, c := range g.cliques[v] {
		if g.members[c] != nil && g.outside[c] > 0 {
			degree, hash, cliques = degree+g.outside[c], hash+c, append(cliques, c)
		} else {
			g.members[c] = nil
		}
	}
	g.degree[v], g.hash[v], g.adjacent[v], g.cliques[v] = degree, hash, nodes, append(cliques, p)
}

// mergeTwins returns one node of the clique for each set with the same lists.
func (g *quotient) mergeTwins(clique []int) []int {
	slices.SortFunc(clique, func(v, w int) int { return cmp.Or(g.hash[v]-g.hash[w], g.degree[v]-g.degree[w], v-w) })
	kept := clique[:0]
	for _, v := range clique {
		if len(kept) > 0 {
			if w := kept[len(kept)-1]; g.hash[v] == g.hash[w] && slices.Equal(g.cliques[v], g.cliques[w]) && slices.Equal(g.adjacent[v], g.adjacent[w]) {
				g.weight[w], g.weight[v] = g.weight[w]+g.weight[v], 0
				g.twin[w], g.twin[v] = g.twin[v], g.twin[w]
				g.adjacent[v], g.cliques[v] = nil, nil
				continue
			}
		}
		kept = append(kept, v)
	}
	return kept
}

// buckets keeps nodes in one circular list for each degree. Entry n+d heads the
// list of degree d.
type buckets struct {
	next, previous []int
	n, least       int
}

func newBuckets(n int) *buckets {
	b := &buckets{next: make([]int, 2*n+1), n: n}
	for i := range b.next {
		b.next[i] = i
	}
	b.previous = slices.Clone(b.next)
	return b
}

func (b *buckets) insert(v, degree int) {
	head := b.n + degree
	b.next[v], b.previous[v] = b.next[head], head
	b.previous[b.next[head]], b.next[head] = v, v
	b.least = min(b.least, degree)
}

func (b *buckets) remove(v int) {
	b.next[b.previous[v]], b.previous[b.next[v]] = b.next[v], b.previous[v]
}

// first returns a node of the least degree.
func (b *buckets) first() int {
	for b.next[b.n+b.least] >= b.n {
		b.least++
	}
	return b.next[b.n+b.least]
}
