// Strings from fmt.Errorf that only short-lived nodes refer to must survive
// repeated collections, also while sort.Slice moves them during a collection.
package main

import (
	"fmt"
	"runtime"
	"sort"
)

type node struct {
	text string
	next *node
}

//go:noinline
func build(seed, n int) (head *node) {
	for i := 0; i < n; i++ {
		head = &node{fmt.Errorf("label-%07d-%03d", (i*7919+seed)%100003, seed).Error(), head} // rbmm: region
	}
	return head
}

func digest(p *node) (h uint32) {
	for ; p != nil; p = p.next {
		for i := 0; i < len(p.text); i++ {
			h = h*33 + uint32(p.text[i])
		}
	}
	return h
}

//go:noinline
func round(seed, n int) (uint32, uint32) {
	list := build(seed, n)
	for i := 0; i < 2; i++ {
		runtime.GC()
		digest(build(900+i, n))
	}
	before := digest(list)
	texts := make([]string, 0, n) // rbmm-O2: region
	for p := list; p != nil; p = p.next {
		texts, p.text = append(texts, p.text), "" // rbmm-O2: region
	}
	done := make(chan bool) // rbmm: region
	go func() {             // rbmm: region
		for i := 0; i < 3; i++ {
			runtime.GC()
		}
		close(done)
	}()
	steps := 0
	sort.Slice(texts, func(a, b int) bool { // rbmm: region
		if steps++; steps%500 == 0 {
			runtime.Gosched()
		}
		return texts[a] < texts[b]
	})
	for p, i := list, 0; p != nil; p, i = p.next, i+1 {
		p.text, texts[i] = texts[i], ""
	}
	<-done
	digest(build(999, n))
	return before, digest(list)
}

func main() {
	for seed := 1; seed <= 6; seed++ {
		fmt.Println(round(seed, 4000))
	}
}
