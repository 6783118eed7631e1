// make, append, concatenation and conversions give in a region the contents,
// capacities and panics that they give on the collector's heap.
// rbmm-stats: region_allocations > 10000
package main

import "fmt"

type triple struct {
	a, b int32
	next *int
	c    byte
}

//go:noinline
func capacities(count int) (hash int) {
	var bytes []byte
	var odd [][3]byte
	var triples []triple
	for i := 0; i < count; i++ {
		bytes = append(bytes, byte(i), 1, 2)           // rbmm: region
		odd = append(odd, [3]byte{byte(i)})            // rbmm: region
		triples = append(triples, triple{a: int32(i)}) // rbmm: region
		hash = hash*31 + cap(bytes) + 3*cap(odd) + 5*cap(triples)
	}
	for _, b := range bytes[:cap(bytes)] {
		hash = hash*31 + int(b)
	}
	for _, t := range triples[:cap(triples)] {
		hash = hash*31 + int(t.a)
	}
	return hash
}

//go:noinline
func join(left, right string) string { return left + "-" + right } // rbmm: region

//go:noinline
func toBytes(text string) []byte { return []byte(text) } // rbmm: region

//go:noinline
func toString(bytes []byte) string { return string(bytes) } // rbmm: region

//go:noinline
func texts(count int) (hash int) {
	text := ""
	for i := 0; i < count; i++ {
		bytes := toBytes(text)
		hash = hash*31 + cap(bytes)
		text = join(toString(bytes), toString(bytes[:i%3%(len(bytes)+1)]))
		hash = hash*31 + len(text) + int(text[len(text)/2])
	}
	return hash
}

//go:noinline
func sized(length, capacity int) []int64 {
	return make([]int64, length, capacity) // rbmm: region
}

//go:noinline
func empties(count int) []struct{} { return make([]struct{}, count) }

func try(length, capacity int) {
	defer func() { fmt.Println(recover()) }()
	made := sized(length, capacity)
	fmt.Println(len(made), cap(made), made == nil, len(empties(capacity)))
}

func main() {
	for count := 0; count < 50000; count += count/8 + 1 {
		fmt.Println(capacities(count))
	}
	fmt.Println(texts(3000))
	for _, size := range [][2]int{{0, 0}, {1, 1}, {5, 2000}, {0, 3 << 20},
		{-1, 4}, {4, 3}, {0, -1}, {0, 1 << 61}, {1 << 61, 1 << 61}} {
		try(size[0], size[1])
	}
}
