// Regions are created late and removed early, inside loops and branches. The
// count is 100 + 10 + 1 + 100, in the order of the functions.
// rbmm-stats: regions_created == 211
// rbmm-stats: global_allocations == 1
package main

type item struct {
	next  *item
	value int
}

var kept *item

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

func eachIteration(rounds int) (total int) {
	for i := 0; i < rounds; i++ {
		total += sum(build(i + 1)) // rbmm: region
	}
	return total
}

func oneBranch(rounds int) (total int) {
	for i := 0; i < rounds; i++ {
		if i%10 == 3 {
			total += sum(build(i)) // rbmm: region
		}
	}
	return total
}

func carried(rounds int) (total int) {
	var last *item
	for i := 0; i < rounds; i++ {
		next := build(i) // rbmm: region
		total += sum(last)
		last = next
	}
	return total
}

//go:noinline
func table(size int) []*item {
	lists := make([]*item, size) // rbmm: region
	for i := range lists {
		lists[i] = build(i) // rbmm: region
	}
	return lists
}

// A slice is a structure in memory, refilled in each iteration.
func slices(rounds int) (total int) {
	for i := 1; i <= rounds; i++ {
		lists := table(i)
		total += sum(lists[i/2])
	}
	return total
}

func main() {
	println(eachIteration(100), oneBranch(100), carried(100), slices(100))
	kept = build(1) // rbmm: global (variable 'main.kept')
}
