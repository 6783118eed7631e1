// A structure that keeps all it allocates may outgrow the budget, and the next
// one reuses its pages, so the collector hardly runs.
// rbmm-dump-O2: create .* dense
// rbmm-stats: regions_dissolved == 0
// rbmm-stats: global_allocations == 0
// rbmm-stats: collections < 10
package main

type tree struct {
	left, right *tree
	weight      [6]int
}

//go:noinline
func build(depth int) *tree {
	if depth == 0 {
		return nil
	}
	t := new(tree) // rbmm: region
	t.weight[0] = depth
	t.left = build(depth - 1)
	t.right = build(depth - 1)
	return t
}

//go:noinline
func weigh(t *tree) int {
	if t == nil {
		return 0
	}
	return t.weight[0] + weigh(t.left) + weigh(t.right)
}

func main() {
	for i := 0; i < 10; i++ {
		println(weigh(build(19))) // rbmm: region
	}
}
