// A ledger kept in a persistent AVL tree. Each transaction makes a new version
// or is abandoned, and the latest versions stay readable as snapshots.
// Usage: persistent [TRANSACTIONS]
package main

import (
	"errors"
	"fmt"
	"math/rand"
	"os"
	"strconv"
)

const (
	accounts  = 20000
	snapshots = 32
)

// A node never changes once made. The nil node is the empty tree.
type node struct {
	key, value  int
	left, right *node
	levels      int
}

func (n *node) height() int {
	if n == nil {
		return 0
	}
	return n.levels
}

// with returns a node that has n's entry and the given children.
func (n *node) with(left, right *node) *node {
	tallest := left.height()
	if right.height() > tallest {
		tallest = right.height()
	}
	return &node{n.key, n.value, left, right, tallest + 1}
}

// balanced is like with, but rotates if one child is too tall.
func (n *node) balanced(left, right *node) *node {
	switch lean := left.height() - right.height(); {
	case lean > 1:
		inner := left.right
		if left.left.height() >= inner.height() {
			return left.with(left.left, n.with(inner, right))
		}
		return inner.with(left.with(left.left, inner.left), n.with(inner.right, right))
	case lean < -1:
		inner := right.left
		if right.right.height() >= inner.height() {
			return right.with(n.with(left, inner), right.right)
		}
		return inner.with(n.with(left, inner.left), right.with(inner.right, right.right))
	}
	return n.with(left, right)
}

func (n *node) put(key, value int) *node {
	switch {
	case n == nil:
		return &node{key: key, value: value, levels: 1}
	case key < n.key:
		return n.balanced(n.left.put(key, value), n.right)
	case key > n.key:
		return n.balanced(n.left, n.right.put(key, value))
	}
	return &node{key, value, n.left, n.right, n.levels}
}

// get returns zero for a missing key.
func (n *node) get(key int) int {
	for n != nil {
		switch {
		case key < n.key:
			n = n.left
		case key > n.key:
			n = n.right
		default:
			return n.value
		}
	}
	return 0
}

// total adds up the values of the keys from low to high inclusive.
func (n *node) total(low, high int) int {
	switch {
	case n == nil:
		return 0
	case n.key < low:
		return n.right.total(low, high)
	case n.key > high:
		return n.left.total(low, high)
	}
	return n.left.total(low, high) + n.value + n.right.total(low, high)
}

type transfer struct {
	from, to, amount int
}

var errOverdrawn = errors.New("account overdrawn")

func apply(ledger *node, transfers []transfer) (*node, error) {
	for _, t := range transfers {
		balance := ledger.get(t.from)
		if balance < t.amount {
			return nil, errOverdrawn
		}
		ledger = ledger.put(t.from, balance-t.amount)
		ledger = ledger.put(t.to, ledger.get(t.to)+t.amount)
	}
	return ledger, nil
}

func main() {
	transactions := 75000
	if len(os.Args) > 1 {
		n, err := strconv.Atoi(os.Args[1])
		if err != nil || n < 1 {
			fmt.Fprintln(os.Stderr, "the number of transactions must be a positive integer")
			os.Exit(2)
		}
		transactions = n
	}

	r := rand.New(rand.NewSource(5))
	var ledger *node
	for _, account := range r.Perm(accounts) {
		ledger = ledger.put(account, r.Intn(2000))
	}
	history := []*node{ledger}
	var sum uint64
	abandoned := 0
	for i := 0; i < transactions; i++ {
		transfers := make([]transfer, 1+r.Intn(12))
		for t := range transfers {
			transfers[t] = transfer{r.Intn(accounts), r.Intn(accounts), 1 + r.Intn(100)}
		}
		next, err := apply(ledger, transfers)
		if err != nil {
			abandoned++
			continue
		}
		ledger = next
		history = append(history, ledger)
		if len(history) > snapshots {
			history = history[1:]
		}
		low := r.Intn(accounts)
		sum = sum*31 + uint64(history[r.Intn(len(history))].total(low, low+20))
	}
	fmt.Printf("%d transactions, %d abandoned\n", transactions, abandoned)
	fmt.Printf("height %d, money %d\n", ledger.height(), ledger.total(0, accounts))
	fmt.Printf("checksum %016x\n", sum)
}
