// Multiplies pairs of dense square matrices held as slices of rows. The
// entries are small whole numbers, so the results are exact on any machine.
// Usage: matmul [PRODUCTS]
package main

import (
	"fmt"
	"math/rand"
	"os"
	"strconv"
)

const size = 300

type matrix [][]float64

func newMatrix(rows, columns int) matrix {
	m := make(matrix, rows)
	for i := range m {
		m[i] = make([]float64, columns)
	}
	return m
}

func randomMatrix(r *rand.Rand, rows, columns int) matrix {
	m := newMatrix(rows, columns)
	for _, row := range m {
		for j := range row {
			row[j] = float64(r.Intn(19) - 9)
		}
	}
	return m
}

func (m matrix) transpose() matrix {
	t := newMatrix(len(m[0]), len(m))
	for i, row := range m {
		for j, x := range row {
			t[j][i] = x
		}
	}
	return t
}

func (m matrix) times(other matrix) matrix {
	columns := other.transpose()
	product := newMatrix(len(m), len(columns))
	for i, row := range m {
		for j, column := range columns {
			sum := 0.0
			for k, x := range row {
				sum += x * column[k]
			}
			product[i][j] = sum
		}
	}
	return product
}

func main() {
	products := 40
	if len(os.Args) > 1 {
		n, err := strconv.Atoi(os.Args[1])
		if err != nil || n < 1 {
			fmt.Fprintln(os.Stderr, "the number of products must be a positive integer")
			os.Exit(2)
		}
		products = n
	}

	r := rand.New(rand.NewSource(1))
	var sum uint64
	trace := 0.0
	for p := 0; p < products; p++ {
		a, b := randomMatrix(r, size, size), randomMatrix(r, size, size)
		for i, row := range a.times(b) {
			trace += row[i]
			for _, x := range row {
				sum = sum*31 + uint64(int64(x))
			}
		}
	}
	fmt.Printf("%d products of size %d, traces add up to %.0f\n", products, size, trace)
	fmt.Printf("checksum %016x\n", sum)
}
