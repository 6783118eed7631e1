// Each of these would fill one region with 150 MB or more of dead objects. The
// regions must dissolve, and what is still alive in them must stay intact.
// rbmm-not-dump: create .* dense
// rbmm-stats: regions_dissolved == 6
// rbmm-peak-mb: 140
package main

type cell struct {
	next    *cell
	payload [31]int
}

const steps = 600000

//go:noinline
func successor(old *cell) *cell {
	c := &cell{} // rbmm: region
	c.payload[0] = old.payload[0] + 1
	return c
}

//go:noinline
func replacedInVariable() int {
	c := successor(&cell{})
	for i := 0; i < steps; i++ {
		if i%1000 != 0 { // or the region would turn
			c = successor(c) // rbmm: region
		}
	}
	return c.payload[0]
}

//go:noinline
func replacedInObject(holder *cell) {
	holder.next = successor(holder.next) // rbmm: region
}

//go:noinline
func overwritten() int {
	holder := &cell{next: &cell{}}
	for i := 0; i < steps; i++ {
		replacedInObject(holder)
	}
	return holder.next.payload[0]
}

//go:noinline
func pushedAndPopped() (depth int) {
	var stack *cell
	for i := 0; i < steps; i++ {
		stack = &cell{next: stack} // rbmm: region
		if i%1000 != 0 {
			stack = stack.next
		}
	}
	for ; stack != nil; stack = stack.next {
		depth++
	}
	return depth
}

//go:noinline
func best(depth int) *cell {
	if depth == 0 {
		return successor(&cell{}) // rbmm: region
	}
	a, b := best(depth-1), best(depth-1)
	if a.payload[0] > b.payload[0] {
		return a
	}
	return b
}

//go:noinline
func bestCycle() *cell {
	var winner *cell
	for i := 0; i < steps/2; i++ {
		parent, child := new(cell), new(cell) // rbmm: region
		parent.next = child
		child.next = parent
		parent.payload[0] = i
		if i%1000 == 0 {
			winner = parent
		}
	}
	return winner
}

//go:noinline
func pass(old *cell) (list *cell) {
	if old.payload[0] != 0 {
		return old
	}
	for i := 0; i < steps/20; i++ {
		list = &cell{next: list} // rbmm: region
	}
	return list
}

//go:noinline
func passes() int {
	list := pass(pass(pass(pass(&cell{}))))
	list = pass(pass(pass(pass(pass(pass(pass(pass(list))))))))
	list = pass(pass(pass(pass(pass(pass(pass(pass(list))))))))
	return list.payload[0]
}

func main() {
	println(bestCycle().payload[0], passes())
	println(replacedInVariable(), overwritten(), pushedAndPopped())
	println(best(19).payload[0])
}
