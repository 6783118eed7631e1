// More types than cursors share one region, on several goroutines, while the
// collector runs without pause. Each page must keep its own type's layout, or
// the strings, which only region objects hold, would be collected.
// rbmm-stats: region_allocations > 10000
// rbmm-stats: collections > 3
package main

import (
	"fmt"
	"runtime"
	"strconv"
)

type head struct {
	next *head
	text string
}

// Each has its pointers at a different offset.
type (
	kind0 struct {
		_ [1]int
		h head
	}
	kind1 struct {
		_ [2]int
		h head
	}
	kind2 struct {
		_ [3]int
		h head
	}
	kind3 struct {
		_ [4]int
		h head
	}
	kind4 struct {
		_ [5]int
		h head
	}
	kind5 struct {
		_ [6]int
		h head
	}
	kind6 struct {
		_ [7]int
		h head
	}
	kind7 struct {
		_ [8]int
		h head
	}
	kind8 struct {
		_ [9]int
		h head
	}
	kind9 struct {
		_ [10]int
		h head
	}
	kind10 struct {
		_ [11]int
		h head
	}
	kind11 struct {
		_ [12]int
		h head
	}
	kind12 struct {
		_ [13]int
		h head
	}
	kind13 struct {
		_ [14]int
		h head
	}
	kind14 struct {
		_ [15]int
		h head
	}
	kind15 struct {
		_ [16]int
		h head
	}
	kind16 struct {
		_ [17]int
		h head
	}
	kind17 struct {
		_ [18]int
		h head
	}
	kind18 struct {
		_ [19]int
		h head
	}
	kind19 struct {
		_ [20]int
		h head
	}
)

//go:noinline
func pick(kind int) *head {
	switch kind {
	case 0:
		return &new(kind0).h // rbmm: region
	case 1:
		return &new(kind1).h // rbmm: region
	case 2:
		return &new(kind2).h // rbmm: region
	case 3:
		return &new(kind3).h // rbmm: region
	case 4:
		return &new(kind4).h // rbmm: region
	case 5:
		return &new(kind5).h // rbmm: region
	case 6:
		return &new(kind6).h // rbmm: region
	case 7:
		return &new(kind7).h // rbmm: region
	case 8:
		return &new(kind8).h // rbmm: region
	case 9:
		return &new(kind9).h // rbmm: region
	case 10:
		return &new(kind10).h // rbmm: region
	case 11:
		return &new(kind11).h // rbmm: region
	case 12:
		return &new(kind12).h // rbmm: region
	case 13:
		return &new(kind13).h // rbmm: region
	case 14:
		return &new(kind14).h // rbmm: region
	case 15:
		return &new(kind15).h // rbmm: region
	case 16:
		return &new(kind16).h // rbmm: region
	case 17:
		return &new(kind17).h // rbmm: region
	case 18:
		return &new(kind18).h // rbmm: region
	default:
		return &new(kind19).h // rbmm: region
	}
}

//go:noinline
func round(seed int) (hash int) {
	var list *head
	kinds := 1 + seed%20
	for i := 0; i < 2000; i++ {
		h := pick((seed + i%kinds) % 20)
		h.next, h.text = list, strconv.Itoa(1000+seed*i)
		list = h
	}
	runtime.Gosched()
	for ; list != nil; list = list.next {
		for i := 0; i < len(list.text); i++ {
			hash = hash*31 + int(list.text[i])
		}
	}
	return hash
}

func main() {
	go func() {
		for {
			runtime.GC()
		}
	}()
	results := make(chan int)
	for worker := 0; worker < 4; worker++ {
		go func(worker int) {
			hash := 0
			for i := 0; i < 100; i++ {
				hash = hash*31 + round(worker*100+i)
			}
			results <- hash
		}(worker)
	}
	fmt.Println(<-results + <-results + <-results + <-results)
}
