// Level 1 and 2 BLAS routines in float32. Each round builds a symmetric
// positive definite system and solves it twice: by conjugate gradients and by
// Gauss-Seidel sweeps.
// Usage: blas-s [ROUNDS]
package main

import (
	"fmt"
	"math"
	"math/rand"
	"os"
	"strconv"
)

const (
	size       = 160
	iterations = 12
)

// A matrix is square and stored by rows.
type matrix struct {
	n    int
	data []float32
}

func (a *matrix) row(i int) []float32 { return a.data[i*a.n : (i+1)*a.n] }

func sdot(x, y []float32) float32 {
	var sum float32
	for i, v := range x {
		sum += v * y[i]
	}
	return sum
}

func snrm2(x []float32) float32 { return float32(math.Sqrt(float64(sdot(x, x)))) }

func sasum(x []float32) float32 {
	var sum float32
	for _, v := range x {
		sum += float32(math.Abs(float64(v)))
	}
	return sum
}

// sscal computes x = alpha x.
func sscal(alpha float32, x []float32) {
	for i := range x {
		x[i] *= alpha
	}
}

// saxpy computes y = alpha x + y.
func saxpy(alpha float32, x, y []float32) {
	for i, v := range x {
		y[i] += alpha * v
	}
}

// sgemv computes y = alpha A x + beta y.
func sgemv(alpha float32, a *matrix, x []float32, beta float32, y []float32) {
	for i := range y {
		y[i] = alpha*sdot(a.row(i), x) + beta*y[i]
	}
}

// sger computes A = alpha x y' + A.
func sger(alpha float32, x, y []float32, a *matrix) {
	for i, v := range x {
		saxpy(alpha*v, y, a.row(i))
	}
}

// strsv computes x = inverse(L) x, where L is the lower triangle of A.
func strsv(a *matrix, x []float32) {
	for i := range x {
		row := a.row(i)
		x[i] = (x[i] - sdot(row[:i], x)) / row[i]
	}
}

func clone(x []float32) []float32 { return append([]float32(nil), x...) }

func randomVector(r *rand.Rand) []float32 {
	x := make([]float32, size)
	for i := range x {
		x[i] = 2*r.Float32() - 1
	}
	return x
}

// randomSystem adds some outer products to a positive diagonal.
func randomSystem(r *rand.Rand) *matrix {
	a := &matrix{size, make([]float32, size*size)}
	for i := 0; i < size; i++ {
		a.row(i)[i] = 1 + 9*r.Float32()
	}
	for k := 0; k < 8; k++ {
		v := randomVector(r)
		sger(0.25, v, v, a)
	}
	return a
}

func conjugateGradients(a *matrix, b []float32) []float32 {
	x, image := make([]float32, a.n), make([]float32, a.n)
	residual, direction := clone(b), clone(b)
	for i := 0; i < iterations; i++ {
		before := sdot(residual, residual)
		sgemv(1, a, direction, 0, image)
		step := before / sdot(direction, image)
		saxpy(step, direction, x)
		saxpy(-step, image, residual)
		sscal(sdot(residual, residual)/before, direction)
		saxpy(1, residual, direction)
	}
	return x
}

func gaussSeidel(a *matrix, b []float32) []float32 {
	x := make([]float32, a.n)
	for i := 0; i < iterations; i++ {
		correction := clone(b)
		sgemv(-1, a, x, 1, correction)
		strsv(a, correction)
		saxpy(1, correction, x)
	}
	return x
}

func main() {
	rounds := 1200
	if len(os.Args) > 1 {
		n, err := strconv.Atoi(os.Args[1])
		if err != nil || n < 1 {
			fmt.Fprintln(os.Stderr, "the number of rounds must be a positive integer")
			os.Exit(2)
		}
		rounds = n
	}

	r := rand.New(rand.NewSource(1))
	var norms, sums float64
	for i := 0; i < rounds; i++ {
		a, b := randomSystem(r), randomVector(r)
		norms += float64(snrm2(conjugateGradients(a, b)))
		sums += float64(sasum(gaussSeidel(a, b)))
	}
	// The last digits are left out: they vary with fused multiply-adds.
	fmt.Printf("%d systems of size %d\n", rounds, size)
	fmt.Printf("conjugate gradients: 2-norms add up to %.6g\n", norms)
	fmt.Printf("Gauss-Seidel: 1-norms add up to %.6g\n", sums)
}
