// Many short-lived trees beside one that lives for the whole run, with the
// nodes recycled through the program's own free list.
// Usage: binary-tree-freelist [ROUNDS]
package main

import (
	"fmt"
	"os"
	"strconv"
)

type tree struct {
	left, right *tree
}

// freeList chains the unused nodes through their left fields.
var freeList *tree

func newTree(left, right *tree) *tree {
	t := freeList
	if t == nil {
		return &tree{left, right}
	}
	freeList = t.left
	t.left, t.right = left, right
	return t
}

// release frees the nodes in the reverse of the order build takes them, so
// that reuse does not shuffle the list.
func (t *tree) release() {
	left, right := t.left, t.right
	t.left, t.right = freeList, nil
	freeList = t
	if left != nil {
		right.release()
		left.release()
	}
}

func build(depth int) *tree {
	if depth == 0 {
		return newTree(nil, nil)
	}
	return newTree(build(depth-1), build(depth-1))
}

func (t *tree) count() int {
	if t.left == nil {
		return 1
	}
	return 1 + t.left.count() + t.right.count()
}

func main() {
	const shallowest, deepest = 4, 16
	rounds := 8
	if len(os.Args) > 1 {
		n, err := strconv.Atoi(os.Args[1])
		if err != nil || n < 1 {
			fmt.Fprintln(os.Stderr, "the number of rounds must be a positive integer")
			os.Exit(2)
		}
		rounds = n
	}

	stretch := build(deepest + 1)
	fmt.Printf("stretch tree of depth %d: %d nodes\n", deepest+1, stretch.count())
	stretch.release()

	longLived := build(deepest)
	for depth := shallowest; depth <= deepest; depth += 2 {
		trees := rounds << (deepest - depth)
		nodes := 0
		for i := 0; i < trees; i++ {
			t := build(depth)
			nodes += t.count()
			t.release()
		}
		fmt.Printf("%d trees of depth %d: %d nodes\n", trees, depth, nodes)
	}
	fmt.Printf("long-lived tree of depth %d: %d nodes\n", deepest, longLived.count())
}
