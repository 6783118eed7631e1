// Small dead objects in a live region point at large ones on the collector's
// heap. The region is far within its budget, yet it must not keep them alive.
// rbmm-stats: regions_dissolved == 1
// The limit is the space promise on a busy machine, where stock takes 66 MB.
// Keeping them all takes over 500 MB.
// rbmm-peak-mb: 130
package main

import "strings"

var repeat = strings.Repeat // so that the text is global

type state struct {
	text  string
	steps int
}

//go:noinline
func step(old *state) *state {
	text := repeat(old.text[:1], 1<<18)
	return &state{text, old.steps + 1} // rbmm: region
}

func main() {
	s := &state{text: "x"}
	for i := 0; i < 2000; i++ {
		if i%1000 != 0 { // or the region would turn
			s = step(s) // rbmm: region
		}
	}
	println(s.steps, len(s.text))
}
