// Function values passed down. A callee's temporaries are in a region of its own
// for one caller, and global for another whose function may be any.
//
// rbmm-stats: region_allocations >= 20000
// rbmm-stats: peak_pages < 10
package main

import "fmt"

type point struct{ x, y int }

//go:noinline
func each(count int, visit func(*point)) {
	for i := 0; i < count; i++ {
		visit(&point{i, 2 * i}) // rbmm: region
	}
}

//go:noinline
func eachAgain(count int, visit func(*point)) { each(count, visit) }

//go:noinline
func apply(p *point, change func(*point) *point) *point { return change(p) }

//go:noinline
func scaler(factor int) func(*point) *point {
	return func(p *point) *point { // rbmm: region
		return &point{p.x * factor, p.y * factor} // rbmm: region
	}
}

var seen []*point

func remember(p *point) { seen = append(seen, p) }

var hook = remember

func main() {
	total := 0
	eachAgain(10000, func(p *point) { // rbmm: region
		total += apply(p, scaler(3)).y // rbmm: region
	})
	eachAgain(5, hook) // rbmm: global (outside code)
	each(3, func(p *point) { total += p.x })
	for _, p := range seen {
		fmt.Println(p.x, p.y, total)
	}
}
