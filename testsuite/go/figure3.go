// Figure 3 of Davis et al. must get the regions of their Figure 4: main makes
// one, and passes it through BuildList to CreateNode. gccgo itself puts the
// head on the stack.
// rbmm-dump: placement in main.main \(original\): 0 region parameters, 1 local
// rbmm-dump: placement in main.BuildList \(clone\): 1 region parameters, 0 local
// rbmm-dump: placement in main.CreateNode \(clone\): 1 region parameters, 0 local
// rbmm-stats: regions_created == 1
// rbmm-stats: region_allocations == 1000
// rbmm-stats: global_allocations == 0
package main

type Node struct {
	id   int
	next *Node
}

//go:noinline
func CreateNode(id int) *Node {
	n := new(Node) // rbmm: region
	n.id = id
	return n
}

//go:noinline
func BuildList(head *Node, count int) {
	n := head
	for i := 0; i < count; i++ {
		n.next = CreateNode(i) // rbmm: region
		n = n.next
	}
}

func main() {
	head := new(Node)
	BuildList(head, 1000) // rbmm: region
	n := head
	for i := 0; i < 1000; i++ {
		n = n.next
	}
	println(n.id)
}
