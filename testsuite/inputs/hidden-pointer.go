// Finds an address by comparing it with guesses, which no flow analysis follows.
// So the region is removed too early, and check mode must say so.
package main

import "unsafe"

type pair struct {
	next  *pair
	value int
}

//go:noinline
func two() *pair {
	p := &pair{}
	p.next = p
	return p
}

func main() {
	p := two() // the region is created here
	var guess uintptr
	for bit := uintptr(1) << 47; bit != 0; bit /= 2 {
		if guess+bit <= uintptr(unsafe.Pointer(p)) {
			guess += bit
		}
	}
	println((*pair)(unsafe.Pointer(guess)).next.value)
}
