// Answers queries on a generated road network: the cheapest route between two
// junctions (Dijkstra) and the junctions within some hops (breadth first).
// Usage: graph-search [QUERIES]
package main

import (
	"container/heap"
	"fmt"
	"math/rand"
	"os"
	"strconv"
)

const side = 200

type edge struct {
	to   *junction
	cost int
}

type junction struct {
	id    int
	edges []edge
}

func connect(a, b *junction, cost int) {
	a.edges = append(a.edges, edge{b, cost})
	b.edges = append(b.edges, edge{a, cost})
}

// network returns a square grid with some diagonal short cuts.
func network(r *rand.Rand) []*junction {
	all := make([]*junction, side*side)
	for id := range all {
		j := &junction{id: id}
		all[id] = j
		x, y := id%side, id/side
		if x > 0 {
			connect(j, all[id-1], 10+r.Intn(30))
		}
		if y > 0 {
			connect(j, all[id-side], 10+r.Intn(30))
		}
		if x > 0 && y > 0 && r.Intn(8) == 0 {
			connect(j, all[id-side-1], 15+r.Intn(30))
		}
	}
	return all
}

// A route is a path from the start of a search, last junction first.
type route struct {
	end      *junction
	cost     int
	previous *route
}

func (r *route) ids() []int {
	var ids []int
	for ; r != nil; r = r.previous {
		ids = append(ids, r.end.id)
	}
	return ids
}

type frontier []*route

func (f frontier) Len() int            { return len(f) }
func (f frontier) Less(i, j int) bool  { return f[i].cost < f[j].cost }
func (f frontier) Swap(i, j int)       { f[i], f[j] = f[j], f[i] }
func (f *frontier) Push(x interface{}) { *f = append(*f, x.(*route)) }

func (f *frontier) Pop() interface{} {
	last := (*f)[len(*f)-1]
	*f = (*f)[:len(*f)-1]
	return last
}

// cheapest returns nil if there is no route.
func cheapest(from, to *junction) *route {
	best := map[int]int{from.id: 0}
	open := &frontier{{end: from}}
	for open.Len() > 0 {
		r := heap.Pop(open).(*route)
		if r.end == to {
			return r
		}
		if r.cost > best[r.end.id] {
			continue
		}
		for _, e := range r.end.edges {
			cost := r.cost + e.cost
			if known, ok := best[e.to.id]; !ok || cost < known {
				best[e.to.id] = cost
				heap.Push(open, &route{e.to, cost, r})
			}
		}
	}
	return nil
}

// rings groups the junctions near the centre by their distance in hops.
func rings(centre *junction, hops int) [][]*junction {
	seen := map[int]bool{centre.id: true}
	result := [][]*junction{{centre}}
	for h := 0; h < hops; h++ {
		var ring []*junction
		for _, j := range result[h] {
			for _, e := range j.edges {
				if !seen[e.to.id] {
					seen[e.to.id] = true
					ring = append(ring, e.to)
				}
			}
		}
		result = append(result, ring)
	}
	return result
}

func main() {
	queries := 4200
	if len(os.Args) > 1 {
		n, err := strconv.Atoi(os.Args[1])
		if err != nil || n < 1 {
			fmt.Fprintln(os.Stderr, "the number of queries must be a positive integer")
			os.Exit(2)
		}
		queries = n
	}

	const reach = 16
	r := rand.New(rand.NewSource(2))
	all := network(r)
	var sum uint64
	cost, reached := 0, 0
	for q := 0; q < queries; q++ {
		from := r.Intn(side-reach)*side + r.Intn(side-reach)
		to := from + r.Intn(reach)*side + r.Intn(reach)
		if found := cheapest(all[from], all[to]); found != nil {
			cost += found.cost
			for _, id := range found.ids() {
				sum = sum*31 + uint64(id)
			}
		}
		for _, ring := range rings(all[to], 4+r.Intn(12)) {
			reached += len(ring)
		}
	}
	fmt.Printf("%d queries, total cost %d, %d junctions in reach\n", queries, cost, reached)
	fmt.Printf("checksum %016x\n", sum)
}
