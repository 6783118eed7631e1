// 200 MB pass through a region that dissolves. Stock collects about 50 times.
// rbmm-stats: regions_dissolved == 1
// rbmm-stats: collections < 32
// rbmm-peak-mb: 95
package main

type message struct{ body [64]int }

func main() {
	recent := make([]*message, 100)
	for n := 0; n < 400000; n++ {
		m := &message{} // rbmm: region
		m.body[n%64] = n
		recent[n%len(recent)] = m
	}
	println(recent[7].body[39])
}
