// Random operations on maps of every kind of key, each checked against an
// array, while collections start and end all the time. Some of the writing is
// libgo's, and the regions dissolve now and then.
// rbmm-stats: collections > 20
package main

import (
	"math"
	"runtime"
	"strconv"
	"strings"
)

const keys = 1500

var (
	seed  uint64 = 1
	names [keys]string
	cells [keys]int
	noise []byte
)

func random(below int) int {
	seed = seed*6364136223846793005 + 1442695040888963407
	return int(seed>>33) % below
}

type pair struct {
	name   string
	number int16
}

type large [20]int

type maps struct {
	small    map[int32]int
	numbers  map[int]int
	texts    map[string]string
	pointers map[*int]*int
	pairs    map[pair][3]int32
	boxes    map[interface{}]int
	floats   map[float64]int
	larges   map[large]large
	sets     map[uint16]struct{}
	nans     int
	want     [keys]int // 0 if absent
}

func check(ok bool) {
	if !ok {
		panic("a map is wrong")
	}
}

//go:noinline
func newMaps(hint int) *maps {
	return &maps{
		small:    map[int32]int{},
		numbers:  make(map[int]int, hint),       // rbmm: region
		texts:    make(map[string]string, hint), // rbmm: region
		pointers: map[*int]*int{},
		pairs:    map[pair][3]int32{},
		boxes:    map[interface{}]int{},
		floats:   map[float64]int{},
		larges:   make(map[large]large, hint),
		sets:     map[uint16]struct{}{},
	}
}

func box(key int) interface{} {
	if key%2 == 0 {
		return names[key]
	}
	return key
}

//go:noinline
func (m *maps) set(key, value int) {
	m.small[int32(key)] += value - m.want[key]                   // rbmm: region
	m.numbers[key] = value                                       // rbmm: region
	m.texts[strings.Repeat(names[key], 2)] = strconv.Itoa(value) // rbmm: region
	m.pointers[&cells[key]] = &value                             // rbmm: region
	m.pairs[pair{names[key], 1}] = [3]int32{2: int32(value)}     // rbmm: region
	m.boxes[box(key)] = value                                    // rbmm: region
	m.floats[float64(key)] = value                               // rbmm: region
	m.larges[large{19: key}] = large{19: value}
	m.sets[uint16(key)] = struct{}{}
	m.want[key] = value
}

// A deferred call gets no regions.
//
//go:noinline
func (m *maps) setByLibgo(key, value int) { defer m.set(key, value) }

func (m *maps) remove(key int) {
	delete(m.small, int32(key))
	delete(m.numbers, key)
	delete(m.texts, names[key]+names[key])
	delete(m.pointers, &cells[key])
	delete(m.pairs, pair{names[key], 1})
	delete(m.boxes, box(key))
	delete(m.floats, float64(key))
	delete(m.larges, large{19: key})
	delete(m.sets, uint16(key))
	m.want[key] = 0
}

// gccgo turns these loops into calls that clear a whole table.
func (m *maps) empty() {
	for key := range m.numbers {
		delete(m.numbers, key)
	}
	for key := range m.texts {
		delete(m.texts, key)
	}
	for key := range m.want {
		m.remove(key)
	}
}

func (m *maps) verify() (count int) {
	for key, want := range m.want {
		value, _ := strconv.Atoi("0" + m.texts[names[key]+names[key]])
		pointer := m.pointers[&cells[key]]
		_, present := m.sets[uint16(key)]
		check(m.small[int32(key)] == want && m.numbers[key] == want && value == want)
		check(pointer == nil && want == 0 || *pointer == want)
		check(int(m.pairs[pair{names[key], 1}][2]) == want && m.boxes[box(key)] == want)
		check(m.floats[float64(key)] == want && m.larges[large{19: key}][19] == want)
		check(present == (want != 0))
		if present {
			count++
		}
	}
	check(len(m.numbers) == count && len(m.texts) == count && len(m.boxes) == count)
	visits := 0
	for key, value := range m.numbers {
		check(value == m.want[key])
		visits++
	}
	for key, value := range m.texts {
		_, present := m.texts[key]
		check(present && value != "")
		visits++
	}
	check(visits == 2*count)
	check(len(m.floats) == count+m.nans)
	return count
}

// The order is random, so the writes must not depend on it.
func (m *maps) growWhileIterating(first, count int) {
	before, nans := m.want, 0
	var seen [keys]int
	step := func() {
		for i := 0; i < 20 && count > 0; i++ {
			count--
			m.set((first+count)%keys, count+1)
		}
	}
	for key, value := range m.floats {
		if key != key {
			nans++
		} else {
			check(value == m.want[int(key)])
			seen[int(key)]++
		}
		step()
	}
	for count > 0 {
		step()
	}
	check(nans == m.nans)
	for key := range seen {
		check(seen[key] == 1 || seen[key] == 0 && before[key] == 0)
	}
}

//go:noinline
func round() (total int) {
	m := newMaps(random(4) * random(60)) // rbmm: region
	span := 1 + random(keys)
	for i := random(2000); i > 0; i-- {
		switch choice := random(1000); {
		case choice < 1:
			m.empty()
		case choice < 3:
			total += m.verify()
		case choice < 8:
			m.growWhileIterating(random(keys), random(200))
		case choice < 20:
			m.floats[math.NaN()] = 1
			m.nans++
		case choice < 50:
			m.setByLibgo(random(span), 1+random(1000))
		case choice < 300:
			m.remove(random(span))
		default:
			m.set(random(span), 1+random(1000))
			noise = make([]byte, 144)
		}
	}
	runtime.GC()
	return total + m.verify()
}

func main() {
	for i := range names {
		names[i] = "key " + strconv.Itoa(i)
	}
	go func() {
		for {
			runtime.GC()
		}
	}()
	for i := 0; i < 25; i++ {
		println(round())
	}
}
