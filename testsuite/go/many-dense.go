// Each level of a recursion holds a short list, whose last page is nearly empty.
// rbmm-dump-O2: create .* dense
// rbmm-peak-mb: 190
package main

type item struct {
	next  *item
	value int
}

//go:noinline
func build(count int) (list *item) {
	for i := 0; i < count; i++ {
		list = &item{list, i} // rbmm: region
	}
	return list
}

//go:noinline
func descend(depth int) int {
	if depth == 0 {
		return 0
	}
	list := build(300)
	return descend(depth-1) + list.next.value
}

func main() { println(descend(10000)) }
