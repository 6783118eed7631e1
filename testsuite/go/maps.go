// A local map's storage is in a region, so a loop that makes, fills, iterates
// and drops maps takes nothing from the collector. A map that outside code can
// reach never gets such storage.
// rbmm-stats: collections == 0
// rbmm-stats: regions_dissolved == 0
package main

import (
	"fmt"
	"reflect"
)

type point struct{ x, y int }

var (
	kept  = map[int]int{}
	saved map[string]int
	words = []string{"a", "b", "c", "d", "e", "f", "g", "h", "i", "j", "k", "l"}
)

//go:noinline
func fill(m map[int]int, count int) {
	for i := 0; i < count; i++ {
		m[i] += i // rbmm: region
	}
}

//go:noinline
func churn() int {
	m := make(map[int]int) // rbmm: region
	fill(m, 300)           // rbmm: region
	return len(m)
}

//go:noinline
func steady(round int) (total int) {
	numbers := make(map[int]int, round%40)       // rbmm: region
	points := map[point]float64{{1, 2}: 3}       // rbmm: region
	document := map[string]interface{}{"n": nil} // rbmm: region
	fill(numbers, round%500)
	for i, word := range words {
		points[point{i, round}]++ // rbmm: region
		document[word] = points   // rbmm: region
	}
	for key, value := range numbers {
		total += key + value
	}
	for _, value := range document {
		if inner, ok := value.(map[point]float64); ok {
			total += len(inner)
		}
	}
	return total
}

//go:noinline
func either(local bool) int {
	m := kept
	if local {
		m = map[int]int{}
	}
	fill(m, 100) // rbmm: global (kept)
	return len(m)
}

//go:noinline
func save() {
	m := map[string]int{} // rbmm: global (saved)
	saved = m
	m["x"] = 1 // rbmm: global (saved)
}

// The last use of each map is through a pointer into a bucket.
//
//go:noinline
func lastUses(key int) (int, point) {
	m := map[int]point{} // rbmm: region
	m[key] = point{key, 2}
	found := m[key]
	only := map[int]bool{key: true} // rbmm: region
	for key := range only {
		return key, found
	}
	return 0, point{}
}

//go:noinline
func assign(m map[interface{}]int, key interface{}) { m[key]++ }

//go:noinline
func failure(isNil bool, key interface{}) (message string) {
	defer func() { message = fmt.Sprint(recover()) }()
	m := map[interface{}]int{} // rbmm: region
	if isNil {
		m = nil
	}
	assign(m, key) // rbmm: region
	return
}

func main() {
	total := 0
	for round := 0; round < 20000; round++ {
		total += steady(round)
	}
	println(total, either(false), either(true), churn())
	save()
	churn()
	println(kept[99], reflect.ValueOf(saved).Len())
	key, found := lastUses(7)
	println(key, found.x, found.y)
	println(failure(true, 1), failure(false, words), failure(false, 1))
}
