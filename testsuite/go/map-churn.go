// A long-lived map drops tables as it grows and as deletions lengthen its
// chains. Its region dissolves, and the collector must then find the overflow
// buckets, whose links it does not scan.
// rbmm-stats: regions_dissolved == 1
// rbmm-peak-mb: 90
package main

import "runtime"

const window = 6000

var noise []int

func main() {
	recent := map[int][16]int{} // rbmm: region
	total := 0
	for i := 0; i < 3000000; i++ {
		recent[i] = [16]int{15: i} // rbmm: region
		total += recent[i-window][15]
		delete(recent, i-window)
		if i%500000 == 400000 {
			runtime.GC()
		}
		if i%64 == 0 {
			noise = make([]int, 138)
		}
	}
	println(len(recent), total)
}
