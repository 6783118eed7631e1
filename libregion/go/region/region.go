// SPDX-License-Identifier: MIT

// Package region holds long-lived data where the collector does not trace it.
//
// A region lives as long as its handle or any pointer into it. The collector
// does not look inside one that is not eager, so a pointer to anything else on
// the heap must be written there with Set. Other writes need no care.
//
// All methods may be called from several goroutines at once. They panic if they
// are misused, and leave the region as it was.
package region

import (
	"reflect"
	"unsafe"
)

// The exported functions are not inlined because the plugin knows them by name.

// A Compact is a region that holds copies of finished structures.
type Compact struct {
	compact *Compact // itself; libregion has the other fields
}

// A Region is a region in which objects are made one by one. If the plugin
// proves that it does not escape, it is freed when its last use is over.
type Region struct {
	region *Region
}

// NewCompact returns an empty compact region.
//
//go:noinline
func NewCompact() *Compact { return newCompact() }

// Store copies v, and all that it reaches, into the region and returns the
// copy, which has the same type, sharing and cycles. Nothing may change the
// original meanwhile.
//
// These are not copied, but kept alive: maps, channels, functions, unsafe
// pointers, and pointers to types of errors, os, reflect, region, runtime, sync,
// time and internal packages. Pointers to a package's variables, or into this
// region, stay as they are.
//
//go:noinline
func (c *Compact) Store(v interface{}) interface{} {
	check("Store", store(c.handle("Store"), &v))
	return v
}

// Set does *slot = value, for a slot in the region, and keeps alive what the
// value points at until the slot is set again. After Dissolve it only assigns.
//
//go:noinline
func (c *Compact) Set(slot, value interface{}) { set(c.handle("Set"), slot, value) }

// Dissolve makes the region's objects ordinary ones where they lie. Those that
// are still reachable stay valid. A second call does nothing.
//
//go:noinline
func (c *Compact) Dissolve() { dissolve(c.handle("Dissolve")) }

// New returns an empty region that the collector does not scan.
//
//go:noinline
func New() *Region { return newCollected() }

// NewEager returns an empty region that the collector scans, so that its
// objects may point anywhere without Set.
//
//go:noinline
func NewEager() *Region { return newEager() }

// New does *pointer = new(T), with the object in the region.
//
//go:noinline
func (r *Region) New(pointer interface{}) { check("New", newObject(r.handle("New"), pointer)) }

// Slice does *slice = make([]T, length), with the elements in the region.
//
//go:noinline
func (r *Region) Slice(slice interface{}, length int) {
	check("Slice", newSlice(r.handle("Slice"), slice, length))
}

// String returns a copy of s in the region.
//
//go:noinline
func (r *Region) String(s string) string { return newString(r.handle("String"), s) }

// Set does *slot = value, for a slot in the region, and keeps alive what the
// value points at until the slot is set again.
//
//go:noinline
func (r *Region) Set(slot, value interface{}) { set(r.handle("Set"), slot, value) }

func (c *Compact) handle(method string) unsafe.Pointer {
	if c == nil || c.compact != c {
		check(method, "the handle is not one that NewCompact returned")
	}
	return unsafe.Pointer(c)
}

func (r *Region) handle(method string) unsafe.Pointer {
	if r == nil || r.region != r {
		check(method, "the handle is not one that New or NewEager returned")
	}
	return unsafe.Pointer(r)
}

func check(method, problem string) {
	if problem != "" {
		panic("region: " + method + ": " + problem)
	}
}

func set(region unsafe.Pointer, slot, value interface{}) {
	from := exactValue(slot, &value)
	if from == nil {
		from = converted(slot, value)
	}
	check("Set", assign(region, slot, from))
}

// converted returns the address of a copy of value that has the slot's type.
func converted(slot, value interface{}) unsafe.Pointer {
	to := reflect.ValueOf(slot)
	if to.Kind() != reflect.Ptr || to.IsNil() {
		check("Set", "the slot is not the address of a variable")
	}
	wanted := to.Type().Elem()
	staged := reflect.New(wanted)
	if value == nil {
		switch wanted.Kind() {
		case reflect.Chan, reflect.Func, reflect.Interface, reflect.Map,
			reflect.Ptr, reflect.Slice, reflect.UnsafePointer:
		default:
			check("Set", "cannot assign nil to "+wanted.String())
		}
	} else if given := reflect.TypeOf(value); given.AssignableTo(wanted) {
		staged.Elem().Set(reflect.ValueOf(value))
	} else {
		check("Set", "cannot assign "+given.String()+" to "+wanted.String())
	}
	return staged.UnsafePointer()
}

//extern rbmm_go_NewCompact
func newCompact() *Compact

//extern rbmm_go_NewCollected
func newCollected() *Region

//extern rbmm_go_NewEager
func newEager() *Region

//extern rbmm_go_LastingStore
func store(region unsafe.Pointer, value *interface{}) string

//extern rbmm_go_LastingDissolve
func dissolve(region unsafe.Pointer)

//go:noescape
//extern rbmm_go_LastingNew
func newObject(region unsafe.Pointer, pointer interface{}) string

//go:noescape
//extern rbmm_go_LastingSlice
func newSlice(region unsafe.Pointer, slice interface{}, length int) string

//go:noescape
//extern rbmm_go_LastingString
func newString(region unsafe.Pointer, s string) string

//go:noescape
//extern rbmm_go_LastingValue
func exactValue(slot interface{}, value *interface{}) unsafe.Pointer

//extern rbmm_go_LastingSet
func assign(region unsafe.Pointer, slot interface{}, from unsafe.Pointer) string
