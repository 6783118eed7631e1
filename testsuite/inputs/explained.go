// For commands/explain.sh, which finds lines by the words in their comments.
package main

import (
	"fmt"
	"reflect"
)

type node struct {
	next  *node
	words []string
}

type server struct{ latest *node }

var cache = map[int]*node{}

//go:noinline
func build(length int) *node {
	var list *node
	for ; length > 0; length-- {
		list = &node{next: list} // built
	}
	return list
}

//go:noinline
func (n *node) length() (count int) {
	for ; n != nil; n = n.next {
		count++
	}
	return count
}

//go:noinline
func (s *server) handle() int {
	return build(1000).length() // handled
}

//go:noinline
func remember(key int) {
	entry := &node{}                       // entry
	entry.words = append(entry.words, "a") // appended
	cache[key] = entry                     // cached
}

//go:noinline
func reflected(length int) int {
	numbers := make([]int, length)        // numbers
	return reflect.ValueOf(numbers).Len() // reflected
}

func main() {
	done := make(chan int) // channel
	for i := 0; i < 4; i++ {
		go func() {
			sum := 0
			for i := 0; i < 500; i++ {
				sum += new(server).handle()
			}
			done <- sum
		}()
	}
	for i := 0; i < 3000; i++ {
		remember(i)
	}
	fmt.Println(<-done+<-done+<-done+<-done, reflected(3))
}
