// What is read from global data does not make the objects beside it global,
// though what is stored there is. And a call's result ends the life of what its
// variable held, even where a panic would be caught.
// rbmm-stats: regions_dissolved == 0
package main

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

func main() {
	for n := 0; n < 4; n++ {
		stores(n)
		println(reads(n)[1], kept[0][0])
		storesInEither(n)
		println(reads(n)[0], kept[0][0])
	}
	println(loop())
}
