// A callee removes a region that it is done with. A caller that needs it, even
// if only after a panic, protects it.
// rbmm-dump: call .* main.extend: region r[0-9]+ protected
// rbmm-dump: call .* main.extend: region r[0-9]+$
package main

type item struct {
	next  *item
	value int
}

//go:noinline
func build(count int) (list *item) {
	for i := 0; i < count; i++ {
		list = &item{list, i + count} // rbmm: region
	}
	return list
}

//go:noinline
func sum(list *item) (total int) {
	for ; list != nil; list = list.next {
		total += list.value
	}
	return total
}

//go:noinline
func extend(list *item, count int) int {
	last := list
	for last.next != nil {
		last = last.next
	}
	last.next = build(5) // rbmm: region
	total := sum(list)
	return total + sum(build(count))/count
}

//go:noinline
func survive(list *item, count int) (total int) {
	defer func() { recover() }()
	total = -1
	return extend(list, count)
}

func main() {
	needed := build(10) // rbmm: region
	println(extend(needed, 3))
	println(survive(needed, 0), survive(needed, 4))
	println(sum(needed))
	println(extend(build(20), 7)) // rbmm: region
}
