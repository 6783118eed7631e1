// Finds all 2098 ways to fill a board of 5 by 10 hexagons with the ten
// five-cell pieces of the Meteor puzzle, and prints the first and the last.
// Usage: meteor-contest [ROUNDS]
package main

import (
	"fmt"
	"math/bits"
	"os"
	"sort"
	"strconv"
)

// Odd rows of the board sit half a cell to the right of even rows.
const (
	width  = 5
	height = 10
	cells  = width * height
)

// A hex is a position in axial coordinates: q runs east and r south-east.
type hex struct{ q, r int }

type shape []hex

var pieces = []shape{
	{{0, 0}, {1, 0}, {2, 0}, {3, 0}, {3, 1}},
	{{0, 0}, {0, 1}, {1, 1}, {2, 0}, {3, 0}},
	{{0, 0}, {1, 0}, {2, 0}, {2, 1}, {1, 2}},
	{{0, 0}, {1, 0}, {2, 0}, {1, 1}, {1, 2}},
	{{0, 0}, {0, 1}, {1, 1}, {2, 0}, {1, 2}},
	{{0, 0}, {1, 0}, {2, 0}, {1, 1}, {2, 1}},
	{{0, 0}, {1, 0}, {1, 1}, {1, 2}, {2, 1}},
	{{0, 0}, {1, 0}, {1, 1}, {1, 2}, {0, 2}},
	{{0, 0}, {1, 0}, {1, 1}, {2, 1}, {3, 1}},
	{{0, 0}, {1, 0}, {2, 0}, {3, 0}, {2, 1}},
}

var directions = []hex{{1, 0}, {0, 1}, {-1, 1}, {-1, 0}, {0, -1}, {1, -1}}

func rotate(h hex) hex { return hex{-h.r, h.q + h.r} }
func mirror(h hex) hex { return hex{h.r, h.q} }

func (s shape) transform(f func(hex) hex) shape {
	var out shape
	for _, h := range s {
		out = append(out, f(h))
	}
	return out
}

func (s shape) orientations() []shape {
	var all []shape
	for turn := 0; turn < 6; turn++ {
		all = append(all, s, s.transform(mirror))
		s = s.transform(rotate)
	}
	return all
}

// at moves the shape's origin to a cell. It returns the board cells covered,
// one bit each, and whether the whole shape is on the board.
func (s shape) at(cell int) (mask uint64, fits bool) {
	r := cell / width
	q := cell%width - r/2
	fits = true
	for _, h := range s {
		row := r + h.r
		column := q + h.q + row/2
		if row < 0 || row >= height || column < 0 || column >= width {
			fits = false
			continue
		}
		mask |= 1 << (row*width + column)
	}
	return mask, fits
}

type move struct {
	piece int
	mask  uint64
}

type solver struct {
	neighbours [cells]uint64
	placements [cells][][]uint64 // by lowest cell covered, then by piece
	solutions  []string
}

func newSolver() *solver {
	s := &solver{}
	for cell := range s.neighbours {
		s.neighbours[cell], _ = shape(directions).at(cell)
		s.placements[cell] = make([][]uint64, len(pieces))
	}
	for p, piece := range pieces {
		for _, turned := range piece.orientations() {
			for cell := 0; cell < cells; cell++ {
				if mask, fits := turned.at(cell); fits && s.fillable(mask) {
					first := bits.TrailingZeros64(mask)
					s.placements[first][p] = append(s.placements[first][p], mask)
				}
			}
		}
	}
	return s
}

// fillable reports whether every empty area has a multiple of five cells.
func (s *solver) fillable(board uint64) bool {
	for empty := ^board & (1<<cells - 1); empty != 0; {
		size := 0
		for edge := empty & -empty; edge != 0; size++ {
			cell := bits.TrailingZeros64(edge)
			empty &^= 1 << cell
			edge = (edge | s.neighbours[cell]) & empty
		}
		if size%5 != 0 {
			return false
		}
	}
	return true
}

// candidates lists the moves that cover the first empty cell.
func (s *solver) candidates(board uint64, used uint) []move {
	var moves []move
	for piece, masks := range s.placements[bits.TrailingZeros64(^board)] {
		if used&(1<<piece) != 0 {
			continue
		}
		for _, mask := range masks {
			if board&mask == 0 && s.fillable(board|mask) {
				moves = append(moves, move{piece, mask})
			}
		}
	}
	return moves
}

func (s *solver) search(board uint64, used uint, played []move) {
	if len(played) == len(pieces) {
		s.solutions = append(s.solutions, layout(played))
		return
	}
	for _, m := range s.candidates(board, used) {
		s.search(board|m.mask, used|1<<m.piece, append(played, m))
	}
}

// layout gives the number of the piece on each cell.
func layout(moves []move) string {
	digits := make([]byte, cells)
	for _, m := range moves {
		for mask := m.mask; mask != 0; mask &= mask - 1 {
			digits[bits.TrailingZeros64(mask)] = byte('0' + m.piece)
		}
	}
	return string(digits)
}

func main() {
	rounds := 4
	if len(os.Args) > 1 {
		n, err := strconv.Atoi(os.Args[1])
		if err != nil || n < 1 {
			fmt.Fprintln(os.Stderr, "the number of rounds must be a positive integer")
			os.Exit(2)
		}
		rounds = n
	}

	var solutions []string
	total := 0
	for i := 0; i < rounds; i++ {
		s := newSolver()
		s.search(0, 0, nil)
		solutions = s.solutions
		sort.Strings(solutions)
		total += len(solutions)
	}
	fmt.Printf("%d solutions, %d over %d rounds\n", len(solutions), total, rounds)
	fmt.Println("first", solutions[0])
	fmt.Println("last ", solutions[len(solutions)-1])
}
