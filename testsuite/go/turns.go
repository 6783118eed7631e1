// Loops that drop their last state, beside some that keep a part of it. Check
// mode finds any of those that is wrongly taken to turn.
// rbmm-dump: turn r[0-9] on edge
// rbmm-stats: regions_dissolved == 0
// rbmm-stats: global_allocations == 0
package main

type state struct {
	cells  []int
	origin *state
}

//go:noinline
func step(s *state) *state {
	next := &state{cells: make([]int, 100)} // rbmm: region
	for i, c := range s.cells {
		next.cells[(i+1)%100] = c*3 + i
	}
	return next
}

//go:noinline
func transpose(grid [][]int) [][]int {
	next := make([][]int, len(grid)) // rbmm: region
	for i := range grid {
		next[i] = make([]int, len(grid))
		for j := range grid {
			next[i][j] = grid[j][i] + i
		}
	}
	return next
}

// Each of these two passes 40 MB through its region.

//go:noinline
func byPointer() int {
	s := step(&state{})
	for i := 0; i < 50000; i++ {
		s = step(s)
	}
	return s.cells[7]
}

//go:noinline
func bySlice(side int) int {
	grid := make([][]int, side)
	for i := range grid {
		grid[i] = make([]int, side)
	}
	for i := 0; i < 40000; i++ {
		grid = transpose(grid)
	}
	return grid[3][4]
}

//go:noinline
func keepsFirst() int {
	first := step(step(&state{cells: []int{1, 2}}))
	s := first
	for i := 0; i < 10; i++ {
		s = step(s)
	}
	return s.cells[7] + first.cells[3]
}

//go:noinline
func keepsSometimes() int {
	s := step(&state{cells: []int{1, 2}})
	for i := 0; i < 20; i++ {
		if i%5 == 0 {
			s = step(s)
		}
	}
	return s.cells[7]
}

//go:noinline
func keepsTwo() int {
	before := step(&state{cells: []int{1, 2}})
	s := step(before)
	for i := 0; i < 10; i++ {
		next := step(s)
		next.cells[0] += before.cells[5]
		before, s = s, next
	}
	return s.cells[7]
}

//go:noinline
func keepsChain() (sum int) {
	s := step(&state{cells: []int{1, 2}})
	for i := 0; i < 10; i++ {
		next := step(s)
		next.origin = s
		s = next
	}
	for ; s != nil; s = s.origin {
		sum += s.cells[9]
	}
	return sum
}

//go:noinline
func keepsRow(side int) int {
	grid := make([][]int, side)
	for i := range grid {
		grid[i] = make([]int, side)
	}
	for i := 0; i < 10; i++ {
		row := grid[0]
		grid = transpose(grid)
		grid[0] = row
	}
	return grid[0][4] + grid[3][4]
}

//go:noinline
func keepsInTable() (sum int) {
	var saved [4]*state
	s := step(&state{cells: []int{1, 2}})
	for i := 0; i < 12; i++ {
		s = step(s)
		saved[i%4] = s
	}
	for _, old := range saved {
		sum += old.cells[9]
	}
	return sum
}

type holder struct{ held *state }

//go:noinline
func same(h *holder) *holder { return h }

// Only the back edge makes the two holders one.
//
//go:noinline
func keepsThroughAlias() int {
	lasting, into := &holder{}, &holder{}
	s := step(&state{cells: []int{1, 2}})
	for i := 0; i < 12; i++ {
		s = step(s)
		if i == 3 {
			into.held = s
		}
		into = same(lasting)
	}
	return lasting.held.cells[9] + s.cells[9]
}

func main() {
	println(keepsThroughAlias())
	println(byPointer(), bySlice(10))
	println(keepsFirst(), keepsSometimes(), keepsTwo(), keepsChain())
	println(keepsRow(10), keepsInTable())
}
