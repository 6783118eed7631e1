// Goroutines use regions of all three kinds, some of them shared, while another
// collects without pause. Usage: stress COLLECTIONS
package main

import (
	"math/rand"
	"os"
	"region"
	"runtime"
	"strconv"
	"sync"
	"sync/atomic"
)

const slots, length = 16, 60

type node struct {
	left, right *node
	value       int
	name        string
	table       map[int]int
}

var (
	done   int32
	shared atomic.Value
	board  = region.New()
	notes  []string
)

func expect(holds bool) {
	if !holds {
		panic("a region's object has changed")
	}
}

func name(value int) string { return strconv.Itoa(1e6 + value) }

func tree(depth int) *node {
	if depth == 0 {
		return nil
	}
	n := &node{tree(depth - 1), tree(depth - 1), depth, name(depth), nil}
	if depth > 3 {
		n.table = map[int]int{0: depth}
	}
	return n
}

func verifyTree(n *node) {
	if n != nil {
		expect(n.name == name(n.value) && (n.value <= 3 || n.table[0] == n.value))
		expect(n.value == 1 || n.left.value == n.value-1)
		verifyTree(n.left)
		verifyTree(n.right)
	}
}

// Another goroutine may dissolve the region at any time.
func useCompact(random *rand.Rand) (root *node) {
	defer func() {
		if problem := recover(); problem != nil && problem != "region: Store: the region is dissolved" {
			panic(problem)
		}
	}()
	c := shared.Load().(*region.Compact)
	root = c.Store(tree(2 + random.Intn(6))).(*node)
	for n := root; n != nil; n = n.left {
		c.Set(&n.name, name(n.value))
	}
	if random.Intn(20) == 0 {
		shared.Store(region.NewCompact())
		c.Dissolve()
		root.left.right = tree(root.value - 2)
	}
	c.Set(&root.right, tree(root.value-1))
	return [2]*node{root, root.left}[random.Intn(2)]
}

//go:noinline
func newList(eager bool) (list *node) {
	var r *region.Region
	if eager {
		r = region.NewEager()
	} else {
		r = region.New()
	}
	for i := 0; i < length; i++ {
		var n *node
		var numbers []int
		r.New(&n)
		r.Slice(&numbers, i)
		expect(n.left == nil && n.value == 0 && n.name == "")
		for j := range numbers {
			numbers[j] = 0xc000000000 + j<<13 // would be a bad pointer
		}
		n.left, n.value, list = list, i, n
		if eager {
			n.name = name(i)
		} else {
			n.name = r.String(name(i))
		}
	}
	return
}

//go:noinline
func verifyList(n *node) {
	for i := length - 1; n != nil; n, i = n.left, i-1 {
		expect(n.value == i && n.name == name(i))
	}
}

var lists [4][slots]*node

func work(id int) {
	random := rand.New(rand.NewSource(int64(id)))
	var trees [slots]*node
	for atomic.LoadInt32(&done) == 0 {
		i := random.Intn(slots)
		verifyTree(trees[i])
		verifyList(lists[id][i])
		trees[i] = useCompact(random)
		lists[id][i] = newList(i%2 == 0)
		verifyList(newList(i%2 == 0)) // it is freed at once
		note := &notes[id*slots+i]
		expect(*note == "" || *note == name(i))
		board.Set(note, name(i))
		runtime.Gosched()
	}
}

func main() {
	collections, _ := strconv.Atoi(os.Args[1])
	shared.Store(region.NewCompact())
	board.Slice(&notes, len(lists)*slots)
	var workers sync.WaitGroup
	for id := range lists {
		workers.Add(1)
		go func(id int) {
			defer workers.Done()
			work(id)
		}(id)
	}
	for i := 0; i < collections; i++ {
		runtime.GC()
	}
	atomic.StoreInt32(&done, 1)
	workers.Wait()
}
