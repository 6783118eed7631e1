// What a local map, channel or interface holds is in a region, and stays there
// for as long as the container is used. Each pair differs by one escape.
package main

import (
	"sync/atomic"
)

type item struct {
	next  *item
	value int
	hits  int32
}

type pair struct{ first, second *item }

type valued interface{ worth() int }

func (it *item) worth() int { return it.value }

var (
	keptMap     map[int]*item
	keptChannel = make(chan *item, 1)
)

//go:noinline
func build(count int) (list *item) {
	for i := 0; i < count; i++ {
		list = &item{next: list, value: i + count}
	}
	return list
}

//go:noinline
func sum(list *item) (total int) {
	for ; list != nil; list = list.next {
		total += list.value
	}
	return total
}

func churn() int { return sum(build(500)) }

//go:noinline
func index(count int) map[int]*item {
	lists := make(map[int]*item, count)
	for i := 0; i < count; i++ {
		lists[i] = build(i)
	}
	return lists
}

//go:noinline
func elements() {
	lists := index(50)  // rbmm: region
	keptMap = index(20) // rbmm: global (keptMap)
	delete(lists, 7)
	churn()
	list, found := lists[9]
	println(sum(list), found, sum(lists[7]), len(lists))
}

//go:noinline
func keys() (total int) {
	byPointer := map[*item]int{}
	byPair := map[pair]bool{}
	byText := map[string]int{}
	byPointer[build(3)] = 1                  // rbmm: region
	byPair[pair{nil, build(4)}] = true       // rbmm: region
	byText[string(make([]byte, total+40))]++ // rbmm: region
	churn()
	for key := range byPointer {
		churn()
		total += sum(key)
	}
	for key := range byPair {
		total += sum(key.second)
	}
	for key := range byText {
		total += len(key) + int(key[39])
	}
	return total
}

//go:noinline
func literal(key int) int {
	a := build(5) // rbmm: region
	b := build(6) // rbmm: region
	lists := map[int]pair{1: {a, nil}, 2: {nil, b}, 3: {a, b}}
	churn()
	return sum(lists[key].first) + sum(lists[key].second)
}

//go:noinline
func channels() (total int) {
	queue, pairs := make(chan *item, 2), make(chan pair, 1)
	queue <- build(7)       // rbmm: region
	keptChannel <- build(8) // rbmm: global (keptChannel)
	select {
	case pairs <- pair{nil, build(9)}: // rbmm: region
	default:
	}
	for i := 0; i < 2; i++ {
		churn()
		select {
		case list := <-queue:
			total += sum(list)
		case p := <-pairs:
			total += sum(p.second)
		}
	}
	return total
}

//go:noinline
func unbox(boxed interface{}) *item {
	if p, ok := boxed.(pair); ok {
		return p.second
	}
	v, _ := boxed.(valued)
	it, _ := v.(*item)
	return it
}

//go:noinline
func interfaces() int {
	direct := unbox(build(10))            // rbmm: region
	inside := unbox(pair{nil, build(11)}) // rbmm: region
	atomic.AddInt32(&direct.hits, 1)
	churn()
	return sum(direct) + sum(inside) + int(direct.hits)
}

func main() {
	elements()
	println(keys(), literal(3), channels(), interfaces())
	churn()
	println(sum(keptMap[5]), sum(<-keptChannel))
}
