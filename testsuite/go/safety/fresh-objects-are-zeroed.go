// New structs and slices, small and large and up to their capacity, must be
// all zero even where earlier objects filled the memory with other values.
package main

import "fmt"

type block struct {
	flag  bool
	words [9]int
	text  string
	link  *block
}

//go:noinline
func newBlock() *block { return new(block) } // rbmm: region

//go:noinline
func newBytes(n int) []byte { return make([]byte, n/2, n) } // rbmm: region

//go:noinline
func newLinks(n int) []*block { return make([]*block, n) } // rbmm: region

//go:noinline
func soil(size int) (seen, dirty int) {
	raw := newBytes(size)[:size]
	for i := range raw {
		if raw[i] != 0 {
			dirty++
		}
		raw[i] = 0xa5
	}
	links := newLinks(size%97 + 1)
	for i := range links {
		b := newBlock()
		if links[i] != nil || *b != (block{}) {
			dirty++
		}
		b.flag, b.text, b.link, links[i] = true, "soiled", b, b
		for j := range b.words {
			b.words[j] = -1
		}
	}
	return len(raw) + len(links), dirty
}

func main() {
	seen, dirty := 0, 0
	for i := 0; i < 400; i++ {
		for _, size := range [...]int{i, 4000 + i, i * 701 % 150000} {
			s, d := soil(size)
			seen, dirty = seen+s, dirty+d
		}
	}
	fmt.Println("checked:", seen, "dirty:", dirty)
}
