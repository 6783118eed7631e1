// The standard library's escape tags, and our table's corrections to them.
package main

import (
	"bytes"
	"fmt"
	"os"
	"reflect"
	"sort"
	"strconv"
	"strings"
	"sync"
)

type account struct {
	lock    sync.Mutex
	log     bytes.Buffer
	entries *entry
}

type entry struct {
	amount int
	next   *entry
}

//go:noinline
func open() *account { return &account{} } // rbmm: region

//go:noinline
func (a *account) add(amount int) {
	a.lock.Lock()
	defer a.lock.Unlock()
	a.entries = &entry{amount, a.entries} // rbmm: region
	a.log.WriteString(strconv.Itoa(amount))
}

//go:noinline
func text(n int) string {
	return "  a text that is too long for a buffer in the frame: %d " + strconv.Itoa(n) + "\n"
}

//go:noinline
func numbers(n int) []int { return append(make([]int, n), 3, 1, 2) }

//go:noinline
func newEntry(n int) *entry { return &entry{amount: n} }

type label string

var labels []label

func (l label) String() string {
	labels = append(labels, l)
	return "label"
}

//go:noinline
func failure(format string, operands ...interface{}) error {
	return fmt.Errorf("failed: "+format, operands...)
}

// fmt keeps nothing of a plain operand, but may call any other's methods.
func format(i int) {
	plain := failure("%s %v", text(i), numbers(i)) // rbmm: region
	one := label(text(i))                          // rbmm: global
	passed := failure("%s", label(text(i)))        // rbmm: global
	several := []label{label(text(i))}             // rbmm: global
	boxed := []interface{}{label(text(i))}         // rbmm: global
	fmt.Println(plain, fmt.Sprint(one), passed, fmt.Sprint(several))
	fmt.Println(boxed)
}

func main() {
	format(1)
	format(2)
	fmt.Println(len(labels), string(labels[0]+labels[1]+labels[2]+labels[3]))

	var trimmed string
	var fields []string
	var value reflect.Value
	for i := 0; i < 3; i++ {
		if i > 0 {
			println(trimmed, fields[1], value.Elem().Field(0).Int())
		}
		println(strings.Index(text(i), "frame")) // rbmm: region
		fmt.Fprintf(os.Stdout, text(i), 7)       // rbmm: region
		trimmed = strings.TrimSpace(text(i))     // rbmm: region
		fields = strings.Fields(text(i))         // rbmm: region
		value = reflect.ValueOf(newEntry(i))     // rbmm: global (reflect.ValueOf)
		println(sort.SearchInts(numbers(i), 1))  // rbmm: region
		a := open()                              // rbmm: region
		a.add(i)
		a.add(10)
		println(a.entries.next.amount, a.log.String())
	}
}
