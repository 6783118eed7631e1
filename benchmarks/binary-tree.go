// Many short-lived trees beside one that lives for the whole run.
// Usage: binary-tree [DEPTH]
package main

import (
	"fmt"
	"os"
	"strconv"
)

type tree struct {
	left, right *tree
}

func build(depth int) *tree {
	if depth == 0 {
		return &tree{}
	}
	return &tree{build(depth - 1), build(depth - 1)}
}

func (t *tree) count() int {
	if t.left == nil {
		return 1
	}
	return 1 + t.left.count() + t.right.count()
}

func main() {
	const shallowest = 4
	deepest := 18
	if len(os.Args) > 1 {
		depth, err := strconv.Atoi(os.Args[1])
		if err != nil || depth < shallowest || depth > 30 {
			fmt.Fprintln(os.Stderr, "the depth must be a number from 4 to 30")
			os.Exit(2)
		}
		deepest = depth
	}

	fmt.Printf("stretch tree of depth %d: %d nodes\n", deepest+1, build(deepest+1).count())
	longLived := build(deepest)
	for depth := shallowest; depth <= deepest; depth += 2 {
		trees := 1 << (deepest - depth + shallowest)
		nodes := 0
		for i := 0; i < trees; i++ {
			nodes += build(depth).count()
		}
		fmt.Printf("%d trees of depth %d: %d nodes\n", trees, depth, nodes)
	}
	fmt.Printf("long-lived tree of depth %d: %d nodes\n", deepest, longLived.count())
}
