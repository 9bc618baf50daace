package traffic

import "math"

// graph finds cheapest routes. It numbers the nodes from 0 and keeps its work
// space: a run grows thousands of trees, and gonum's graphs, which have no
// parallel edges either, allocate for every node of each.
type graph struct {
	index      map[int]int32 // a node's number here
	tail, head []int32       // of each link
	out        [][]int32     // the links that leave each node
	closed     []bool        // to through traffic

	// The latest tree: each node's cost from the root, and the link it is reached by.
	distance []float64
	via      []int32
	queue    []label
}

type label struct {
	distance float64
	node     int32
}

func newGraph(p Problem) *graph {
	g := &graph{index: map[int]int32{}}
	number := func(node int) int32 {
		i, ok := g.index[node]
		if !ok {
			i = int32(len(g.out)) //nolint:gosec // memory runs out long before
			g.index[node] = i
			g.out, g.closed = append(g.out, nil), append(g.closed, 0 < node && node < p.FirstThruNode)
		}
		return i
	}
	var a int32
	for _, l := range p.Links {
		tail, head := number(l.From), number(l.To)
		g.tail, g.head, g.out[tail] = append(g.tail, tail), append(g.head, head), append(g.out[tail], a)
		a++
	}
	g.distance, g.via, g.queue = make([]float64, len(g.out)), make([]int32, len(g.out)), make([]label, 0, len(p.Links)+1)
	return g
}

// shortestPaths runs Dijkstra's method from root, with nonnegative link costs.
func (g *graph) shortestPaths(root int32, cost []float64) {
	for i := range g.distance {
		g.distance[i], g.via[i] = math.Inf(1), -1
	}
	g.distance[root] = 0
	g.push(label{0, root})
	for len(g.queue) > 0 {
		at := g.pop()
		if at.distance > g.distance[at.node] || g.closed[at.node] && at.node != root {
			continue
		}
		for _, a := range g.out[at.node] {
			if d, next := at.distance+cost[a], g.head[a]; d < g.distance[next] {
				g.distance[next], g.via[next] = d, a
				g.push(label{d, next})
			}
		}
	}
}

// trace appends the links from node back to the root.
func (g *graph) trace(links []int32, node int32) []int32 {
	for a := g.via[node]; a >= 0; a = g.via[g.tail[a]] {
		links = append(links, a)
	}
	return links
}

// push and pop keep queue a binary heap; container/heap would box every label.
func (g *graph) push(l label) {
	q := append(g.queue, l) //nolint:gocritic // stored back below
	i := len(q) - 1
	for ; i > 0 && q[(i-1)/2].distance > l.distance; i = (i - 1) / 2 {
		q[i] = q[(i-1)/2]
	}
	q[i], g.queue = l, q
}

func (g *graph) pop() label {
	q, n := g.queue, len(g.queue)-1
	top, last, i := q[0], q[n], 0
	for child := 1; child < n; child = 2*i + 1 {
		if child+1 < n && q[child+1].distance < q[child].distance {
			child++
		}
		if q[child].distance >= last.distance {
			break
		}
		q[i], i = q[child], child
	}
	q[i], g.queue = last, q[:n]
	return top
}
