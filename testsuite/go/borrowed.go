// What is read from global data does not make the objects beside it global,
// though what is stored there is. And a call's result ends the life of what its
// variable held, even where a panic would be caught.
// rbmm-stats: regions_dissolved == 0
package main

import "fmt"

var (
	names = []string{"ash", "birch", "cedar"}
	kept  = [][]string{{"elm"}}
)

//go:noinline
func pick(from []string, n int) string { return from[n%len(from)] }

//go:noinline
func replace(in []string, text string) { in[0] = text }

//go:noinline
func reads(n int) []string {
	return []string{pick(names, n), pick(names, n) + " tree"} // rbmm: region
}

//go:noinline
func stores(n int) {
	replace(kept[0], pick(names, n)+" wood") // rbmm: global
}

// The outer slice may be the global one.
//
//go:noinline
func storesInEither(n int) {
	either := [][]string{{"fir"}}
	if n%2 == 0 {
		either = kept
	}
	replace(either[0], pick(names, n)+" bark") // rbmm: global
}

//go:noinline
func long(n int) (text string, size int) {
	text = string(make([]byte, 1000+n%7)) // rbmm: region
	return text, len(text)
}

func loop() (sum int) {
	defer func() { _ = recover() }()
	for n := 0; n < 30000; n++ {
		text, size := long(n)
		sum += size + int(text[n%size])
	}
	return sum
}

// An iterator that is filled anew holds nothing of the last round's map.
func ranges() (sum int) {
	for n := 0; n < 10000; n++ {
		sizes := map[int][]byte{n: make([]byte, 1000+n%7)} // rbmm: region
		for _, text := range sizes {
			sum += len(text)
		}
	}
	return sum
}

type named struct{ text string }

var last *named

func (n *named) String() string {
	last = n
	return n.text
}

//go:noinline
func name(text string) *named { return &named{text} }

func describe() {
	fmt.Printf("100%% %6.2f %T\n", 1.5, name("a")) // rbmm-dump-O2: call .* main.name[.a-z0-9]*: region
	kept := name("b")                              // rbmm: global
	fmt.Printf("%T %[1]v\n", kept)
}

func main() {
	describe()
	println(ranges(), last.text)
	for n := 0; n < 4; n++ {
		stores(n)
		println(reads(n)[1], kept[0][0])
		storesInEither(n)
		println(reads(n)[0], kept[0][0])
	}
	println(loop())
}
