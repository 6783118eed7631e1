// Generates sudoku puzzles and solves them by backtracking, always trying the
// cell with the fewest candidates. A puzzle may have more than one solution.
// Usage: sudoku [PUZZLES]
package main

import (
	"fmt"
	"hash/crc32"
	"math/bits"
	"math/rand"
	"os"
	"strconv"
)

const clues = 30

// A grid holds digits from 1 to 9, with 0 for an empty cell.
type grid struct {
	cells                [81]byte
	rows, columns, boxes [9]uint16 // the digits present, one bit each
}

func box(cell int) int { return cell/27*3 + cell%9/3 }

func (g *grid) set(cell int, digit byte) {
	g.cells[cell] = digit
	g.rows[cell/9] |= 1 << digit
	g.columns[cell%9] |= 1 << digit
	g.boxes[box(cell)] |= 1 << digit
}

func (g *grid) with(cell int, digit byte) *grid {
	next := *g
	next.set(cell, digit)
	return &next
}

func (g *grid) taken(cell int) uint16 {
	return g.rows[cell/9] | g.columns[cell%9] | g.boxes[box(cell)]
}

func (g *grid) candidates(cell int) []byte {
	var digits []byte
	taken := g.taken(cell)
	for digit := byte(1); digit <= 9; digit++ {
		if taken&(1<<digit) == 0 {
			digits = append(digits, digit)
		}
	}
	return digits
}

// tightest returns the most constrained empty cell, or -1 if none is empty.
func (g *grid) tightest() int {
	best, most := -1, -1
	for cell, digit := range g.cells {
		if digit != 0 {
			continue
		}
		if n := bits.OnesCount16(g.taken(cell)); n > most {
			best, most = cell, n
		}
	}
	return best
}

// solve returns a solution, or nil, and the number of grids it tried.
func solve(g *grid) (*grid, int) {
	cell := g.tightest()
	if cell < 0 {
		return g, 1
	}
	tried := 1
	for _, digit := range g.candidates(cell) {
		solution, n := solve(g.with(cell, digit))
		tried += n
		if solution != nil {
			return solution, tried
		}
	}
	return nil, tried
}

// shuffledLines orders rows or columns at random, keeping the bands together.
func shuffledLines(r *rand.Rand) []int {
	var lines []int
	for _, band := range r.Perm(3) {
		for _, line := range r.Perm(3) {
			lines = append(lines, band*3+line)
		}
	}
	return lines
}

// generate takes its clues from a shuffled regular solution.
func generate(r *rand.Rand) *grid {
	rows, columns, digits := shuffledLines(r), shuffledLines(r), r.Perm(9)
	g := &grid{}
	for _, cell := range r.Perm(81)[:clues] {
		row, column := rows[cell/9], columns[cell%9]
		g.set(cell, byte(1+digits[(row*3+row/3+column)%9]))
	}
	return g
}

func main() {
	puzzles := 7000
	if len(os.Args) > 1 {
		n, err := strconv.Atoi(os.Args[1])
		if err != nil || n < 1 {
			fmt.Fprintln(os.Stderr, "the number of puzzles must be a positive integer")
			os.Exit(2)
		}
		puzzles = n
	}

	r := rand.New(rand.NewSource(1))
	var sum uint32
	tried := 0
	for i := 0; i < puzzles; i++ {
		solution, n := solve(generate(r))
		if solution == nil {
			fmt.Fprintf(os.Stderr, "puzzle %d has no solution\n", i)
			os.Exit(1)
		}
		tried += n
		sum = crc32.Update(sum, crc32.IEEETable, solution.cells[:])
	}
	fmt.Printf("%d puzzles solved, %d grids tried\n", puzzles, tried)
	fmt.Printf("checksum %08x\n", sum)
}
