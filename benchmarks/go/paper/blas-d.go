// Level 1 and 2 BLAS routines in float64. Each round builds a symmetric
// positive definite system and solves it twice: by conjugate gradients and by
// Gauss-Seidel sweeps.
// Usage: blas-d [ROUNDS]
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
	data []float64
}

func (a *matrix) row(i int) []float64 { return a.data[i*a.n : (i+1)*a.n] }

func ddot(x, y []float64) float64 {
	var sum float64
	for i, v := range x {
		sum += v * y[i]
	}
	return sum
}

func dnrm2(x []float64) float64 { return math.Sqrt(ddot(x, x)) }

func dasum(x []float64) float64 {
	var sum float64
	for _, v := range x {
		sum += math.Abs(v)
	}
	return sum
}

// dscal computes x = alpha x.
func dscal(alpha float64, x []float64) {
	for i := range x {
		x[i] *= alpha
	}
}

// daxpy computes y = alpha x + y.
func daxpy(alpha float64, x, y []float64) {
	for i, v := range x {
		y[i] += alpha * v
	}
}

// dgemv computes y = alpha A x + beta y.
func dgemv(alpha float64, a *matrix, x []float64, beta float64, y []float64) {
	for i := range y {
		y[i] = alpha*ddot(a.row(i), x) + beta*y[i]
	}
}

// dger computes A = alpha x y' + A.
func dger(alpha float64, x, y []float64, a *matrix) {
	for i, v := range x {
		daxpy(alpha*v, y, a.row(i))
	}
}

// dtrsv computes x = inverse(L) x, where L is the lower triangle of A.
func dtrsv(a *matrix, x []float64) {
	for i := range x {
		row := a.row(i)
		x[i] = (x[i] - ddot(row[:i], x)) / row[i]
	}
}

func clone(x []float64) []float64 { return append([]float64(nil), x...) }

func randomVector(r *rand.Rand) []float64 {
	x := make([]float64, size)
	for i := range x {
		x[i] = 2*r.Float64() - 1
	}
	return x
}

// randomSystem adds some outer products to a positive diagonal.
func randomSystem(r *rand.Rand) *matrix {
	a := &matrix{size, make([]float64, size*size)}
	for i := 0; i < size; i++ {
		a.row(i)[i] = 1 + 9*r.Float64()
	}
	for k := 0; k < 8; k++ {
		v := randomVector(r)
		dger(0.25, v, v, a)
	}
	return a
}

func conjugateGradients(a *matrix, b []float64) []float64 {
	x, image := make([]float64, a.n), make([]float64, a.n)
	residual, direction := clone(b), clone(b)
	for i := 0; i < iterations; i++ {
		before := ddot(residual, residual)
		dgemv(1, a, direction, 0, image)
		step := before / ddot(direction, image)
		daxpy(step, direction, x)
		daxpy(-step, image, residual)
		dscal(ddot(residual, residual)/before, direction)
		daxpy(1, residual, direction)
	}
	return x
}

func gaussSeidel(a *matrix, b []float64) []float64 {
	x := make([]float64, a.n)
	for i := 0; i < iterations; i++ {
		correction := clone(b)
		dgemv(-1, a, x, 1, correction)
		dtrsv(a, correction)
		daxpy(1, correction, x)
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
		norms += dnrm2(conjugateGradients(a, b))
		sums += dasum(gaussSeidel(a, b))
	}
	// The last digits are left out: they vary with fused multiply-adds.
	fmt.Printf("%d systems of size %d\n", rounds, size)
	fmt.Printf("conjugate gradients: 2-norms add up to %.10g\n", norms)
	fmt.Printf("Gauss-Seidel: 1-norms add up to %.10g\n", sums)
}
