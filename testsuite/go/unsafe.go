// Structures read as others through package unsafe, whose fields have different
// kinds of pointer at the same offsets.
package main

import (
	"fmt"
	"net/url"
	"reflect"
	"unsafe"
)

type cell struct {
	value int
	next  *cell
}

type holder struct{ boxed interface{} }

type opened struct {
	kind *byte
	data *cell
}

//go:noinline
func hold(n int) *holder { return &holder{&cell{n, &cell{n + 1, nil}}} }

//go:noinline
func inside(h *holder) *cell { return (*opened)(unsafe.Pointer(h)).data }

//go:noinline
func letters(n int) []byte {
	b := make([]byte, n)
	for i := range b {
		b[i] = byte('a' + i%26)
	}
	return b
}

//go:noinline
func view(b []byte) (s string) {
	header := (*reflect.StringHeader)(unsafe.Pointer(&s))
	header.Data = (*reflect.SliceHeader)(unsafe.Pointer(&b)).Data
	header.Len = len(b)
	return s
}

//go:noinline
func second(c *cell) *cell {
	return *(**cell)(unsafe.Pointer(uintptr(unsafe.Pointer(c)) + unsafe.Offsetof(c.next)))
}

type prefix struct{ scheme string }

//go:noinline
func address(n int) *prefix {
	return (*prefix)(unsafe.Pointer(&url.URL{Host: string(letters(n))}))
}

func main() {
	for i := 40; i < 43; i++ {
		c := inside(hold(i))          // rbmm: region
		s := view(letters(i))         // rbmm: region
		d := second(inside(hold(-i))) // rbmm: region
		host := (*url.URL)(unsafe.Pointer(address(i))).Hostname()
		fmt.Println(len(letters(i)), inside(hold(0)).value)
		println(c.next.value, s, d.value, host)
	}
}
