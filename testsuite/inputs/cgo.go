// C reads a slice while a list in a region is live.
package main

// static long total(long *values, long count) {
//   long sum = 0;
//   while (count--) sum += values[count];
//   return sum;
// }
import "C"

import "runtime"

type cell struct {
	value int
	next  *cell
}

//go:noinline
func build(count int) (c *cell) {
	for ; count > 0; count-- {
		c = &cell{count, c}
	}
	return c
}

//go:noinline
func sum(values []C.long) int { return int(C.total(&values[0], C.long(len(values)))) }

func main() {
	total := 0
	for i := 0; i < 10; i++ {
		list := build(100)
		var values []C.long
		for c := list; c != nil; c = c.next {
			values = append(values, C.long(c.value))
		}
		runtime.GC()
		total += sum(values) + 200*list.next.value
	}
	println(total)
}
